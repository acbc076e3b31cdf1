"""The one path from a scenario to its files: load, plan, audit and write. Sweeps repeat it for each case."""
