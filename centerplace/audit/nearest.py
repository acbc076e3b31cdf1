"""Each node's few nearest sites while nothing has failed, found apart from the planner's `reach`."""

import heapq
from dataclasses import dataclass

import numpy as np

from centerplace.clock import Clock
from centerplace.jit.arrays import Ints, Longs, Reals
from centerplace.jit.tiers import run_kernel
from centerplace.numeric import Floats, Integers, Mask
from centerplace.scenario.model import Model

_INTERPRETED_STEPS = 150_000  # arcs × sites for each node, up to which plain Python is done before numba has loaded

_Labels = tuple[Integers, Integers, Floats]  # a node, one of its sites, and the distance; each node's nearest first


@dataclass(frozen=True, eq=False)
class NearSites:
    """The sites of node v are `sites[starts[v]:starts[v + 1]]`, nearest first."""

    starts: Integers
    sites: Integers
    distances: Floats

    @property
    def counts(self) -> Integers:
        return np.diff(self.starts)

    def distance_at(self, ranks: Integers) -> Floats:
        """Return each node's distance to its site of this rank, from 0, or to its last. Infinity if it has none."""
        places = np.where(self.counts > 0, self.starts[:-1] + np.minimum(ranks, self.counts - 1), -1)
        return np.append(self.distances, np.inf)[places]


def nearest_sites(model: Model, sites: Mask, count: int, clock: Clock | None = None) -> NearSites:
    """Return up to `count` of `sites` for each client, within the model's limit."""
    count = min(count, int(sites.sum()))
    if not count:
        return NearSites(np.zeros(len(sites) + 1, int), np.zeros(0, int), np.zeros(0))
    if model.topology.kind == "network":
        nodes, found, distances = _along_links(model, sites, count, clock or Clock())
    else:
        nodes, found, distances = (_among_points if model.topology.kind == "points" else _in_table)(model, sites, count)
    order, counts = np.argsort(nodes, kind="stable"), np.bincount(nodes, minlength=len(sites))
    starts = np.append(0, np.cumsum(counts))
    order = order[np.arange(len(order)) - np.repeat(starts[:-1], counts) < count]
    return NearSites(np.append(0, np.cumsum(np.minimum(counts, count))), found[order], distances[order])


def _along_links(model: Model, sites: Mask, count: int, clock: Clock) -> _Labels:
    arcs, origins = model.arcs, np.flatnonzero(sites).astype(np.int32)
    given = arcs.starts, arcs.heads, arcs.lengths, origins
    settings = count, float(model.limit), model.measure.counts_hops
    return run_kernel(spread_labels, clock, *given, *settings, is_large=len(arcs.heads) * count > _INTERPRETED_STEPS)


def spread_labels(
    starts: Longs, heads: Ints, lengths: Reals, origins: Ints, count: int, limit: float, by_hops: bool
) -> _Labels:
    """Spread outwards from all sites at once. A node takes, and passes on, only the first `count` that arrive.

    By hops, the labels themselves are the queue. Otherwise they wait in a heap until they are the nearest.
    """
    size = len(starts) - 1
    taken, latest = [0] * size, [-1] * size  # how many labels each node has, and its last
    nodes, sites, distances, earlier = [0][:0], [0][:0], [0.0][:0], [0][:0]  # empty, but of a type that numba can see
    waiting = [(0.0, int(site) + 0, int(site) + 0) for site in origins]
    passed_on = 0
    while len(waiting) > 0 or passed_on < len(nodes):
        if passed_on < len(nodes):
            node, site = nodes[passed_on], sites[passed_on]
            for arc in range(starts[node], starts[node + 1]):
                further, head = distances[passed_on] + lengths[arc], heads[arc] + 0
                if further <= limit and taken[head] < count and not _has(site, latest[head], sites, earlier):
                    if by_hops:
                        _take(head, site, further, taken, latest, nodes, sites, distances, earlier)
                    else:
                        heapq.heappush(waiting, (further, head, site))
            passed_on += 1
        else:
            for _ in range(len(waiting) if by_hops else 1):
                distance, node, site = waiting.pop() if by_hops else heapq.heappop(waiting)
                if taken[node] < count and not _has(site, latest[node], sites, earlier):
                    _take(node, site, distance, taken, latest, nodes, sites, distances, earlier)
    return np.array(nodes), np.array(sites), np.array(distances)


def _has(site: int, label: int, sites: list[int], earlier: list[int]) -> bool:
    """Return whether `site` is in a node's chain of labels, which ends with `label`."""
    while label >= 0 and sites[label] != site:
        label = earlier[label]
    return label >= 0


def _take(
    node: int,
    site: int,
    distance: float,
    taken: list[int],
    latest: list[int],
    nodes: list[int],
    sites: list[int],
    distances: list[float],
    earlier: list[int],
) -> None:
    earlier.append(latest[node])
    latest[node] = len(nodes)
    taken[node] += 1
    nodes.append(node)
    sites.append(site)
    distances.append(distance)


def _in_table(model: Model, sites: Mask, count: int) -> _Labels:
    arcs, selves = model.arcs, np.flatnonzero(sites)
    nodes, found = np.append(selves, arcs.tails), np.concatenate([selves, arcs.heads])
    distances = np.append(arcs.own[selves], arcs.lengths)
    usable = np.flatnonzero(sites[found] & (distances <= model.limit))
    usable = usable[np.argsort(distances[usable], kind="stable")]
    return nodes[usable], found[usable], distances[usable]


def _among_points(model: Model, sites: Mask, count: int) -> _Labels:
    from scipy.spatial import KDTree

    points, clients, numbers = model.measure.points, np.flatnonzero(model.clients), np.flatnonzero(sites)
    assert points is not None
    chords, places = KDTree(points[numbers]).query(points[clients], range(1, count + 1))
    distances = model.measure.arc(chords)
    usable = distances <= model.limit
    return np.repeat(clients, usable.sum(axis=1)), numbers[places[usable]], distances[usable]
