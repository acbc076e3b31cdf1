"""The formats of published data sets and solver challenges."""
