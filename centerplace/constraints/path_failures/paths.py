"""Many bounded shortest-path searches at once, in whole-array steps, touching only what each one reaches."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from centerplace.numeric import Floats, Integers, Mask
from centerplace.scenario.model import Model

# Given searches, and an arc for each, says which of those arcs are down.
Blocked = Callable[[Integers, Integers], Mask]

# Some nodes, and how many of them each search wants to reach. A search may end once it has met all of its quotas.
Quota = tuple[Mask, Integers]

_BATCH_ENTRIES = 100_000  # small enough to stay in the cache, and to notice an interrupt soon
_WIDEST_STEP = 2_000_000
_FIRST_BATCH = 256


@dataclass(frozen=True, eq=False)
class Arcs:
    """Every link in both directions, sorted by the node that it leaves."""

    starts: Integers
    tails: Integers
    heads: Integers
    links: Integers
    lengths: Floats
    limit: float

    @classmethod
    def of(cls, model: Model) -> "Arcs":
        ends = model.topology.links.astype(np.int64)
        order = np.argsort(ends.ravel(), kind="stable")
        tails, heads, links = ends.ravel()[order], ends[:, ::-1].ravel()[order], order // 2
        starts = np.searchsorted(tails, np.arange(model.topology.node_count + 1))
        return cls(starts, tails, heads, links, model.measure.lengths[links], model.limit)

    @property
    def node_count(self) -> int:
        return len(self.starts) - 1

    @cached_property
    def shortest(self) -> float:
        return float(self.lengths.min(initial=np.inf))

    def leaving(self, nodes: Integers) -> tuple[Integers, Integers]:
        """All arcs out of `nodes`: for each, its node's position in `nodes`, and its number."""
        return spans(self.starts[nodes], self.starts[nodes + 1])


@dataclass(frozen=True, eq=False)
class Trees:
    """The shortest-path trees of a batch of searches: an entry for each search and node in its reach, in that order."""

    batch: slice  # of the origins; searches are numbered from its start
    searches: Integers
    nodes: Integers
    distances: Floats
    arrivals: Integers  # the last arc of the path, and -1 at the origin

    @property
    def count(self) -> int:
        return self.batch.stop - self.batch.start

    def tally(self, entries: Mask | Integers) -> Integers:
        """How many of `entries` each search has."""
        return np.bincount(self.searches[entries], minlength=self.count)

    def parents(self, arcs: Arcs) -> Integers:
        """The entry one step nearer to the origin. An origin is its own parent."""
        before = self.nodes.copy()
        before[self.arrivals >= 0] = arcs.tails[self.arrivals[self.arrivals >= 0]]
        offsets = self.searches * arcs.node_count
        return np.searchsorted(offsets + self.nodes, offsets + before)


def spans(starts: Integers, ends: Integers) -> tuple[Integers, Integers]:
    """All numbers of the ranges from `starts` to `ends`, each with the position of its range."""
    sizes = ends - starts
    owners = np.repeat(np.arange(len(sizes)), sizes)
    return owners, np.arange(len(owners)) + (starts - np.cumsum(sizes) + sizes)[owners]


def firsts(keys: Integers) -> Mask:
    """Where each run of equal keys begins."""
    begins = np.ones(len(keys), bool)
    np.not_equal(keys[1:], keys[:-1], out=begins[1:])
    return begins


def explore(
    arcs: Arcs, origins: Integers, blocked: Blocked | None = None, quotas: Sequence[Quota] = ()
) -> Iterator[Trees]:
    """Search from every origin, in batches of a size that keeps memory small.

    A search that ends on its quotas has only part of its tree, with paths that are in reach but may not be shortest.
    """
    start, size = 0, _FIRST_BATCH
    while start < len(origins):
        batch = slice(start, min(start + size, len(origins)))
        trees = _grow(arcs, origins, batch, blocked, quotas)
        if trees is None:
            size = max(1, (batch.stop - start) // 8)
        else:
            yield trees
            start, size = batch.stop, max(1, min(16 * size, trees.count * _BATCH_ENTRIES // len(trees.nodes)))


def _grow(
    arcs: Arcs, origins: Integers, batch: slice, blocked: Blocked | None, quotas: Sequence[Quota]
) -> Trees | None:
    """Bellman-Ford from the entries that last improved. None if the batch turns out too large."""
    size, count = arcs.node_count, batch.stop - batch.start
    known = frontier = _Labels(np.arange(count) * size + origins[batch], np.zeros(count), np.full(count, -1))
    new, missing = np.ones(count, bool), np.array([wanted[batch] for _, wanted in quotas])
    while True:
        searches, nodes = np.divmod(frontier.keys, size)
        going_on = frontier.distances + arcs.shortest <= arcs.limit
        if quotas:
            missing = missing - [np.bincount(searches[new & marked[nodes]], minlength=count) for marked, _ in quotas]
            going_on &= (missing > 0).any(axis=0)[searches]
        searches, nodes, distances = searches[going_on], nodes[going_on], frontier.distances[going_on]
        if count > 1 and len(known.keys) + (arcs.starts[nodes + 1] - arcs.starts[nodes]).sum() > _WIDEST_STEP:
            return None
        owners, taken = arcs.leaving(nodes)
        searches, distances = searches[owners], distances[owners] + arcs.lengths[taken]
        usable = distances <= arcs.limit
        if blocked:
            usable &= ~blocked(searches + batch.start, taken)
        if not usable.any():
            return Trees(batch, *np.divmod(known.keys, size), known.distances, known.arrivals)
        offers = _Labels(searches * size + arcs.heads[taken], distances, taken)[usable]
        known, frontier, new = known.improved_by(offers.nearest())


@dataclass(frozen=True)
class _Labels:
    keys: Integers  # the search and the node, as one number
    distances: Floats
    arrivals: Integers

    def __getitem__(self, picked: Mask | Integers) -> "_Labels":
        return _Labels(self.keys[picked], self.distances[picked], self.arrivals[picked])

    def nearest(self) -> "_Labels":
        """The best label for each key, in the order of the keys."""
        order = np.argsort(self.keys, kind="stable")
        begins, distances = firsts(self.keys[order]), self.distances[order]
        least = np.minimum.reduceat(distances, np.flatnonzero(begins))
        order = order[distances == least[np.cumsum(begins) - 1]]
        return self[order[firsts(self.keys[order])]]

    def improved_by(self, offers: "_Labels") -> tuple["_Labels", "_Labels", Mask]:
        """These labels with the better offers merged in, those offers, and which of them have a new key."""
        places = np.searchsorted(self.keys, offers.keys)
        rivals = np.minimum(places, len(self.keys) - 1)
        new = self.keys[rivals] != offers.keys
        better = new | (offers.distances < self.distances[rivals])
        places = places + np.cumsum(new) - new
        old = np.ones(len(self.keys) + np.count_nonzero(new), bool)
        old[places[new]] = False
        offers, places = offers[better], places[better]

        def merged(mine: np.ndarray, offered: np.ndarray) -> np.ndarray:
            both = np.empty(len(old), mine.dtype)
            both[old] = mine
            both[places] = offered
            return both

        keys, distances = merged(self.keys, offers.keys), merged(self.distances, offers.distances)
        return _Labels(keys, distances, merged(self.arrivals, offers.arrivals)), offers, new[better]
