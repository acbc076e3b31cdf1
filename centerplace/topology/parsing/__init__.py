"""What the readers share for parsing lines, numbers, units, XML and nested records."""
