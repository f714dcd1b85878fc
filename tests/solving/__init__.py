"""The drop-in solver, the commands and the API, as their users meet them."""
