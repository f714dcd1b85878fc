"""What can be told of a problem without solving it. Presolve repairs by it, and a diagnosis words it."""
