"""The way there: choosing eliminations, applying them, and cleaning up."""
