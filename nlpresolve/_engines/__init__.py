"""What we know of a solver and its options, and the two ways to run it: `program` and `library`."""
