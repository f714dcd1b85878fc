"""The kernels for values, derivatives, simplification and ranges, against the reference."""
