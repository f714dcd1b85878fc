"""Models and reductions as people read them: words, formulas, tables and pictures."""
