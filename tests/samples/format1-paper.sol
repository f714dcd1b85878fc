 
Ipopt 3.14.19: Optimal Solution Found

Options
3
1
1
0
2
2
1
1
3.574519341861286e-10
-0.16666666522039175
2.000000005410221
objno 0 0
suffix 4 0 13 0 0
ipopt_zU_out
suffix 4 0 13 0 0
ipopt_zL_out
