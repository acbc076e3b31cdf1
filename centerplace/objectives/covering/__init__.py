"""The cheapest placement that satisfies some constraints, which most objectives ask for along the way."""
