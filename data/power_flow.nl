g3 1 1 0	# problem pglib_opf_case14_ieee
 143 174 1 0 134 	# vars, constraints, objectives, ranges, eqns
 121 0 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 114 0 0 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 559 5 	# nonzeros in Jacobian, obj. gradient
 22 20	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0	#p_flow[1,from]
o16	#-
o0	#+
o2	#*
n4.999131600798035
o5	#^
v60	#voltage[1]
n2
o16	#-
o2	#*
o2	#*
v60	#voltage[1]
v61	#voltage[2]
o0	#+
o2	#*
n4.999131600798035
o46	#cos
v0	#angle_difference[1]
o2	#*
n-15.26308652317955
o41	#sin
v0	#angle_difference[1]
C1	#p_flow[1,to]
o16	#-
o0	#+
o2	#*
n4.999131600798035
o5	#^
v61	#voltage[2]
n2
o16	#-
o2	#*
o2	#*
v60	#voltage[1]
v61	#voltage[2]
o0	#+
o2	#*
n4.999131600798035
o46	#cos
v0	#angle_difference[1]
o2	#*
n15.26308652317955
o41	#sin
v0	#angle_difference[1]
C2	#p_flow[2,from]
o16	#-
o0	#+
o2	#*
n1.025897454970189
o5	#^
v60	#voltage[1]
n2
o16	#-
o2	#*
o2	#*
v60	#voltage[1]
v64	#voltage[5]
o0	#+
o2	#*
n1.025897454970189
o46	#cos
v1	#angle_difference[2]
o2	#*
n-4.234983682334831
o41	#sin
v1	#angle_difference[2]
C3	#p_flow[2,to]
o16	#-
o0	#+
o2	#*
n1.025897454970189
o5	#^
v64	#voltage[5]
n2
o16	#-
o2	#*
o2	#*
v60	#voltage[1]
v64	#voltage[5]
o0	#+
o2	#*
n1.025897454970189
o46	#cos
v1	#angle_difference[2]
o2	#*
n4.234983682334831
o41	#sin
v1	#angle_difference[2]
C4	#p_flow[3,from]
o16	#-
o0	#+
o2	#*
n1.1350191923073958
o5	#^
v61	#voltage[2]
n2
o16	#-
o2	#*
o2	#*
v61	#voltage[2]
v62	#voltage[3]
o0	#+
o2	#*
n1.1350191923073958
o46	#cos
v2	#angle_difference[3]
o2	#*
n-4.781863151757718
o41	#sin
v2	#angle_difference[3]
C5	#p_flow[3,to]
o16	#-
o0	#+
o2	#*
n1.1350191923073958
o5	#^
v62	#voltage[3]
n2
o16	#-
o2	#*
o2	#*
v61	#voltage[2]
v62	#voltage[3]
o0	#+
o2	#*
n1.1350191923073958
o46	#cos
v2	#angle_difference[3]
o2	#*
n4.781863151757718
o41	#sin
v2	#angle_difference[3]
C6	#p_flow[4,from]
o16	#-
o0	#+
o2	#*
n1.6860331506149429
o5	#^
v61	#voltage[2]
n2
o16	#-
o2	#*
o2	#*
v61	#voltage[2]
v63	#voltage[4]
o0	#+
o2	#*
n1.6860331506149429
o46	#cos
v3	#angle_difference[4]
o2	#*
n-5.115838325872082
o41	#sin
v3	#angle_difference[4]
C7	#p_flow[4,to]
o16	#-
o0	#+
o2	#*
n1.6860331506149429
o5	#^
v63	#voltage[4]
n2
o16	#-
o2	#*
o2	#*
v61	#voltage[2]
v63	#voltage[4]
o0	#+
o2	#*
n1.6860331506149429
o46	#cos
v3	#angle_difference[4]
o2	#*
n5.115838325872082
o41	#sin
v3	#angle_difference[4]
C8	#p_flow[5,from]
o16	#-
o0	#+
o2	#*
n1.7011396670944048
o5	#^
v61	#voltage[2]
n2
o16	#-
o2	#*
o2	#*
v61	#voltage[2]
v64	#voltage[5]
o0	#+
o2	#*
n1.7011396670944048
o46	#cos
v4	#angle_difference[5]
o2	#*
n-5.193927397969713
o41	#sin
v4	#angle_difference[5]
C9	#p_flow[5,to]
o16	#-
o0	#+
o2	#*
n1.7011396670944048
o5	#^
v64	#voltage[5]
n2
o16	#-
o2	#*
o2	#*
v61	#voltage[2]
v64	#voltage[5]
o0	#+
o2	#*
n1.7011396670944048
o46	#cos
v4	#angle_difference[5]
o2	#*
n5.193927397969713
o41	#sin
v4	#angle_difference[5]
C10	#p_flow[6,from]
o16	#-
o0	#+
o2	#*
n1.9859757099255606
o5	#^
v62	#voltage[3]
n2
o16	#-
o2	#*
o2	#*
v62	#voltage[3]
v63	#voltage[4]
o0	#+
o2	#*
n1.9859757099255606
o46	#cos
v5	#angle_difference[6]
o2	#*
n-5.0688169775939205
o41	#sin
v5	#angle_difference[6]
C11	#p_flow[6,to]
o16	#-
o0	#+
o2	#*
n1.9859757099255606
o5	#^
v63	#voltage[4]
n2
o16	#-
o2	#*
o2	#*
v62	#voltage[3]
v63	#voltage[4]
o0	#+
o2	#*
n1.9859757099255606
o46	#cos
v5	#angle_difference[6]
o2	#*
n5.0688169775939205
o41	#sin
v5	#angle_difference[6]
C12	#p_flow[7,from]
o16	#-
o0	#+
o2	#*
n6.840980661495671
o5	#^
v63	#voltage[4]
n2
o16	#-
o2	#*
o2	#*
v63	#voltage[4]
v64	#voltage[5]
o0	#+
o2	#*
n6.840980661495671
o46	#cos
v6	#angle_difference[7]
o2	#*
n-21.578553981691588
o41	#sin
v6	#angle_difference[7]
C13	#p_flow[7,to]
o16	#-
o0	#+
o2	#*
n6.840980661495671
o5	#^
v64	#voltage[5]
n2
o16	#-
o2	#*
o2	#*
v63	#voltage[4]
v64	#voltage[5]
o0	#+
o2	#*
n6.840980661495671
o46	#cos
v6	#angle_difference[7]
o2	#*
n21.578553981691588
o41	#sin
v6	#angle_difference[7]
C14	#p_flow[8,from]
o16	#-
o16	#-
o2	#*
o2	#*
n1.0224948875255624
o2	#*
v63	#voltage[4]
v66	#voltage[7]
o2	#*
n-4.781943381790359
o41	#sin
v7	#angle_difference[8]
C15	#p_flow[8,to]
o16	#-
o16	#-
o2	#*
o2	#*
n1.0224948875255624
o2	#*
v63	#voltage[4]
v66	#voltage[7]
o2	#*
n4.781943381790359
o41	#sin
v7	#angle_difference[8]
C16	#p_flow[9,from]
o16	#-
o16	#-
o2	#*
o2	#*
n1.0319917440660475
o2	#*
v63	#voltage[4]
v68	#voltage[9]
o2	#*
n-1.7979790715236075
o41	#sin
v8	#angle_difference[9]
C17	#p_flow[9,to]
o16	#-
o16	#-
o2	#*
o2	#*
n1.0319917440660475
o2	#*
v63	#voltage[4]
v68	#voltage[9]
o2	#*
n1.7979790715236075
o41	#sin
v8	#angle_difference[9]
C18	#p_flow[10,from]
o16	#-
o16	#-
o2	#*
o2	#*
n1.0729613733905579
o2	#*
v64	#voltage[5]
v65	#voltage[6]
o2	#*
n-3.9679390524561544
o41	#sin
v9	#angle_difference[10]
C19	#p_flow[10,to]
o16	#-
o16	#-
o2	#*
o2	#*
n1.0729613733905579
o2	#*
v64	#voltage[5]
v65	#voltage[6]
o2	#*
n3.9679390524561544
o41	#sin
v9	#angle_difference[10]
C20	#p_flow[11,from]
o16	#-
o0	#+
o2	#*
n1.9550285631772606
o5	#^
v65	#voltage[6]
n2
o16	#-
o2	#*
o2	#*
v65	#voltage[6]
v70	#voltage[11]
o0	#+
o2	#*
n1.9550285631772606
o46	#cos
v10	#angle_difference[11]
o2	#*
n-4.0940743442404415
o41	#sin
v10	#angle_difference[11]
C21	#p_flow[11,to]
o16	#-
o0	#+
o2	#*
n1.9550285631772606
o5	#^
v70	#voltage[11]
n2
o16	#-
o2	#*
o2	#*
v65	#voltage[6]
v70	#voltage[11]
o0	#+
o2	#*
n1.9550285631772606
o46	#cos
v10	#angle_difference[11]
o2	#*
n4.0940743442404415
o41	#sin
v10	#angle_difference[11]
C22	#p_flow[12,from]
o16	#-
o0	#+
o2	#*
n1.5259674404509738
o5	#^
v65	#voltage[6]
n2
o16	#-
o2	#*
o2	#*
v65	#voltage[6]
v71	#voltage[12]
o0	#+
o2	#*
n1.5259674404509738
o46	#cos
v11	#angle_difference[12]
o2	#*
n-3.1759639650294
o41	#sin
v11	#angle_difference[12]
C23	#p_flow[12,to]
o16	#-
o0	#+
o2	#*
n1.5259674404509738
o5	#^
v71	#voltage[12]
n2
o16	#-
o2	#*
o2	#*
v65	#voltage[6]
v71	#voltage[12]
o0	#+
o2	#*
n1.5259674404509738
o46	#cos
v11	#angle_difference[12]
o2	#*
n3.1759639650294
o41	#sin
v11	#angle_difference[12]
C24	#p_flow[13,from]
o16	#-
o0	#+
o2	#*
n3.0989274038379873
o5	#^
v65	#voltage[6]
n2
o16	#-
o2	#*
o2	#*
v65	#voltage[6]
v72	#voltage[13]
o0	#+
o2	#*
n3.0989274038379873
o46	#cos
v12	#angle_difference[13]
o2	#*
n-6.102755448193115
o41	#sin
v12	#angle_difference[13]
C25	#p_flow[13,to]
o16	#-
o0	#+
o2	#*
n3.0989274038379873
o5	#^
v72	#voltage[13]
n2
o16	#-
o2	#*
o2	#*
v65	#voltage[6]
v72	#voltage[13]
o0	#+
o2	#*
n3.0989274038379873
o46	#cos
v12	#angle_difference[13]
o2	#*
n6.102755448193115
o41	#sin
v12	#angle_difference[13]
C26	#p_flow[14,from]
o16	#-
o16	#-
o2	#*
o2	#*
v66	#voltage[7]
v67	#voltage[8]
o2	#*
n-5.676979846721544
o41	#sin
v13	#angle_difference[14]
C27	#p_flow[14,to]
o16	#-
o16	#-
o2	#*
o2	#*
v66	#voltage[7]
v67	#voltage[8]
o2	#*
n5.676979846721544
o41	#sin
v13	#angle_difference[14]
C28	#p_flow[15,from]
o16	#-
o16	#-
o2	#*
o2	#*
v66	#voltage[7]
v68	#voltage[9]
o2	#*
n-9.090082719752749
o41	#sin
v14	#angle_difference[15]
C29	#p_flow[15,to]
o16	#-
o16	#-
o2	#*
o2	#*
v66	#voltage[7]
v68	#voltage[9]
o2	#*
n9.090082719752749
o41	#sin
v14	#angle_difference[15]
C30	#p_flow[16,from]
o16	#-
o0	#+
o2	#*
n3.902049552447428
o5	#^
v68	#voltage[9]
n2
o16	#-
o2	#*
o2	#*
v68	#voltage[9]
v69	#voltage[10]
o0	#+
o2	#*
n3.902049552447428
o46	#cos
v15	#angle_difference[16]
o2	#*
n-10.365394127060915
o41	#sin
v15	#angle_difference[16]
C31	#p_flow[16,to]
o16	#-
o0	#+
o2	#*
n3.902049552447428
o5	#^
v69	#voltage[10]
n2
o16	#-
o2	#*
o2	#*
v68	#voltage[9]
v69	#voltage[10]
o0	#+
o2	#*
n3.902049552447428
o46	#cos
v15	#angle_difference[16]
o2	#*
n10.365394127060915
o41	#sin
v15	#angle_difference[16]
C32	#p_flow[17,from]
o16	#-
o0	#+
o2	#*
n1.4240054870199312
o5	#^
v68	#voltage[9]
n2
o16	#-
o2	#*
o2	#*
v68	#voltage[9]
v73	#voltage[14]
o0	#+
o2	#*
n1.4240054870199312
o46	#cos
v16	#angle_difference[17]
o2	#*
n-3.0290504569306034
o41	#sin
v16	#angle_difference[17]
C33	#p_flow[17,to]
o16	#-
o0	#+
o2	#*
n1.4240054870199312
o5	#^
v73	#voltage[14]
n2
o16	#-
o2	#*
o2	#*
v68	#voltage[9]
v73	#voltage[14]
o0	#+
o2	#*
n1.4240054870199312
o46	#cos
v16	#angle_difference[17]
o2	#*
n3.0290504569306034
o41	#sin
v16	#angle_difference[17]
C34	#p_flow[18,from]
o16	#-
o0	#+
o2	#*
n1.8808847537003996
o5	#^
v69	#voltage[10]
n2
o16	#-
o2	#*
o2	#*
v69	#voltage[10]
v70	#voltage[11]
o0	#+
o2	#*
n1.8808847537003996
o46	#cos
v17	#angle_difference[18]
o2	#*
n-4.402943749460521
o41	#sin
v17	#angle_difference[18]
C35	#p_flow[18,to]
o16	#-
o0	#+
o2	#*
n1.8808847537003996
o5	#^
v70	#voltage[11]
n2
o16	#-
o2	#*
o2	#*
v69	#voltage[10]
v70	#voltage[11]
o0	#+
o2	#*
n1.8808847537003996
o46	#cos
v17	#angle_difference[18]
o2	#*
n4.402943749460521
o41	#sin
v17	#angle_difference[18]
C36	#p_flow[19,from]
o16	#-
o0	#+
o2	#*
n2.4890245868219187
o5	#^
v71	#voltage[12]
n2
o16	#-
o2	#*
o2	#*
v71	#voltage[12]
v72	#voltage[13]
o0	#+
o2	#*
n2.4890245868219187
o46	#cos
v18	#angle_difference[19]
o2	#*
n-2.251974626172212
o41	#sin
v18	#angle_difference[19]
C37	#p_flow[19,to]
o16	#-
o0	#+
o2	#*
n2.4890245868219187
o5	#^
v72	#voltage[13]
n2
o16	#-
o2	#*
o2	#*
v71	#voltage[12]
v72	#voltage[13]
o0	#+
o2	#*
n2.4890245868219187
o46	#cos
v18	#angle_difference[19]
o2	#*
n2.251974626172212
o41	#sin
v18	#angle_difference[19]
C38	#p_flow[20,from]
o16	#-
o0	#+
o2	#*
n1.1369941578063267
o5	#^
v72	#voltage[13]
n2
o16	#-
o2	#*
o2	#*
v72	#voltage[13]
v73	#voltage[14]
o0	#+
o2	#*
n1.1369941578063267
o46	#cos
v19	#angle_difference[20]
o2	#*
n-2.314963475105352
o41	#sin
v19	#angle_difference[20]
C39	#p_flow[20,to]
o16	#-
o0	#+
o2	#*
n1.1369941578063267
o5	#^
v73	#voltage[14]
n2
o16	#-
o2	#*
o2	#*
v72	#voltage[13]
v73	#voltage[14]
o0	#+
o2	#*
n1.1369941578063267
o46	#cos
v19	#angle_difference[20]
o2	#*
n2.314963475105352
o41	#sin
v19	#angle_difference[20]
C40	#q_flow[1,from]
o16	#-
o0	#+
o2	#*
n15.23668652317955
o5	#^
v60	#voltage[1]
n2
o2	#*
o2	#*
v60	#voltage[1]
v61	#voltage[2]
o0	#+
o2	#*
n-15.26308652317955
o46	#cos
v0	#angle_difference[1]
o2	#*
n-4.999131600798035
o41	#sin
v0	#angle_difference[1]
C41	#q_flow[1,to]
o16	#-
o0	#+
o2	#*
n15.23668652317955
o5	#^
v61	#voltage[2]
n2
o2	#*
o2	#*
v60	#voltage[1]
v61	#voltage[2]
o0	#+
o2	#*
n-15.26308652317955
o46	#cos
v0	#angle_difference[1]
o2	#*
n4.999131600798035
o41	#sin
v0	#angle_difference[1]
C42	#q_flow[2,from]
o16	#-
o0	#+
o2	#*
n4.210383682334831
o5	#^
v60	#voltage[1]
n2
o2	#*
o2	#*
v60	#voltage[1]
v64	#voltage[5]
o0	#+
o2	#*
n-4.234983682334831
o46	#cos
v1	#angle_difference[2]
o2	#*
n-1.025897454970189
o41	#sin
v1	#angle_difference[2]
C43	#q_flow[2,to]
o16	#-
o0	#+
o2	#*
n4.210383682334831
o5	#^
v64	#voltage[5]
n2
o2	#*
o2	#*
v60	#voltage[1]
v64	#voltage[5]
o0	#+
o2	#*
n-4.234983682334831
o46	#cos
v1	#angle_difference[2]
o2	#*
n1.025897454970189
o41	#sin
v1	#angle_difference[2]
C44	#q_flow[3,from]
o16	#-
o0	#+
o2	#*
n4.759963151757718
o5	#^
v61	#voltage[2]
n2
o2	#*
o2	#*
v61	#voltage[2]
v62	#voltage[3]
o0	#+
o2	#*
n-4.781863151757718
o46	#cos
v2	#angle_difference[3]
o2	#*
n-1.1350191923073958
o41	#sin
v2	#angle_difference[3]
C45	#q_flow[3,to]
o16	#-
o0	#+
o2	#*
n4.759963151757718
o5	#^
v62	#voltage[3]
n2
o2	#*
o2	#*
v61	#voltage[2]
v62	#voltage[3]
o0	#+
o2	#*
n-4.781863151757718
o46	#cos
v2	#angle_difference[3]
o2	#*
n1.1350191923073958
o41	#sin
v2	#angle_difference[3]
C46	#q_flow[4,from]
o16	#-
o0	#+
o2	#*
n5.098838325872082
o5	#^
v61	#voltage[2]
n2
o2	#*
o2	#*
v61	#voltage[2]
v63	#voltage[4]
o0	#+
o2	#*
n-5.115838325872082
o46	#cos
v3	#angle_difference[4]
o2	#*
n-1.6860331506149429
o41	#sin
v3	#angle_difference[4]
C47	#q_flow[4,to]
o16	#-
o0	#+
o2	#*
n5.098838325872082
o5	#^
v63	#voltage[4]
n2
o2	#*
o2	#*
v61	#voltage[2]
v63	#voltage[4]
o0	#+
o2	#*
n-5.115838325872082
o46	#cos
v3	#angle_difference[4]
o2	#*
n1.6860331506149429
o41	#sin
v3	#angle_difference[4]
C48	#q_flow[5,from]
o16	#-
o0	#+
o2	#*
n5.176627397969713
o5	#^
v61	#voltage[2]
n2
o2	#*
o2	#*
v61	#voltage[2]
v64	#voltage[5]
o0	#+
o2	#*
n-5.193927397969713
o46	#cos
v4	#angle_difference[5]
o2	#*
n-1.7011396670944048
o41	#sin
v4	#angle_difference[5]
C49	#q_flow[5,to]
o16	#-
o0	#+
o2	#*
n5.176627397969713
o5	#^
v64	#voltage[5]
n2
o2	#*
o2	#*
v61	#voltage[2]
v64	#voltage[5]
o0	#+
o2	#*
n-5.193927397969713
o46	#cos
v4	#angle_difference[5]
o2	#*
n1.7011396670944048
o41	#sin
v4	#angle_difference[5]
C50	#q_flow[6,from]
o16	#-
o0	#+
o2	#*
n5.06241697759392
o5	#^
v62	#voltage[3]
n2
o2	#*
o2	#*
v62	#voltage[3]
v63	#voltage[4]
o0	#+
o2	#*
n-5.0688169775939205
o46	#cos
v5	#angle_difference[6]
o2	#*
n-1.9859757099255606
o41	#sin
v5	#angle_difference[6]
C51	#q_flow[6,to]
o16	#-
o0	#+
o2	#*
n5.06241697759392
o5	#^
v63	#voltage[4]
n2
o2	#*
o2	#*
v62	#voltage[3]
v63	#voltage[4]
o0	#+
o2	#*
n-5.0688169775939205
o46	#cos
v5	#angle_difference[6]
o2	#*
n1.9859757099255606
o41	#sin
v5	#angle_difference[6]
C52	#q_flow[7,from]
o16	#-
o0	#+
o2	#*
n21.578553981691588
o5	#^
v63	#voltage[4]
n2
o2	#*
o2	#*
v63	#voltage[4]
v64	#voltage[5]
o0	#+
o2	#*
n-21.578553981691588
o46	#cos
v6	#angle_difference[7]
o2	#*
n-6.840980661495671
o41	#sin
v6	#angle_difference[7]
C53	#q_flow[7,to]
o16	#-
o0	#+
o2	#*
n21.578553981691588
o5	#^
v64	#voltage[5]
n2
o2	#*
o2	#*
v63	#voltage[4]
v64	#voltage[5]
o0	#+
o2	#*
n-21.578553981691588
o46	#cos
v6	#angle_difference[7]
o2	#*
n6.840980661495671
o41	#sin
v6	#angle_difference[7]
C54	#q_flow[8,from]
o16	#-
o0	#+
o2	#*
n4.999501697665993
o5	#^
v63	#voltage[4]
n2
o2	#*
o2	#*
n1.0224948875255624
o2	#*
v63	#voltage[4]
v66	#voltage[7]
o2	#*
n-4.781943381790359
o46	#cos
v7	#angle_difference[8]
C55	#q_flow[8,to]
o16	#-
o0	#+
o2	#*
n4.781943381790359
o5	#^
v66	#voltage[7]
n2
o2	#*
o2	#*
n1.0224948875255624
o2	#*
v63	#voltage[4]
v66	#voltage[7]
o2	#*
n-4.781943381790359
o46	#cos
v7	#angle_difference[8]
C56	#q_flow[9,from]
o16	#-
o0	#+
o2	#*
n1.914860224784211
o5	#^
v63	#voltage[4]
n2
o2	#*
o2	#*
n1.0319917440660475
o2	#*
v63	#voltage[4]
v68	#voltage[9]
o2	#*
n-1.7979790715236075
o46	#cos
v8	#angle_difference[9]
C57	#q_flow[9,to]
o16	#-
o0	#+
o2	#*
n1.7979790715236075
o5	#^
v68	#voltage[9]
n2
o2	#*
o2	#*
n1.0319917440660475
o2	#*
v63	#voltage[4]
v68	#voltage[9]
o2	#*
n-1.7979790715236075
o46	#cos
v8	#angle_difference[9]
C58	#q_flow[10,from]
o16	#-
o0	#+
o2	#*
n4.568074394048696
o5	#^
v64	#voltage[5]
n2
o2	#*
o2	#*
n1.0729613733905579
o2	#*
v64	#voltage[5]
v65	#voltage[6]
o2	#*
n-3.9679390524561544
o46	#cos
v9	#angle_difference[10]
C59	#q_flow[10,to]
o16	#-
o0	#+
o2	#*
n3.9679390524561544
o5	#^
v65	#voltage[6]
n2
o2	#*
o2	#*
n1.0729613733905579
o2	#*
v64	#voltage[5]
v65	#voltage[6]
o2	#*
n-3.9679390524561544
o46	#cos
v9	#angle_difference[10]
C60	#q_flow[11,from]
o16	#-
o0	#+
o2	#*
n4.0940743442404415
o5	#^
v65	#voltage[6]
n2
o2	#*
o2	#*
v65	#voltage[6]
v70	#voltage[11]
o0	#+
o2	#*
n-4.0940743442404415
o46	#cos
v10	#angle_difference[11]
o2	#*
n-1.9550285631772606
o41	#sin
v10	#angle_difference[11]
C61	#q_flow[11,to]
o16	#-
o0	#+
o2	#*
n4.0940743442404415
o5	#^
v70	#voltage[11]
n2
o2	#*
o2	#*
v65	#voltage[6]
v70	#voltage[11]
o0	#+
o2	#*
n-4.0940743442404415
o46	#cos
v10	#angle_difference[11]
o2	#*
n1.9550285631772606
o41	#sin
v10	#angle_difference[11]
C62	#q_flow[12,from]
o16	#-
o0	#+
o2	#*
n3.1759639650294
o5	#^
v65	#voltage[6]
n2
o2	#*
o2	#*
v65	#voltage[6]
v71	#voltage[12]
o0	#+
o2	#*
n-3.1759639650294
o46	#cos
v11	#angle_difference[12]
o2	#*
n-1.5259674404509738
o41	#sin
v11	#angle_difference[12]
C63	#q_flow[12,to]
o16	#-
o0	#+
o2	#*
n3.1759639650294
o5	#^
v71	#voltage[12]
n2
o2	#*
o2	#*
v65	#voltage[6]
v71	#voltage[12]
o0	#+
o2	#*
n-3.1759639650294
o46	#cos
v11	#angle_difference[12]
o2	#*
n1.5259674404509738
o41	#sin
v11	#angle_difference[12]
C64	#q_flow[13,from]
o16	#-
o0	#+
o2	#*
n6.102755448193115
o5	#^
v65	#voltage[6]
n2
o2	#*
o2	#*
v65	#voltage[6]
v72	#voltage[13]
o0	#+
o2	#*
n-6.102755448193115
o46	#cos
v12	#angle_difference[13]
o2	#*
n-3.0989274038379873
o41	#sin
v12	#angle_difference[13]
C65	#q_flow[13,to]
o16	#-
o0	#+
o2	#*
n6.102755448193115
o5	#^
v72	#voltage[13]
n2
o2	#*
o2	#*
v65	#voltage[6]
v72	#voltage[13]
o0	#+
o2	#*
n-6.102755448193115
o46	#cos
v12	#angle_difference[13]
o2	#*
n3.0989274038379873
o41	#sin
v12	#angle_difference[13]
C66	#q_flow[14,from]
o16	#-
o0	#+
o2	#*
n5.676979846721544
o5	#^
v66	#voltage[7]
n2
o2	#*
o2	#*
v66	#voltage[7]
v67	#voltage[8]
o2	#*
n-5.676979846721544
o46	#cos
v13	#angle_difference[14]
C67	#q_flow[14,to]
o16	#-
o0	#+
o2	#*
n5.676979846721544
o5	#^
v67	#voltage[8]
n2
o2	#*
o2	#*
v66	#voltage[7]
v67	#voltage[8]
o2	#*
n-5.676979846721544
o46	#cos
v13	#angle_difference[14]
C68	#q_flow[15,from]
o16	#-
o0	#+
o2	#*
n9.090082719752749
o5	#^
v66	#voltage[7]
n2
o2	#*
o2	#*
v66	#voltage[7]
v68	#voltage[9]
o2	#*
n-9.090082719752749
o46	#cos
v14	#angle_difference[15]
C69	#q_flow[15,to]
o16	#-
o0	#+
o2	#*
n9.090082719752749
o5	#^
v68	#voltage[9]
n2
o2	#*
o2	#*
v66	#voltage[7]
v68	#voltage[9]
o2	#*
n-9.090082719752749
o46	#cos
v14	#angle_difference[15]
C70	#q_flow[16,from]
o16	#-
o0	#+
o2	#*
n10.365394127060915
o5	#^
v68	#voltage[9]
n2
o2	#*
o2	#*
v68	#voltage[9]
v69	#voltage[10]
o0	#+
o2	#*
n-10.365394127060915
o46	#cos
v15	#angle_difference[16]
o2	#*
n-3.902049552447428
o41	#sin
v15	#angle_difference[16]
C71	#q_flow[16,to]
o16	#-
o0	#+
o2	#*
n10.365394127060915
o5	#^
v69	#voltage[10]
n2
o2	#*
o2	#*
v68	#voltage[9]
v69	#voltage[10]
o0	#+
o2	#*
n-10.365394127060915
o46	#cos
v15	#angle_difference[16]
o2	#*
n3.902049552447428
o41	#sin
v15	#angle_difference[16]
C72	#q_flow[17,from]
o16	#-
o0	#+
o2	#*
n3.0290504569306034
o5	#^
v68	#voltage[9]
n2
o2	#*
o2	#*
v68	#voltage[9]
v73	#voltage[14]
o0	#+
o2	#*
n-3.0290504569306034
o46	#cos
v16	#angle_difference[17]
o2	#*
n-1.4240054870199312
o41	#sin
v16	#angle_difference[17]
C73	#q_flow[17,to]
o16	#-
o0	#+
o2	#*
n3.0290504569306034
o5	#^
v73	#voltage[14]
n2
o2	#*
o2	#*
v68	#voltage[9]
v73	#voltage[14]
o0	#+
o2	#*
n-3.0290504569306034
o46	#cos
v16	#angle_difference[17]
o2	#*
n1.4240054870199312
o41	#sin
v16	#angle_difference[17]
C74	#q_flow[18,from]
o16	#-
o0	#+
o2	#*
n4.402943749460521
o5	#^
v69	#voltage[10]
n2
o2	#*
o2	#*
v69	#voltage[10]
v70	#voltage[11]
o0	#+
o2	#*
n-4.402943749460521
o46	#cos
v17	#angle_difference[18]
o2	#*
n-1.8808847537003996
o41	#sin
v17	#angle_difference[18]
C75	#q_flow[18,to]
o16	#-
o0	#+
o2	#*
n4.402943749460521
o5	#^
v70	#voltage[11]
n2
o2	#*
o2	#*
v69	#voltage[10]
v70	#voltage[11]
o0	#+
o2	#*
n-4.402943749460521
o46	#cos
v17	#angle_difference[18]
o2	#*
n1.8808847537003996
o41	#sin
v17	#angle_difference[18]
C76	#q_flow[19,from]
o16	#-
o0	#+
o2	#*
n2.251974626172212
o5	#^
v71	#voltage[12]
n2
o2	#*
o2	#*
v71	#voltage[12]
v72	#voltage[13]
o0	#+
o2	#*
n-2.251974626172212
o46	#cos
v18	#angle_difference[19]
o2	#*
n-2.4890245868219187
o41	#sin
v18	#angle_difference[19]
C77	#q_flow[19,to]
o16	#-
o0	#+
o2	#*
n2.251974626172212
o5	#^
v72	#voltage[13]
n2
o2	#*
o2	#*
v71	#voltage[12]
v72	#voltage[13]
o0	#+
o2	#*
n-2.251974626172212
o46	#cos
v18	#angle_difference[19]
o2	#*
n2.4890245868219187
o41	#sin
v18	#angle_difference[19]
C78	#q_flow[20,from]
o16	#-
o0	#+
o2	#*
n2.314963475105352
o5	#^
v72	#voltage[13]
n2
o2	#*
o2	#*
v72	#voltage[13]
v73	#voltage[14]
o0	#+
o2	#*
n-2.314963475105352
o46	#cos
v19	#angle_difference[20]
o2	#*
n-1.1369941578063267
o41	#sin
v19	#angle_difference[20]
C79	#q_flow[20,to]
o16	#-
o0	#+
o2	#*
n2.314963475105352
o5	#^
v73	#voltage[14]
n2
o2	#*
o2	#*
v72	#voltage[13]
v73	#voltage[14]
o0	#+
o2	#*
n-2.314963475105352
o46	#cos
v19	#angle_difference[20]
o2	#*
n1.1369941578063267
o41	#sin
v19	#angle_difference[20]
C80	#thermal_limit[1,from]
o0	#+
o5	#^
v20	#p[1,from]
n2
o5	#^
v74	#q[1,from]
n2
C81	#thermal_limit[1,to]
o0	#+
o5	#^
v21	#p[1,to]
n2
o5	#^
v75	#q[1,to]
n2
C82	#thermal_limit[2,from]
o0	#+
o5	#^
v22	#p[2,from]
n2
o5	#^
v76	#q[2,from]
n2
C83	#thermal_limit[2,to]
o0	#+
o5	#^
v23	#p[2,to]
n2
o5	#^
v77	#q[2,to]
n2
C84	#thermal_limit[3,from]
o0	#+
o5	#^
v24	#p[3,from]
n2
o5	#^
v78	#q[3,from]
n2
C85	#thermal_limit[3,to]
o0	#+
o5	#^
v25	#p[3,to]
n2
o5	#^
v79	#q[3,to]
n2
C86	#thermal_limit[4,from]
o0	#+
o5	#^
v26	#p[4,from]
n2
o5	#^
v80	#q[4,from]
n2
C87	#thermal_limit[4,to]
o0	#+
o5	#^
v27	#p[4,to]
n2
o5	#^
v81	#q[4,to]
n2
C88	#thermal_limit[5,from]
o0	#+
o5	#^
v28	#p[5,from]
n2
o5	#^
v82	#q[5,from]
n2
C89	#thermal_limit[5,to]
o0	#+
o5	#^
v29	#p[5,to]
n2
o5	#^
v83	#q[5,to]
n2
C90	#thermal_limit[6,from]
o0	#+
o5	#^
v30	#p[6,from]
n2
o5	#^
v84	#q[6,from]
n2
C91	#thermal_limit[6,to]
o0	#+
o5	#^
v31	#p[6,to]
n2
o5	#^
v85	#q[6,to]
n2
C92	#thermal_limit[7,from]
o0	#+
o5	#^
v32	#p[7,from]
n2
o5	#^
v86	#q[7,from]
n2
C93	#thermal_limit[7,to]
o0	#+
o5	#^
v33	#p[7,to]
n2
o5	#^
v87	#q[7,to]
n2
C94	#thermal_limit[8,from]
o0	#+
o5	#^
v34	#p[8,from]
n2
o5	#^
v88	#q[8,from]
n2
C95	#thermal_limit[8,to]
o0	#+
o5	#^
v35	#p[8,to]
n2
o5	#^
v89	#q[8,to]
n2
C96	#thermal_limit[9,from]
o0	#+
o5	#^
v36	#p[9,from]
n2
o5	#^
v90	#q[9,from]
n2
C97	#thermal_limit[9,to]
o0	#+
o5	#^
v37	#p[9,to]
n2
o5	#^
v91	#q[9,to]
n2
C98	#thermal_limit[10,from]
o0	#+
o5	#^
v38	#p[10,from]
n2
o5	#^
v92	#q[10,from]
n2
C99	#thermal_limit[10,to]
o0	#+
o5	#^
v39	#p[10,to]
n2
o5	#^
v93	#q[10,to]
n2
C100	#thermal_limit[11,from]
o0	#+
o5	#^
v40	#p[11,from]
n2
o5	#^
v94	#q[11,from]
n2
C101	#thermal_limit[11,to]
o0	#+
o5	#^
v41	#p[11,to]
n2
o5	#^
v95	#q[11,to]
n2
C102	#thermal_limit[12,from]
o0	#+
o5	#^
v42	#p[12,from]
n2
o5	#^
v96	#q[12,from]
n2
C103	#thermal_limit[12,to]
o0	#+
o5	#^
v43	#p[12,to]
n2
o5	#^
v97	#q[12,to]
n2
C104	#thermal_limit[13,from]
o0	#+
o5	#^
v44	#p[13,from]
n2
o5	#^
v98	#q[13,from]
n2
C105	#thermal_limit[13,to]
o0	#+
o5	#^
v45	#p[13,to]
n2
o5	#^
v99	#q[13,to]
n2
C106	#thermal_limit[14,from]
o0	#+
o5	#^
v46	#p[14,from]
n2
o5	#^
v100	#q[14,from]
n2
C107	#thermal_limit[14,to]
o0	#+
o5	#^
v47	#p[14,to]
n2
o5	#^
v101	#q[14,to]
n2
C108	#thermal_limit[15,from]
o0	#+
o5	#^
v48	#p[15,from]
n2
o5	#^
v102	#q[15,from]
n2
C109	#thermal_limit[15,to]
o0	#+
o5	#^
v49	#p[15,to]
n2
o5	#^
v103	#q[15,to]
n2
C110	#thermal_limit[16,from]
o0	#+
o5	#^
v50	#p[16,from]
n2
o5	#^
v104	#q[16,from]
n2
C111	#thermal_limit[16,to]
o0	#+
o5	#^
v51	#p[16,to]
n2
o5	#^
v105	#q[16,to]
n2
C112	#thermal_limit[17,from]
o0	#+
o5	#^
v52	#p[17,from]
n2
o5	#^
v106	#q[17,from]
n2
C113	#thermal_limit[17,to]
o0	#+
o5	#^
v53	#p[17,to]
n2
o5	#^
v107	#q[17,to]
n2
C114	#thermal_limit[18,from]
o0	#+
o5	#^
v54	#p[18,from]
n2
o5	#^
v108	#q[18,from]
n2
C115	#thermal_limit[18,to]
o0	#+
o5	#^
v55	#p[18,to]
n2
o5	#^
v109	#q[18,to]
n2
C116	#thermal_limit[19,from]
o0	#+
o5	#^
v56	#p[19,from]
n2
o5	#^
v110	#q[19,from]
n2
C117	#thermal_limit[19,to]
o0	#+
o5	#^
v57	#p[19,to]
n2
o5	#^
v111	#q[19,to]
n2
C118	#thermal_limit[20,from]
o0	#+
o5	#^
v58	#p[20,from]
n2
o5	#^
v112	#q[20,from]
n2
C119	#thermal_limit[20,to]
o0	#+
o5	#^
v59	#p[20,to]
n2
o5	#^
v113	#q[20,to]
n2
C120	#q_balance[9]
o2	#*
n-0.01
o2	#*
n-19.0
o5	#^
v68	#voltage[9]
n2
C121	#cost_curve[1]
n0
C122	#cost_curve[2]
n0
C123	#cost_curve[3]
n0
C124	#cost_curve[4]
n0
C125	#cost_curve[5]
n0
C126	#angle_across[1]
n0
C127	#angle_across[2]
n0
C128	#angle_across[3]
n0
C129	#angle_across[4]
n0
C130	#angle_across[5]
n0
C131	#angle_across[6]
n0
C132	#angle_across[7]
n0
C133	#angle_across[8]
n0
C134	#angle_across[9]
n0
C135	#angle_across[10]
n0
C136	#angle_across[11]
n0
C137	#angle_across[12]
n0
C138	#angle_across[13]
n0
C139	#angle_across[14]
n0
C140	#angle_across[15]
n0
C141	#angle_across[16]
n0
C142	#angle_across[17]
n0
C143	#angle_across[18]
n0
C144	#angle_across[19]
n0
C145	#angle_across[20]
n0
C146	#p_balance[1]
n0
C147	#p_balance[2]
n0
C148	#p_balance[3]
n0
C149	#p_balance[4]
n0
C150	#p_balance[5]
n0
C151	#p_balance[6]
n0
C152	#p_balance[7]
n0
C153	#p_balance[8]
n0
C154	#p_balance[9]
n0
C155	#p_balance[10]
n0
C156	#p_balance[11]
n0
C157	#p_balance[12]
n0
C158	#p_balance[13]
n0
C159	#p_balance[14]
n0
C160	#q_balance[1]
n0
C161	#q_balance[2]
n0
C162	#q_balance[3]
n0
C163	#q_balance[4]
n0
C164	#q_balance[5]
n0
C165	#q_balance[6]
n0
C166	#q_balance[7]
n0
C167	#q_balance[8]
n0
C168	#q_balance[10]
n0
C169	#q_balance[11]
n0
C170	#q_balance[12]
n0
C171	#q_balance[13]
n0
C172	#q_balance[14]
n0
C173	#reference[1]
n0
O0 0	#cost
n0.0
x143	# initial guess
0 0	#angle_difference[1]
1 0	#angle_difference[2]
2 0	#angle_difference[3]
3 0	#angle_difference[4]
4 0	#angle_difference[5]
5 0	#angle_difference[6]
6 0	#angle_difference[7]
7 0	#angle_difference[8]
8 0	#angle_difference[9]
9 0	#angle_difference[10]
10 0	#angle_difference[11]
11 0	#angle_difference[12]
12 0	#angle_difference[13]
13 0	#angle_difference[14]
14 0	#angle_difference[15]
15 0	#angle_difference[16]
16 0	#angle_difference[17]
17 0	#angle_difference[18]
18 0	#angle_difference[19]
19 0	#angle_difference[20]
20 0	#p[1,from]
21 0	#p[1,to]
22 0	#p[2,from]
23 0	#p[2,to]
24 0	#p[3,from]
25 0	#p[3,to]
26 0	#p[4,from]
27 0	#p[4,to]
28 0	#p[5,from]
29 0	#p[5,to]
30 0	#p[6,from]
31 0	#p[6,to]
32 0	#p[7,from]
33 0	#p[7,to]
34 0	#p[8,from]
35 0	#p[8,to]
36 0	#p[9,from]
37 0	#p[9,to]
38 0	#p[10,from]
39 0	#p[10,to]
40 0	#p[11,from]
41 0	#p[11,to]
42 0	#p[12,from]
43 0	#p[12,to]
44 0	#p[13,from]
45 0	#p[13,to]
46 0	#p[14,from]
47 0	#p[14,to]
48 0	#p[15,from]
49 0	#p[15,to]
50 0	#p[16,from]
51 0	#p[16,to]
52 0	#p[17,from]
53 0	#p[17,to]
54 0	#p[18,from]
55 0	#p[18,to]
56 0	#p[19,from]
57 0	#p[19,to]
58 0	#p[20,from]
59 0	#p[20,to]
60 1	#voltage[1]
61 1	#voltage[2]
62 1	#voltage[3]
63 1	#voltage[4]
64 1	#voltage[5]
65 1	#voltage[6]
66 1	#voltage[7]
67 1	#voltage[8]
68 1	#voltage[9]
69 1	#voltage[10]
70 1	#voltage[11]
71 1	#voltage[12]
72 1	#voltage[13]
73 1	#voltage[14]
74 0	#q[1,from]
75 0	#q[1,to]
76 0	#q[2,from]
77 0	#q[2,to]
78 0	#q[3,from]
79 0	#q[3,to]
80 0	#q[4,from]
81 0	#q[4,to]
82 0	#q[5,from]
83 0	#q[5,to]
84 0	#q[6,from]
85 0	#q[6,to]
86 0	#q[7,from]
87 0	#q[7,to]
88 0	#q[8,from]
89 0	#q[8,to]
90 0	#q[9,from]
91 0	#q[9,to]
92 0	#q[10,from]
93 0	#q[10,to]
94 0	#q[11,from]
95 0	#q[11,to]
96 0	#q[12,from]
97 0	#q[12,to]
98 0	#q[13,from]
99 0	#q[13,to]
100 0	#q[14,from]
101 0	#q[14,to]
102 0	#q[15,from]
103 0	#q[15,to]
104 0	#q[16,from]
105 0	#q[16,to]
106 0	#q[17,from]
107 0	#q[17,to]
108 0	#q[18,from]
109 0	#q[18,to]
110 0	#q[19,from]
111 0	#q[19,to]
112 0	#q[20,from]
113 0	#q[20,to]
114 0	#generation_cost[1]
115 0	#generation_cost[2]
116 0	#generation_cost[3]
117 0	#generation_cost[4]
118 0	#generation_cost[5]
119 1.7	#p_gen[1]
120 0.295	#p_gen[2]
121 0.0	#p_gen[3]
122 0.0	#p_gen[4]
123 0.0	#p_gen[5]
124 0	#angle[1]
125 0	#angle[2]
126 0	#angle[3]
127 0	#angle[4]
128 0	#angle[5]
129 0	#angle[6]
130 0	#angle[7]
131 0	#angle[8]
132 0	#angle[9]
133 0	#angle[10]
134 0	#angle[11]
135 0	#angle[12]
136 0	#angle[13]
137 0	#angle[14]
138 0.05	#q_gen[1]
139 0.0	#q_gen[2]
140 0.2	#q_gen[3]
141 0.09	#q_gen[4]
142 0.09	#q_gen[5]
r	#174 ranges (rhs's)
4 0.0	#p_flow[1,from]
4 0.0	#p_flow[1,to]
4 0.0	#p_flow[2,from]
4 0.0	#p_flow[2,to]
4 0.0	#p_flow[3,from]
4 0.0	#p_flow[3,to]
4 0.0	#p_flow[4,from]
4 0.0	#p_flow[4,to]
4 0.0	#p_flow[5,from]
4 0.0	#p_flow[5,to]
4 0.0	#p_flow[6,from]
4 0.0	#p_flow[6,to]
4 0.0	#p_flow[7,from]
4 0.0	#p_flow[7,to]
4 0.0	#p_flow[8,from]
4 0.0	#p_flow[8,to]
4 0.0	#p_flow[9,from]
4 0.0	#p_flow[9,to]
4 0.0	#p_flow[10,from]
4 0.0	#p_flow[10,to]
4 0.0	#p_flow[11,from]
4 0.0	#p_flow[11,to]
4 0.0	#p_flow[12,from]
4 0.0	#p_flow[12,to]
4 0.0	#p_flow[13,from]
4 0.0	#p_flow[13,to]
4 0.0	#p_flow[14,from]
4 0.0	#p_flow[14,to]
4 0.0	#p_flow[15,from]
4 0.0	#p_flow[15,to]
4 0.0	#p_flow[16,from]
4 0.0	#p_flow[16,to]
4 0.0	#p_flow[17,from]
4 0.0	#p_flow[17,to]
4 0.0	#p_flow[18,from]
4 0.0	#p_flow[18,to]
4 0.0	#p_flow[19,from]
4 0.0	#p_flow[19,to]
4 0.0	#p_flow[20,from]
4 0.0	#p_flow[20,to]
4 0.0	#q_flow[1,from]
4 0.0	#q_flow[1,to]
4 0.0	#q_flow[2,from]
4 0.0	#q_flow[2,to]
4 0.0	#q_flow[3,from]
4 0.0	#q_flow[3,to]
4 0.0	#q_flow[4,from]
4 0.0	#q_flow[4,to]
4 0.0	#q_flow[5,from]
4 0.0	#q_flow[5,to]
4 0.0	#q_flow[6,from]
4 0.0	#q_flow[6,to]
4 0.0	#q_flow[7,from]
4 0.0	#q_flow[7,to]
4 0.0	#q_flow[8,from]
4 0.0	#q_flow[8,to]
4 0.0	#q_flow[9,from]
4 0.0	#q_flow[9,to]
4 0.0	#q_flow[10,from]
4 0.0	#q_flow[10,to]
4 0.0	#q_flow[11,from]
4 0.0	#q_flow[11,to]
4 0.0	#q_flow[12,from]
4 0.0	#q_flow[12,to]
4 0.0	#q_flow[13,from]
4 0.0	#q_flow[13,to]
4 0.0	#q_flow[14,from]
4 0.0	#q_flow[14,to]
4 0.0	#q_flow[15,from]
4 0.0	#q_flow[15,to]
4 0.0	#q_flow[16,from]
4 0.0	#q_flow[16,to]
4 0.0	#q_flow[17,from]
4 0.0	#q_flow[17,to]
4 0.0	#q_flow[18,from]
4 0.0	#q_flow[18,to]
4 0.0	#q_flow[19,from]
4 0.0	#q_flow[19,to]
4 0.0	#q_flow[20,from]
4 0.0	#q_flow[20,to]
1 22.278399999999998	#thermal_limit[1,from]
1 22.278399999999998	#thermal_limit[1,to]
1 1.6384	#thermal_limit[2,from]
1 1.6384	#thermal_limit[2,to]
1 2.1025	#thermal_limit[3,from]
1 2.1025	#thermal_limit[3,to]
1 2.4964000000000004	#thermal_limit[4,from]
1 2.4964000000000004	#thermal_limit[4,to]
1 2.5921000000000003	#thermal_limit[5,from]
1 2.5921000000000003	#thermal_limit[5,to]
1 2.5600000000000005	#thermal_limit[6,from]
1 2.5600000000000005	#thermal_limit[6,to]
1 44.0896	#thermal_limit[7,from]
1 44.0896	#thermal_limit[7,to]
1 1.9880999999999998	#thermal_limit[8,from]
1 1.9880999999999998	#thermal_limit[8,to]
1 0.28090000000000004	#thermal_limit[9,from]
1 0.28090000000000004	#thermal_limit[9,to]
1 1.3688999999999998	#thermal_limit[10,from]
1 1.3688999999999998	#thermal_limit[10,to]
1 1.7956000000000003	#thermal_limit[11,from]
1 1.7956000000000003	#thermal_limit[11,to]
1 1.0816000000000001	#thermal_limit[12,from]
1 1.0816000000000001	#thermal_limit[12,to]
1 4.040099999999999	#thermal_limit[13,from]
1 4.040099999999999	#thermal_limit[13,to]
1 2.7889	#thermal_limit[14,from]
1 2.7889	#thermal_limit[14,to]
1 7.1289	#thermal_limit[15,from]
1 7.1289	#thermal_limit[15,to]
1 10.5625	#thermal_limit[16,from]
1 10.5625	#thermal_limit[16,to]
1 0.9801	#thermal_limit[17,from]
1 0.9801	#thermal_limit[17,to]
1 1.9880999999999998	#thermal_limit[18,from]
1 1.9880999999999998	#thermal_limit[18,to]
1 0.9801	#thermal_limit[19,from]
1 0.9801	#thermal_limit[19,to]
1 0.5776	#thermal_limit[20,from]
1 0.5776	#thermal_limit[20,to]
4 0.166	#q_balance[9]
4 0.0	#cost_curve[1]
4 0.0	#cost_curve[2]
4 0.0	#cost_curve[3]
4 0.0	#cost_curve[4]
4 0.0	#cost_curve[5]
4 0	#angle_across[1]
4 0	#angle_across[2]
4 0	#angle_across[3]
4 0	#angle_across[4]
4 0	#angle_across[5]
4 0	#angle_across[6]
4 0	#angle_across[7]
4 0	#angle_across[8]
4 0	#angle_across[9]
4 0	#angle_across[10]
4 0	#angle_across[11]
4 0	#angle_across[12]
4 0	#angle_across[13]
4 0	#angle_across[14]
4 0	#angle_across[15]
4 0	#angle_across[16]
4 0	#angle_across[17]
4 0	#angle_across[18]
4 0	#angle_across[19]
4 0	#angle_across[20]
4 0.0	#p_balance[1]
4 0.217	#p_balance[2]
4 0.9420000000000001	#p_balance[3]
4 0.478	#p_balance[4]
4 0.076	#p_balance[5]
4 0.11199999999999999	#p_balance[6]
4 0.0	#p_balance[7]
4 0.0	#p_balance[8]
4 0.295	#p_balance[9]
4 0.09	#p_balance[10]
4 0.035	#p_balance[11]
4 0.061	#p_balance[12]
4 0.135	#p_balance[13]
4 0.149	#p_balance[14]
4 0.0	#q_balance[1]
4 0.127	#q_balance[2]
4 0.19	#q_balance[3]
4 -0.039	#q_balance[4]
4 0.016	#q_balance[5]
4 0.075	#q_balance[6]
4 0.0	#q_balance[7]
4 0.0	#q_balance[8]
4 0.057999999999999996	#q_balance[10]
4 0.018000000000000002	#q_balance[11]
4 0.016	#q_balance[12]
4 0.057999999999999996	#q_balance[13]
4 0.05	#q_balance[14]
4 0	#reference[1]
b	#143 bounds (on variables)
0 -0.5235987755982988 0.5235987755982988	#angle_difference[1]
0 -0.5235987755982988 0.5235987755982988	#angle_difference[2]
0 -0.5235987755982988 0.5235987755982988	#angle_difference[3]
0 -0.5235987755982988 0.5235987755982988	#angle_difference[4]
0 -0.5235987755982988 0.5235987755982988	#angle_difference[5]
0 -0.5235987755982988 0.5235987755982988	#angle_difference[6]
0 -0.5235987755982988 0.5235987755982988	#angle_difference[7]
0 -0.5235987755982988 0.5235987755982988	#angle_difference[8]
0 -0.5235987755982988 0.5235987755982988	#angle_difference[9]
0 -0.5235987755982988 0.5235987755982988	#angle_difference[10]
0 -0.5235987755982988 0.5235987755982988	#angle_difference[11]
0 -0.5235987755982988 0.5235987755982988	#angle_difference[12]
0 -0.5235987755982988 0.5235987755982988	#angle_difference[13]
0 -0.5235987755982988 0.5235987755982988	#angle_difference[14]
0 -0.5235987755982988 0.5235987755982988	#angle_difference[15]
0 -0.5235987755982988 0.5235987755982988	#angle_difference[16]
0 -0.5235987755982988 0.5235987755982988	#angle_difference[17]
0 -0.5235987755982988 0.5235987755982988	#angle_difference[18]
0 -0.5235987755982988 0.5235987755982988	#angle_difference[19]
0 -0.5235987755982988 0.5235987755982988	#angle_difference[20]
0 -4.72 4.72	#p[1,from]
0 -4.72 4.72	#p[1,to]
0 -1.28 1.28	#p[2,from]
0 -1.28 1.28	#p[2,to]
0 -1.45 1.45	#p[3,from]
0 -1.45 1.45	#p[3,to]
0 -1.58 1.58	#p[4,from]
0 -1.58 1.58	#p[4,to]
0 -1.61 1.61	#p[5,from]
0 -1.61 1.61	#p[5,to]
0 -1.6 1.6	#p[6,from]
0 -1.6 1.6	#p[6,to]
0 -6.64 6.64	#p[7,from]
0 -6.64 6.64	#p[7,to]
0 -1.41 1.41	#p[8,from]
0 -1.41 1.41	#p[8,to]
0 -0.53 0.53	#p[9,from]
0 -0.53 0.53	#p[9,to]
0 -1.17 1.17	#p[10,from]
0 -1.17 1.17	#p[10,to]
0 -1.34 1.34	#p[11,from]
0 -1.34 1.34	#p[11,to]
0 -1.04 1.04	#p[12,from]
0 -1.04 1.04	#p[12,to]
0 -2.01 2.01	#p[13,from]
0 -2.01 2.01	#p[13,to]
0 -1.67 1.67	#p[14,from]
0 -1.67 1.67	#p[14,to]
0 -2.67 2.67	#p[15,from]
0 -2.67 2.67	#p[15,to]
0 -3.25 3.25	#p[16,from]
0 -3.25 3.25	#p[16,to]
0 -0.99 0.99	#p[17,from]
0 -0.99 0.99	#p[17,to]
0 -1.41 1.41	#p[18,from]
0 -1.41 1.41	#p[18,to]
0 -0.99 0.99	#p[19,from]
0 -0.99 0.99	#p[19,to]
0 -0.76 0.76	#p[20,from]
0 -0.76 0.76	#p[20,to]
0 0.94 1.06	#voltage[1]
0 0.94 1.06	#voltage[2]
0 0.94 1.06	#voltage[3]
0 0.94 1.06	#voltage[4]
0 0.94 1.06	#voltage[5]
0 0.94 1.06	#voltage[6]
0 0.94 1.06	#voltage[7]
0 0.94 1.06	#voltage[8]
0 0.94 1.06	#voltage[9]
0 0.94 1.06	#voltage[10]
0 0.94 1.06	#voltage[11]
0 0.94 1.06	#voltage[12]
0 0.94 1.06	#voltage[13]
0 0.94 1.06	#voltage[14]
0 -4.72 4.72	#q[1,from]
0 -4.72 4.72	#q[1,to]
0 -1.28 1.28	#q[2,from]
0 -1.28 1.28	#q[2,to]
0 -1.45 1.45	#q[3,from]
0 -1.45 1.45	#q[3,to]
0 -1.58 1.58	#q[4,from]
0 -1.58 1.58	#q[4,to]
0 -1.61 1.61	#q[5,from]
0 -1.61 1.61	#q[5,to]
0 -1.6 1.6	#q[6,from]
0 -1.6 1.6	#q[6,to]
0 -6.64 6.64	#q[7,from]
0 -6.64 6.64	#q[7,to]
0 -1.41 1.41	#q[8,from]
0 -1.41 1.41	#q[8,to]
0 -0.53 0.53	#q[9,from]
0 -0.53 0.53	#q[9,to]
0 -1.17 1.17	#q[10,from]
0 -1.17 1.17	#q[10,to]
0 -1.34 1.34	#q[11,from]
0 -1.34 1.34	#q[11,to]
0 -1.04 1.04	#q[12,from]
0 -1.04 1.04	#q[12,to]
0 -2.01 2.01	#q[13,from]
0 -2.01 2.01	#q[13,to]
0 -1.67 1.67	#q[14,from]
0 -1.67 1.67	#q[14,to]
0 -2.67 2.67	#q[15,from]
0 -2.67 2.67	#q[15,to]
0 -3.25 3.25	#q[16,from]
0 -3.25 3.25	#q[16,to]
0 -0.99 0.99	#q[17,from]
0 -0.99 0.99	#q[17,to]
0 -1.41 1.41	#q[18,from]
0 -1.41 1.41	#q[18,to]
0 -0.99 0.99	#q[19,from]
0 -0.99 0.99	#q[19,to]
0 -0.76 0.76	#q[20,from]
0 -0.76 0.76	#q[20,to]
3	#generation_cost[1]
3	#generation_cost[2]
3	#generation_cost[3]
3	#generation_cost[4]
3	#generation_cost[5]
0 0.0 3.4	#p_gen[1]
0 0.0 0.59	#p_gen[2]
4 0.0	#p_gen[3]
4 0.0	#p_gen[4]
4 0.0	#p_gen[5]
3	#angle[1]
3	#angle[2]
3	#angle[3]
3	#angle[4]
3	#angle[5]
3	#angle[6]
3	#angle[7]
3	#angle[8]
3	#angle[9]
3	#angle[10]
3	#angle[11]
3	#angle[12]
3	#angle[13]
3	#angle[14]
0 0.0 0.1	#q_gen[1]
0 -0.3 0.3	#q_gen[2]
0 0.0 0.4	#q_gen[3]
0 -0.06 0.24	#q_gen[4]
0 -0.06 0.24	#q_gen[5]
k142	#intermediate Jacobian column lengths
5
10
15
20
25
30
35
40
45
50
55
60
65
70
75
80
85
90
95
100
103
106
109
112
115
118
121
124
127
130
133
136
139
142
145
148
151
154
157
160
163
166
169
172
175
178
181
184
187
190
193
196
199
202
205
208
211
214
217
220
228
244
252
272
288
304
316
320
337
345
353
361
373
381
384
387
390
393
396
399
402
405
408
411
414
417
420
423
426
429
432
435
438
441
444
447
450
453
456
459
462
465
468
471
474
477
480
483
486
489
492
495
498
501
502
503
504
505
506
508
510
511
512
513
516
520
522
527
531
535
538
539
543
545
547
549
552
554
555
556
557
558
J0 4	#p_flow[1,from]
0 0
20 1
60 0
61 0
J1 4	#p_flow[1,to]
0 0
21 1
60 0
61 0
J2 4	#p_flow[2,from]
1 0
22 1
60 0
64 0
J3 4	#p_flow[2,to]
1 0
23 1
60 0
64 0
J4 4	#p_flow[3,from]
2 0
24 1
61 0
62 0
J5 4	#p_flow[3,to]
2 0
25 1
61 0
62 0
J6 4	#p_flow[4,from]
3 0
26 1
61 0
63 0
J7 4	#p_flow[4,to]
3 0
27 1
61 0
63 0
J8 4	#p_flow[5,from]
4 0
28 1
61 0
64 0
J9 4	#p_flow[5,to]
4 0
29 1
61 0
64 0
J10 4	#p_flow[6,from]
5 0
30 1
62 0
63 0
J11 4	#p_flow[6,to]
5 0
31 1
62 0
63 0
J12 4	#p_flow[7,from]
6 0
32 1
63 0
64 0
J13 4	#p_flow[7,to]
6 0
33 1
63 0
64 0
J14 4	#p_flow[8,from]
7 0
34 1
63 0
66 0
J15 4	#p_flow[8,to]
7 0
35 1
63 0
66 0
J16 4	#p_flow[9,from]
8 0
36 1
63 0
68 0
J17 4	#p_flow[9,to]
8 0
37 1
63 0
68 0
J18 4	#p_flow[10,from]
9 0
38 1
64 0
65 0
J19 4	#p_flow[10,to]
9 0
39 1
64 0
65 0
J20 4	#p_flow[11,from]
10 0
40 1
65 0
70 0
J21 4	#p_flow[11,to]
10 0
41 1
65 0
70 0
J22 4	#p_flow[12,from]
11 0
42 1
65 0
71 0
J23 4	#p_flow[12,to]
11 0
43 1
65 0
71 0
J24 4	#p_flow[13,from]
12 0
44 1
65 0
72 0
J25 4	#p_flow[13,to]
12 0
45 1
65 0
72 0
J26 4	#p_flow[14,from]
13 0
46 1
66 0
67 0
J27 4	#p_flow[14,to]
13 0
47 1
66 0
67 0
J28 4	#p_flow[15,from]
14 0
48 1
66 0
68 0
J29 4	#p_flow[15,to]
14 0
49 1
66 0
68 0
J30 4	#p_flow[16,from]
15 0
50 1
68 0
69 0
J31 4	#p_flow[16,to]
15 0
51 1
68 0
69 0
J32 4	#p_flow[17,from]
16 0
52 1
68 0
73 0
J33 4	#p_flow[17,to]
16 0
53 1
68 0
73 0
J34 4	#p_flow[18,from]
17 0
54 1
69 0
70 0
J35 4	#p_flow[18,to]
17 0
55 1
69 0
70 0
J36 4	#p_flow[19,from]
18 0
56 1
71 0
72 0
J37 4	#p_flow[19,to]
18 0
57 1
71 0
72 0
J38 4	#p_flow[20,from]
19 0
58 1
72 0
73 0
J39 4	#p_flow[20,to]
19 0
59 1
72 0
73 0
J40 4	#q_flow[1,from]
0 0
60 0
61 0
74 1
J41 4	#q_flow[1,to]
0 0
60 0
61 0
75 1
J42 4	#q_flow[2,from]
1 0
60 0
64 0
76 1
J43 4	#q_flow[2,to]
1 0
60 0
64 0
77 1
J44 4	#q_flow[3,from]
2 0
61 0
62 0
78 1
J45 4	#q_flow[3,to]
2 0
61 0
62 0
79 1
J46 4	#q_flow[4,from]
3 0
61 0
63 0
80 1
J47 4	#q_flow[4,to]
3 0
61 0
63 0
81 1
J48 4	#q_flow[5,from]
4 0
61 0
64 0
82 1
J49 4	#q_flow[5,to]
4 0
61 0
64 0
83 1
J50 4	#q_flow[6,from]
5 0
62 0
63 0
84 1
J51 4	#q_flow[6,to]
5 0
62 0
63 0
85 1
J52 4	#q_flow[7,from]
6 0
63 0
64 0
86 1
J53 4	#q_flow[7,to]
6 0
63 0
64 0
87 1
J54 4	#q_flow[8,from]
7 0
63 0
66 0
88 1
J55 4	#q_flow[8,to]
7 0
63 0
66 0
89 1
J56 4	#q_flow[9,from]
8 0
63 0
68 0
90 1
J57 4	#q_flow[9,to]
8 0
63 0
68 0
91 1
J58 4	#q_flow[10,from]
9 0
64 0
65 0
92 1
J59 4	#q_flow[10,to]
9 0
64 0
65 0
93 1
J60 4	#q_flow[11,from]
10 0
65 0
70 0
94 1
J61 4	#q_flow[11,to]
10 0
65 0
70 0
95 1
J62 4	#q_flow[12,from]
11 0
65 0
71 0
96 1
J63 4	#q_flow[12,to]
11 0
65 0
71 0
97 1
J64 4	#q_flow[13,from]
12 0
65 0
72 0
98 1
J65 4	#q_flow[13,to]
12 0
65 0
72 0
99 1
J66 4	#q_flow[14,from]
13 0
66 0
67 0
100 1
J67 4	#q_flow[14,to]
13 0
66 0
67 0
101 1
J68 4	#q_flow[15,from]
14 0
66 0
68 0
102 1
J69 4	#q_flow[15,to]
14 0
66 0
68 0
103 1
J70 4	#q_flow[16,from]
15 0
68 0
69 0
104 1
J71 4	#q_flow[16,to]
15 0
68 0
69 0
105 1
J72 4	#q_flow[17,from]
16 0
68 0
73 0
106 1
J73 4	#q_flow[17,to]
16 0
68 0
73 0
107 1
J74 4	#q_flow[18,from]
17 0
69 0
70 0
108 1
J75 4	#q_flow[18,to]
17 0
69 0
70 0
109 1
J76 4	#q_flow[19,from]
18 0
71 0
72 0
110 1
J77 4	#q_flow[19,to]
18 0
71 0
72 0
111 1
J78 4	#q_flow[20,from]
19 0
72 0
73 0
112 1
J79 4	#q_flow[20,to]
19 0
72 0
73 0
113 1
J80 2	#thermal_limit[1,from]
20 0
74 0
J81 2	#thermal_limit[1,to]
21 0
75 0
J82 2	#thermal_limit[2,from]
22 0
76 0
J83 2	#thermal_limit[2,to]
23 0
77 0
J84 2	#thermal_limit[3,from]
24 0
78 0
J85 2	#thermal_limit[3,to]
25 0
79 0
J86 2	#thermal_limit[4,from]
26 0
80 0
J87 2	#thermal_limit[4,to]
27 0
81 0
J88 2	#thermal_limit[5,from]
28 0
82 0
J89 2	#thermal_limit[5,to]
29 0
83 0
J90 2	#thermal_limit[6,from]
30 0
84 0
J91 2	#thermal_limit[6,to]
31 0
85 0
J92 2	#thermal_limit[7,from]
32 0
86 0
J93 2	#thermal_limit[7,to]
33 0
87 0
J94 2	#thermal_limit[8,from]
34 0
88 0
J95 2	#thermal_limit[8,to]
35 0
89 0
J96 2	#thermal_limit[9,from]
36 0
90 0
J97 2	#thermal_limit[9,to]
37 0
91 0
J98 2	#thermal_limit[10,from]
38 0
92 0
J99 2	#thermal_limit[10,to]
39 0
93 0
J100 2	#thermal_limit[11,from]
40 0
94 0
J101 2	#thermal_limit[11,to]
41 0
95 0
J102 2	#thermal_limit[12,from]
42 0
96 0
J103 2	#thermal_limit[12,to]
43 0
97 0
J104 2	#thermal_limit[13,from]
44 0
98 0
J105 2	#thermal_limit[13,to]
45 0
99 0
J106 2	#thermal_limit[14,from]
46 0
100 0
J107 2	#thermal_limit[14,to]
47 0
101 0
J108 2	#thermal_limit[15,from]
48 0
102 0
J109 2	#thermal_limit[15,to]
49 0
103 0
J110 2	#thermal_limit[16,from]
50 0
104 0
J111 2	#thermal_limit[16,to]
51 0
105 0
J112 2	#thermal_limit[17,from]
52 0
106 0
J113 2	#thermal_limit[17,to]
53 0
107 0
J114 2	#thermal_limit[18,from]
54 0
108 0
J115 2	#thermal_limit[18,to]
55 0
109 0
J116 2	#thermal_limit[19,from]
56 0
110 0
J117 2	#thermal_limit[19,to]
57 0
111 0
J118 2	#thermal_limit[20,from]
58 0
112 0
J119 2	#thermal_limit[20,to]
59 0
113 0
J120 5	#q_balance[9]
68 0
91 -1
103 -1
104 -1
106 -1
J121 2	#cost_curve[1]
114 1
119 -7.920951
J122 2	#cost_curve[2]
115 1
120 -23.269494
J123 1	#cost_curve[3]
116 1
J124 1	#cost_curve[4]
117 1
J125 1	#cost_curve[5]
118 1
J126 3	#angle_across[1]
0 1
124 -1
125 1
J127 3	#angle_across[2]
1 1
124 -1
128 1
J128 3	#angle_across[3]
2 1
125 -1
126 1
J129 3	#angle_across[4]
3 1
125 -1
127 1
J130 3	#angle_across[5]
4 1
125 -1
128 1
J131 3	#angle_across[6]
5 1
126 -1
127 1
J132 3	#angle_across[7]
6 1
127 -1
128 1
J133 3	#angle_across[8]
7 1
127 -1
130 1
J134 3	#angle_across[9]
8 1
127 -1
132 1
J135 3	#angle_across[10]
9 1
128 -1
129 1
J136 3	#angle_across[11]
10 1
129 -1
134 1
J137 3	#angle_across[12]
11 1
129 -1
135 1
J138 3	#angle_across[13]
12 1
129 -1
136 1
J139 3	#angle_across[14]
13 1
130 -1
131 1
J140 3	#angle_across[15]
14 1
130 -1
132 1
J141 3	#angle_across[16]
15 1
132 -1
133 1
J142 3	#angle_across[17]
16 1
132 -1
137 1
J143 3	#angle_across[18]
17 1
133 -1
134 1
J144 3	#angle_across[19]
18 1
135 -1
136 1
J145 3	#angle_across[20]
19 1
136 -1
137 1
J146 3	#p_balance[1]
20 -1
22 -1
119 1
J147 5	#p_balance[2]
21 -1
24 -1
26 -1
28 -1
120 1
J148 3	#p_balance[3]
25 -1
30 -1
121 1
J149 5	#p_balance[4]
27 -1
31 -1
32 -1
34 -1
36 -1
J150 4	#p_balance[5]
23 -1
29 -1
33 -1
38 -1
J151 5	#p_balance[6]
39 -1
40 -1
42 -1
44 -1
122 1
J152 3	#p_balance[7]
35 -1
46 -1
48 -1
J153 2	#p_balance[8]
47 -1
123 1
J154 4	#p_balance[9]
37 -1
49 -1
50 -1
52 -1
J155 2	#p_balance[10]
51 -1
54 -1
J156 2	#p_balance[11]
41 -1
55 -1
J157 2	#p_balance[12]
43 -1
56 -1
J158 3	#p_balance[13]
45 -1
57 -1
58 -1
J159 2	#p_balance[14]
53 -1
59 -1
J160 3	#q_balance[1]
74 -1
76 -1
138 1
J161 5	#q_balance[2]
75 -1
78 -1
80 -1
82 -1
139 1
J162 3	#q_balance[3]
79 -1
84 -1
140 1
J163 5	#q_balance[4]
81 -1
85 -1
86 -1
88 -1
90 -1
J164 4	#q_balance[5]
77 -1
83 -1
87 -1
92 -1
J165 5	#q_balance[6]
93 -1
94 -1
96 -1
98 -1
141 1
J166 3	#q_balance[7]
89 -1
100 -1
102 -1
J167 2	#q_balance[8]
101 -1
142 1
J168 2	#q_balance[10]
105 -1
108 -1
J169 2	#q_balance[11]
95 -1
109 -1
J170 2	#q_balance[12]
97 -1
110 -1
J171 3	#q_balance[13]
99 -1
111 -1
112 -1
J172 2	#q_balance[14]
107 -1
113 -1
J173 1	#reference[1]
124 1
G0 5	#cost
114 100.0
115 100.0
116 100.0
117 100.0
118 100.0
