"""Models of water and power networks."""
