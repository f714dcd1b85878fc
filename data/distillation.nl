g3 1 1 0	# problem distillation
 325 315 1 0 315 	# vars, constraints, objectives, ranges, eqns
 200 1 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 225 20 20 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 1195 20 	# nonzeros in Jacobian, obj. gradient
 21 20	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0	#equilibrium[1,0]
o16	#-
o3	# /
o2	#*
n1.9
v0	#x[1,0]
o0	#+
o2	#*
n0.8999999999999999
v0	#x[1,0]
n1
C1	#equilibrium[1,15.0]
o16	#-
o3	# /
o2	#*
n1.9
v1	#x[1,15.0]
o0	#+
o2	#*
n0.8999999999999999
v1	#x[1,15.0]
n1
C2	#equilibrium[1,30.0]
o16	#-
o3	# /
o2	#*
n1.9
v2	#x[1,30.0]
o0	#+
o2	#*
n0.8999999999999999
v2	#x[1,30.0]
n1
C3	#equilibrium[1,45.0]
o16	#-
o3	# /
o2	#*
n1.9
v3	#x[1,45.0]
o0	#+
o2	#*
n0.8999999999999999
v3	#x[1,45.0]
n1
C4	#equilibrium[1,60]
o16	#-
o3	# /
o2	#*
n1.9
v4	#x[1,60]
o0	#+
o2	#*
n0.8999999999999999
v4	#x[1,60]
n1
C5	#equilibrium[2,0]
o16	#-
o3	# /
o2	#*
n1.9
v20	#x[2,0]
o0	#+
o2	#*
n0.8999999999999999
v20	#x[2,0]
n1
C6	#equilibrium[2,15.0]
o16	#-
o3	# /
o2	#*
n1.9
v21	#x[2,15.0]
o0	#+
o2	#*
n0.8999999999999999
v21	#x[2,15.0]
n1
C7	#equilibrium[2,30.0]
o16	#-
o3	# /
o2	#*
n1.9
v22	#x[2,30.0]
o0	#+
o2	#*
n0.8999999999999999
v22	#x[2,30.0]
n1
C8	#equilibrium[2,45.0]
o16	#-
o3	# /
o2	#*
n1.9
v23	#x[2,45.0]
o0	#+
o2	#*
n0.8999999999999999
v23	#x[2,45.0]
n1
C9	#equilibrium[2,60]
o16	#-
o3	# /
o2	#*
n1.9
v24	#x[2,60]
o0	#+
o2	#*
n0.8999999999999999
v24	#x[2,60]
n1
C10	#equilibrium[3,0]
o16	#-
o3	# /
o2	#*
n1.9
v25	#x[3,0]
o0	#+
o2	#*
n0.8999999999999999
v25	#x[3,0]
n1
C11	#equilibrium[3,15.0]
o16	#-
o3	# /
o2	#*
n1.9
v26	#x[3,15.0]
o0	#+
o2	#*
n0.8999999999999999
v26	#x[3,15.0]
n1
C12	#equilibrium[3,30.0]
o16	#-
o3	# /
o2	#*
n1.9
v27	#x[3,30.0]
o0	#+
o2	#*
n0.8999999999999999
v27	#x[3,30.0]
n1
C13	#equilibrium[3,45.0]
o16	#-
o3	# /
o2	#*
n1.9
v28	#x[3,45.0]
o0	#+
o2	#*
n0.8999999999999999
v28	#x[3,45.0]
n1
C14	#equilibrium[3,60]
o16	#-
o3	# /
o2	#*
n1.9
v29	#x[3,60]
o0	#+
o2	#*
n0.8999999999999999
v29	#x[3,60]
n1
C15	#equilibrium[4,0]
o16	#-
o3	# /
o2	#*
n1.9
v30	#x[4,0]
o0	#+
o2	#*
n0.8999999999999999
v30	#x[4,0]
n1
C16	#equilibrium[4,15.0]
o16	#-
o3	# /
o2	#*
n1.9
v31	#x[4,15.0]
o0	#+
o2	#*
n0.8999999999999999
v31	#x[4,15.0]
n1
C17	#equilibrium[4,30.0]
o16	#-
o3	# /
o2	#*
n1.9
v32	#x[4,30.0]
o0	#+
o2	#*
n0.8999999999999999
v32	#x[4,30.0]
n1
C18	#equilibrium[4,45.0]
o16	#-
o3	# /
o2	#*
n1.9
v33	#x[4,45.0]
o0	#+
o2	#*
n0.8999999999999999
v33	#x[4,45.0]
n1
C19	#equilibrium[4,60]
o16	#-
o3	# /
o2	#*
n1.9
v34	#x[4,60]
o0	#+
o2	#*
n0.8999999999999999
v34	#x[4,60]
n1
C20	#equilibrium[5,0]
o16	#-
o3	# /
o2	#*
n1.9
v35	#x[5,0]
o0	#+
o2	#*
n0.8999999999999999
v35	#x[5,0]
n1
C21	#equilibrium[5,15.0]
o16	#-
o3	# /
o2	#*
n1.9
v36	#x[5,15.0]
o0	#+
o2	#*
n0.8999999999999999
v36	#x[5,15.0]
n1
C22	#equilibrium[5,30.0]
o16	#-
o3	# /
o2	#*
n1.9
v37	#x[5,30.0]
o0	#+
o2	#*
n0.8999999999999999
v37	#x[5,30.0]
n1
C23	#equilibrium[5,45.0]
o16	#-
o3	# /
o2	#*
n1.9
v38	#x[5,45.0]
o0	#+
o2	#*
n0.8999999999999999
v38	#x[5,45.0]
n1
C24	#equilibrium[5,60]
o16	#-
o3	# /
o2	#*
n1.9
v39	#x[5,60]
o0	#+
o2	#*
n0.8999999999999999
v39	#x[5,60]
n1
C25	#equilibrium[6,0]
o16	#-
o3	# /
o2	#*
n1.9
v40	#x[6,0]
o0	#+
o2	#*
n0.8999999999999999
v40	#x[6,0]
n1
C26	#equilibrium[6,15.0]
o16	#-
o3	# /
o2	#*
n1.9
v41	#x[6,15.0]
o0	#+
o2	#*
n0.8999999999999999
v41	#x[6,15.0]
n1
C27	#equilibrium[6,30.0]
o16	#-
o3	# /
o2	#*
n1.9
v42	#x[6,30.0]
o0	#+
o2	#*
n0.8999999999999999
v42	#x[6,30.0]
n1
C28	#equilibrium[6,45.0]
o16	#-
o3	# /
o2	#*
n1.9
v43	#x[6,45.0]
o0	#+
o2	#*
n0.8999999999999999
v43	#x[6,45.0]
n1
C29	#equilibrium[6,60]
o16	#-
o3	# /
o2	#*
n1.9
v44	#x[6,60]
o0	#+
o2	#*
n0.8999999999999999
v44	#x[6,60]
n1
C30	#equilibrium[7,0]
o16	#-
o3	# /
o2	#*
n1.9
v45	#x[7,0]
o0	#+
o2	#*
n0.8999999999999999
v45	#x[7,0]
n1
C31	#equilibrium[7,15.0]
o16	#-
o3	# /
o2	#*
n1.9
v46	#x[7,15.0]
o0	#+
o2	#*
n0.8999999999999999
v46	#x[7,15.0]
n1
C32	#equilibrium[7,30.0]
o16	#-
o3	# /
o2	#*
n1.9
v47	#x[7,30.0]
o0	#+
o2	#*
n0.8999999999999999
v47	#x[7,30.0]
n1
C33	#equilibrium[7,45.0]
o16	#-
o3	# /
o2	#*
n1.9
v48	#x[7,45.0]
o0	#+
o2	#*
n0.8999999999999999
v48	#x[7,45.0]
n1
C34	#equilibrium[7,60]
o16	#-
o3	# /
o2	#*
n1.9
v49	#x[7,60]
o0	#+
o2	#*
n0.8999999999999999
v49	#x[7,60]
n1
C35	#equilibrium[8,0]
o16	#-
o3	# /
o2	#*
n1.9
v50	#x[8,0]
o0	#+
o2	#*
n0.8999999999999999
v50	#x[8,0]
n1
C36	#equilibrium[8,15.0]
o16	#-
o3	# /
o2	#*
n1.9
v51	#x[8,15.0]
o0	#+
o2	#*
n0.8999999999999999
v51	#x[8,15.0]
n1
C37	#equilibrium[8,30.0]
o16	#-
o3	# /
o2	#*
n1.9
v52	#x[8,30.0]
o0	#+
o2	#*
n0.8999999999999999
v52	#x[8,30.0]
n1
C38	#equilibrium[8,45.0]
o16	#-
o3	# /
o2	#*
n1.9
v53	#x[8,45.0]
o0	#+
o2	#*
n0.8999999999999999
v53	#x[8,45.0]
n1
C39	#equilibrium[8,60]
o16	#-
o3	# /
o2	#*
n1.9
v54	#x[8,60]
o0	#+
o2	#*
n0.8999999999999999
v54	#x[8,60]
n1
C40	#equilibrium[9,0]
o16	#-
o3	# /
o2	#*
n1.9
v55	#x[9,0]
o0	#+
o2	#*
n0.8999999999999999
v55	#x[9,0]
n1
C41	#equilibrium[9,15.0]
o16	#-
o3	# /
o2	#*
n1.9
v56	#x[9,15.0]
o0	#+
o2	#*
n0.8999999999999999
v56	#x[9,15.0]
n1
C42	#equilibrium[9,30.0]
o16	#-
o3	# /
o2	#*
n1.9
v57	#x[9,30.0]
o0	#+
o2	#*
n0.8999999999999999
v57	#x[9,30.0]
n1
C43	#equilibrium[9,45.0]
o16	#-
o3	# /
o2	#*
n1.9
v58	#x[9,45.0]
o0	#+
o2	#*
n0.8999999999999999
v58	#x[9,45.0]
n1
C44	#equilibrium[9,60]
o16	#-
o3	# /
o2	#*
n1.9
v59	#x[9,60]
o0	#+
o2	#*
n0.8999999999999999
v59	#x[9,60]
n1
C45	#equilibrium[10,0]
o16	#-
o3	# /
o2	#*
n1.9
v60	#x[10,0]
o0	#+
o2	#*
n0.8999999999999999
v60	#x[10,0]
n1
C46	#equilibrium[10,15.0]
o16	#-
o3	# /
o2	#*
n1.9
v61	#x[10,15.0]
o0	#+
o2	#*
n0.8999999999999999
v61	#x[10,15.0]
n1
C47	#equilibrium[10,30.0]
o16	#-
o3	# /
o2	#*
n1.9
v62	#x[10,30.0]
o0	#+
o2	#*
n0.8999999999999999
v62	#x[10,30.0]
n1
C48	#equilibrium[10,45.0]
o16	#-
o3	# /
o2	#*
n1.9
v63	#x[10,45.0]
o0	#+
o2	#*
n0.8999999999999999
v63	#x[10,45.0]
n1
C49	#equilibrium[10,60]
o16	#-
o3	# /
o2	#*
n1.9
v64	#x[10,60]
o0	#+
o2	#*
n0.8999999999999999
v64	#x[10,60]
n1
C50	#equilibrium[11,0]
o16	#-
o3	# /
o2	#*
n1.9
v65	#x[11,0]
o0	#+
o2	#*
n0.8999999999999999
v65	#x[11,0]
n1
C51	#equilibrium[11,15.0]
o16	#-
o3	# /
o2	#*
n1.9
v66	#x[11,15.0]
o0	#+
o2	#*
n0.8999999999999999
v66	#x[11,15.0]
n1
C52	#equilibrium[11,30.0]
o16	#-
o3	# /
o2	#*
n1.9
v67	#x[11,30.0]
o0	#+
o2	#*
n0.8999999999999999
v67	#x[11,30.0]
n1
C53	#equilibrium[11,45.0]
o16	#-
o3	# /
o2	#*
n1.9
v68	#x[11,45.0]
o0	#+
o2	#*
n0.8999999999999999
v68	#x[11,45.0]
n1
C54	#equilibrium[11,60]
o16	#-
o3	# /
o2	#*
n1.9
v69	#x[11,60]
o0	#+
o2	#*
n0.8999999999999999
v69	#x[11,60]
n1
C55	#equilibrium[12,0]
o16	#-
o3	# /
o2	#*
n1.9
v70	#x[12,0]
o0	#+
o2	#*
n0.8999999999999999
v70	#x[12,0]
n1
C56	#equilibrium[12,15.0]
o16	#-
o3	# /
o2	#*
n1.9
v71	#x[12,15.0]
o0	#+
o2	#*
n0.8999999999999999
v71	#x[12,15.0]
n1
C57	#equilibrium[12,30.0]
o16	#-
o3	# /
o2	#*
n1.9
v72	#x[12,30.0]
o0	#+
o2	#*
n0.8999999999999999
v72	#x[12,30.0]
n1
C58	#equilibrium[12,45.0]
o16	#-
o3	# /
o2	#*
n1.9
v73	#x[12,45.0]
o0	#+
o2	#*
n0.8999999999999999
v73	#x[12,45.0]
n1
C59	#equilibrium[12,60]
o16	#-
o3	# /
o2	#*
n1.9
v74	#x[12,60]
o0	#+
o2	#*
n0.8999999999999999
v74	#x[12,60]
n1
C60	#equilibrium[13,0]
o16	#-
o3	# /
o2	#*
n1.9
v75	#x[13,0]
o0	#+
o2	#*
n0.8999999999999999
v75	#x[13,0]
n1
C61	#equilibrium[13,15.0]
o16	#-
o3	# /
o2	#*
n1.9
v76	#x[13,15.0]
o0	#+
o2	#*
n0.8999999999999999
v76	#x[13,15.0]
n1
C62	#equilibrium[13,30.0]
o16	#-
o3	# /
o2	#*
n1.9
v77	#x[13,30.0]
o0	#+
o2	#*
n0.8999999999999999
v77	#x[13,30.0]
n1
C63	#equilibrium[13,45.0]
o16	#-
o3	# /
o2	#*
n1.9
v78	#x[13,45.0]
o0	#+
o2	#*
n0.8999999999999999
v78	#x[13,45.0]
n1
C64	#equilibrium[13,60]
o16	#-
o3	# /
o2	#*
n1.9
v79	#x[13,60]
o0	#+
o2	#*
n0.8999999999999999
v79	#x[13,60]
n1
C65	#equilibrium[14,0]
o16	#-
o3	# /
o2	#*
n1.9
v80	#x[14,0]
o0	#+
o2	#*
n0.8999999999999999
v80	#x[14,0]
n1
C66	#equilibrium[14,15.0]
o16	#-
o3	# /
o2	#*
n1.9
v81	#x[14,15.0]
o0	#+
o2	#*
n0.8999999999999999
v81	#x[14,15.0]
n1
C67	#equilibrium[14,30.0]
o16	#-
o3	# /
o2	#*
n1.9
v82	#x[14,30.0]
o0	#+
o2	#*
n0.8999999999999999
v82	#x[14,30.0]
n1
C68	#equilibrium[14,45.0]
o16	#-
o3	# /
o2	#*
n1.9
v83	#x[14,45.0]
o0	#+
o2	#*
n0.8999999999999999
v83	#x[14,45.0]
n1
C69	#equilibrium[14,60]
o16	#-
o3	# /
o2	#*
n1.9
v84	#x[14,60]
o0	#+
o2	#*
n0.8999999999999999
v84	#x[14,60]
n1
C70	#equilibrium[15,0]
o16	#-
o3	# /
o2	#*
n1.9
v85	#x[15,0]
o0	#+
o2	#*
n0.8999999999999999
v85	#x[15,0]
n1
C71	#equilibrium[15,15.0]
o16	#-
o3	# /
o2	#*
n1.9
v86	#x[15,15.0]
o0	#+
o2	#*
n0.8999999999999999
v86	#x[15,15.0]
n1
C72	#equilibrium[15,30.0]
o16	#-
o3	# /
o2	#*
n1.9
v87	#x[15,30.0]
o0	#+
o2	#*
n0.8999999999999999
v87	#x[15,30.0]
n1
C73	#equilibrium[15,45.0]
o16	#-
o3	# /
o2	#*
n1.9
v88	#x[15,45.0]
o0	#+
o2	#*
n0.8999999999999999
v88	#x[15,45.0]
n1
C74	#equilibrium[15,60]
o16	#-
o3	# /
o2	#*
n1.9
v89	#x[15,60]
o0	#+
o2	#*
n0.8999999999999999
v89	#x[15,60]
n1
C75	#equilibrium[16,0]
o16	#-
o3	# /
o2	#*
n1.9
v90	#x[16,0]
o0	#+
o2	#*
n0.8999999999999999
v90	#x[16,0]
n1
C76	#equilibrium[16,15.0]
o16	#-
o3	# /
o2	#*
n1.9
v91	#x[16,15.0]
o0	#+
o2	#*
n0.8999999999999999
v91	#x[16,15.0]
n1
C77	#equilibrium[16,30.0]
o16	#-
o3	# /
o2	#*
n1.9
v92	#x[16,30.0]
o0	#+
o2	#*
n0.8999999999999999
v92	#x[16,30.0]
n1
C78	#equilibrium[16,45.0]
o16	#-
o3	# /
o2	#*
n1.9
v93	#x[16,45.0]
o0	#+
o2	#*
n0.8999999999999999
v93	#x[16,45.0]
n1
C79	#equilibrium[16,60]
o16	#-
o3	# /
o2	#*
n1.9
v94	#x[16,60]
o0	#+
o2	#*
n0.8999999999999999
v94	#x[16,60]
n1
C80	#equilibrium[17,0]
o16	#-
o3	# /
o2	#*
n1.9
v95	#x[17,0]
o0	#+
o2	#*
n0.8999999999999999
v95	#x[17,0]
n1
C81	#equilibrium[17,15.0]
o16	#-
o3	# /
o2	#*
n1.9
v96	#x[17,15.0]
o0	#+
o2	#*
n0.8999999999999999
v96	#x[17,15.0]
n1
C82	#equilibrium[17,30.0]
o16	#-
o3	# /
o2	#*
n1.9
v97	#x[17,30.0]
o0	#+
o2	#*
n0.8999999999999999
v97	#x[17,30.0]
n1
C83	#equilibrium[17,45.0]
o16	#-
o3	# /
o2	#*
n1.9
v98	#x[17,45.0]
o0	#+
o2	#*
n0.8999999999999999
v98	#x[17,45.0]
n1
C84	#equilibrium[17,60]
o16	#-
o3	# /
o2	#*
n1.9
v99	#x[17,60]
o0	#+
o2	#*
n0.8999999999999999
v99	#x[17,60]
n1
C85	#equilibrium[18,0]
o16	#-
o3	# /
o2	#*
n1.9
v100	#x[18,0]
o0	#+
o2	#*
n0.8999999999999999
v100	#x[18,0]
n1
C86	#equilibrium[18,15.0]
o16	#-
o3	# /
o2	#*
n1.9
v101	#x[18,15.0]
o0	#+
o2	#*
n0.8999999999999999
v101	#x[18,15.0]
n1
C87	#equilibrium[18,30.0]
o16	#-
o3	# /
o2	#*
n1.9
v102	#x[18,30.0]
o0	#+
o2	#*
n0.8999999999999999
v102	#x[18,30.0]
n1
C88	#equilibrium[18,45.0]
o16	#-
o3	# /
o2	#*
n1.9
v103	#x[18,45.0]
o0	#+
o2	#*
n0.8999999999999999
v103	#x[18,45.0]
n1
C89	#equilibrium[18,60]
o16	#-
o3	# /
o2	#*
n1.9
v104	#x[18,60]
o0	#+
o2	#*
n0.8999999999999999
v104	#x[18,60]
n1
C90	#equilibrium[19,0]
o16	#-
o3	# /
o2	#*
n1.9
v105	#x[19,0]
o0	#+
o2	#*
n0.8999999999999999
v105	#x[19,0]
n1
C91	#equilibrium[19,15.0]
o16	#-
o3	# /
o2	#*
n1.9
v106	#x[19,15.0]
o0	#+
o2	#*
n0.8999999999999999
v106	#x[19,15.0]
n1
C92	#equilibrium[19,30.0]
o16	#-
o3	# /
o2	#*
n1.9
v107	#x[19,30.0]
o0	#+
o2	#*
n0.8999999999999999
v107	#x[19,30.0]
n1
C93	#equilibrium[19,45.0]
o16	#-
o3	# /
o2	#*
n1.9
v108	#x[19,45.0]
o0	#+
o2	#*
n0.8999999999999999
v108	#x[19,45.0]
n1
C94	#equilibrium[19,60]
o16	#-
o3	# /
o2	#*
n1.9
v109	#x[19,60]
o0	#+
o2	#*
n0.8999999999999999
v109	#x[19,60]
n1
C95	#balance[1,0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v205	#stripping_flow[0]
v20	#x[2,0]
o16	#-
o2	#*
v210	#bottoms[0]
v0	#x[1,0]
o16	#-
o2	#*
v15	#boilup[0]
v110	#y[1,0]
C96	#balance[1,15.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v206	#stripping_flow[15.0]
v21	#x[2,15.0]
o16	#-
o2	#*
v211	#bottoms[15.0]
v1	#x[1,15.0]
o16	#-
o2	#*
v16	#boilup[15.0]
v111	#y[1,15.0]
C97	#balance[1,30.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v207	#stripping_flow[30.0]
v22	#x[2,30.0]
o16	#-
o2	#*
v212	#bottoms[30.0]
v2	#x[1,30.0]
o16	#-
o2	#*
v17	#boilup[30.0]
v112	#y[1,30.0]
C98	#balance[1,45.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v208	#stripping_flow[45.0]
v23	#x[2,45.0]
o16	#-
o2	#*
v213	#bottoms[45.0]
v3	#x[1,45.0]
o16	#-
o2	#*
v18	#boilup[45.0]
v113	#y[1,45.0]
C99	#balance[1,60]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v209	#stripping_flow[60]
v24	#x[2,60]
o16	#-
o2	#*
v214	#bottoms[60]
v4	#x[1,60]
o16	#-
o2	#*
v19	#boilup[60]
v114	#y[1,60]
C100	#balance[2,0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v205	#stripping_flow[0]
v25	#x[3,0]
o16	#-
o2	#*
v205	#stripping_flow[0]
v20	#x[2,0]
o2	#*
v15	#boilup[0]
o0	#+
v110	#y[1,0]
o2	#*
n-1
v115	#y[2,0]
C101	#balance[2,15.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v206	#stripping_flow[15.0]
v26	#x[3,15.0]
o16	#-
o2	#*
v206	#stripping_flow[15.0]
v21	#x[2,15.0]
o2	#*
v16	#boilup[15.0]
o0	#+
v111	#y[1,15.0]
o2	#*
n-1
v116	#y[2,15.0]
C102	#balance[2,30.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v207	#stripping_flow[30.0]
v27	#x[3,30.0]
o16	#-
o2	#*
v207	#stripping_flow[30.0]
v22	#x[2,30.0]
o2	#*
v17	#boilup[30.0]
o0	#+
v112	#y[1,30.0]
o2	#*
n-1
v117	#y[2,30.0]
C103	#balance[2,45.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v208	#stripping_flow[45.0]
v28	#x[3,45.0]
o16	#-
o2	#*
v208	#stripping_flow[45.0]
v23	#x[2,45.0]
o2	#*
v18	#boilup[45.0]
o0	#+
v113	#y[1,45.0]
o2	#*
n-1
v118	#y[2,45.0]
C104	#balance[2,60]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v209	#stripping_flow[60]
v29	#x[3,60]
o16	#-
o2	#*
v209	#stripping_flow[60]
v24	#x[2,60]
o2	#*
v19	#boilup[60]
o0	#+
v114	#y[1,60]
o2	#*
n-1
v119	#y[2,60]
C105	#balance[3,0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v205	#stripping_flow[0]
v30	#x[4,0]
o16	#-
o2	#*
v205	#stripping_flow[0]
v25	#x[3,0]
o2	#*
v15	#boilup[0]
o0	#+
v115	#y[2,0]
o2	#*
n-1
v120	#y[3,0]
C106	#balance[3,15.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v206	#stripping_flow[15.0]
v31	#x[4,15.0]
o16	#-
o2	#*
v206	#stripping_flow[15.0]
v26	#x[3,15.0]
o2	#*
v16	#boilup[15.0]
o0	#+
v116	#y[2,15.0]
o2	#*
n-1
v121	#y[3,15.0]
C107	#balance[3,30.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v207	#stripping_flow[30.0]
v32	#x[4,30.0]
o16	#-
o2	#*
v207	#stripping_flow[30.0]
v27	#x[3,30.0]
o2	#*
v17	#boilup[30.0]
o0	#+
v117	#y[2,30.0]
o2	#*
n-1
v122	#y[3,30.0]
C108	#balance[3,45.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v208	#stripping_flow[45.0]
v33	#x[4,45.0]
o16	#-
o2	#*
v208	#stripping_flow[45.0]
v28	#x[3,45.0]
o2	#*
v18	#boilup[45.0]
o0	#+
v118	#y[2,45.0]
o2	#*
n-1
v123	#y[3,45.0]
C109	#balance[3,60]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v209	#stripping_flow[60]
v34	#x[4,60]
o16	#-
o2	#*
v209	#stripping_flow[60]
v29	#x[3,60]
o2	#*
v19	#boilup[60]
o0	#+
v119	#y[2,60]
o2	#*
n-1
v124	#y[3,60]
C110	#balance[4,0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v205	#stripping_flow[0]
v35	#x[5,0]
o16	#-
o2	#*
v205	#stripping_flow[0]
v30	#x[4,0]
o2	#*
v15	#boilup[0]
o0	#+
v120	#y[3,0]
o2	#*
n-1
v125	#y[4,0]
C111	#balance[4,15.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v206	#stripping_flow[15.0]
v36	#x[5,15.0]
o16	#-
o2	#*
v206	#stripping_flow[15.0]
v31	#x[4,15.0]
o2	#*
v16	#boilup[15.0]
o0	#+
v121	#y[3,15.0]
o2	#*
n-1
v126	#y[4,15.0]
C112	#balance[4,30.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v207	#stripping_flow[30.0]
v37	#x[5,30.0]
o16	#-
o2	#*
v207	#stripping_flow[30.0]
v32	#x[4,30.0]
o2	#*
v17	#boilup[30.0]
o0	#+
v122	#y[3,30.0]
o2	#*
n-1
v127	#y[4,30.0]
C113	#balance[4,45.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v208	#stripping_flow[45.0]
v38	#x[5,45.0]
o16	#-
o2	#*
v208	#stripping_flow[45.0]
v33	#x[4,45.0]
o2	#*
v18	#boilup[45.0]
o0	#+
v123	#y[3,45.0]
o2	#*
n-1
v128	#y[4,45.0]
C114	#balance[4,60]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v209	#stripping_flow[60]
v39	#x[5,60]
o16	#-
o2	#*
v209	#stripping_flow[60]
v34	#x[4,60]
o2	#*
v19	#boilup[60]
o0	#+
v124	#y[3,60]
o2	#*
n-1
v129	#y[4,60]
C115	#balance[5,0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v205	#stripping_flow[0]
v40	#x[6,0]
o16	#-
o2	#*
v205	#stripping_flow[0]
v35	#x[5,0]
o2	#*
v15	#boilup[0]
o0	#+
v125	#y[4,0]
o2	#*
n-1
v130	#y[5,0]
C116	#balance[5,15.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v206	#stripping_flow[15.0]
v41	#x[6,15.0]
o16	#-
o2	#*
v206	#stripping_flow[15.0]
v36	#x[5,15.0]
o2	#*
v16	#boilup[15.0]
o0	#+
v126	#y[4,15.0]
o2	#*
n-1
v131	#y[5,15.0]
C117	#balance[5,30.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v207	#stripping_flow[30.0]
v42	#x[6,30.0]
o16	#-
o2	#*
v207	#stripping_flow[30.0]
v37	#x[5,30.0]
o2	#*
v17	#boilup[30.0]
o0	#+
v127	#y[4,30.0]
o2	#*
n-1
v132	#y[5,30.0]
C118	#balance[5,45.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v208	#stripping_flow[45.0]
v43	#x[6,45.0]
o16	#-
o2	#*
v208	#stripping_flow[45.0]
v38	#x[5,45.0]
o2	#*
v18	#boilup[45.0]
o0	#+
v128	#y[4,45.0]
o2	#*
n-1
v133	#y[5,45.0]
C119	#balance[5,60]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v209	#stripping_flow[60]
v44	#x[6,60]
o16	#-
o2	#*
v209	#stripping_flow[60]
v39	#x[5,60]
o2	#*
v19	#boilup[60]
o0	#+
v129	#y[4,60]
o2	#*
n-1
v134	#y[5,60]
C120	#balance[6,0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v205	#stripping_flow[0]
v45	#x[7,0]
o16	#-
o2	#*
v205	#stripping_flow[0]
v40	#x[6,0]
o2	#*
v15	#boilup[0]
o0	#+
v130	#y[5,0]
o2	#*
n-1
v135	#y[6,0]
C121	#balance[6,15.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v206	#stripping_flow[15.0]
v46	#x[7,15.0]
o16	#-
o2	#*
v206	#stripping_flow[15.0]
v41	#x[6,15.0]
o2	#*
v16	#boilup[15.0]
o0	#+
v131	#y[5,15.0]
o2	#*
n-1
v136	#y[6,15.0]
C122	#balance[6,30.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v207	#stripping_flow[30.0]
v47	#x[7,30.0]
o16	#-
o2	#*
v207	#stripping_flow[30.0]
v42	#x[6,30.0]
o2	#*
v17	#boilup[30.0]
o0	#+
v132	#y[5,30.0]
o2	#*
n-1
v137	#y[6,30.0]
C123	#balance[6,45.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v208	#stripping_flow[45.0]
v48	#x[7,45.0]
o16	#-
o2	#*
v208	#stripping_flow[45.0]
v43	#x[6,45.0]
o2	#*
v18	#boilup[45.0]
o0	#+
v133	#y[5,45.0]
o2	#*
n-1
v138	#y[6,45.0]
C124	#balance[6,60]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v209	#stripping_flow[60]
v49	#x[7,60]
o16	#-
o2	#*
v209	#stripping_flow[60]
v44	#x[6,60]
o2	#*
v19	#boilup[60]
o0	#+
v134	#y[5,60]
o2	#*
n-1
v139	#y[6,60]
C125	#balance[7,0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v205	#stripping_flow[0]
v50	#x[8,0]
o16	#-
o2	#*
v205	#stripping_flow[0]
v45	#x[7,0]
o2	#*
v15	#boilup[0]
o0	#+
v135	#y[6,0]
o2	#*
n-1
v140	#y[7,0]
C126	#balance[7,15.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v206	#stripping_flow[15.0]
v51	#x[8,15.0]
o16	#-
o2	#*
v206	#stripping_flow[15.0]
v46	#x[7,15.0]
o2	#*
v16	#boilup[15.0]
o0	#+
v136	#y[6,15.0]
o2	#*
n-1
v141	#y[7,15.0]
C127	#balance[7,30.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v207	#stripping_flow[30.0]
v52	#x[8,30.0]
o16	#-
o2	#*
v207	#stripping_flow[30.0]
v47	#x[7,30.0]
o2	#*
v17	#boilup[30.0]
o0	#+
v137	#y[6,30.0]
o2	#*
n-1
v142	#y[7,30.0]
C128	#balance[7,45.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v208	#stripping_flow[45.0]
v53	#x[8,45.0]
o16	#-
o2	#*
v208	#stripping_flow[45.0]
v48	#x[7,45.0]
o2	#*
v18	#boilup[45.0]
o0	#+
v138	#y[6,45.0]
o2	#*
n-1
v143	#y[7,45.0]
C129	#balance[7,60]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v209	#stripping_flow[60]
v54	#x[8,60]
o16	#-
o2	#*
v209	#stripping_flow[60]
v49	#x[7,60]
o2	#*
v19	#boilup[60]
o0	#+
v139	#y[6,60]
o2	#*
n-1
v144	#y[7,60]
C130	#balance[8,0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v205	#stripping_flow[0]
v55	#x[9,0]
o16	#-
o2	#*
v205	#stripping_flow[0]
v50	#x[8,0]
o2	#*
v15	#boilup[0]
o0	#+
v140	#y[7,0]
o2	#*
n-1
v145	#y[8,0]
C131	#balance[8,15.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v206	#stripping_flow[15.0]
v56	#x[9,15.0]
o16	#-
o2	#*
v206	#stripping_flow[15.0]
v51	#x[8,15.0]
o2	#*
v16	#boilup[15.0]
o0	#+
v141	#y[7,15.0]
o2	#*
n-1
v146	#y[8,15.0]
C132	#balance[8,30.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v207	#stripping_flow[30.0]
v57	#x[9,30.0]
o16	#-
o2	#*
v207	#stripping_flow[30.0]
v52	#x[8,30.0]
o2	#*
v17	#boilup[30.0]
o0	#+
v142	#y[7,30.0]
o2	#*
n-1
v147	#y[8,30.0]
C133	#balance[8,45.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v208	#stripping_flow[45.0]
v58	#x[9,45.0]
o16	#-
o2	#*
v208	#stripping_flow[45.0]
v53	#x[8,45.0]
o2	#*
v18	#boilup[45.0]
o0	#+
v143	#y[7,45.0]
o2	#*
n-1
v148	#y[8,45.0]
C134	#balance[8,60]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v209	#stripping_flow[60]
v59	#x[9,60]
o16	#-
o2	#*
v209	#stripping_flow[60]
v54	#x[8,60]
o2	#*
v19	#boilup[60]
o0	#+
v144	#y[7,60]
o2	#*
n-1
v149	#y[8,60]
C135	#balance[9,0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v205	#stripping_flow[0]
v60	#x[10,0]
o16	#-
o2	#*
v205	#stripping_flow[0]
v55	#x[9,0]
o2	#*
v15	#boilup[0]
o0	#+
v145	#y[8,0]
o2	#*
n-1
v150	#y[9,0]
C136	#balance[9,15.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v206	#stripping_flow[15.0]
v61	#x[10,15.0]
o16	#-
o2	#*
v206	#stripping_flow[15.0]
v56	#x[9,15.0]
o2	#*
v16	#boilup[15.0]
o0	#+
v146	#y[8,15.0]
o2	#*
n-1
v151	#y[9,15.0]
C137	#balance[9,30.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v207	#stripping_flow[30.0]
v62	#x[10,30.0]
o16	#-
o2	#*
v207	#stripping_flow[30.0]
v57	#x[9,30.0]
o2	#*
v17	#boilup[30.0]
o0	#+
v147	#y[8,30.0]
o2	#*
n-1
v152	#y[9,30.0]
C138	#balance[9,45.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v208	#stripping_flow[45.0]
v63	#x[10,45.0]
o16	#-
o2	#*
v208	#stripping_flow[45.0]
v58	#x[9,45.0]
o2	#*
v18	#boilup[45.0]
o0	#+
v148	#y[8,45.0]
o2	#*
n-1
v153	#y[9,45.0]
C139	#balance[9,60]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v209	#stripping_flow[60]
v64	#x[10,60]
o16	#-
o2	#*
v209	#stripping_flow[60]
v59	#x[9,60]
o2	#*
v19	#boilup[60]
o0	#+
v149	#y[8,60]
o2	#*
n-1
v154	#y[9,60]
C140	#balance[10,0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v215	#reflux[0]
v65	#x[11,0]
o16	#-
o2	#*
v205	#stripping_flow[0]
v60	#x[10,0]
o2	#*
v15	#boilup[0]
o0	#+
v150	#y[9,0]
o2	#*
n-1
v155	#y[10,0]
C141	#balance[10,15.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v216	#reflux[15.0]
v66	#x[11,15.0]
o16	#-
o2	#*
v206	#stripping_flow[15.0]
v61	#x[10,15.0]
o2	#*
v16	#boilup[15.0]
o0	#+
v151	#y[9,15.0]
o2	#*
n-1
v156	#y[10,15.0]
C142	#balance[10,30.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v217	#reflux[30.0]
v67	#x[11,30.0]
o16	#-
o2	#*
v207	#stripping_flow[30.0]
v62	#x[10,30.0]
o2	#*
v17	#boilup[30.0]
o0	#+
v152	#y[9,30.0]
o2	#*
n-1
v157	#y[10,30.0]
C143	#balance[10,45.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v218	#reflux[45.0]
v68	#x[11,45.0]
o16	#-
o2	#*
v208	#stripping_flow[45.0]
v63	#x[10,45.0]
o2	#*
v18	#boilup[45.0]
o0	#+
v153	#y[9,45.0]
o2	#*
n-1
v158	#y[10,45.0]
C144	#balance[10,60]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v219	#reflux[60]
v69	#x[11,60]
o16	#-
o2	#*
v209	#stripping_flow[60]
v64	#x[10,60]
o2	#*
v19	#boilup[60]
o0	#+
v154	#y[9,60]
o2	#*
n-1
v159	#y[10,60]
C145	#balance[11,0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v215	#reflux[0]
v70	#x[12,0]
o16	#-
o2	#*
v215	#reflux[0]
v65	#x[11,0]
o2	#*
v15	#boilup[0]
o0	#+
v155	#y[10,0]
o2	#*
n-1
v160	#y[11,0]
C146	#balance[11,15.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v216	#reflux[15.0]
v71	#x[12,15.0]
o16	#-
o2	#*
v216	#reflux[15.0]
v66	#x[11,15.0]
o2	#*
v16	#boilup[15.0]
o0	#+
v156	#y[10,15.0]
o2	#*
n-1
v161	#y[11,15.0]
C147	#balance[11,30.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v217	#reflux[30.0]
v72	#x[12,30.0]
o16	#-
o2	#*
v217	#reflux[30.0]
v67	#x[11,30.0]
o2	#*
v17	#boilup[30.0]
o0	#+
v157	#y[10,30.0]
o2	#*
n-1
v162	#y[11,30.0]
C148	#balance[11,45.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v218	#reflux[45.0]
v73	#x[12,45.0]
o16	#-
o2	#*
v218	#reflux[45.0]
v68	#x[11,45.0]
o2	#*
v18	#boilup[45.0]
o0	#+
v158	#y[10,45.0]
o2	#*
n-1
v163	#y[11,45.0]
C149	#balance[11,60]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v219	#reflux[60]
v74	#x[12,60]
o16	#-
o2	#*
v219	#reflux[60]
v69	#x[11,60]
o2	#*
v19	#boilup[60]
o0	#+
v159	#y[10,60]
o2	#*
n-1
v164	#y[11,60]
C150	#balance[12,0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v215	#reflux[0]
v75	#x[13,0]
o16	#-
o2	#*
v215	#reflux[0]
v70	#x[12,0]
o2	#*
v15	#boilup[0]
o0	#+
v160	#y[11,0]
o2	#*
n-1
v165	#y[12,0]
C151	#balance[12,15.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v216	#reflux[15.0]
v76	#x[13,15.0]
o16	#-
o2	#*
v216	#reflux[15.0]
v71	#x[12,15.0]
o2	#*
v16	#boilup[15.0]
o0	#+
v161	#y[11,15.0]
o2	#*
n-1
v166	#y[12,15.0]
C152	#balance[12,30.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v217	#reflux[30.0]
v77	#x[13,30.0]
o16	#-
o2	#*
v217	#reflux[30.0]
v72	#x[12,30.0]
o2	#*
v17	#boilup[30.0]
o0	#+
v162	#y[11,30.0]
o2	#*
n-1
v167	#y[12,30.0]
C153	#balance[12,45.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v218	#reflux[45.0]
v78	#x[13,45.0]
o16	#-
o2	#*
v218	#reflux[45.0]
v73	#x[12,45.0]
o2	#*
v18	#boilup[45.0]
o0	#+
v163	#y[11,45.0]
o2	#*
n-1
v168	#y[12,45.0]
C154	#balance[12,60]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v219	#reflux[60]
v79	#x[13,60]
o16	#-
o2	#*
v219	#reflux[60]
v74	#x[12,60]
o2	#*
v19	#boilup[60]
o0	#+
v164	#y[11,60]
o2	#*
n-1
v169	#y[12,60]
C155	#balance[13,0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v215	#reflux[0]
v80	#x[14,0]
o16	#-
o2	#*
v215	#reflux[0]
v75	#x[13,0]
o2	#*
v15	#boilup[0]
o0	#+
v165	#y[12,0]
o2	#*
n-1
v170	#y[13,0]
C156	#balance[13,15.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v216	#reflux[15.0]
v81	#x[14,15.0]
o16	#-
o2	#*
v216	#reflux[15.0]
v76	#x[13,15.0]
o2	#*
v16	#boilup[15.0]
o0	#+
v166	#y[12,15.0]
o2	#*
n-1
v171	#y[13,15.0]
C157	#balance[13,30.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v217	#reflux[30.0]
v82	#x[14,30.0]
o16	#-
o2	#*
v217	#reflux[30.0]
v77	#x[13,30.0]
o2	#*
v17	#boilup[30.0]
o0	#+
v167	#y[12,30.0]
o2	#*
n-1
v172	#y[13,30.0]
C158	#balance[13,45.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v218	#reflux[45.0]
v83	#x[14,45.0]
o16	#-
o2	#*
v218	#reflux[45.0]
v78	#x[13,45.0]
o2	#*
v18	#boilup[45.0]
o0	#+
v168	#y[12,45.0]
o2	#*
n-1
v173	#y[13,45.0]
C159	#balance[13,60]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v219	#reflux[60]
v84	#x[14,60]
o16	#-
o2	#*
v219	#reflux[60]
v79	#x[13,60]
o2	#*
v19	#boilup[60]
o0	#+
v169	#y[12,60]
o2	#*
n-1
v174	#y[13,60]
C160	#balance[14,0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v215	#reflux[0]
v85	#x[15,0]
o16	#-
o2	#*
v215	#reflux[0]
v80	#x[14,0]
o2	#*
v15	#boilup[0]
o0	#+
v170	#y[13,0]
o2	#*
n-1
v175	#y[14,0]
C161	#balance[14,15.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v216	#reflux[15.0]
v86	#x[15,15.0]
o16	#-
o2	#*
v216	#reflux[15.0]
v81	#x[14,15.0]
o2	#*
v16	#boilup[15.0]
o0	#+
v171	#y[13,15.0]
o2	#*
n-1
v176	#y[14,15.0]
C162	#balance[14,30.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v217	#reflux[30.0]
v87	#x[15,30.0]
o16	#-
o2	#*
v217	#reflux[30.0]
v82	#x[14,30.0]
o2	#*
v17	#boilup[30.0]
o0	#+
v172	#y[13,30.0]
o2	#*
n-1
v177	#y[14,30.0]
C163	#balance[14,45.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v218	#reflux[45.0]
v88	#x[15,45.0]
o16	#-
o2	#*
v218	#reflux[45.0]
v83	#x[14,45.0]
o2	#*
v18	#boilup[45.0]
o0	#+
v173	#y[13,45.0]
o2	#*
n-1
v178	#y[14,45.0]
C164	#balance[14,60]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v219	#reflux[60]
v89	#x[15,60]
o16	#-
o2	#*
v219	#reflux[60]
v84	#x[14,60]
o2	#*
v19	#boilup[60]
o0	#+
v174	#y[13,60]
o2	#*
n-1
v179	#y[14,60]
C165	#balance[15,0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v215	#reflux[0]
v90	#x[16,0]
o16	#-
o2	#*
v215	#reflux[0]
v85	#x[15,0]
o2	#*
v15	#boilup[0]
o0	#+
v175	#y[14,0]
o2	#*
n-1
v180	#y[15,0]
C166	#balance[15,15.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v216	#reflux[15.0]
v91	#x[16,15.0]
o16	#-
o2	#*
v216	#reflux[15.0]
v86	#x[15,15.0]
o2	#*
v16	#boilup[15.0]
o0	#+
v176	#y[14,15.0]
o2	#*
n-1
v181	#y[15,15.0]
C167	#balance[15,30.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v217	#reflux[30.0]
v92	#x[16,30.0]
o16	#-
o2	#*
v217	#reflux[30.0]
v87	#x[15,30.0]
o2	#*
v17	#boilup[30.0]
o0	#+
v177	#y[14,30.0]
o2	#*
n-1
v182	#y[15,30.0]
C168	#balance[15,45.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v218	#reflux[45.0]
v93	#x[16,45.0]
o16	#-
o2	#*
v218	#reflux[45.0]
v88	#x[15,45.0]
o2	#*
v18	#boilup[45.0]
o0	#+
v178	#y[14,45.0]
o2	#*
n-1
v183	#y[15,45.0]
C169	#balance[15,60]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v219	#reflux[60]
v94	#x[16,60]
o16	#-
o2	#*
v219	#reflux[60]
v89	#x[15,60]
o2	#*
v19	#boilup[60]
o0	#+
v179	#y[14,60]
o2	#*
n-1
v184	#y[15,60]
C170	#balance[16,0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v215	#reflux[0]
v95	#x[17,0]
o16	#-
o2	#*
v215	#reflux[0]
v90	#x[16,0]
o2	#*
v15	#boilup[0]
o0	#+
v180	#y[15,0]
o2	#*
n-1
v185	#y[16,0]
C171	#balance[16,15.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v216	#reflux[15.0]
v96	#x[17,15.0]
o16	#-
o2	#*
v216	#reflux[15.0]
v91	#x[16,15.0]
o2	#*
v16	#boilup[15.0]
o0	#+
v181	#y[15,15.0]
o2	#*
n-1
v186	#y[16,15.0]
C172	#balance[16,30.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v217	#reflux[30.0]
v97	#x[17,30.0]
o16	#-
o2	#*
v217	#reflux[30.0]
v92	#x[16,30.0]
o2	#*
v17	#boilup[30.0]
o0	#+
v182	#y[15,30.0]
o2	#*
n-1
v187	#y[16,30.0]
C173	#balance[16,45.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v218	#reflux[45.0]
v98	#x[17,45.0]
o16	#-
o2	#*
v218	#reflux[45.0]
v93	#x[16,45.0]
o2	#*
v18	#boilup[45.0]
o0	#+
v183	#y[15,45.0]
o2	#*
n-1
v188	#y[16,45.0]
C174	#balance[16,60]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v219	#reflux[60]
v99	#x[17,60]
o16	#-
o2	#*
v219	#reflux[60]
v94	#x[16,60]
o2	#*
v19	#boilup[60]
o0	#+
v184	#y[15,60]
o2	#*
n-1
v189	#y[16,60]
C175	#balance[17,0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v215	#reflux[0]
v100	#x[18,0]
o16	#-
o2	#*
v215	#reflux[0]
v95	#x[17,0]
o2	#*
v15	#boilup[0]
o0	#+
v185	#y[16,0]
o2	#*
n-1
v190	#y[17,0]
C176	#balance[17,15.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v216	#reflux[15.0]
v101	#x[18,15.0]
o16	#-
o2	#*
v216	#reflux[15.0]
v96	#x[17,15.0]
o2	#*
v16	#boilup[15.0]
o0	#+
v186	#y[16,15.0]
o2	#*
n-1
v191	#y[17,15.0]
C177	#balance[17,30.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v217	#reflux[30.0]
v102	#x[18,30.0]
o16	#-
o2	#*
v217	#reflux[30.0]
v97	#x[17,30.0]
o2	#*
v17	#boilup[30.0]
o0	#+
v187	#y[16,30.0]
o2	#*
n-1
v192	#y[17,30.0]
C178	#balance[17,45.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v218	#reflux[45.0]
v103	#x[18,45.0]
o16	#-
o2	#*
v218	#reflux[45.0]
v98	#x[17,45.0]
o2	#*
v18	#boilup[45.0]
o0	#+
v188	#y[16,45.0]
o2	#*
n-1
v193	#y[17,45.0]
C179	#balance[17,60]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v219	#reflux[60]
v104	#x[18,60]
o16	#-
o2	#*
v219	#reflux[60]
v99	#x[17,60]
o2	#*
v19	#boilup[60]
o0	#+
v189	#y[16,60]
o2	#*
n-1
v194	#y[17,60]
C180	#balance[18,0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v215	#reflux[0]
v105	#x[19,0]
o16	#-
o2	#*
v215	#reflux[0]
v100	#x[18,0]
o2	#*
v15	#boilup[0]
o0	#+
v190	#y[17,0]
o2	#*
n-1
v195	#y[18,0]
C181	#balance[18,15.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v216	#reflux[15.0]
v106	#x[19,15.0]
o16	#-
o2	#*
v216	#reflux[15.0]
v101	#x[18,15.0]
o2	#*
v16	#boilup[15.0]
o0	#+
v191	#y[17,15.0]
o2	#*
n-1
v196	#y[18,15.0]
C182	#balance[18,30.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v217	#reflux[30.0]
v107	#x[19,30.0]
o16	#-
o2	#*
v217	#reflux[30.0]
v102	#x[18,30.0]
o2	#*
v17	#boilup[30.0]
o0	#+
v192	#y[17,30.0]
o2	#*
n-1
v197	#y[18,30.0]
C183	#balance[18,45.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v218	#reflux[45.0]
v108	#x[19,45.0]
o16	#-
o2	#*
v218	#reflux[45.0]
v103	#x[18,45.0]
o2	#*
v18	#boilup[45.0]
o0	#+
v193	#y[17,45.0]
o2	#*
n-1
v198	#y[18,45.0]
C184	#balance[18,60]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v219	#reflux[60]
v109	#x[19,60]
o16	#-
o2	#*
v219	#reflux[60]
v104	#x[18,60]
o2	#*
v19	#boilup[60]
o0	#+
v194	#y[17,60]
o2	#*
n-1
v199	#y[18,60]
C185	#balance[19,0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v215	#reflux[0]
v5	#x[20,0]
o16	#-
o2	#*
v215	#reflux[0]
v105	#x[19,0]
o2	#*
v15	#boilup[0]
o0	#+
v195	#y[18,0]
o2	#*
n-1
v200	#y[19,0]
C186	#balance[19,15.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v216	#reflux[15.0]
v6	#x[20,15.0]
o16	#-
o2	#*
v216	#reflux[15.0]
v106	#x[19,15.0]
o2	#*
v16	#boilup[15.0]
o0	#+
v196	#y[18,15.0]
o2	#*
n-1
v201	#y[19,15.0]
C187	#balance[19,30.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v217	#reflux[30.0]
v7	#x[20,30.0]
o16	#-
o2	#*
v217	#reflux[30.0]
v107	#x[19,30.0]
o2	#*
v17	#boilup[30.0]
o0	#+
v197	#y[18,30.0]
o2	#*
n-1
v202	#y[19,30.0]
C188	#balance[19,45.0]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v218	#reflux[45.0]
v8	#x[20,45.0]
o16	#-
o2	#*
v218	#reflux[45.0]
v108	#x[19,45.0]
o2	#*
v18	#boilup[45.0]
o0	#+
v198	#y[18,45.0]
o2	#*
n-1
v203	#y[19,45.0]
C189	#balance[19,60]
o16	#-
o54	# sumlist
3	# (n)
o2	#*
v219	#reflux[60]
v9	#x[20,60]
o16	#-
o2	#*
v219	#reflux[60]
v109	#x[19,60]
o2	#*
v19	#boilup[60]
o0	#+
v199	#y[18,60]
o2	#*
n-1
v204	#y[19,60]
C190	#balance[20,0]
o16	#-
o2	#*
v15	#boilup[0]
o0	#+
v200	#y[19,0]
o2	#*
n-1
v5	#x[20,0]
C191	#balance[20,15.0]
o16	#-
o2	#*
v16	#boilup[15.0]
o0	#+
v201	#y[19,15.0]
o2	#*
n-1
v6	#x[20,15.0]
C192	#balance[20,30.0]
o16	#-
o2	#*
v17	#boilup[30.0]
o0	#+
v202	#y[19,30.0]
o2	#*
n-1
v7	#x[20,30.0]
C193	#balance[20,45.0]
o16	#-
o2	#*
v18	#boilup[45.0]
o0	#+
v203	#y[19,45.0]
o2	#*
n-1
v8	#x[20,45.0]
C194	#balance[20,60]
o16	#-
o2	#*
v19	#boilup[60]
o0	#+
v204	#y[19,60]
o2	#*
n-1
v9	#x[20,60]
C195	#reflux_split[0]
o16	#-
o2	#*
v10	#reflux_ratio[0]
v220	#distillate[0]
C196	#reflux_split[15.0]
o16	#-
o2	#*
v11	#reflux_ratio[15.0]
v221	#distillate[15.0]
C197	#reflux_split[30.0]
o16	#-
o2	#*
v12	#reflux_ratio[30.0]
v222	#distillate[30.0]
C198	#reflux_split[45.0]
o16	#-
o2	#*
v13	#reflux_ratio[45.0]
v223	#distillate[45.0]
C199	#reflux_split[60]
o16	#-
o2	#*
v14	#reflux_ratio[60]
v224	#distillate[60]
C200	#condenser[0]
n0
C201	#condenser[15.0]
n0
C202	#condenser[30.0]
n0
C203	#condenser[45.0]
n0
C204	#condenser[60]
n0
C205	#feed_stage[0]
n0
C206	#feed_stage[15.0]
n0
C207	#feed_stage[30.0]
n0
C208	#feed_stage[45.0]
n0
C209	#feed_stage[60]
n0
C210	#reboiler[0]
n0
C211	#reboiler[15.0]
n0
C212	#reboiler[30.0]
n0
C213	#reboiler[45.0]
n0
C214	#reboiler[60]
n0
C215	#initial[1]
n0
C216	#initial[2]
n0
C217	#initial[3]
n0
C218	#initial[4]
n0
C219	#initial[5]
n0
C220	#initial[6]
n0
C221	#initial[7]
n0
C222	#initial[8]
n0
C223	#initial[9]
n0
C224	#initial[10]
n0
C225	#initial[11]
n0
C226	#initial[12]
n0
C227	#initial[13]
n0
C228	#initial[14]
n0
C229	#initial[15]
n0
C230	#initial[16]
n0
C231	#initial[17]
n0
C232	#initial[18]
n0
C233	#initial[19]
n0
C234	#initial[20]
n0
C235	#dxdt_disc_eq[1,15.0]
n0
C236	#dxdt_disc_eq[1,30.0]
n0
C237	#dxdt_disc_eq[1,45.0]
n0
C238	#dxdt_disc_eq[1,60]
n0
C239	#dxdt_disc_eq[2,15.0]
n0
C240	#dxdt_disc_eq[2,30.0]
n0
C241	#dxdt_disc_eq[2,45.0]
n0
C242	#dxdt_disc_eq[2,60]
n0
C243	#dxdt_disc_eq[3,15.0]
n0
C244	#dxdt_disc_eq[3,30.0]
n0
C245	#dxdt_disc_eq[3,45.0]
n0
C246	#dxdt_disc_eq[3,60]
n0
C247	#dxdt_disc_eq[4,15.0]
n0
C248	#dxdt_disc_eq[4,30.0]
n0
C249	#dxdt_disc_eq[4,45.0]
n0
C250	#dxdt_disc_eq[4,60]
n0
C251	#dxdt_disc_eq[5,15.0]
n0
C252	#dxdt_disc_eq[5,30.0]
n0
C253	#dxdt_disc_eq[5,45.0]
n0
C254	#dxdt_disc_eq[5,60]
n0
C255	#dxdt_disc_eq[6,15.0]
n0
C256	#dxdt_disc_eq[6,30.0]
n0
C257	#dxdt_disc_eq[6,45.0]
n0
C258	#dxdt_disc_eq[6,60]
n0
C259	#dxdt_disc_eq[7,15.0]
n0
C260	#dxdt_disc_eq[7,30.0]
n0
C261	#dxdt_disc_eq[7,45.0]
n0
C262	#dxdt_disc_eq[7,60]
n0
C263	#dxdt_disc_eq[8,15.0]
n0
C264	#dxdt_disc_eq[8,30.0]
n0
C265	#dxdt_disc_eq[8,45.0]
n0
C266	#dxdt_disc_eq[8,60]
n0
C267	#dxdt_disc_eq[9,15.0]
n0
C268	#dxdt_disc_eq[9,30.0]
n0
C269	#dxdt_disc_eq[9,45.0]
n0
C270	#dxdt_disc_eq[9,60]
n0
C271	#dxdt_disc_eq[10,15.0]
n0
C272	#dxdt_disc_eq[10,30.0]
n0
C273	#dxdt_disc_eq[10,45.0]
n0
C274	#dxdt_disc_eq[10,60]
n0
C275	#dxdt_disc_eq[11,15.0]
n0
C276	#dxdt_disc_eq[11,30.0]
n0
C277	#dxdt_disc_eq[11,45.0]
n0
C278	#dxdt_disc_eq[11,60]
n0
C279	#dxdt_disc_eq[12,15.0]
n0
C280	#dxdt_disc_eq[12,30.0]
n0
C281	#dxdt_disc_eq[12,45.0]
n0
C282	#dxdt_disc_eq[12,60]
n0
C283	#dxdt_disc_eq[13,15.0]
n0
C284	#dxdt_disc_eq[13,30.0]
n0
C285	#dxdt_disc_eq[13,45.0]
n0
C286	#dxdt_disc_eq[13,60]
n0
C287	#dxdt_disc_eq[14,15.0]
n0
C288	#dxdt_disc_eq[14,30.0]
n0
C289	#dxdt_disc_eq[14,45.0]
n0
C290	#dxdt_disc_eq[14,60]
n0
C291	#dxdt_disc_eq[15,15.0]
n0
C292	#dxdt_disc_eq[15,30.0]
n0
C293	#dxdt_disc_eq[15,45.0]
n0
C294	#dxdt_disc_eq[15,60]
n0
C295	#dxdt_disc_eq[16,15.0]
n0
C296	#dxdt_disc_eq[16,30.0]
n0
C297	#dxdt_disc_eq[16,45.0]
n0
C298	#dxdt_disc_eq[16,60]
n0
C299	#dxdt_disc_eq[17,15.0]
n0
C300	#dxdt_disc_eq[17,30.0]
n0
C301	#dxdt_disc_eq[17,45.0]
n0
C302	#dxdt_disc_eq[17,60]
n0
C303	#dxdt_disc_eq[18,15.0]
n0
C304	#dxdt_disc_eq[18,30.0]
n0
C305	#dxdt_disc_eq[18,45.0]
n0
C306	#dxdt_disc_eq[18,60]
n0
C307	#dxdt_disc_eq[19,15.0]
n0
C308	#dxdt_disc_eq[19,30.0]
n0
C309	#dxdt_disc_eq[19,45.0]
n0
C310	#dxdt_disc_eq[19,60]
n0
C311	#dxdt_disc_eq[20,15.0]
n0
C312	#dxdt_disc_eq[20,30.0]
n0
C313	#dxdt_disc_eq[20,45.0]
n0
C314	#dxdt_disc_eq[20,60]
n0
O0 0	#cost
o2	#*
n15.0
o54	# sumlist
20	# (n)
o2	#*
n1000
o5	#^
o0	#+
v5	#x[20,0]
n-0.97
n2
o2	#*
n1000
o5	#^
o0	#+
v0	#x[1,0]
n-0.03
n2
o2	#*
n0.1
o5	#^
o0	#+
v10	#reflux_ratio[0]
n-3
n2
o2	#*
n0.5
o5	#^
o0	#+
v15	#boilup[0]
n-1.8
n2
o2	#*
n1000
o5	#^
o0	#+
v6	#x[20,15.0]
n-0.97
n2
o2	#*
n1000
o5	#^
o0	#+
v1	#x[1,15.0]
n-0.03
n2
o2	#*
n0.1
o5	#^
o0	#+
v11	#reflux_ratio[15.0]
n-3
n2
o2	#*
n0.5
o5	#^
o0	#+
v16	#boilup[15.0]
n-1.8
n2
o2	#*
n1000
o5	#^
o0	#+
v7	#x[20,30.0]
n-0.97
n2
o2	#*
n1000
o5	#^
o0	#+
v2	#x[1,30.0]
n-0.03
n2
o2	#*
n0.1
o5	#^
o0	#+
v12	#reflux_ratio[30.0]
n-3
n2
o2	#*
n0.5
o5	#^
o0	#+
v17	#boilup[30.0]
n-1.8
n2
o2	#*
n1000
o5	#^
o0	#+
v8	#x[20,45.0]
n-0.97
n2
o2	#*
n1000
o5	#^
o0	#+
v3	#x[1,45.0]
n-0.03
n2
o2	#*
n0.1
o5	#^
o0	#+
v13	#reflux_ratio[45.0]
n-3
n2
o2	#*
n0.5
o5	#^
o0	#+
v18	#boilup[45.0]
n-1.8
n2
o2	#*
n1000
o5	#^
o0	#+
v9	#x[20,60]
n-0.97
n2
o2	#*
n1000
o5	#^
o0	#+
v4	#x[1,60]
n-0.03
n2
o2	#*
n0.1
o5	#^
o0	#+
v14	#reflux_ratio[60]
n-3
n2
o2	#*
n0.5
o5	#^
o0	#+
v19	#boilup[60]
n-1.8
n2
x325	# initial guess
0 0.1	#x[1,0]
1 0.1	#x[1,15.0]
2 0.1	#x[1,30.0]
3 0.1	#x[1,45.0]
4 0.1	#x[1,60]
5 0.9	#x[20,0]
6 0.9	#x[20,15.0]
7 0.9	#x[20,30.0]
8 0.9	#x[20,45.0]
9 0.9	#x[20,60]
10 3	#reflux_ratio[0]
11 3	#reflux_ratio[15.0]
12 3	#reflux_ratio[30.0]
13 3	#reflux_ratio[45.0]
14 3	#reflux_ratio[60]
15 1.8	#boilup[0]
16 1.8	#boilup[15.0]
17 1.8	#boilup[30.0]
18 1.8	#boilup[45.0]
19 1.8	#boilup[60]
20 0.14210526315789473	#x[2,0]
21 0.14210526315789473	#x[2,15.0]
22 0.14210526315789473	#x[2,30.0]
23 0.14210526315789473	#x[2,45.0]
24 0.14210526315789473	#x[2,60]
25 0.1842105263157895	#x[3,0]
26 0.1842105263157895	#x[3,15.0]
27 0.1842105263157895	#x[3,30.0]
28 0.1842105263157895	#x[3,45.0]
29 0.1842105263157895	#x[3,60]
30 0.22631578947368425	#x[4,0]
31 0.22631578947368425	#x[4,15.0]
32 0.22631578947368425	#x[4,30.0]
33 0.22631578947368425	#x[4,45.0]
34 0.22631578947368425	#x[4,60]
35 0.26842105263157895	#x[5,0]
36 0.26842105263157895	#x[5,15.0]
37 0.26842105263157895	#x[5,30.0]
38 0.26842105263157895	#x[5,45.0]
39 0.26842105263157895	#x[5,60]
40 0.31052631578947365	#x[6,0]
41 0.31052631578947365	#x[6,15.0]
42 0.31052631578947365	#x[6,30.0]
43 0.31052631578947365	#x[6,45.0]
44 0.31052631578947365	#x[6,60]
45 0.3526315789473685	#x[7,0]
46 0.3526315789473685	#x[7,15.0]
47 0.3526315789473685	#x[7,30.0]
48 0.3526315789473685	#x[7,45.0]
49 0.3526315789473685	#x[7,60]
50 0.39473684210526316	#x[8,0]
51 0.39473684210526316	#x[8,15.0]
52 0.39473684210526316	#x[8,30.0]
53 0.39473684210526316	#x[8,45.0]
54 0.39473684210526316	#x[8,60]
55 0.4368421052631579	#x[9,0]
56 0.4368421052631579	#x[9,15.0]
57 0.4368421052631579	#x[9,30.0]
58 0.4368421052631579	#x[9,45.0]
59 0.4368421052631579	#x[9,60]
60 0.4789473684210527	#x[10,0]
61 0.4789473684210527	#x[10,15.0]
62 0.4789473684210527	#x[10,30.0]
63 0.4789473684210527	#x[10,45.0]
64 0.4789473684210527	#x[10,60]
65 0.5210526315789473	#x[11,0]
66 0.5210526315789473	#x[11,15.0]
67 0.5210526315789473	#x[11,30.0]
68 0.5210526315789473	#x[11,45.0]
69 0.5210526315789473	#x[11,60]
70 0.5631578947368422	#x[12,0]
71 0.5631578947368422	#x[12,15.0]
72 0.5631578947368422	#x[12,30.0]
73 0.5631578947368422	#x[12,45.0]
74 0.5631578947368422	#x[12,60]
75 0.605263157894737	#x[13,0]
76 0.605263157894737	#x[13,15.0]
77 0.605263157894737	#x[13,30.0]
78 0.605263157894737	#x[13,45.0]
79 0.605263157894737	#x[13,60]
80 0.6473684210526316	#x[14,0]
81 0.6473684210526316	#x[14,15.0]
82 0.6473684210526316	#x[14,30.0]
83 0.6473684210526316	#x[14,45.0]
84 0.6473684210526316	#x[14,60]
85 0.6894736842105263	#x[15,0]
86 0.6894736842105263	#x[15,15.0]
87 0.6894736842105263	#x[15,30.0]
88 0.6894736842105263	#x[15,45.0]
89 0.6894736842105263	#x[15,60]
90 0.731578947368421	#x[16,0]
91 0.731578947368421	#x[16,15.0]
92 0.731578947368421	#x[16,30.0]
93 0.731578947368421	#x[16,45.0]
94 0.731578947368421	#x[16,60]
95 0.7736842105263158	#x[17,0]
96 0.7736842105263158	#x[17,15.0]
97 0.7736842105263158	#x[17,30.0]
98 0.7736842105263158	#x[17,45.0]
99 0.7736842105263158	#x[17,60]
100 0.8157894736842106	#x[18,0]
101 0.8157894736842106	#x[18,15.0]
102 0.8157894736842106	#x[18,30.0]
103 0.8157894736842106	#x[18,45.0]
104 0.8157894736842106	#x[18,60]
105 0.8578947368421053	#x[19,0]
106 0.8578947368421053	#x[19,15.0]
107 0.8578947368421053	#x[19,30.0]
108 0.8578947368421053	#x[19,45.0]
109 0.8578947368421053	#x[19,60]
110 0.5	#y[1,0]
111 0.5	#y[1,15.0]
112 0.5	#y[1,30.0]
113 0.5	#y[1,45.0]
114 0.5	#y[1,60]
115 0.5	#y[2,0]
116 0.5	#y[2,15.0]
117 0.5	#y[2,30.0]
118 0.5	#y[2,45.0]
119 0.5	#y[2,60]
120 0.5	#y[3,0]
121 0.5	#y[3,15.0]
122 0.5	#y[3,30.0]
123 0.5	#y[3,45.0]
124 0.5	#y[3,60]
125 0.5	#y[4,0]
126 0.5	#y[4,15.0]
127 0.5	#y[4,30.0]
128 0.5	#y[4,45.0]
129 0.5	#y[4,60]
130 0.5	#y[5,0]
131 0.5	#y[5,15.0]
132 0.5	#y[5,30.0]
133 0.5	#y[5,45.0]
134 0.5	#y[5,60]
135 0.5	#y[6,0]
136 0.5	#y[6,15.0]
137 0.5	#y[6,30.0]
138 0.5	#y[6,45.0]
139 0.5	#y[6,60]
140 0.5	#y[7,0]
141 0.5	#y[7,15.0]
142 0.5	#y[7,30.0]
143 0.5	#y[7,45.0]
144 0.5	#y[7,60]
145 0.5	#y[8,0]
146 0.5	#y[8,15.0]
147 0.5	#y[8,30.0]
148 0.5	#y[8,45.0]
149 0.5	#y[8,60]
150 0.5	#y[9,0]
151 0.5	#y[9,15.0]
152 0.5	#y[9,30.0]
153 0.5	#y[9,45.0]
154 0.5	#y[9,60]
155 0.5	#y[10,0]
156 0.5	#y[10,15.0]
157 0.5	#y[10,30.0]
158 0.5	#y[10,45.0]
159 0.5	#y[10,60]
160 0.5	#y[11,0]
161 0.5	#y[11,15.0]
162 0.5	#y[11,30.0]
163 0.5	#y[11,45.0]
164 0.5	#y[11,60]
165 0.5	#y[12,0]
166 0.5	#y[12,15.0]
167 0.5	#y[12,30.0]
168 0.5	#y[12,45.0]
169 0.5	#y[12,60]
170 0.5	#y[13,0]
171 0.5	#y[13,15.0]
172 0.5	#y[13,30.0]
173 0.5	#y[13,45.0]
174 0.5	#y[13,60]
175 0.5	#y[14,0]
176 0.5	#y[14,15.0]
177 0.5	#y[14,30.0]
178 0.5	#y[14,45.0]
179 0.5	#y[14,60]
180 0.5	#y[15,0]
181 0.5	#y[15,15.0]
182 0.5	#y[15,30.0]
183 0.5	#y[15,45.0]
184 0.5	#y[15,60]
185 0.5	#y[16,0]
186 0.5	#y[16,15.0]
187 0.5	#y[16,30.0]
188 0.5	#y[16,45.0]
189 0.5	#y[16,60]
190 0.5	#y[17,0]
191 0.5	#y[17,15.0]
192 0.5	#y[17,30.0]
193 0.5	#y[17,45.0]
194 0.5	#y[17,60]
195 0.5	#y[18,0]
196 0.5	#y[18,15.0]
197 0.5	#y[18,30.0]
198 0.5	#y[18,45.0]
199 0.5	#y[18,60]
200 0.5	#y[19,0]
201 0.5	#y[19,15.0]
202 0.5	#y[19,30.0]
203 0.5	#y[19,45.0]
204 0.5	#y[19,60]
205 2.3	#stripping_flow[0]
206 2.3	#stripping_flow[15.0]
207 2.3	#stripping_flow[30.0]
208 2.3	#stripping_flow[45.0]
209 2.3	#stripping_flow[60]
210 0.5	#bottoms[0]
211 0.5	#bottoms[15.0]
212 0.5	#bottoms[30.0]
213 0.5	#bottoms[45.0]
214 0.5	#bottoms[60]
215 1.3	#reflux[0]
216 1.3	#reflux[15.0]
217 1.3	#reflux[30.0]
218 1.3	#reflux[45.0]
219 1.3	#reflux[60]
220 0.5	#distillate[0]
221 0.5	#distillate[15.0]
222 0.5	#distillate[30.0]
223 0.5	#distillate[45.0]
224 0.5	#distillate[60]
225 0	#dxdt[1,0]
226 0	#dxdt[1,15.0]
227 0	#dxdt[1,30.0]
228 0	#dxdt[1,45.0]
229 0	#dxdt[1,60]
230 0	#dxdt[2,0]
231 0	#dxdt[2,15.0]
232 0	#dxdt[2,30.0]
233 0	#dxdt[2,45.0]
234 0	#dxdt[2,60]
235 0	#dxdt[3,0]
236 0	#dxdt[3,15.0]
237 0	#dxdt[3,30.0]
238 0	#dxdt[3,45.0]
239 0	#dxdt[3,60]
240 0	#dxdt[4,0]
241 0	#dxdt[4,15.0]
242 0	#dxdt[4,30.0]
243 0	#dxdt[4,45.0]
244 0	#dxdt[4,60]
245 0	#dxdt[5,0]
246 0	#dxdt[5,15.0]
247 0	#dxdt[5,30.0]
248 0	#dxdt[5,45.0]
249 0	#dxdt[5,60]
250 0	#dxdt[6,0]
251 0	#dxdt[6,15.0]
252 0	#dxdt[6,30.0]
253 0	#dxdt[6,45.0]
254 0	#dxdt[6,60]
255 0	#dxdt[7,0]
256 0	#dxdt[7,15.0]
257 0	#dxdt[7,30.0]
258 0	#dxdt[7,45.0]
259 0	#dxdt[7,60]
260 0	#dxdt[8,0]
261 0	#dxdt[8,15.0]
262 0	#dxdt[8,30.0]
263 0	#dxdt[8,45.0]
264 0	#dxdt[8,60]
265 0	#dxdt[9,0]
266 0	#dxdt[9,15.0]
267 0	#dxdt[9,30.0]
268 0	#dxdt[9,45.0]
269 0	#dxdt[9,60]
270 0	#dxdt[10,0]
271 0	#dxdt[10,15.0]
272 0	#dxdt[10,30.0]
273 0	#dxdt[10,45.0]
274 0	#dxdt[10,60]
275 0	#dxdt[11,0]
276 0	#dxdt[11,15.0]
277 0	#dxdt[11,30.0]
278 0	#dxdt[11,45.0]
279 0	#dxdt[11,60]
280 0	#dxdt[12,0]
281 0	#dxdt[12,15.0]
282 0	#dxdt[12,30.0]
283 0	#dxdt[12,45.0]
284 0	#dxdt[12,60]
285 0	#dxdt[13,0]
286 0	#dxdt[13,15.0]
287 0	#dxdt[13,30.0]
288 0	#dxdt[13,45.0]
289 0	#dxdt[13,60]
290 0	#dxdt[14,0]
291 0	#dxdt[14,15.0]
292 0	#dxdt[14,30.0]
293 0	#dxdt[14,45.0]
294 0	#dxdt[14,60]
295 0	#dxdt[15,0]
296 0	#dxdt[15,15.0]
297 0	#dxdt[15,30.0]
298 0	#dxdt[15,45.0]
299 0	#dxdt[15,60]
300 0	#dxdt[16,0]
301 0	#dxdt[16,15.0]
302 0	#dxdt[16,30.0]
303 0	#dxdt[16,45.0]
304 0	#dxdt[16,60]
305 0	#dxdt[17,0]
306 0	#dxdt[17,15.0]
307 0	#dxdt[17,30.0]
308 0	#dxdt[17,45.0]
309 0	#dxdt[17,60]
310 0	#dxdt[18,0]
311 0	#dxdt[18,15.0]
312 0	#dxdt[18,30.0]
313 0	#dxdt[18,45.0]
314 0	#dxdt[18,60]
315 0	#dxdt[19,0]
316 0	#dxdt[19,15.0]
317 0	#dxdt[19,30.0]
318 0	#dxdt[19,45.0]
319 0	#dxdt[19,60]
320 0	#dxdt[20,0]
321 0	#dxdt[20,15.0]
322 0	#dxdt[20,30.0]
323 0	#dxdt[20,45.0]
324 0	#dxdt[20,60]
r	#315 ranges (rhs's)
4 0	#equilibrium[1,0]
4 0	#equilibrium[1,15.0]
4 0	#equilibrium[1,30.0]
4 0	#equilibrium[1,45.0]
4 0	#equilibrium[1,60]
4 0	#equilibrium[2,0]
4 0	#equilibrium[2,15.0]
4 0	#equilibrium[2,30.0]
4 0	#equilibrium[2,45.0]
4 0	#equilibrium[2,60]
4 0	#equilibrium[3,0]
4 0	#equilibrium[3,15.0]
4 0	#equilibrium[3,30.0]
4 0	#equilibrium[3,45.0]
4 0	#equilibrium[3,60]
4 0	#equilibrium[4,0]
4 0	#equilibrium[4,15.0]
4 0	#equilibrium[4,30.0]
4 0	#equilibrium[4,45.0]
4 0	#equilibrium[4,60]
4 0	#equilibrium[5,0]
4 0	#equilibrium[5,15.0]
4 0	#equilibrium[5,30.0]
4 0	#equilibrium[5,45.0]
4 0	#equilibrium[5,60]
4 0	#equilibrium[6,0]
4 0	#equilibrium[6,15.0]
4 0	#equilibrium[6,30.0]
4 0	#equilibrium[6,45.0]
4 0	#equilibrium[6,60]
4 0	#equilibrium[7,0]
4 0	#equilibrium[7,15.0]
4 0	#equilibrium[7,30.0]
4 0	#equilibrium[7,45.0]
4 0	#equilibrium[7,60]
4 0	#equilibrium[8,0]
4 0	#equilibrium[8,15.0]
4 0	#equilibrium[8,30.0]
4 0	#equilibrium[8,45.0]
4 0	#equilibrium[8,60]
4 0	#equilibrium[9,0]
4 0	#equilibrium[9,15.0]
4 0	#equilibrium[9,30.0]
4 0	#equilibrium[9,45.0]
4 0	#equilibrium[9,60]
4 0	#equilibrium[10,0]
4 0	#equilibrium[10,15.0]
4 0	#equilibrium[10,30.0]
4 0	#equilibrium[10,45.0]
4 0	#equilibrium[10,60]
4 0	#equilibrium[11,0]
4 0	#equilibrium[11,15.0]
4 0	#equilibrium[11,30.0]
4 0	#equilibrium[11,45.0]
4 0	#equilibrium[11,60]
4 0	#equilibrium[12,0]
4 0	#equilibrium[12,15.0]
4 0	#equilibrium[12,30.0]
4 0	#equilibrium[12,45.0]
4 0	#equilibrium[12,60]
4 0	#equilibrium[13,0]
4 0	#equilibrium[13,15.0]
4 0	#equilibrium[13,30.0]
4 0	#equilibrium[13,45.0]
4 0	#equilibrium[13,60]
4 0	#equilibrium[14,0]
4 0	#equilibrium[14,15.0]
4 0	#equilibrium[14,30.0]
4 0	#equilibrium[14,45.0]
4 0	#equilibrium[14,60]
4 0	#equilibrium[15,0]
4 0	#equilibrium[15,15.0]
4 0	#equilibrium[15,30.0]
4 0	#equilibrium[15,45.0]
4 0	#equilibrium[15,60]
4 0	#equilibrium[16,0]
4 0	#equilibrium[16,15.0]
4 0	#equilibrium[16,30.0]
4 0	#equilibrium[16,45.0]
4 0	#equilibrium[16,60]
4 0	#equilibrium[17,0]
4 0	#equilibrium[17,15.0]
4 0	#equilibrium[17,30.0]
4 0	#equilibrium[17,45.0]
4 0	#equilibrium[17,60]
4 0	#equilibrium[18,0]
4 0	#equilibrium[18,15.0]
4 0	#equilibrium[18,30.0]
4 0	#equilibrium[18,45.0]
4 0	#equilibrium[18,60]
4 0	#equilibrium[19,0]
4 0	#equilibrium[19,15.0]
4 0	#equilibrium[19,30.0]
4 0	#equilibrium[19,45.0]
4 0	#equilibrium[19,60]
4 0	#balance[1,0]
4 0	#balance[1,15.0]
4 0	#balance[1,30.0]
4 0	#balance[1,45.0]
4 0	#balance[1,60]
4 0	#balance[2,0]
4 0	#balance[2,15.0]
4 0	#balance[2,30.0]
4 0	#balance[2,45.0]
4 0	#balance[2,60]
4 0	#balance[3,0]
4 0	#balance[3,15.0]
4 0	#balance[3,30.0]
4 0	#balance[3,45.0]
4 0	#balance[3,60]
4 0	#balance[4,0]
4 0	#balance[4,15.0]
4 0	#balance[4,30.0]
4 0	#balance[4,45.0]
4 0	#balance[4,60]
4 0	#balance[5,0]
4 0	#balance[5,15.0]
4 0	#balance[5,30.0]
4 0	#balance[5,45.0]
4 0	#balance[5,60]
4 0	#balance[6,0]
4 0	#balance[6,15.0]
4 0	#balance[6,30.0]
4 0	#balance[6,45.0]
4 0	#balance[6,60]
4 0	#balance[7,0]
4 0	#balance[7,15.0]
4 0	#balance[7,30.0]
4 0	#balance[7,45.0]
4 0	#balance[7,60]
4 0	#balance[8,0]
4 0	#balance[8,15.0]
4 0	#balance[8,30.0]
4 0	#balance[8,45.0]
4 0	#balance[8,60]
4 0	#balance[9,0]
4 0	#balance[9,15.0]
4 0	#balance[9,30.0]
4 0	#balance[9,45.0]
4 0	#balance[9,60]
4 0.45	#balance[10,0]
4 0.45	#balance[10,15.0]
4 0.45	#balance[10,30.0]
4 0.45	#balance[10,45.0]
4 0.45	#balance[10,60]
4 0	#balance[11,0]
4 0	#balance[11,15.0]
4 0	#balance[11,30.0]
4 0	#balance[11,45.0]
4 0	#balance[11,60]
4 0	#balance[12,0]
4 0	#balance[12,15.0]
4 0	#balance[12,30.0]
4 0	#balance[12,45.0]
4 0	#balance[12,60]
4 0	#balance[13,0]
4 0	#balance[13,15.0]
4 0	#balance[13,30.0]
4 0	#balance[13,45.0]
4 0	#balance[13,60]
4 0	#balance[14,0]
4 0	#balance[14,15.0]
4 0	#balance[14,30.0]
4 0	#balance[14,45.0]
4 0	#balance[14,60]
4 0	#balance[15,0]
4 0	#balance[15,15.0]
4 0	#balance[15,30.0]
4 0	#balance[15,45.0]
4 0	#balance[15,60]
4 0	#balance[16,0]
4 0	#balance[16,15.0]
4 0	#balance[16,30.0]
4 0	#balance[16,45.0]
4 0	#balance[16,60]
4 0	#balance[17,0]
4 0	#balance[17,15.0]
4 0	#balance[17,30.0]
4 0	#balance[17,45.0]
4 0	#balance[17,60]
4 0	#balance[18,0]
4 0	#balance[18,15.0]
4 0	#balance[18,30.0]
4 0	#balance[18,45.0]
4 0	#balance[18,60]
4 0	#balance[19,0]
4 0	#balance[19,15.0]
4 0	#balance[19,30.0]
4 0	#balance[19,45.0]
4 0	#balance[19,60]
4 0	#balance[20,0]
4 0	#balance[20,15.0]
4 0	#balance[20,30.0]
4 0	#balance[20,45.0]
4 0	#balance[20,60]
4 0	#reflux_split[0]
4 0	#reflux_split[15.0]
4 0	#reflux_split[30.0]
4 0	#reflux_split[45.0]
4 0	#reflux_split[60]
4 0	#condenser[0]
4 0	#condenser[15.0]
4 0	#condenser[30.0]
4 0	#condenser[45.0]
4 0	#condenser[60]
4 1.0	#feed_stage[0]
4 1.0	#feed_stage[15.0]
4 1.0	#feed_stage[30.0]
4 1.0	#feed_stage[45.0]
4 1.0	#feed_stage[60]
4 0	#reboiler[0]
4 0	#reboiler[15.0]
4 0	#reboiler[30.0]
4 0	#reboiler[45.0]
4 0	#reboiler[60]
4 0.1	#initial[1]
4 0.14210526315789473	#initial[2]
4 0.1842105263157895	#initial[3]
4 0.22631578947368425	#initial[4]
4 0.26842105263157895	#initial[5]
4 0.31052631578947365	#initial[6]
4 0.3526315789473685	#initial[7]
4 0.39473684210526316	#initial[8]
4 0.4368421052631579	#initial[9]
4 0.4789473684210527	#initial[10]
4 0.5210526315789473	#initial[11]
4 0.5631578947368422	#initial[12]
4 0.605263157894737	#initial[13]
4 0.6473684210526316	#initial[14]
4 0.6894736842105263	#initial[15]
4 0.731578947368421	#initial[16]
4 0.7736842105263158	#initial[17]
4 0.8157894736842106	#initial[18]
4 0.8578947368421053	#initial[19]
4 0.9	#initial[20]
4 0.0	#dxdt_disc_eq[1,15.0]
4 0.0	#dxdt_disc_eq[1,30.0]
4 0.0	#dxdt_disc_eq[1,45.0]
4 0.0	#dxdt_disc_eq[1,60]
4 0.0	#dxdt_disc_eq[2,15.0]
4 0.0	#dxdt_disc_eq[2,30.0]
4 0.0	#dxdt_disc_eq[2,45.0]
4 0.0	#dxdt_disc_eq[2,60]
4 0.0	#dxdt_disc_eq[3,15.0]
4 0.0	#dxdt_disc_eq[3,30.0]
4 0.0	#dxdt_disc_eq[3,45.0]
4 0.0	#dxdt_disc_eq[3,60]
4 0.0	#dxdt_disc_eq[4,15.0]
4 0.0	#dxdt_disc_eq[4,30.0]
4 0.0	#dxdt_disc_eq[4,45.0]
4 0.0	#dxdt_disc_eq[4,60]
4 0.0	#dxdt_disc_eq[5,15.0]
4 0.0	#dxdt_disc_eq[5,30.0]
4 0.0	#dxdt_disc_eq[5,45.0]
4 0.0	#dxdt_disc_eq[5,60]
4 0.0	#dxdt_disc_eq[6,15.0]
4 0.0	#dxdt_disc_eq[6,30.0]
4 0.0	#dxdt_disc_eq[6,45.0]
4 0.0	#dxdt_disc_eq[6,60]
4 0.0	#dxdt_disc_eq[7,15.0]
4 0.0	#dxdt_disc_eq[7,30.0]
4 0.0	#dxdt_disc_eq[7,45.0]
4 0.0	#dxdt_disc_eq[7,60]
4 0.0	#dxdt_disc_eq[8,15.0]
4 0.0	#dxdt_disc_eq[8,30.0]
4 0.0	#dxdt_disc_eq[8,45.0]
4 0.0	#dxdt_disc_eq[8,60]
4 0.0	#dxdt_disc_eq[9,15.0]
4 0.0	#dxdt_disc_eq[9,30.0]
4 0.0	#dxdt_disc_eq[9,45.0]
4 0.0	#dxdt_disc_eq[9,60]
4 0.0	#dxdt_disc_eq[10,15.0]
4 0.0	#dxdt_disc_eq[10,30.0]
4 0.0	#dxdt_disc_eq[10,45.0]
4 0.0	#dxdt_disc_eq[10,60]
4 0.0	#dxdt_disc_eq[11,15.0]
4 0.0	#dxdt_disc_eq[11,30.0]
4 0.0	#dxdt_disc_eq[11,45.0]
4 0.0	#dxdt_disc_eq[11,60]
4 0.0	#dxdt_disc_eq[12,15.0]
4 0.0	#dxdt_disc_eq[12,30.0]
4 0.0	#dxdt_disc_eq[12,45.0]
4 0.0	#dxdt_disc_eq[12,60]
4 0.0	#dxdt_disc_eq[13,15.0]
4 0.0	#dxdt_disc_eq[13,30.0]
4 0.0	#dxdt_disc_eq[13,45.0]
4 0.0	#dxdt_disc_eq[13,60]
4 0.0	#dxdt_disc_eq[14,15.0]
4 0.0	#dxdt_disc_eq[14,30.0]
4 0.0	#dxdt_disc_eq[14,45.0]
4 0.0	#dxdt_disc_eq[14,60]
4 0.0	#dxdt_disc_eq[15,15.0]
4 0.0	#dxdt_disc_eq[15,30.0]
4 0.0	#dxdt_disc_eq[15,45.0]
4 0.0	#dxdt_disc_eq[15,60]
4 0.0	#dxdt_disc_eq[16,15.0]
4 0.0	#dxdt_disc_eq[16,30.0]
4 0.0	#dxdt_disc_eq[16,45.0]
4 0.0	#dxdt_disc_eq[16,60]
4 0.0	#dxdt_disc_eq[17,15.0]
4 0.0	#dxdt_disc_eq[17,30.0]
4 0.0	#dxdt_disc_eq[17,45.0]
4 0.0	#dxdt_disc_eq[17,60]
4 0.0	#dxdt_disc_eq[18,15.0]
4 0.0	#dxdt_disc_eq[18,30.0]
4 0.0	#dxdt_disc_eq[18,45.0]
4 0.0	#dxdt_disc_eq[18,60]
4 0.0	#dxdt_disc_eq[19,15.0]
4 0.0	#dxdt_disc_eq[19,30.0]
4 0.0	#dxdt_disc_eq[19,45.0]
4 0.0	#dxdt_disc_eq[19,60]
4 0.0	#dxdt_disc_eq[20,15.0]
4 0.0	#dxdt_disc_eq[20,30.0]
4 0.0	#dxdt_disc_eq[20,45.0]
4 0.0	#dxdt_disc_eq[20,60]
b	#325 bounds (on variables)
0 0 1	#x[1,0]
0 0 1	#x[1,15.0]
0 0 1	#x[1,30.0]
0 0 1	#x[1,45.0]
0 0 1	#x[1,60]
0 0 1	#x[20,0]
0 0 1	#x[20,15.0]
0 0 1	#x[20,30.0]
0 0 1	#x[20,45.0]
0 0 1	#x[20,60]
0 1 6	#reflux_ratio[0]
0 1 6	#reflux_ratio[15.0]
0 1 6	#reflux_ratio[30.0]
0 1 6	#reflux_ratio[45.0]
0 1 6	#reflux_ratio[60]
0 0.8 2.5	#boilup[0]
0 0.8 2.5	#boilup[15.0]
0 0.8 2.5	#boilup[30.0]
0 0.8 2.5	#boilup[45.0]
0 0.8 2.5	#boilup[60]
0 0 1	#x[2,0]
0 0 1	#x[2,15.0]
0 0 1	#x[2,30.0]
0 0 1	#x[2,45.0]
0 0 1	#x[2,60]
0 0 1	#x[3,0]
0 0 1	#x[3,15.0]
0 0 1	#x[3,30.0]
0 0 1	#x[3,45.0]
0 0 1	#x[3,60]
0 0 1	#x[4,0]
0 0 1	#x[4,15.0]
0 0 1	#x[4,30.0]
0 0 1	#x[4,45.0]
0 0 1	#x[4,60]
0 0 1	#x[5,0]
0 0 1	#x[5,15.0]
0 0 1	#x[5,30.0]
0 0 1	#x[5,45.0]
0 0 1	#x[5,60]
0 0 1	#x[6,0]
0 0 1	#x[6,15.0]
0 0 1	#x[6,30.0]
0 0 1	#x[6,45.0]
0 0 1	#x[6,60]
0 0 1	#x[7,0]
0 0 1	#x[7,15.0]
0 0 1	#x[7,30.0]
0 0 1	#x[7,45.0]
0 0 1	#x[7,60]
0 0 1	#x[8,0]
0 0 1	#x[8,15.0]
0 0 1	#x[8,30.0]
0 0 1	#x[8,45.0]
0 0 1	#x[8,60]
0 0 1	#x[9,0]
0 0 1	#x[9,15.0]
0 0 1	#x[9,30.0]
0 0 1	#x[9,45.0]
0 0 1	#x[9,60]
0 0 1	#x[10,0]
0 0 1	#x[10,15.0]
0 0 1	#x[10,30.0]
0 0 1	#x[10,45.0]
0 0 1	#x[10,60]
0 0 1	#x[11,0]
0 0 1	#x[11,15.0]
0 0 1	#x[11,30.0]
0 0 1	#x[11,45.0]
0 0 1	#x[11,60]
0 0 1	#x[12,0]
0 0 1	#x[12,15.0]
0 0 1	#x[12,30.0]
0 0 1	#x[12,45.0]
0 0 1	#x[12,60]
0 0 1	#x[13,0]
0 0 1	#x[13,15.0]
0 0 1	#x[13,30.0]
0 0 1	#x[13,45.0]
0 0 1	#x[13,60]
0 0 1	#x[14,0]
0 0 1	#x[14,15.0]
0 0 1	#x[14,30.0]
0 0 1	#x[14,45.0]
0 0 1	#x[14,60]
0 0 1	#x[15,0]
0 0 1	#x[15,15.0]
0 0 1	#x[15,30.0]
0 0 1	#x[15,45.0]
0 0 1	#x[15,60]
0 0 1	#x[16,0]
0 0 1	#x[16,15.0]
0 0 1	#x[16,30.0]
0 0 1	#x[16,45.0]
0 0 1	#x[16,60]
0 0 1	#x[17,0]
0 0 1	#x[17,15.0]
0 0 1	#x[17,30.0]
0 0 1	#x[17,45.0]
0 0 1	#x[17,60]
0 0 1	#x[18,0]
0 0 1	#x[18,15.0]
0 0 1	#x[18,30.0]
0 0 1	#x[18,45.0]
0 0 1	#x[18,60]
0 0 1	#x[19,0]
0 0 1	#x[19,15.0]
0 0 1	#x[19,30.0]
0 0 1	#x[19,45.0]
0 0 1	#x[19,60]
0 0 1	#y[1,0]
0 0 1	#y[1,15.0]
0 0 1	#y[1,30.0]
0 0 1	#y[1,45.0]
0 0 1	#y[1,60]
0 0 1	#y[2,0]
0 0 1	#y[2,15.0]
0 0 1	#y[2,30.0]
0 0 1	#y[2,45.0]
0 0 1	#y[2,60]
0 0 1	#y[3,0]
0 0 1	#y[3,15.0]
0 0 1	#y[3,30.0]
0 0 1	#y[3,45.0]
0 0 1	#y[3,60]
0 0 1	#y[4,0]
0 0 1	#y[4,15.0]
0 0 1	#y[4,30.0]
0 0 1	#y[4,45.0]
0 0 1	#y[4,60]
0 0 1	#y[5,0]
0 0 1	#y[5,15.0]
0 0 1	#y[5,30.0]
0 0 1	#y[5,45.0]
0 0 1	#y[5,60]
0 0 1	#y[6,0]
0 0 1	#y[6,15.0]
0 0 1	#y[6,30.0]
0 0 1	#y[6,45.0]
0 0 1	#y[6,60]
0 0 1	#y[7,0]
0 0 1	#y[7,15.0]
0 0 1	#y[7,30.0]
0 0 1	#y[7,45.0]
0 0 1	#y[7,60]
0 0 1	#y[8,0]
0 0 1	#y[8,15.0]
0 0 1	#y[8,30.0]
0 0 1	#y[8,45.0]
0 0 1	#y[8,60]
0 0 1	#y[9,0]
0 0 1	#y[9,15.0]
0 0 1	#y[9,30.0]
0 0 1	#y[9,45.0]
0 0 1	#y[9,60]
0 0 1	#y[10,0]
0 0 1	#y[10,15.0]
0 0 1	#y[10,30.0]
0 0 1	#y[10,45.0]
0 0 1	#y[10,60]
0 0 1	#y[11,0]
0 0 1	#y[11,15.0]
0 0 1	#y[11,30.0]
0 0 1	#y[11,45.0]
0 0 1	#y[11,60]
0 0 1	#y[12,0]
0 0 1	#y[12,15.0]
0 0 1	#y[12,30.0]
0 0 1	#y[12,45.0]
0 0 1	#y[12,60]
0 0 1	#y[13,0]
0 0 1	#y[13,15.0]
0 0 1	#y[13,30.0]
0 0 1	#y[13,45.0]
0 0 1	#y[13,60]
0 0 1	#y[14,0]
0 0 1	#y[14,15.0]
0 0 1	#y[14,30.0]
0 0 1	#y[14,45.0]
0 0 1	#y[14,60]
0 0 1	#y[15,0]
0 0 1	#y[15,15.0]
0 0 1	#y[15,30.0]
0 0 1	#y[15,45.0]
0 0 1	#y[15,60]
0 0 1	#y[16,0]
0 0 1	#y[16,15.0]
0 0 1	#y[16,30.0]
0 0 1	#y[16,45.0]
0 0 1	#y[16,60]
0 0 1	#y[17,0]
0 0 1	#y[17,15.0]
0 0 1	#y[17,30.0]
0 0 1	#y[17,45.0]
0 0 1	#y[17,60]
0 0 1	#y[18,0]
0 0 1	#y[18,15.0]
0 0 1	#y[18,30.0]
0 0 1	#y[18,45.0]
0 0 1	#y[18,60]
0 0 1	#y[19,0]
0 0 1	#y[19,15.0]
0 0 1	#y[19,30.0]
0 0 1	#y[19,45.0]
0 0 1	#y[19,60]
2 0	#stripping_flow[0]
2 0	#stripping_flow[15.0]
2 0	#stripping_flow[30.0]
2 0	#stripping_flow[45.0]
2 0	#stripping_flow[60]
2 0.1	#bottoms[0]
2 0.1	#bottoms[15.0]
2 0.1	#bottoms[30.0]
2 0.1	#bottoms[45.0]
2 0.1	#bottoms[60]
2 0	#reflux[0]
2 0	#reflux[15.0]
2 0	#reflux[30.0]
2 0	#reflux[45.0]
2 0	#reflux[60]
2 0.1	#distillate[0]
2 0.1	#distillate[15.0]
2 0.1	#distillate[30.0]
2 0.1	#distillate[45.0]
2 0.1	#distillate[60]
3	#dxdt[1,0]
3	#dxdt[1,15.0]
3	#dxdt[1,30.0]
3	#dxdt[1,45.0]
3	#dxdt[1,60]
3	#dxdt[2,0]
3	#dxdt[2,15.0]
3	#dxdt[2,30.0]
3	#dxdt[2,45.0]
3	#dxdt[2,60]
3	#dxdt[3,0]
3	#dxdt[3,15.0]
3	#dxdt[3,30.0]
3	#dxdt[3,45.0]
3	#dxdt[3,60]
3	#dxdt[4,0]
3	#dxdt[4,15.0]
3	#dxdt[4,30.0]
3	#dxdt[4,45.0]
3	#dxdt[4,60]
3	#dxdt[5,0]
3	#dxdt[5,15.0]
3	#dxdt[5,30.0]
3	#dxdt[5,45.0]
3	#dxdt[5,60]
3	#dxdt[6,0]
3	#dxdt[6,15.0]
3	#dxdt[6,30.0]
3	#dxdt[6,45.0]
3	#dxdt[6,60]
3	#dxdt[7,0]
3	#dxdt[7,15.0]
3	#dxdt[7,30.0]
3	#dxdt[7,45.0]
3	#dxdt[7,60]
3	#dxdt[8,0]
3	#dxdt[8,15.0]
3	#dxdt[8,30.0]
3	#dxdt[8,45.0]
3	#dxdt[8,60]
3	#dxdt[9,0]
3	#dxdt[9,15.0]
3	#dxdt[9,30.0]
3	#dxdt[9,45.0]
3	#dxdt[9,60]
3	#dxdt[10,0]
3	#dxdt[10,15.0]
3	#dxdt[10,30.0]
3	#dxdt[10,45.0]
3	#dxdt[10,60]
3	#dxdt[11,0]
3	#dxdt[11,15.0]
3	#dxdt[11,30.0]
3	#dxdt[11,45.0]
3	#dxdt[11,60]
3	#dxdt[12,0]
3	#dxdt[12,15.0]
3	#dxdt[12,30.0]
3	#dxdt[12,45.0]
3	#dxdt[12,60]
3	#dxdt[13,0]
3	#dxdt[13,15.0]
3	#dxdt[13,30.0]
3	#dxdt[13,45.0]
3	#dxdt[13,60]
3	#dxdt[14,0]
3	#dxdt[14,15.0]
3	#dxdt[14,30.0]
3	#dxdt[14,45.0]
3	#dxdt[14,60]
3	#dxdt[15,0]
3	#dxdt[15,15.0]
3	#dxdt[15,30.0]
3	#dxdt[15,45.0]
3	#dxdt[15,60]
3	#dxdt[16,0]
3	#dxdt[16,15.0]
3	#dxdt[16,30.0]
3	#dxdt[16,45.0]
3	#dxdt[16,60]
3	#dxdt[17,0]
3	#dxdt[17,15.0]
3	#dxdt[17,30.0]
3	#dxdt[17,45.0]
3	#dxdt[17,60]
3	#dxdt[18,0]
3	#dxdt[18,15.0]
3	#dxdt[18,30.0]
3	#dxdt[18,45.0]
3	#dxdt[18,60]
3	#dxdt[19,0]
3	#dxdt[19,15.0]
3	#dxdt[19,30.0]
3	#dxdt[19,45.0]
3	#dxdt[19,60]
3	#dxdt[20,0]
3	#dxdt[20,15.0]
3	#dxdt[20,30.0]
3	#dxdt[20,45.0]
3	#dxdt[20,60]
k324	#intermediate Jacobian column lengths
4
8
12
16
19
23
27
31
35
38
39
40
41
42
43
65
87
109
131
153
158
163
168
173
177
182
187
192
197
201
206
211
216
221
225
230
235
240
245
249
254
259
264
269
273
278
283
288
293
297
302
307
312
317
321
326
331
336
341
345
350
355
360
365
369
374
379
384
389
393
398
403
408
413
417
422
427
432
437
441
446
451
456
461
465
470
475
480
485
489
494
499
504
509
513
518
523
528
533
537
542
547
552
557
561
566
571
576
581
585
588
591
594
597
600
603
606
609
612
615
618
621
624
627
630
633
636
639
642
645
648
651
654
657
660
663
666
669
672
675
678
681
684
687
690
693
696
699
702
705
708
711
714
717
720
723
726
729
732
735
738
741
744
747
750
753
756
759
762
765
768
771
774
777
780
783
786
789
792
795
798
801
804
807
810
813
816
819
822
825
828
831
834
837
840
843
846
849
852
855
858
861
864
867
870
882
894
906
918
930
932
934
936
938
940
953
966
979
992
1005
1007
1009
1011
1013
1015
1016
1018
1020
1022
1024
1025
1027
1029
1031
1033
1034
1036
1038
1040
1042
1043
1045
1047
1049
1051
1052
1054
1056
1058
1060
1061
1063
1065
1067
1069
1070
1072
1074
1076
1078
1079
1081
1083
1085
1087
1088
1090
1092
1094
1096
1097
1099
1101
1103
1105
1106
1108
1110
1112
1114
1115
1117
1119
1121
1123
1124
1126
1128
1130
1132
1133
1135
1137
1139
1141
1142
1144
1146
1148
1150
1151
1153
1155
1157
1159
1160
1162
1164
1166
1168
1169
1171
1173
1175
1177
1178
1180
1182
1184
1186
1187
1189
1191
1193
J0 2	#equilibrium[1,0]
0 0
110 1
J1 2	#equilibrium[1,15.0]
1 0
111 1
J2 2	#equilibrium[1,30.0]
2 0
112 1
J3 2	#equilibrium[1,45.0]
3 0
113 1
J4 2	#equilibrium[1,60]
4 0
114 1
J5 2	#equilibrium[2,0]
20 0
115 1
J6 2	#equilibrium[2,15.0]
21 0
116 1
J7 2	#equilibrium[2,30.0]
22 0
117 1
J8 2	#equilibrium[2,45.0]
23 0
118 1
J9 2	#equilibrium[2,60]
24 0
119 1
J10 2	#equilibrium[3,0]
25 0
120 1
J11 2	#equilibrium[3,15.0]
26 0
121 1
J12 2	#equilibrium[3,30.0]
27 0
122 1
J13 2	#equilibrium[3,45.0]
28 0
123 1
J14 2	#equilibrium[3,60]
29 0
124 1
J15 2	#equilibrium[4,0]
30 0
125 1
J16 2	#equilibrium[4,15.0]
31 0
126 1
J17 2	#equilibrium[4,30.0]
32 0
127 1
J18 2	#equilibrium[4,45.0]
33 0
128 1
J19 2	#equilibrium[4,60]
34 0
129 1
J20 2	#equilibrium[5,0]
35 0
130 1
J21 2	#equilibrium[5,15.0]
36 0
131 1
J22 2	#equilibrium[5,30.0]
37 0
132 1
J23 2	#equilibrium[5,45.0]
38 0
133 1
J24 2	#equilibrium[5,60]
39 0
134 1
J25 2	#equilibrium[6,0]
40 0
135 1
J26 2	#equilibrium[6,15.0]
41 0
136 1
J27 2	#equilibrium[6,30.0]
42 0
137 1
J28 2	#equilibrium[6,45.0]
43 0
138 1
J29 2	#equilibrium[6,60]
44 0
139 1
J30 2	#equilibrium[7,0]
45 0
140 1
J31 2	#equilibrium[7,15.0]
46 0
141 1
J32 2	#equilibrium[7,30.0]
47 0
142 1
J33 2	#equilibrium[7,45.0]
48 0
143 1
J34 2	#equilibrium[7,60]
49 0
144 1
J35 2	#equilibrium[8,0]
50 0
145 1
J36 2	#equilibrium[8,15.0]
51 0
146 1
J37 2	#equilibrium[8,30.0]
52 0
147 1
J38 2	#equilibrium[8,45.0]
53 0
148 1
J39 2	#equilibrium[8,60]
54 0
149 1
J40 2	#equilibrium[9,0]
55 0
150 1
J41 2	#equilibrium[9,15.0]
56 0
151 1
J42 2	#equilibrium[9,30.0]
57 0
152 1
J43 2	#equilibrium[9,45.0]
58 0
153 1
J44 2	#equilibrium[9,60]
59 0
154 1
J45 2	#equilibrium[10,0]
60 0
155 1
J46 2	#equilibrium[10,15.0]
61 0
156 1
J47 2	#equilibrium[10,30.0]
62 0
157 1
J48 2	#equilibrium[10,45.0]
63 0
158 1
J49 2	#equilibrium[10,60]
64 0
159 1
J50 2	#equilibrium[11,0]
65 0
160 1
J51 2	#equilibrium[11,15.0]
66 0
161 1
J52 2	#equilibrium[11,30.0]
67 0
162 1
J53 2	#equilibrium[11,45.0]
68 0
163 1
J54 2	#equilibrium[11,60]
69 0
164 1
J55 2	#equilibrium[12,0]
70 0
165 1
J56 2	#equilibrium[12,15.0]
71 0
166 1
J57 2	#equilibrium[12,30.0]
72 0
167 1
J58 2	#equilibrium[12,45.0]
73 0
168 1
J59 2	#equilibrium[12,60]
74 0
169 1
J60 2	#equilibrium[13,0]
75 0
170 1
J61 2	#equilibrium[13,15.0]
76 0
171 1
J62 2	#equilibrium[13,30.0]
77 0
172 1
J63 2	#equilibrium[13,45.0]
78 0
173 1
J64 2	#equilibrium[13,60]
79 0
174 1
J65 2	#equilibrium[14,0]
80 0
175 1
J66 2	#equilibrium[14,15.0]
81 0
176 1
J67 2	#equilibrium[14,30.0]
82 0
177 1
J68 2	#equilibrium[14,45.0]
83 0
178 1
J69 2	#equilibrium[14,60]
84 0
179 1
J70 2	#equilibrium[15,0]
85 0
180 1
J71 2	#equilibrium[15,15.0]
86 0
181 1
J72 2	#equilibrium[15,30.0]
87 0
182 1
J73 2	#equilibrium[15,45.0]
88 0
183 1
J74 2	#equilibrium[15,60]
89 0
184 1
J75 2	#equilibrium[16,0]
90 0
185 1
J76 2	#equilibrium[16,15.0]
91 0
186 1
J77 2	#equilibrium[16,30.0]
92 0
187 1
J78 2	#equilibrium[16,45.0]
93 0
188 1
J79 2	#equilibrium[16,60]
94 0
189 1
J80 2	#equilibrium[17,0]
95 0
190 1
J81 2	#equilibrium[17,15.0]
96 0
191 1
J82 2	#equilibrium[17,30.0]
97 0
192 1
J83 2	#equilibrium[17,45.0]
98 0
193 1
J84 2	#equilibrium[17,60]
99 0
194 1
J85 2	#equilibrium[18,0]
100 0
195 1
J86 2	#equilibrium[18,15.0]
101 0
196 1
J87 2	#equilibrium[18,30.0]
102 0
197 1
J88 2	#equilibrium[18,45.0]
103 0
198 1
J89 2	#equilibrium[18,60]
104 0
199 1
J90 2	#equilibrium[19,0]
105 0
200 1
J91 2	#equilibrium[19,15.0]
106 0
201 1
J92 2	#equilibrium[19,30.0]
107 0
202 1
J93 2	#equilibrium[19,45.0]
108 0
203 1
J94 2	#equilibrium[19,60]
109 0
204 1
J95 7	#balance[1,0]
0 0
15 0
20 0
110 0
205 0
210 0
225 3.0
J96 7	#balance[1,15.0]
1 0
16 0
21 0
111 0
206 0
211 0
226 3.0
J97 7	#balance[1,30.0]
2 0
17 0
22 0
112 0
207 0
212 0
227 3.0
J98 7	#balance[1,45.0]
3 0
18 0
23 0
113 0
208 0
213 0
228 3.0
J99 7	#balance[1,60]
4 0
19 0
24 0
114 0
209 0
214 0
229 3.0
J100 7	#balance[2,0]
15 0
20 0
25 0
110 0
115 0
205 0
230 0.4
J101 7	#balance[2,15.0]
16 0
21 0
26 0
111 0
116 0
206 0
231 0.4
J102 7	#balance[2,30.0]
17 0
22 0
27 0
112 0
117 0
207 0
232 0.4
J103 7	#balance[2,45.0]
18 0
23 0
28 0
113 0
118 0
208 0
233 0.4
J104 7	#balance[2,60]
19 0
24 0
29 0
114 0
119 0
209 0
234 0.4
J105 7	#balance[3,0]
15 0
25 0
30 0
115 0
120 0
205 0
235 0.4
J106 7	#balance[3,15.0]
16 0
26 0
31 0
116 0
121 0
206 0
236 0.4
J107 7	#balance[3,30.0]
17 0
27 0
32 0
117 0
122 0
207 0
237 0.4
J108 7	#balance[3,45.0]
18 0
28 0
33 0
118 0
123 0
208 0
238 0.4
J109 7	#balance[3,60]
19 0
29 0
34 0
119 0
124 0
209 0
239 0.4
J110 7	#balance[4,0]
15 0
30 0
35 0
120 0
125 0
205 0
240 0.4
J111 7	#balance[4,15.0]
16 0
31 0
36 0
121 0
126 0
206 0
241 0.4
J112 7	#balance[4,30.0]
17 0
32 0
37 0
122 0
127 0
207 0
242 0.4
J113 7	#balance[4,45.0]
18 0
33 0
38 0
123 0
128 0
208 0
243 0.4
J114 7	#balance[4,60]
19 0
34 0
39 0
124 0
129 0
209 0
244 0.4
J115 7	#balance[5,0]
15 0
35 0
40 0
125 0
130 0
205 0
245 0.4
J116 7	#balance[5,15.0]
16 0
36 0
41 0
126 0
131 0
206 0
246 0.4
J117 7	#balance[5,30.0]
17 0
37 0
42 0
127 0
132 0
207 0
247 0.4
J118 7	#balance[5,45.0]
18 0
38 0
43 0
128 0
133 0
208 0
248 0.4
J119 7	#balance[5,60]
19 0
39 0
44 0
129 0
134 0
209 0
249 0.4
J120 7	#balance[6,0]
15 0
40 0
45 0
130 0
135 0
205 0
250 0.4
J121 7	#balance[6,15.0]
16 0
41 0
46 0
131 0
136 0
206 0
251 0.4
J122 7	#balance[6,30.0]
17 0
42 0
47 0
132 0
137 0
207 0
252 0.4
J123 7	#balance[6,45.0]
18 0
43 0
48 0
133 0
138 0
208 0
253 0.4
J124 7	#balance[6,60]
19 0
44 0
49 0
134 0
139 0
209 0
254 0.4
J125 7	#balance[7,0]
15 0
45 0
50 0
135 0
140 0
205 0
255 0.4
J126 7	#balance[7,15.0]
16 0
46 0
51 0
136 0
141 0
206 0
256 0.4
J127 7	#balance[7,30.0]
17 0
47 0
52 0
137 0
142 0
207 0
257 0.4
J128 7	#balance[7,45.0]
18 0
48 0
53 0
138 0
143 0
208 0
258 0.4
J129 7	#balance[7,60]
19 0
49 0
54 0
139 0
144 0
209 0
259 0.4
J130 7	#balance[8,0]
15 0
50 0
55 0
140 0
145 0
205 0
260 0.4
J131 7	#balance[8,15.0]
16 0
51 0
56 0
141 0
146 0
206 0
261 0.4
J132 7	#balance[8,30.0]
17 0
52 0
57 0
142 0
147 0
207 0
262 0.4
J133 7	#balance[8,45.0]
18 0
53 0
58 0
143 0
148 0
208 0
263 0.4
J134 7	#balance[8,60]
19 0
54 0
59 0
144 0
149 0
209 0
264 0.4
J135 7	#balance[9,0]
15 0
55 0
60 0
145 0
150 0
205 0
265 0.4
J136 7	#balance[9,15.0]
16 0
56 0
61 0
146 0
151 0
206 0
266 0.4
J137 7	#balance[9,30.0]
17 0
57 0
62 0
147 0
152 0
207 0
267 0.4
J138 7	#balance[9,45.0]
18 0
58 0
63 0
148 0
153 0
208 0
268 0.4
J139 7	#balance[9,60]
19 0
59 0
64 0
149 0
154 0
209 0
269 0.4
J140 8	#balance[10,0]
15 0
60 0
65 0
150 0
155 0
205 0
215 0
270 0.4
J141 8	#balance[10,15.0]
16 0
61 0
66 0
151 0
156 0
206 0
216 0
271 0.4
J142 8	#balance[10,30.0]
17 0
62 0
67 0
152 0
157 0
207 0
217 0
272 0.4
J143 8	#balance[10,45.0]
18 0
63 0
68 0
153 0
158 0
208 0
218 0
273 0.4
J144 8	#balance[10,60]
19 0
64 0
69 0
154 0
159 0
209 0
219 0
274 0.4
J145 7	#balance[11,0]
15 0
65 0
70 0
155 0
160 0
215 0
275 0.4
J146 7	#balance[11,15.0]
16 0
66 0
71 0
156 0
161 0
216 0
276 0.4
J147 7	#balance[11,30.0]
17 0
67 0
72 0
157 0
162 0
217 0
277 0.4
J148 7	#balance[11,45.0]
18 0
68 0
73 0
158 0
163 0
218 0
278 0.4
J149 7	#balance[11,60]
19 0
69 0
74 0
159 0
164 0
219 0
279 0.4
J150 7	#balance[12,0]
15 0
70 0
75 0
160 0
165 0
215 0
280 0.4
J151 7	#balance[12,15.0]
16 0
71 0
76 0
161 0
166 0
216 0
281 0.4
J152 7	#balance[12,30.0]
17 0
72 0
77 0
162 0
167 0
217 0
282 0.4
J153 7	#balance[12,45.0]
18 0
73 0
78 0
163 0
168 0
218 0
283 0.4
J154 7	#balance[12,60]
19 0
74 0
79 0
164 0
169 0
219 0
284 0.4
J155 7	#balance[13,0]
15 0
75 0
80 0
165 0
170 0
215 0
285 0.4
J156 7	#balance[13,15.0]
16 0
76 0
81 0
166 0
171 0
216 0
286 0.4
J157 7	#balance[13,30.0]
17 0
77 0
82 0
167 0
172 0
217 0
287 0.4
J158 7	#balance[13,45.0]
18 0
78 0
83 0
168 0
173 0
218 0
288 0.4
J159 7	#balance[13,60]
19 0
79 0
84 0
169 0
174 0
219 0
289 0.4
J160 7	#balance[14,0]
15 0
80 0
85 0
170 0
175 0
215 0
290 0.4
J161 7	#balance[14,15.0]
16 0
81 0
86 0
171 0
176 0
216 0
291 0.4
J162 7	#balance[14,30.0]
17 0
82 0
87 0
172 0
177 0
217 0
292 0.4
J163 7	#balance[14,45.0]
18 0
83 0
88 0
173 0
178 0
218 0
293 0.4
J164 7	#balance[14,60]
19 0
84 0
89 0
174 0
179 0
219 0
294 0.4
J165 7	#balance[15,0]
15 0
85 0
90 0
175 0
180 0
215 0
295 0.4
J166 7	#balance[15,15.0]
16 0
86 0
91 0
176 0
181 0
216 0
296 0.4
J167 7	#balance[15,30.0]
17 0
87 0
92 0
177 0
182 0
217 0
297 0.4
J168 7	#balance[15,45.0]
18 0
88 0
93 0
178 0
183 0
218 0
298 0.4
J169 7	#balance[15,60]
19 0
89 0
94 0
179 0
184 0
219 0
299 0.4
J170 7	#balance[16,0]
15 0
90 0
95 0
180 0
185 0
215 0
300 0.4
J171 7	#balance[16,15.0]
16 0
91 0
96 0
181 0
186 0
216 0
301 0.4
J172 7	#balance[16,30.0]
17 0
92 0
97 0
182 0
187 0
217 0
302 0.4
J173 7	#balance[16,45.0]
18 0
93 0
98 0
183 0
188 0
218 0
303 0.4
J174 7	#balance[16,60]
19 0
94 0
99 0
184 0
189 0
219 0
304 0.4
J175 7	#balance[17,0]
15 0
95 0
100 0
185 0
190 0
215 0
305 0.4
J176 7	#balance[17,15.0]
16 0
96 0
101 0
186 0
191 0
216 0
306 0.4
J177 7	#balance[17,30.0]
17 0
97 0
102 0
187 0
192 0
217 0
307 0.4
J178 7	#balance[17,45.0]
18 0
98 0
103 0
188 0
193 0
218 0
308 0.4
J179 7	#balance[17,60]
19 0
99 0
104 0
189 0
194 0
219 0
309 0.4
J180 7	#balance[18,0]
15 0
100 0
105 0
190 0
195 0
215 0
310 0.4
J181 7	#balance[18,15.0]
16 0
101 0
106 0
191 0
196 0
216 0
311 0.4
J182 7	#balance[18,30.0]
17 0
102 0
107 0
192 0
197 0
217 0
312 0.4
J183 7	#balance[18,45.0]
18 0
103 0
108 0
193 0
198 0
218 0
313 0.4
J184 7	#balance[18,60]
19 0
104 0
109 0
194 0
199 0
219 0
314 0.4
J185 7	#balance[19,0]
5 0
15 0
105 0
195 0
200 0
215 0
315 0.4
J186 7	#balance[19,15.0]
6 0
16 0
106 0
196 0
201 0
216 0
316 0.4
J187 7	#balance[19,30.0]
7 0
17 0
107 0
197 0
202 0
217 0
317 0.4
J188 7	#balance[19,45.0]
8 0
18 0
108 0
198 0
203 0
218 0
318 0.4
J189 7	#balance[19,60]
9 0
19 0
109 0
199 0
204 0
219 0
319 0.4
J190 4	#balance[20,0]
5 0
15 0
200 0
320 2.0
J191 4	#balance[20,15.0]
6 0
16 0
201 0
321 2.0
J192 4	#balance[20,30.0]
7 0
17 0
202 0
322 2.0
J193 4	#balance[20,45.0]
8 0
18 0
203 0
323 2.0
J194 4	#balance[20,60]
9 0
19 0
204 0
324 2.0
J195 3	#reflux_split[0]
10 0
215 1
220 0
J196 3	#reflux_split[15.0]
11 0
216 1
221 0
J197 3	#reflux_split[30.0]
12 0
217 1
222 0
J198 3	#reflux_split[45.0]
13 0
218 1
223 0
J199 3	#reflux_split[60]
14 0
219 1
224 0
J200 3	#condenser[0]
15 1
215 -1
220 -1
J201 3	#condenser[15.0]
16 1
216 -1
221 -1
J202 3	#condenser[30.0]
17 1
217 -1
222 -1
J203 3	#condenser[45.0]
18 1
218 -1
223 -1
J204 3	#condenser[60]
19 1
219 -1
224 -1
J205 2	#feed_stage[0]
205 1
215 -1
J206 2	#feed_stage[15.0]
206 1
216 -1
J207 2	#feed_stage[30.0]
207 1
217 -1
J208 2	#feed_stage[45.0]
208 1
218 -1
J209 2	#feed_stage[60]
209 1
219 -1
J210 3	#reboiler[0]
15 1
205 -1
210 1
J211 3	#reboiler[15.0]
16 1
206 -1
211 1
J212 3	#reboiler[30.0]
17 1
207 -1
212 1
J213 3	#reboiler[45.0]
18 1
208 -1
213 1
J214 3	#reboiler[60]
19 1
209 -1
214 1
J215 1	#initial[1]
0 1
J216 1	#initial[2]
20 1
J217 1	#initial[3]
25 1
J218 1	#initial[4]
30 1
J219 1	#initial[5]
35 1
J220 1	#initial[6]
40 1
J221 1	#initial[7]
45 1
J222 1	#initial[8]
50 1
J223 1	#initial[9]
55 1
J224 1	#initial[10]
60 1
J225 1	#initial[11]
65 1
J226 1	#initial[12]
70 1
J227 1	#initial[13]
75 1
J228 1	#initial[14]
80 1
J229 1	#initial[15]
85 1
J230 1	#initial[16]
90 1
J231 1	#initial[17]
95 1
J232 1	#initial[18]
100 1
J233 1	#initial[19]
105 1
J234 1	#initial[20]
5 1
J235 3	#dxdt_disc_eq[1,15.0]
0 0.06666666666666667
1 -0.06666666666666667
226 1
J236 3	#dxdt_disc_eq[1,30.0]
1 0.06666666666666667
2 -0.06666666666666667
227 1
J237 3	#dxdt_disc_eq[1,45.0]
2 0.06666666666666667
3 -0.06666666666666667
228 1
J238 3	#dxdt_disc_eq[1,60]
3 0.06666666666666667
4 -0.06666666666666667
229 1
J239 3	#dxdt_disc_eq[2,15.0]
20 0.06666666666666667
21 -0.06666666666666667
231 1
J240 3	#dxdt_disc_eq[2,30.0]
21 0.06666666666666667
22 -0.06666666666666667
232 1
J241 3	#dxdt_disc_eq[2,45.0]
22 0.06666666666666667
23 -0.06666666666666667
233 1
J242 3	#dxdt_disc_eq[2,60]
23 0.06666666666666667
24 -0.06666666666666667
234 1
J243 3	#dxdt_disc_eq[3,15.0]
25 0.06666666666666667
26 -0.06666666666666667
236 1
J244 3	#dxdt_disc_eq[3,30.0]
26 0.06666666666666667
27 -0.06666666666666667
237 1
J245 3	#dxdt_disc_eq[3,45.0]
27 0.06666666666666667
28 -0.06666666666666667
238 1
J246 3	#dxdt_disc_eq[3,60]
28 0.06666666666666667
29 -0.06666666666666667
239 1
J247 3	#dxdt_disc_eq[4,15.0]
30 0.06666666666666667
31 -0.06666666666666667
241 1
J248 3	#dxdt_disc_eq[4,30.0]
31 0.06666666666666667
32 -0.06666666666666667
242 1
J249 3	#dxdt_disc_eq[4,45.0]
32 0.06666666666666667
33 -0.06666666666666667
243 1
J250 3	#dxdt_disc_eq[4,60]
33 0.06666666666666667
34 -0.06666666666666667
244 1
J251 3	#dxdt_disc_eq[5,15.0]
35 0.06666666666666667
36 -0.06666666666666667
246 1
J252 3	#dxdt_disc_eq[5,30.0]
36 0.06666666666666667
37 -0.06666666666666667
247 1
J253 3	#dxdt_disc_eq[5,45.0]
37 0.06666666666666667
38 -0.06666666666666667
248 1
J254 3	#dxdt_disc_eq[5,60]
38 0.06666666666666667
39 -0.06666666666666667
249 1
J255 3	#dxdt_disc_eq[6,15.0]
40 0.06666666666666667
41 -0.06666666666666667
251 1
J256 3	#dxdt_disc_eq[6,30.0]
41 0.06666666666666667
42 -0.06666666666666667
252 1
J257 3	#dxdt_disc_eq[6,45.0]
42 0.06666666666666667
43 -0.06666666666666667
253 1
J258 3	#dxdt_disc_eq[6,60]
43 0.06666666666666667
44 -0.06666666666666667
254 1
J259 3	#dxdt_disc_eq[7,15.0]
45 0.06666666666666667
46 -0.06666666666666667
256 1
J260 3	#dxdt_disc_eq[7,30.0]
46 0.06666666666666667
47 -0.06666666666666667
257 1
J261 3	#dxdt_disc_eq[7,45.0]
47 0.06666666666666667
48 -0.06666666666666667
258 1
J262 3	#dxdt_disc_eq[7,60]
48 0.06666666666666667
49 -0.06666666666666667
259 1
J263 3	#dxdt_disc_eq[8,15.0]
50 0.06666666666666667
51 -0.06666666666666667
261 1
J264 3	#dxdt_disc_eq[8,30.0]
51 0.06666666666666667
52 -0.06666666666666667
262 1
J265 3	#dxdt_disc_eq[8,45.0]
52 0.06666666666666667
53 -0.06666666666666667
263 1
J266 3	#dxdt_disc_eq[8,60]
53 0.06666666666666667
54 -0.06666666666666667
264 1
J267 3	#dxdt_disc_eq[9,15.0]
55 0.06666666666666667
56 -0.06666666666666667
266 1
J268 3	#dxdt_disc_eq[9,30.0]
56 0.06666666666666667
57 -0.06666666666666667
267 1
J269 3	#dxdt_disc_eq[9,45.0]
57 0.06666666666666667
58 -0.06666666666666667
268 1
J270 3	#dxdt_disc_eq[9,60]
58 0.06666666666666667
59 -0.06666666666666667
269 1
J271 3	#dxdt_disc_eq[10,15.0]
60 0.06666666666666667
61 -0.06666666666666667
271 1
J272 3	#dxdt_disc_eq[10,30.0]
61 0.06666666666666667
62 -0.06666666666666667
272 1
J273 3	#dxdt_disc_eq[10,45.0]
62 0.06666666666666667
63 -0.06666666666666667
273 1
J274 3	#dxdt_disc_eq[10,60]
63 0.06666666666666667
64 -0.06666666666666667
274 1
J275 3	#dxdt_disc_eq[11,15.0]
65 0.06666666666666667
66 -0.06666666666666667
276 1
J276 3	#dxdt_disc_eq[11,30.0]
66 0.06666666666666667
67 -0.06666666666666667
277 1
J277 3	#dxdt_disc_eq[11,45.0]
67 0.06666666666666667
68 -0.06666666666666667
278 1
J278 3	#dxdt_disc_eq[11,60]
68 0.06666666666666667
69 -0.06666666666666667
279 1
J279 3	#dxdt_disc_eq[12,15.0]
70 0.06666666666666667
71 -0.06666666666666667
281 1
J280 3	#dxdt_disc_eq[12,30.0]
71 0.06666666666666667
72 -0.06666666666666667
282 1
J281 3	#dxdt_disc_eq[12,45.0]
72 0.06666666666666667
73 -0.06666666666666667
283 1
J282 3	#dxdt_disc_eq[12,60]
73 0.06666666666666667
74 -0.06666666666666667
284 1
J283 3	#dxdt_disc_eq[13,15.0]
75 0.06666666666666667
76 -0.06666666666666667
286 1
J284 3	#dxdt_disc_eq[13,30.0]
76 0.06666666666666667
77 -0.06666666666666667
287 1
J285 3	#dxdt_disc_eq[13,45.0]
77 0.06666666666666667
78 -0.06666666666666667
288 1
J286 3	#dxdt_disc_eq[13,60]
78 0.06666666666666667
79 -0.06666666666666667
289 1
J287 3	#dxdt_disc_eq[14,15.0]
80 0.06666666666666667
81 -0.06666666666666667
291 1
J288 3	#dxdt_disc_eq[14,30.0]
81 0.06666666666666667
82 -0.06666666666666667
292 1
J289 3	#dxdt_disc_eq[14,45.0]
82 0.06666666666666667
83 -0.06666666666666667
293 1
J290 3	#dxdt_disc_eq[14,60]
83 0.06666666666666667
84 -0.06666666666666667
294 1
J291 3	#dxdt_disc_eq[15,15.0]
85 0.06666666666666667
86 -0.06666666666666667
296 1
J292 3	#dxdt_disc_eq[15,30.0]
86 0.06666666666666667
87 -0.06666666666666667
297 1
J293 3	#dxdt_disc_eq[15,45.0]
87 0.06666666666666667
88 -0.06666666666666667
298 1
J294 3	#dxdt_disc_eq[15,60]
88 0.06666666666666667
89 -0.06666666666666667
299 1
J295 3	#dxdt_disc_eq[16,15.0]
90 0.06666666666666667
91 -0.06666666666666667
301 1
J296 3	#dxdt_disc_eq[16,30.0]
91 0.06666666666666667
92 -0.06666666666666667
302 1
J297 3	#dxdt_disc_eq[16,45.0]
92 0.06666666666666667
93 -0.06666666666666667
303 1
J298 3	#dxdt_disc_eq[16,60]
93 0.06666666666666667
94 -0.06666666666666667
304 1
J299 3	#dxdt_disc_eq[17,15.0]
95 0.06666666666666667
96 -0.06666666666666667
306 1
J300 3	#dxdt_disc_eq[17,30.0]
96 0.06666666666666667
97 -0.06666666666666667
307 1
J301 3	#dxdt_disc_eq[17,45.0]
97 0.06666666666666667
98 -0.06666666666666667
308 1
J302 3	#dxdt_disc_eq[17,60]
98 0.06666666666666667
99 -0.06666666666666667
309 1
J303 3	#dxdt_disc_eq[18,15.0]
100 0.06666666666666667
101 -0.06666666666666667
311 1
J304 3	#dxdt_disc_eq[18,30.0]
101 0.06666666666666667
102 -0.06666666666666667
312 1
J305 3	#dxdt_disc_eq[18,45.0]
102 0.06666666666666667
103 -0.06666666666666667
313 1
J306 3	#dxdt_disc_eq[18,60]
103 0.06666666666666667
104 -0.06666666666666667
314 1
J307 3	#dxdt_disc_eq[19,15.0]
105 0.06666666666666667
106 -0.06666666666666667
316 1
J308 3	#dxdt_disc_eq[19,30.0]
106 0.06666666666666667
107 -0.06666666666666667
317 1
J309 3	#dxdt_disc_eq[19,45.0]
107 0.06666666666666667
108 -0.06666666666666667
318 1
J310 3	#dxdt_disc_eq[19,60]
108 0.06666666666666667
109 -0.06666666666666667
319 1
J311 3	#dxdt_disc_eq[20,15.0]
5 0.06666666666666667
6 -0.06666666666666667
321 1
J312 3	#dxdt_disc_eq[20,30.0]
6 0.06666666666666667
7 -0.06666666666666667
322 1
J313 3	#dxdt_disc_eq[20,45.0]
7 0.06666666666666667
8 -0.06666666666666667
323 1
J314 3	#dxdt_disc_eq[20,60]
8 0.06666666666666667
9 -0.06666666666666667
324 1
G0 20	#cost
0 0
1 0
2 0
3 0
4 0
5 0
6 0
7 0
8 0
9 0
10 0
11 0
12 0
13 0
14 0
15 0
16 0
17 0
18 0
19 0
