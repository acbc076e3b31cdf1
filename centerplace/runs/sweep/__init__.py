"""Every combination of a scenario's listed settings, each planned into a folder of its own."""
