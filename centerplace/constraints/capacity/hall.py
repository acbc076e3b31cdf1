"""Turn an overload into rows that every placement with enough capacity meets."""

import bisect
from dataclasses import dataclass

import numpy as np

from centerplace.constraints.capacity.overloads import Overload, Overloads
from centerplace.numeric import Floats, Integers, Mask

_TRIMMING_ROUNDS = 4


@dataclass(frozen=True, eq=False)
class HallSet:
    """The centers among `sites` must take `load` even when any `failing` of them have failed."""

    sites: Integers
    capacities: Integers  # above 0, and at most the load
    nearby_loads: Floats  # how much of the load is in each site's reach
    load: int
    failing: int
    client: int  # one of those whose load it is

    @classmethod
    def of(cls, check: Overloads, found: Overload) -> "HallSet":
        """A short client's load goes with its last center, so its sites count as centers that fail only as found."""
        graph, capacities, failing = check.graph, check.units.capacities, found.outage.centers_failing
        pairs = check.pairs_of(found.clients)
        pairs = pairs[found.outage.reachable[pairs]]
        owners = graph.clients[pairs]
        is_reached = np.bincount(graph.sites[pairs]) > 0
        sites, places = np.flatnonzero(is_reached), (np.cumsum(is_reached) - 1)[graph.sites[pairs]]
        is_certain, load = np.zeros(len(sites), bool), int(graph.loads[found.clients].sum())
        is_certain[places[np.bincount(owners)[owners] <= failing]] = True
        if is_certain.any():
            has_failed = np.isin(sites, found.centers)
            load -= int(capacities[sites[is_certain & ~has_failed]].sum())
            failing -= int((is_certain & has_failed).sum())
        kept, nearby = ~is_certain & (capacities[sites] > 0), np.bincount(places, graph.loads[owners]).astype(float)
        sites = sites[kept]
        return cls(sites, np.minimum(capacities[sites], load), nearby[kept], load, failing, int(found.clients[0]))

    @property
    def is_uniform(self) -> bool:
        """Whether the capacities are equal, so that the count of centers says it all."""
        return bool((self.capacities == self.capacities[:1]).all())

    def rows(self, chosen: Mask) -> list[tuple[Integers, int]]:
        """Return sets of sites, each with how many must be centers. If `chosen` is too little, it breaks one."""
        if self.load <= 0 or not self._suffice(self.capacities):
            return []
        is_open, order = chosen[self.sites], np.argsort(self.capacities, kind="stable")
        sums = np.cumsum(self.capacities[order][::-1][self.failing :])
        count = self.failing + int(np.searchsorted(sums, self.load)) + 1
        if is_open.sum() < count or self._suffice(self.capacities[is_open]):
            return [(self.sites, count)]
        given, closed = self.capacities[is_open], order[~is_open[order]]

        def suffice_with(smallest: int) -> bool:
            return self._suffice(np.append(given, self.capacities[closed[:smallest]]))

        too_few = bisect.bisect_left(range(len(closed) + 1), True, key=suffice_with) - 1
        return [(np.sort(self.sites[closed[too_few:]]), 1)]  # a cover inequality

    def inequality(self, chosen: Mask) -> tuple[Floats, float]:
        """Return coefficients for `sites` and their least sum, for the failure of the largest centers of `chosen`.

        Where one of those is not a center, another fails in its place, and takes at least the least capacity.
        """
        coefficients, least = self.capacities.astype(float), float(self.capacities.min())
        coefficients[np.lexsort((-self.capacities, ~chosen[self.sites]))[: self.failing]] = least
        scale = float(self.capacities.max())
        return coefficients / scale, (self.load + self.failing * least) / scale

    def best_site(self, chosen: Mask, costs: Floats) -> int | None:
        """Return the site that could take the most of the load for its cost, among those that are not centers."""
        closed = np.flatnonzero(~chosen[self.sites])
        nearby, prices = self.nearby_loads[closed], costs[self.sites[closed]]
        order = np.lexsort((-nearby, prices / np.minimum(nearby, self.capacities[closed])))
        return int(self.sites[closed[order[0]]]) if len(closed) else None

    def _suffice(self, capacities: Integers) -> bool:
        return int(np.sort(capacities)[::-1][self.failing :].sum()) >= self.load


def trimmed(check: Overloads, found: Overload, chosen: Mask) -> Overload:
    """Leave out the clients that add the most sites, for as long as the rest still overload their centers."""
    graph, clients, sites = check.graph, found.clients, check.sites_of(found)
    excess = int(graph.loads[clients].sum() - check.units.capacities[sites[chosen[sites]]].sum())
    for rounds_left in range(_TRIMMING_ROUNDS, 0, -1):
        if excess <= graph.loads[clients].min():
            break
        pairs = check.pairs_of(clients)
        pairs = pairs[found.outage.reachable[pairs]]
        sharers = np.bincount(graph.sites[pairs])[graph.sites[pairs]]
        own_sites = np.bincount(graph.clients[pairs], 1 / sharers**2)[clients]
        clients = clients[np.argsort(-own_sites / graph.loads[clients], kind="stable")]
        count = np.searchsorted(np.cumsum(graph.loads[clients]), -(-excess // rounds_left) + (rounds_left > 1))
        count = min(count, np.searchsorted(np.cumsum(graph.loads[clients]), excess))
        excess, clients = excess - int(graph.loads[clients[:count]].sum()), clients[count:]
    return Overload(found.outage, found.centers, clients)
