"""What must work on every system with pip alone. The wheels are tested by these, and so is Windows under Wine."""
