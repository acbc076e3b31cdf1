"""The pairs of a client and a center in its reach, while nothing has failed."""

import heapq
import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from centerplace import limits
from centerplace.audit.nearest import nearest_sites
from centerplace.clock import Clock
from centerplace.jit import tiers
from centerplace.jit.arrays import Ints, Longs, Reals
from centerplace.jit.compiler import Kernel
from centerplace.numeric import Floats, Integers, Mask
from centerplace.scenario.model import Model

TIE = 1 + 1e-9  # distances within this ratio are equal
_INTERPRETED_STEPS = 60_000  # up to so many, plain Python is done before numba has loaded
_FIRST_COUNT = 4  # more centers than are needed, so that most ties show at the first try


def runnable(kernel: Kernel, steps: float, clock: Clock) -> Kernel:
    """Return the kernel's machine code, unless about `steps` steps are too few to wait for it."""
    return tiers.runnable(kernel, clock, is_large=steps > _INTERPRETED_STEPS)


def ranges(firsts: Integers, sizes: Integers) -> Longs:
    """Return the numbers of several ranges, one after the other."""
    return np.arange(sizes.sum()) + np.repeat(firsts - np.cumsum(sizes) + sizes, sizes)


@dataclass(frozen=True, eq=False)
class Pairs:
    """Row r holds the centers `centers[starts[r]:starts[r + 1]]`, as node numbers. A row is usually a node."""

    starts: Longs
    centers: Longs
    lengths: Floats

    @classmethod
    def of(cls, rows: Integers, centers: Integers, lengths: Floats, size: int) -> "Pairs":
        """Gather distinct pairs by row, with each row's centers in the order of their numbers."""
        matrix = sparse.csr_array((lengths, (rows, centers)), shape=(size, size))
        return cls(matrix.indptr.astype(np.int64), matrix.indices.astype(np.int64), matrix.data)

    @cached_property
    def sizes(self) -> Longs:
        return np.diff(self.starts)

    @cached_property
    def rows(self) -> Longs:
        return np.repeat(np.arange(len(self.sizes)), self.sizes)

    def by_center(self, node_count: int) -> tuple[Longs, Longs]:
        """Return where each node's pairs start, and the pairs' numbers, in the order of their centers."""
        numbers = np.arange(len(self.centers))
        matrix = sparse.csr_array((numbers, self.centers, self.starts), shape=(len(self.sizes), node_count)).tocsc()
        return matrix.indptr.astype(np.int64), matrix.data

    def even_shares(self) -> Floats:
        """Return each pair's share of its row, if the nearest centers share it evenly."""
        least, filled = np.zeros(len(self.sizes)), self.sizes > 0
        least[filled] = np.minimum.reduceat(self.lengths, self.starts[:-1][filled])
        nearest = (self.lengths <= least[self.rows] * TIE) & np.isfinite(self.lengths)
        return nearest / np.maximum(np.bincount(self.rows[nearest], minlength=len(least)), 1)[self.rows]


def pairs_of(model: Model, chosen: Mask, clock: Clock, count: int | None = None) -> Pairs:
    """List each client's centers in reach: all, or at least the `count` nearest and those that tie with them."""
    size = len(chosen)
    if model.topology.kind != "network":
        nodes, centers, lengths = _direct(model, chosen, count, clock)
    elif model.measure.counts_hops and 1 <= model.limit < 2:
        arcs, selves = model.arcs, np.flatnonzero(chosen & model.clients)
        tails = arcs.tails
        kept = chosen[arcs.heads] & model.clients[tails]
        nodes, centers = np.append(selves, tails[kept]), np.append(selves, arcs.heads[kept])
        pairs = Pairs.of(nodes, centers, np.ones(len(nodes)), size)  # which merges parallel links
        return replace(pairs, lengths=(pairs.rows != pairs.centers).astype(float))
    else:
        nodes, centers, lengths = _along_links(model, chosen, count, clock)
    kept = model.clients[nodes]
    return Pairs.of(nodes[kept], centers[kept], lengths[kept], size)


def lengths_in_metric(model: Model, pairs: Pairs, chosen: Mask, clock: Clock) -> Floats:
    """Return the pairs' distances in the metric, which need not be what the radius is counted in."""
    if model.measure.unit == model.metric.unit or not len(pairs.centers):
        return pairs.lengths
    size, limit = len(chosen), math.inf
    if model.measure.counts_hops and model.topology.kind == "network":
        limit = model.limit * float(model.metric.lengths.max(initial=0)) * TIE
    wide = pairs_of(model.at_radius(limit), chosen, clock)
    return wide.lengths[np.searchsorted(wide.rows * size + wide.centers, pairs.rows * size + pairs.centers)]


def _direct(model: Model, chosen: Mask, count: int | None, clock: Clock) -> tuple[Integers, Integers, Floats]:
    listed, centers = (count or 0) + _FIRST_COUNT, int(chosen.sum())
    while True:
        near = nearest_sites(model, chosen, listed, clock)
        ranks = np.full(len(chosen), listed)
        bounds = near.distance_at(np.full(len(chosen), count - 1)) * TIE if count else math.inf
        if listed >= centers or not ((near.counts == listed) & (near.distance_at(ranks) <= bounds)).any():
            return np.repeat(np.arange(len(chosen)), near.counts), near.sites, near.distances
        listed *= 4


def _along_links(model: Model, chosen: Mask, count: int | None, clock: Clock) -> tuple[Integers, Integers, Floats]:
    arcs, origins, bounds = model.arcs, np.flatnonzero(chosen), np.full(len(chosen), float(model.limit))
    if count and count < len(origins):
        near = nearest_sites(model, chosen, count, clock)
        last = near.distance_at(np.full(len(chosen), count - 1)) * TIE
        bounds = np.where(near.counts < count, bounds, np.minimum(bounds, last))
    search = runnable(search_from_centers, len(arcs.heads) * min(2 * (count or len(origins)), len(origins)), clock)
    found = search(arcs.starts, arcs.heads, arcs.lengths, origins, bounds, limits.ENTRIES.value)
    limits.ENTRIES.check(len(found[0]), "radius")
    return found[0].astype(np.int64), found[1].astype(np.int64), found[2]


def search_from_centers(
    starts: Longs, heads: Ints, lengths: Reals, origins: Longs, bounds: Reals, most: int
) -> tuple[Longs, Longs, Reals]:
    """Run Dijkstra's search from each origin, through the nodes that it reaches within their `bounds`.

    It stops once it has more than `most` pairs.
    """
    best, searched_by = np.zeros(len(bounds)), np.full(len(bounds), -1)
    nodes, centers, distances = [0][:0], [0][:0], [0.0][:0]  # empty, but of a type that numba can see
    farthest = bounds.max() - (lengths.min() if len(lengths) else 0.0) / TIE  # from which a step may still be in bounds
    for origin in origins:
        best[origin], searched_by[origin] = 0.0, origin
        waiting = [(0.0, origin + 0)]
        while len(waiting) > 0 and len(nodes) <= most:
            distance, node = heapq.heappop(waiting)
            if distance > best[node]:
                continue
            nodes.append(node)
            centers.append(origin)
            distances.append(distance)
            for arc in range(starts[node], starts[node + 1] if distance <= farthest * TIE else 0):
                head, further = heads[arc] + 0, distance + lengths[arc]
                if further <= bounds[head] and (searched_by[head] != origin or further < best[head]):
                    best[head], searched_by[head] = further, origin
                    heapq.heappush(waiting, (further, head))
    return np.array(nodes), np.array(centers), np.array(distances)
