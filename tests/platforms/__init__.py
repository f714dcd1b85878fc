"""What must work on every system with pip alone. These also test the wheels, and Windows under Wine."""
