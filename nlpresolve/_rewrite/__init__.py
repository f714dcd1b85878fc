"""Other forms of a model, for terms on which a solver fails: kinks, edges of domains, and overflow."""
