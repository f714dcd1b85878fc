"""Running solvers on reduced models, with retry.

`solve` turns a `Source` and a `Request` into an `Outcome`. On the way, a `Lineup` supplies `Contender`s,
and a `Race` runs each as an `Attempt`: of a solver program, or of IPOPT in this process.
"""
