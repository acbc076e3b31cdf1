"""Capacities that hold after failures, by Hall's condition: no clients outweigh the working centers that they reach."""
