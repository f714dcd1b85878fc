"""The way back: the map, postsolve, and the check on the original model."""
