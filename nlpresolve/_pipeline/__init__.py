"""A solve. `policy` lists the attempts, `forms` makes the model for each, and `runner` plays the list."""
