"""Each client's nearest sites, as many as matter. A table of all pairs would not fit for large networks."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from centerplace.clock import Clock
from centerplace.numeric import Floats, Integers, Mask
from centerplace.reach.registry import reach_of
from centerplace.scenario.model import Model

_GROWTH = 3  # of a list that proves too short
_BATCH_ENTRIES = 2_000_000  # fetched at once
_UNREACHABLE = 1e3  # what it counts to reach no center, in distances of the farthest client that reaches one


@dataclass(frozen=True, eq=False)
class Lists:
    """Client i has the sites `sites[starts[i]:starts[i + 1]]`, nearest first, and all nearer than its `caps[i]`.

    A client with no center in its list is counted at its cap. That is never more than its true distance, so a bound
    on this total holds for the true one. Sites are numbered as `Model.open_sites`.
    """

    starts: Integers
    sites: Integers
    distances: Floats
    caps: Floats
    weights: Floats
    site_count: int

    @cached_property
    def owners(self) -> Integers:
        """The client of each entry."""
        return np.repeat(np.arange(len(self.caps), dtype=np.int32), np.diff(self.starts))

    def nearest(self, chosen: Mask, rank: int = 0) -> Floats:
        """Return each client's distance to its chosen site of this rank, or its cap."""
        entries = np.flatnonzero(chosen[self.sites])
        places = np.searchsorted(entries, self.starts)
        has_one = places[:-1] + rank < places[1:]
        distances = self.caps.copy()
        distances[has_one] = self.distances[entries[places[:-1][has_one] + rank]]
        return distances

    def total(self, chosen: Mask) -> float:
        return float(self.weights @ self.nearest(chosen))

    def narrowed(self, sites: Mask, caps: Floats) -> "Lists":
        """Return the lists with only these sites, and with caps that may be lower."""
        kept = np.flatnonzero(sites[self.sites] & (self.distances < caps[self.owners]))
        starts = np.searchsorted(kept, self.starts)
        return Lists(starts, self.sites[kept], self.distances[kept], caps, self.weights, self.site_count)

    def savings(self, clients: Integers, levels: Floats) -> sparse.csr_array:
        """Return a row for each of `clients`, which may repeat, with how much nearer than its level each site is."""
        sizes = np.diff(self.starts)[clients]
        rows = np.repeat(np.arange(len(clients)), sizes)
        entries = np.arange(len(rows)) + (self.starts[clients] - np.cumsum(sizes) + sizes)[rows]
        savings = levels[rows] - self.distances[entries]
        kept = savings > 0
        return sparse.csr_array(
            (savings[kept], (rows[kept], self.sites[entries[kept]])), (len(clients), self.site_count)
        )


class GrowingLists:
    """Fetches `Lists` from the model's reach, and lengthens those that turn out too short."""

    def __init__(self, model: Model, start: Mask, length: int, clock: Clock) -> None:
        self._model, self._reach, self._clock = model, reach_of(model.at_radius()), clock
        weighted = np.flatnonzero(model.weights > 0)
        self.clients = weighted[self._to_nearest(weighted, model.candidates) < math.inf]
        self.total_weight = float(model.weights[self.clients].sum())
        at_start = self._to_nearest(self.clients, start)
        farthest = float(at_start[np.isfinite(at_start)].max(initial=0))
        self.unreachable = _UNREACHABLE * (farthest or 1.0) * len(self.clients)
        self._limits = np.minimum(self._to_nearest(self.clients, model.existing), self.unreachable)
        self._lengths = np.zeros(len(self.clients), int)
        self._is_whole = np.zeros(len(self.clients), bool)  # whether the cap is the true distance without a center
        empty, starts = np.zeros(0, np.int32), np.zeros(len(self.clients) + 1, int)
        caps, weights = np.zeros(len(self.clients)), model.weights[self.clients]
        self.lists = Lists(starts, empty, np.zeros(0), caps, weights, len(model.open_sites))
        self._fetch(np.arange(len(self.clients)), length)

    def true_distances(self, chosen: Mask) -> Floats:
        """Return each client's distance to the nearest of `chosen`, a mask of the open sites, or to an existing one."""
        distances = self.lists.nearest(chosen)
        unsure = np.flatnonzero((distances >= self.lists.caps) & ~self._is_whole)
        centers = self._model.with_existing(self._model.open_sites[chosen])
        distances[unsure] = np.minimum(self._to_nearest(self.clients[unsure], centers), self.unreachable)
        return distances

    def lengthen(self, too_short: Mask) -> bool:
        """Fetch more sites for these clients, and return whether any had more."""
        clients = np.flatnonzero(too_short & ~self._is_whole)
        lengths = self._lengths[clients]
        for length in np.unique(lengths)[::-1].tolist():
            self._fetch(clients[lengths == length], _GROWTH * length)
        return bool(len(clients))

    def _to_nearest(self, clients: Integers, sites: Mask) -> Floats:
        return self._reach.nearest(clients, sites, 1, math.inf, self._clock).distances[:, 0]

    def _fetch(self, clients: Integers, length: int) -> None:
        model, old = self._model, self.lists
        length, caps = min(length, old.site_count), old.caps.copy()
        is_open, columns = model.candidates & ~model.existing, np.cumsum(model.candidates & ~model.existing) - 1
        kept = ~np.isin(np.arange(len(caps)), clients)[old.owners]
        parts = [(old.owners[kept], old.sites[kept], old.distances[kept])]
        for batch in np.array_split(clients, 1 + len(clients) * length // _BATCH_ENTRIES):
            near = self._reach.nearest(self.clients[batch], is_open, length + 1, math.inf, self._clock)
            caps[batch] = np.minimum(near.distances[:, -1], self._limits[batch])
            inside = near.distances < caps[batch, None]
            owners = np.repeat(batch.astype(np.int32), inside.sum(axis=1))
            parts.append((owners, columns[near.sites[inside]].astype(np.int32), near.distances[inside]))
        self._lengths[clients], self._is_whole[clients] = length, caps[clients] >= self._limits[clients]
        owners, sites, distances = map(np.concatenate, zip(*parts, strict=True))
        order = np.argsort(owners, kind="stable") if kept.any() else slice(None)
        starts = np.append(0, np.cumsum(np.bincount(owners, minlength=len(caps))))
        self.lists = Lists(starts, sites[order], distances[order], caps, old.weights, old.site_count)
