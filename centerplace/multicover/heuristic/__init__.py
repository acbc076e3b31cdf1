"""The methods `auto`, `search` and `exact`: decomposition, LP rounding, local search and SCIP. `auto.py` leads."""
