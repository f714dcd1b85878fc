 
Ipopt 3.14.19: Optimal Solution Found

Options
3
1
1
0
0
0
1
1
1.1648776515185941
objno 0 0
suffix 4 0 13 0 0
ipopt_zU_out
suffix 4 0 13 0 0
ipopt_zL_out
