"""The way there: reductions propose steps, and one driver applies them."""
