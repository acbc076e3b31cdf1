"""Distances along the shortest paths of a network."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from centerplace import limits
from centerplace.clock import Clock
from centerplace.jit.compiler import compiled
from centerplace.numeric import Floats, Integers, Mask
from centerplace.reach.base import MatrixBuilder, Nearest, matrix_of, refuse_past_limit, zero_one
from centerplace.reach.shortest_paths import Graph, list_sites, spread_from_sites, workspace_for
from centerplace.scenario.model import Model

_Batch = tuple[Integers, Integers, Floats]  # how many sites each origin reaches, which, and how far they are

_SMALL_WORK = 2_000_000  # origins × (nodes + arcs), up to which SciPy is done before the compiled search has loaded
_BATCH_ENTRIES = 250_000  # between looks at the clock
_SAMPLES_AT_ONCE, _MOST_SAMPLES = 16, 256
_STANDARD_ERRORS = 4  # how far past the limit an estimate must be, to be believed
_SPREAD_OVERHEAD = 3  # how much more often than `count` times a node's list changes, as sites come in random order


class GraphReach:
    """A `Reach` on a network. Paths are the same both ways, so it searches from whichever side is less work."""

    def __init__(self, model: Model) -> None:
        self.model, self.size = model, model.topology.node_count

    def within(
        self, clients: Integers, sites: Mask, radius: float, *, measured: bool = False, clock: Clock | None = None
    ) -> sparse.csr_array:
        if self.model.measure.counts_hops and 1 <= radius < 2:
            return self._closed_neighbourhoods(clients, sites, measured)
        if len(clients) <= sites.sum():
            return self._searched(clients, sites, radius, measured, clock)
        origins, is_client = np.flatnonzero(sites), np.zeros(self.size, bool)
        is_client[clients] = True
        reach = self._searched(origins, is_client, radius, measured, clock).T.tocsr()[clients]
        return matrix_of(np.diff(reach.indptr), origins[reach.indices], reach.data, self.size)

    def nearest(self, clients: Integers, sites: Mask, count: int, radius: float, clock: Clock) -> Nearest:
        origins = np.flatnonzero(sites)
        if not len(origins) or not len(clients):
            return Nearest.none(len(clients), count)
        if self._is_small(min(len(clients), len(origins))):
            from_sites = len(origins) < len(clients)
            table = self._table(origins, radius).T[clients] if from_sites else self._table(clients, radius)[:, origins]
            return Nearest.of_sorted(*_sorted_rows(table, origins), count)
        if len(clients) > max(_SPREAD_OVERHEAD, count) * len(origins) or (count <= 4 and len(clients) > len(origins)):
            return self._spread(clients, origins, count, radius, clock)
        nearest, done = Nearest.none(len(clients), count), 0
        for batch in self._batches(clients, sites, radius, count, clock):
            found, rows = Nearest.of_sorted(*batch, count), slice(done, done + len(batch[0]))
            nearest.sites[rows], nearest.distances[rows], done = found.sites, found.distances, rows.stop
        return nearest

    @cached_property
    def _graph(self) -> Graph:
        arcs = self.model.arcs
        return Graph(arcs.starts, arcs.heads, arcs.lengths, bool((arcs.lengths == arcs.lengths[:1]).all()))

    def _is_small(self, origins: int) -> bool:
        return origins * (self.size + 2 * len(self.model.topology.links)) <= _SMALL_WORK

    def _table(self, origins: Integers, radius: float) -> Floats:
        """Return the distance from each origin to every node, by SciPy."""
        from scipy.sparse.csgraph import dijkstra

        return dijkstra(self._matrix, indices=origins, limit=radius).reshape(len(origins), self.size)

    @cached_property
    def _matrix(self) -> sparse.csr_array:
        """The length of the shortest link between each two neighbours."""
        arcs = self.model.arcs
        order = np.argsort(arcs.lengths, kind="stable")
        order = order[
            np.unique(arcs.tails[order].astype(np.int64) * self.size + arcs.heads[order], return_index=True)[1]
        ]
        sizes = np.bincount(arcs.tails[order], minlength=self.size)
        return matrix_of(sizes, arcs.heads[order], arcs.lengths[order], self.size)

    def _batches(self, origins: Integers, sites: Mask, radius: float, most: int, clock: Clock) -> Iterator[_Batch]:
        """Yield each origin's sites, nearest first. The arrays of a batch are overwritten by the next."""
        search, space, origins = compiled(list_sites, clock), workspace_for(self._graph), origins.astype(np.int32)
        room = most + min(_BATCH_ENTRIES, most * len(origins))
        found, distances, is_site = np.empty(room, np.int32), np.empty(room), sites.copy()
        while len(origins):
            sizes = np.empty(len(origins), np.int64)
            done = search(self._graph, space, origins, is_site, float(radius), most, sizes, found, distances)
            entries, origins = int(sizes[:done].sum()), origins[done:]
            yield sizes[:done].copy(), found[:entries], distances[:entries]

    def _spread(self, clients: Integers, origins: Integers, count: int, radius: float, clock: Clock) -> Nearest:
        shuffled = np.random.default_rng(0).permutation(origins).astype(np.int32)  # in file order, each would undo much
        nearest, graph = Nearest.none(self.size, count), self._graph
        lists: tuple[Any, Any] = nearest.sites.ravel(), nearest.distances.ravel()
        compiled(spread_from_sites, clock)(graph, workspace_for(graph), shuffled, float(radius), count, *lists)
        return Nearest(nearest.sites[clients], nearest.distances[clients])

    def _searched(
        self, origins: Integers, targets: Mask, radius: float, measured: bool, clock: Clock | None
    ) -> sparse.csr_array:
        builder, most = MatrixBuilder(self.model, measured, clock), int(targets.sum())
        if self._is_small(len(origins)):
            table = self._table(origins, radius) if len(origins) else np.zeros((0, self.size))
            wanted = np.isfinite(table) & targets
            builder.add(wanted.sum(axis=1), np.nonzero(wanted)[1], table[wanted])
            return builder.matrix()
        if len(origins) * most > limits.ENTRIES.value:
            self._refuse_by_estimate(origins, targets, radius, clock or Clock())
        for batch in self._batches(origins, targets, radius, most, clock or Clock()):
            builder.add(*batch)
        return builder.matrix()

    def _closed_neighbourhoods(self, clients: Integers, sites: Mask, measured: bool) -> sparse.csr_array:
        size = self.size
        closed = (self.model.topology.adjacency + zero_one(np.ones(size, int), np.arange(size), size))[clients]
        rows = np.repeat(np.arange(len(clients), dtype=np.int32), np.diff(closed.indptr))
        wanted = sites[closed.indices]
        rows, nodes = rows[wanted], closed.indices[wanted]
        refuse_past_limit(self.model, len(nodes), "a total of")
        distances = (nodes != clients[rows]).astype(float) if measured else None
        return matrix_of(np.bincount(rows, minlength=len(clients)), nodes, distances, size)

    def _refuse_by_estimate(self, origins: Integers, targets: Mask, radius: float, clock: Clock) -> None:
        """A wide radius around a hub squares the entries. A few searches show that before any memory is taken."""
        sizes: list[int] = []
        for sample in np.random.default_rng(0).choice(origins, (_MOST_SAMPLES // _SAMPLES_AT_ONCE, _SAMPLES_AT_ONCE)):
            for batch in self._batches(sample, targets, radius, int(targets.sum()), clock):
                sizes += batch[0].tolist()
            doubt = _STANDARD_ERRORS * np.std(sizes) / np.sqrt(len(sizes))  # a lucky hit on a hub only raises this
            if (np.mean(sizes) - doubt) * len(origins) > limits.ENTRIES.value:
                refuse_past_limit(self.model, float(np.mean(sizes)) * len(origins), "an estimated")


def _sorted_rows(table: Floats, sites: Integers) -> _Batch:
    order = np.argsort(table, axis=1, kind="stable")
    distances = np.take_along_axis(table, order, axis=1)
    reached = np.isfinite(distances)
    return reached.sum(axis=1), sites[order[reached]], distances[reached]
