"""Which quoted lines are for the same item."""
