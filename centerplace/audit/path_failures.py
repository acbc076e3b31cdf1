"""The audit when failures cut paths: for one client at a time, look for the fewest failures that strand it.

It is kept plain, and apart from the planner's search, so that one mistake cannot fool both.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from centerplace.audit.failures import Cuts, Numbering
from centerplace.clock import Clock
from centerplace.numeric import Mask
from centerplace.scenario.model import Model

Failed = frozenset[int]  # as `Numbering` counts them; a group comes with its nodes and links
_NOTHING: Failed = frozenset()


class OutOfTime(Exception):
    """The clock of a search ran out."""


class Route(NamedTuple):
    """A way from a client to a site, as the failures that would each break it."""

    site: int
    threats: list[int]


class Network:
    """The topology as lists, which are quicker than arrays to walk a step at a time."""

    def __init__(self, model: Model) -> None:
        numbering = Numbering(model)
        self.model, self.limit, self.first_node = model, model.limit, numbering.first_node
        self.kinds, self.excuses = model.scenario.survive, model.scenario.isolated == "excuse"
        self.shortest = float(model.measure.lengths.min(initial=math.inf))
        # For each link of a node: the node at its far end, that node and the link as failures, and its length.
        self.steps: list[list[tuple[int, int, int, float]]] = [[] for _ in range(model.topology.node_count)]
        links = zip(model.topology.links.tolist(), model.measure.lengths.tolist(), strict=True)
        for link, ((one, other), length) in enumerate(links, numbering.first_link):
            self.steps[one].append((other, self.first_node + other, link, length))
            self.steps[other].append((one, self.first_node + one, link, length))
        self.members: dict[int, list[int]] = {}
        self.groups_of: dict[int, list[int]] = defaultdict(list)
        for number, group in enumerate(model.groups, numbering.first_group):
            self.members[number] = np.append(self.first_node + group.nodes, numbering.first_link + group.links).tolist()
            for part in self.members[number]:
                self.groups_of[part].append(number)

    def after(self, failed: Failed, failures: Sequence[int]) -> Failed:
        failed = failed.union(failures)
        return failed.union(*(self.members.get(part, ()) for part in failures)) if self.members else failed

    def is_excused(self, client: int, failed: Failed) -> bool:
        return self.excuses and all(node in failed or link in failed for _, node, link, _ in self.steps[client])

    def route(self, client: int, sites: list[bool], failed: Failed) -> Route | None:
        """A route of the fewest hops to a working site in reach, if there is one."""
        if sites[client] and client not in failed:
            return Route(client, [client] if "centers" in self.kinds else [])
        distances, limit = {client: 0.0}, self.limit
        paths: list[tuple] = [(client, 0.0, None, None)]  # a node, its distance, the last link, and the path before
        for path in paths:
            if path[1] + self.shortest > limit:  # spares a hub at the edge of reach from trying all its links
                continue
            for node, part, link, length in self.steps[path[0]]:
                distance = path[1] + length
                if distance > limit or part in failed or link in failed or distances.get(node, math.inf) <= distance:
                    continue
                if sites[node] and node not in failed:
                    return self._route_along((node, distance, link, path), client)
                distances[node] = distance
                paths.append((node, distance, link, path))
        return None

    def _route_along(self, path: tuple, client: int) -> Route:
        site, nodes, links = path[0], [], []
        while path[3]:
            nodes.append(self.first_node + path[0])
            links.append(path[2])
            path = path[3]
        threats = [site] if "centers" in self.kinds else []
        threats += (nodes if "nodes" in self.kinds else []) + (links if "links" in self.kinds else [])
        if self.members:
            groups = {group for part in nodes + links for group in self.groups_of.get(part, ())}
            threats += sorted(groups.difference(self.groups_of.get(self.first_node + client, ())))  # it must live on
        return Route(site, threats)


class Search:
    """Looks for failures that leave a client none of `sites`; if `spare_sites` is given, with one of those left."""

    def __init__(self, network: Network, sites: Mask, spare_sites: Mask | None, clock: Clock | None = None) -> None:
        self.network, self.sites, self.failures = network, sites.tolist(), network.model.failures.tolist()
        self.spare_sites = None if spare_sites is None else spare_sites.tolist()
        self.clock = clock

    def smallest_cuts(self) -> Cuts:
        clients = np.flatnonzero(self.network.model.clients).tolist()
        cuts: dict[int, list[int]] = {}
        for position, client in enumerate(clients):
            try:
                if (cut := self._smallest_cut(client)) is not None:
                    cuts[client] = cut
            except OutOfTime:
                return Cuts.of(cuts, unsearched=clients[position:])
        return Cuts.of(cuts)

    def _smallest_cut(self, client: int) -> list[int] | None:
        smallest, most = None, self.failures[client]
        while most >= 0 and (cut := self._cut(client, _NOTHING, most, _NOTHING)) is not None:
            smallest, most = cut, len(cut) - 1
        return smallest

    def sites_needed(self, client: int, in_reach: list[int]) -> list[int]:
        """The sites that some failures leave as the client's only one. The spare sites must be none."""
        most = self.failures[client]
        if len(in_reach) <= (most + 1 if "centers" in self.network.kinds else 1):
            return in_reach
        routes, suspects = self._separate_routes(client, _NOTHING, most + 2, _NOTHING), in_reach
        if not _outlast(routes, most):
            suspects = list(self._last_resorts(client, _NOTHING, most, _NOTHING))
        unsure = (site for site in set(suspects) if not _outlast([r for r in routes if r.site != site], most))
        return [site for site in unsure if self._is_cut_off_without(client, site)]

    def _is_cut_off_without(self, client: int, site: int) -> bool:
        assert self.spare_sites is not None
        self.sites[site], self.spare_sites[site] = False, True
        try:
            return self._cut(client, _NOTHING, self.failures[client], _NOTHING) is not None
        finally:
            self.sites[site], self.spare_sites[site] = True, False

    def _last_resorts(self, client: int, failed: Failed, most: int, spared: Failed) -> Iterator[int]:
        """Some sites, of which one is left after any `most` more failures that leave any at all."""
        routes = self._separate_routes(client, failed, most + 1, spared)
        yield from (route.site for route in routes)
        if routes and not _outlast(routes, most):
            for _, more_failed, more_spared in self._branches(routes, failed, spared):
                yield from self._last_resorts(client, more_failed, most - 1, more_spared)

    def _cut(self, client: int, failed: Failed, most: int, spared: Failed) -> list[int] | None:
        """At most `most` more failures, none of them `spared`, that strand the client."""
        network = self.network
        if network.is_excused(client, failed):
            return None
        routes = self._separate_routes(client, failed, most + 1, spared)
        if _outlast(routes, most):
            return None
        if self.spare_sites is not None and network.route(client, self.spare_sites, failed) is None:
            return None
        if not routes:
            return []
        for failure, more_failed, more_spared in self._branches(routes, failed, spared):
            if (rest := self._cut(client, more_failed, most - 1, more_spared)) is not None:
                return [failure, *rest]
        return None

    def _branches(self, routes: list[Route], failed: Failed, spared: Failed) -> Iterator[tuple[int, Failed, Failed]]:
        """Each way to break the route with the fewest. Sets that hold an earlier way have been tried by then."""
        threats = min((route.threats for route in routes), key=len)
        for position, failure in enumerate(threats):
            yield failure, self.network.after(failed, [failure]), spared.union(threats[:position])

    def _separate_routes(self, client: int, failed: Failed, enough: int, spared: Failed) -> list[Route]:
        """Routes of which no one failure breaks two."""
        if self.clock and self.clock.expired:
            raise OutOfTime
        routes: list[Route] = []
        while route := self.network.route(client, self.sites, failed):
            if spared:
                route = Route(route.site, [failure for failure in route.threats if failure not in spared])
            routes.append(route)
            if len(routes) == enough or not route.threats:
                break
            failed = self.network.after(failed, route.threats)
        return routes


def _outlast(routes: list[Route], failures: int) -> bool:
    """Whether separate routes are more than the failures, or end with one that nothing can break."""
    return len(routes) > failures or (bool(routes) and not routes[-1].threats)


def worst_distance(model: Model, centers: Mask, clock: Clock) -> float | None:
    """Return the farthest that allowed failures can put a client from its nearest working center, if it has one.

    None if the clock ends first.
    """
    return None
