"""What is wrong with a model or a failed answer, in the model's own names. It runs no solver."""
