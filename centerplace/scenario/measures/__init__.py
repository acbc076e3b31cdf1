"""A metric applied to a topology: the length of each link, the distance of each pair, or the place of each point."""
