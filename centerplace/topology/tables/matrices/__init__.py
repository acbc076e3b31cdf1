"""Matrices and origin-destination tables: where one is in a sheet, and what its cells mean."""
