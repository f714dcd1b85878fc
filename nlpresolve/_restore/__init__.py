"""The way back: postsolve, the check on the original model, the verdict, and proofs of infeasibility."""
