"""Imported functions: which libraries the user names, and the process in which their code runs."""
