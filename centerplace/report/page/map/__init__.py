"""What the map shows, and where: the drawing of a network, a table of distances or a set of points."""
