"""Clients that have the same reach because they have the same neighbours, such as the hosts of one switch."""

import numpy as np

from centerplace.numeric import Integers
from centerplace.scenario.model import Model


def first_twins(model: Model) -> Integers:
    """Return, for each node, the first client that is its twin, or else the node itself.

    Twins are clients that must survive as many failures, have links of the same lengths to the same nodes, and are in
    reach of each other. While nothing has failed, they reach the same nodes.
    """
    firsts = np.arange(len(model.clients))
    if model.topology.kind != "network" or not len(model.topology.links):
        return firsts
    arcs, rng = model.arcs, np.random.default_rng(0)
    linked = np.flatnonzero(np.diff(arcs.starts))
    lengths, length_numbers = np.unique(arcs.lengths, return_inverse=True)
    steps, step_numbers = np.unique(arcs.heads.astype(np.int64) * len(lengths) + length_numbers, return_inverse=True)
    marks = rng.integers(2**64, size=len(steps), dtype=np.uint64)  # two sums of these agree by chance once in 2⁶⁴
    keys = np.add.reduceat(marks[step_numbers], arcs.starts[linked]) + model.failures[linked].astype(np.uint64)
    eligible = model.clients[linked] & (2 * np.minimum.reduceat(arcs.lengths, arcs.starts[linked]) <= model.limit)
    _, places, classes = np.unique(keys[eligible], return_index=True, return_inverse=True)
    firsts[linked[eligible]] = linked[eligible][places][classes]
    return firsts
