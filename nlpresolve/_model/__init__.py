"""What a nonlinear program is, and the calculus on it. Knows no file format."""
