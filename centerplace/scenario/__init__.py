"""What a planner asks for: the scenario file, its values and selectors, and the scenario resolved on a topology."""
