"""Engineering models of water, power and optical networks."""
