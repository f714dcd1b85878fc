"""What "solved" means: a local optimum of the model, in whatever units it is written."""
