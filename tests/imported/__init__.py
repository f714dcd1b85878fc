"""Imported functions, with libraries that the tests compile."""
