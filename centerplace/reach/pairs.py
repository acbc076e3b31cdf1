"""Distances that a table gives directly, for each pair of a client and a site."""

from functools import cached_property

import numpy as np
from scipy import sparse

from centerplace.clock import Clock
from centerplace.numeric import Floats, Integers, Mask
from centerplace.reach.base import MatrixBuilder, Nearest, matrix_of
from centerplace.scenario.model import Model


class PairReach:
    """A `Reach` in which no path goes through a third node."""

    def __init__(self, model: Model) -> None:
        self.model = model

    def within(
        self, clients: Integers, sites: Mask, radius: float, *, measured: bool = False, clock: Clock | None = None
    ) -> sparse.csr_array:
        builder = MatrixBuilder(self.model, measured, clock)
        builder.add(*self._lists(clients, sites, radius))
        return builder.matrix()

    def nearest(self, clients: Integers, sites: Mask, count: int, radius: float, clock: Clock) -> Nearest:
        return Nearest.of_sorted(*self._lists(clients, sites, radius), count)

    def _lists(self, clients: Integers, sites: Mask, radius: float) -> tuple[Integers, Integers, Floats]:
        """Return how many sites each client has in `radius`, and then those sites and their distances."""
        table = self._sorted
        sizes = np.diff(table.indptr)[clients]
        rows = np.repeat(np.arange(len(clients)), sizes)
        entries = np.arange(len(rows)) + (table.indptr[clients] - np.cumsum(sizes) + sizes)[rows]
        kept = sites[table.indices[entries]] & (table.data[entries] <= radius)
        entries = entries[kept]
        return np.bincount(rows[kept], minlength=len(clients)), table.indices[entries], table.data[entries]

    @cached_property
    def _sorted(self) -> sparse.csr_array:
        """Each node's sites, itself included, nearest first."""
        arcs, nodes = self.model.arcs, np.arange(self.model.topology.node_count)
        tails, heads, lengths = (
            np.append(nodes, arcs.tails),
            np.concatenate([nodes, arcs.heads]),
            np.append(arcs.own, arcs.lengths),
        )
        order = np.lexsort((lengths, tails))
        return matrix_of(np.diff(arcs.starts) + 1, heads[order], lengths[order], len(nodes))
