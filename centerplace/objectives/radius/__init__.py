"""Fault-tolerant p-center: the least distance from any client to a working center, under any allowed failures.

A placement within a radius exists exactly if the multicover problem at that radius has a cover within the budget. So
this searches over radii, asking that question at each. A "yes" gives a placement, and a proved "no" a lower bound.
"""
