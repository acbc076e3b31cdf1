"""The rules that turn any reader's draft into a topology: names, two-way links, units and warnings."""
