"""Running solvers on reduced models, with retry."""
