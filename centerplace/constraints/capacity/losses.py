"""The pairs of a client and a site that failed nodes, links and groups take out of reach."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from centerplace.clock import Clock
from centerplace.constraints.capacity.augmenting import Bipartite
from centerplace.constraints.capacity.loss_search import ON_A_DETOUR, Layout, list_losses
from centerplace.jit.arrays import Longs
from centerplace.jit.tiers import runnable
from centerplace.numeric import Integers, Mask
from centerplace.reach.base import zero_one
from centerplace.scenario.model import Model

Parts = tuple[int, ...]  # what has failed: nodes, and after them links and groups

_INTERPRETED_PAIRS = 150  # up to so many, plain Python is done before numba has loaded
_MOST_KEPT = 20_000_000  # lost pairs that are kept from one check to the next
_EDGE = 1 + 1e-12  # a path's length depends, in its last digit, on the end that it is added up from


class OutOfTime(Exception):
    """The clock ended before every failure was tried."""


@dataclass(frozen=True, eq=False)
class Losses:
    """What each further failure would take away: an entry for each pair, and a mark for each client that it is near."""

    parts: Integers  # in order
    clients: Integers
    pairs: Integers

    @cached_property
    def lists(self) -> tuple[Integers, Longs, Longs]:
        """The distinct parts, where the lost pairs of each start, and those pairs."""
        parts, real = np.unique(self.parts[self.pairs != ON_A_DETOUR]), self.pairs >= 0
        return parts, np.append(np.searchsorted(self.parts[real], parts), real.sum()), self.pairs[real].astype(np.int64)


class PathLosses:
    """Finds the losses after any failures, and keeps them, since they do not depend on the placement."""

    def __init__(self, model: Model, graph: Bipartite) -> None:
        arcs, size, kinds = model.arcs, len(model.costs), model.scenario.survive
        self.model, self.graph = model, graph
        self._are_points = model.topology.kind == "points"  # among which every pair is its own link
        links = np.arange(len(arcs.heads)) if self._are_points else arcs.links.astype(np.int64)
        self._first_group = first = size + (len(links) if self._are_points else arcs.link_count)
        groups = [np.append(group.nodes, size + group.links) for group in model.groups]
        sizes = np.append(np.ones(first, int), [len(group) for group in groups]).astype(int)
        members = zero_one(sizes, np.concatenate([np.arange(first), *groups]), first)
        can_fail = np.repeat(["nodes" in kinds, "links" in kinds, True], [size, first - size, len(groups)])
        causes = sparse.csr_array(members.multiply(can_fail[:, None]).T)
        causes.eliminate_zeros()
        lists = (each.astype(np.int64) for each in (members.indptr, members.indices, causes.indptr, causes.indices))
        self.layout = Layout(arcs.starts, arcs.heads, size + links, arcs.lengths, *lists)
        self._known: dict[Parts, Losses] = {}
        self._kept = 0

    def after(self, failed: Parts, before: Losses | None, clock: Clock) -> Losses:
        """Return the further losses after `failed`, given those `before` its last part. Raises `OutOfTime`."""
        if failed in self._known:
            return self._known[failed]
        if before is None:
            columns = self._searched(failed, np.flatnonzero(np.diff(self.graph.starts)), clock)
        else:
            changed = np.unique(before.clients[before.parts == failed[-1]])
            same = ~np.isin(before.clients, changed)
            old = np.array([before.parts[same], before.clients[same], before.pairs[same]])
            columns = np.hstack([old, self._searched(failed, changed, clock)])
        losses = Losses(*columns[:, np.argsort(columns[0], kind="stable")].astype(np.int32))
        self._kept += len(losses.parts)
        if self._kept <= _MOST_KEPT or not failed:
            self._known[failed] = losses
        return losses

    def distance(self, failed: Parts, clients: Integers, sites: Mask) -> float:
        """Return the least distance from any of `clients` to any of `sites` after the failures."""
        arcs, down, size = self.model.arcs, self._down(failed) > 0, len(sites)
        working = np.flatnonzero(~down[arcs.heads] & ~down[self.layout.links])
        if not arcs.relays:
            direct = working[sites[arcs.heads[working]] & np.isin(arcs.tails[working], clients)]
            return float(np.append(arcs.lengths[direct], arcs.own[clients[sites[clients]]]).min(initial=math.inf))
        starts = np.searchsorted(working, arcs.starts).astype(np.int32)
        network = sparse.csr_array((arcs.lengths[working], arcs.heads[working], starts), shape=(size, size))
        return float(csgraph.dijkstra(network, indices=clients, min_only=True)[sites].min(initial=math.inf))

    def name(self, part: int) -> str:
        model, size = self.model, len(self.model.costs)
        if part >= self._first_group:
            return f"group {model.groups[part - self._first_group].name}"
        if part < size:
            return f"node {model.topology.names[part]}"
        link, arcs = part - size, model.arcs
        ends = np.array([arcs.tails[link], arcs.heads[link]]) if self._are_points else model.topology.links[link]
        return f"link {' - '.join(model.names_of(ends))}"

    def _down(self, failed: Parts) -> Longs:
        layout, down = self.layout, np.zeros(self._first_group, np.int64)
        for part in failed:
            down[layout.members[layout.member_starts[part] : layout.member_starts[part + 1]]] += 1
        return down

    def _searched(self, failed: Parts, clients: Integers, clock: Clock) -> Integers:
        model, down, found = self.model, self._down(failed), [np.zeros(0, np.int64)]
        is_large = len(self.graph.sites) * (1 + len(self._known)) > _INTERPRETED_PAIRS
        kernel = runnable(list_losses, clock, is_large=is_large)
        settings = float(model.limit) * _EDGE, model.arcs.relays, model.excuses_isolated
        while len(clients):
            if clock.expired:
                raise OutOfTime
            entries, done = kernel(self.layout, self.graph, down, clients.astype(np.int64), *settings)
            found.append(entries.astype(np.int64))
            clients = clients[done:]
        return np.concatenate(found).reshape(-1, 3).T
