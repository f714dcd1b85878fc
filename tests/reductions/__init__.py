"""The reductions and the way back, judged by the reference evaluator and by real solvers."""
