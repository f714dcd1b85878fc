"""The steps that change a problem, each with its undo, and the stack and the map that hold them."""
