"""Maximal covering: the most weight of clients that a budget can protect, at the least cost."""
