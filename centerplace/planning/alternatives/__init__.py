"""The search for other placements: equally good ones, as different as can be found, and then the next best."""
