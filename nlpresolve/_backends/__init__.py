"""The solvers: a program, or IPOPT in this process, each with its profile. None knows of reductions."""
