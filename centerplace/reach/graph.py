"""Which sites are within the radius of which clients, while nothing has failed."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy import sparse

from centerplace import limits
from centerplace.clock import Clock
from centerplace.errors import LimitError
from centerplace.numeric import Floats, Integers, Mask
from centerplace.reach.base import Interrupted, matrix_of, zero_one
from centerplace.reach.paths import Arcs, explore, firsts
from centerplace.scenario.model import Model

_Batch = tuple[Integers, Integers, Floats]  # how many targets each origin reaches, which, and how far they are

_WIDE_SHARE = 0.03  # of all nodes
_FEW_ENTRIES = 30_000  # not worth importing more of SciPy for
_DENSE_CELLS = 500_000  # distances held at once
_SAMPLES_AT_ONCE, _MOST_SAMPLES = 16, 256
_STANDARD_ERRORS = 4  # how far past the limit an estimate must be, to be believed


class GraphReach:
    """Distances along the shortest paths of a network."""

    def __init__(self, model: Model) -> None:
        self.model = model

    def within(
        self, clients: Integers, sites: Mask, radius: float, *, measured: bool = False, clock: Clock | None = None
    ) -> sparse.csr_array:
        model = self.model
        if model.scenario.radius.in_hops and radius == 1:
            return _closed_neighbourhoods(model, clients, sites, measured)
        arcs = replace(Arcs.of(model), limit=radius)
        if len(clients) <= sites.sum():
            return _searched(model, arcs, clients, sites, measured, clock)
        origins = np.flatnonzero(sites)  # paths are the same both ways, so search from the fewer
        reach = _searched(model, arcs, origins, np.isin(np.arange(len(sites)), clients), measured, clock).T.tocsr()
        reach = reach[clients]
        return matrix_of(np.diff(reach.indptr), origins[reach.indices], reach.data, len(sites))


def _closed_neighbourhoods(model: Model, clients: Integers, sites: Mask, measured: bool) -> sparse.csr_array:
    size = len(sites)
    closed = (model.topology.adjacency + zero_one(np.ones(size, int), np.arange(size), size))[clients]
    rows = np.repeat(np.arange(len(clients), dtype=np.int32), np.diff(closed.indptr))
    wanted = sites[closed.indices]
    rows, nodes = rows[wanted], closed.indices[wanted]
    _refuse_past_limit(model, len(nodes), "a total of")
    distances = (nodes != clients[rows]).astype(float) if measured else None
    return matrix_of(np.bincount(rows, minlength=len(clients)), nodes, distances, size)


def _searched(
    model: Model, arcs: Arcs, origins: Integers, targets: Mask, measured: bool, clock: Clock | None
) -> sparse.csr_array:
    if len(origins) * int(targets.sum()) > limits.ENTRIES.value:
        _refuse_by_estimate(model, arcs, origins, targets)
    sizes: list[Integers] = [np.zeros(0, int)]
    nodes, distances, entries = [np.zeros(0, np.int32)], [np.zeros(0)], 0
    for batch_sizes, batch_nodes, batch_distances in _batches(arcs, origins, targets):
        if clock and clock.interrupted:
            raise Interrupted
        sizes.append(batch_sizes)
        nodes.append(batch_nodes.astype(np.int32))
        if measured:
            distances.append(batch_distances)
        entries += len(batch_nodes)
        _refuse_past_limit(model, entries, "at least")
    values = np.concatenate(distances) if measured else None
    return matrix_of(np.concatenate(sizes), np.concatenate(nodes), values, len(targets))


def _batches(arcs: Arcs, origins: Integers, targets: Mask) -> Iterator[_Batch]:
    """Search sparsely, until the reach proves so wide that a pass over all nodes for each origin costs less."""
    reached = 0
    for trees in explore(arcs, origins):
        wanted = targets[trees.nodes]
        yield trees.tally(wanted), trees.nodes[wanted], trees.distances[wanted]
        reached += len(trees.nodes)
        if reached > max(_WIDE_SHARE * trees.batch.stop * arcs.node_count, _FEW_ENTRIES):
            yield from _dense_batches(arcs, origins[trees.batch.stop :], targets)
            return


def _dense_batches(arcs: Arcs, origins: Integers, targets: Mask) -> Iterator[_Batch]:
    from scipy.sparse.csgraph import dijkstra

    size = arcs.node_count
    order = np.lexsort((arcs.lengths, arcs.heads, arcs.tails))
    order = order[firsts(arcs.tails[order] * size + arcs.heads[order])]  # the shortest of parallel links
    graph = matrix_of(np.bincount(arcs.tails[order], minlength=size), arcs.heads[order], arcs.lengths[order], size)
    step = max(1, _DENSE_CELLS // size)
    for start in range(0, len(origins), step):
        distances = dijkstra(graph, indices=origins[start : start + step], limit=arcs.limit)
        wanted = np.isfinite(distances) & targets
        yield wanted.sum(axis=1), np.nonzero(wanted)[1], distances[wanted]


def _refuse_by_estimate(model: Model, arcs: Arcs, origins: Integers, targets: Mask) -> None:
    """A wide radius around a hub squares the entries. A few searches show that before any memory is taken."""
    sizes: list[int] = []
    for sample in np.random.default_rng(0).choice(origins, (_MOST_SAMPLES // _SAMPLES_AT_ONCE, _SAMPLES_AT_ONCE)):
        for trees in explore(arcs, sample):
            sizes += trees.tally(targets[trees.nodes]).tolist()
        doubt = _STANDARD_ERRORS * np.std(sizes) / np.sqrt(len(sizes))  # a lucky hit on a hub only raises this
        if (np.mean(sizes) - doubt) * len(origins) > limits.ENTRIES.value:
            _refuse_past_limit(model, float(np.mean(sizes)) * len(origins), "an estimated")


def _refuse_past_limit(model: Model, entries: float, qualifier: str) -> None:
    try:
        limits.ENTRIES.check(entries)
    except LimitError as error:
        message = f"at {model.scenario.radius}, {qualifier} {error.message}, or narrow the radius or the candidates"
        raise model.scenario.error(("radius",), message, LimitError) from None
