"""Diagrams that people draw, in which only some of the shapes are nodes."""
