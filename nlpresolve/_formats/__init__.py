"""The files: .nl, .sol, names and maps."""
