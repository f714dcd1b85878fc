"""Benchmarks for nlpresolve and the models they run on."""
