"""Checks any placement against a scenario's promise, with no code in common with the solver or its rows."""
