"""Many solves: every method on one model, or many models by many methods."""
