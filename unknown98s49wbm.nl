g3 1 1 0	# problem unknown
 4 2 1 0 1 	# vars, constraints, objectives, ranges, eqns
 2 1 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 3 4 3 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 0 0 0 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 5 4 	# nonzeros in Jacobian, obj. gradient
 0 0	# max name lengths: constraints, variables
 0 0 0 0 0	# common exprs: b,c,o,c1,o1
C0
o54
4
o2
v1
v0
o44
v2
o5
v0
n2
o16
o5
n3.0
n2
C1
o0
o5
v0
n2
o5
o2
n3.0
v2
n2
O0 0
o54
4
o5
o0
o0
o2
n2.0
v1
n1.0
n-9
n2
o5
o0
v0
n-3
n2
o5
o0
o2
n3.0
v2
n-4
n2
o5
o2
n-1.0
v3
n2
x4
0 1
1 0.75
2 0.41666666666666663
3 1.0
r
4 0
1 9
b
0 0.1 10
0 0.1 1.5
3
2 1
k3
2
3
5
J0 3
0 0
1 0
2 0
J1 2
0 0
2 0
G0 4
0 0
1 0
2 0
3 0
