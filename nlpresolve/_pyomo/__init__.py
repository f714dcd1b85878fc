"""What nlpresolve learns from a Pyomo model itself, and how it answers in Pyomo's terms."""
