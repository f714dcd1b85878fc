"""The factorisation through its own interface, and the adapter that IPOPT loads as MA27."""
