"""The tables and figures of the paper (arXiv 2502.13869), made with nlpresolve's own commands."""
