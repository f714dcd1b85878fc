"""Structure, dependence, bounds through rows and overflow, against independent references."""
