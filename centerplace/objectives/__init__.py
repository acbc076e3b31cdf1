"""What makes one placement better than another. Each objective is one module, listed in `registry`."""
