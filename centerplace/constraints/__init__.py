"""What a placement must satisfy, as rows of a multicover problem. Each constraint is listed in `registry`."""
