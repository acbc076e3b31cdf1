"""The pairs of a client and a site that failed nodes, links and groups take out of reach."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from centerplace.clock import Clock
from centerplace.constraints.capacity.augmenting import Bipartite
from centerplace.jit.arrays import Flags, Ints, Longs, Reals
from centerplace.jit.compiler import compiled, is_loaded
from centerplace.numeric import Integers, Mask
from centerplace.reach.base import zero_one
from centerplace.scenario.model import Model

Parts = tuple[int, ...]  # what has failed: nodes, and after them links and groups

_INTERPRETED_PAIRS = 150  # up to so many, plain Python is done before numba has loaded
_BATCH_STEPS = 20_000_000  # between looks at the clock
_MOST_KEPT = 20_000_000  # lost pairs that are kept from one check to the next
_EDGE = 1 + 1e-12  # a path's length depends, in its last digit, on the end that it is added up from


class OutOfTime(Exception):
    """The clock ended before every failure was tried."""


class Layout(NamedTuple):
    starts: Longs
    heads: Ints
    links: Longs  # as parts
    lengths: Reals
    member_starts: Longs  # the nodes and links that each part takes down
    members: Longs
    cause_starts: Longs  # the parts that can fail and take down each node and link
    causes: Longs


@dataclass(frozen=True, eq=False)
class Losses:
    """What each further failure would take away: an entry for each pair, or -1 if it only changes a client's paths."""

    parts: Integers  # in order
    clients: Integers
    pairs: Integers

    @cached_property
    def lists(self) -> tuple[Integers, Longs, Longs]:
        """The distinct parts, where the lost pairs of each start, and those pairs."""
        parts, real = np.unique(self.parts), self.pairs >= 0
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
        is_small = len(self.graph.sites) * (1 + len(self._known)) <= _INTERPRETED_PAIRS and not is_loaded(list_losses)
        kernel = list_losses if is_small else compiled(list_losses, clock)
        settings = float(model.limit) * _EDGE, model.arcs.relays, model.excuses_isolated
        while len(clients):
            if clock.expired:
                raise OutOfTime
            entries, done = kernel(self.layout, self.graph, down, clients.astype(np.int64), *settings)
            found.append(entries.astype(np.int64))
            clients = clients[done:]
        return np.concatenate(found).reshape(-1, 3).T


class _Ball(NamedTuple):
    distances: Reals  # infinite for all nodes but those of the last search
    arrivals: Longs  # the link by which each was reached
    is_queued: Flags


def list_losses(
    layout: Layout, graph: Bipartite, down: Longs, clients: Longs, limit: float, relays: bool, excuses: bool
) -> tuple[Longs, int]:
    """For each client, fail each part of its tree of shortest paths in turn, and list the part, client and lost pairs.

    Return those triples in one flat array, and how many clients were done before it was time to look at the clock.
    """
    size, entries, steps = len(graph.loads), [0][:0], 0
    ball = _Ball(np.full(size, np.inf), np.zeros(size, np.int64), np.zeros(size, np.bool_))
    tried_for, nodes = np.full(len(layout.member_starts), -1), [0][:0]
    for done, client in enumerate(clients):
        if steps > _BATCH_STEPS:
            return np.array(entries), done
        _grow(layout, down, client, limit, relays, excuses, ball, nodes)
        pairs = range(graph.starts[client], graph.starts[client + 1])
        in_reach = [pair for pair in pairs if ball.distances[graph.sites[pair]] <= limit]
        elements = nodes + [ball.arrivals[node] for node in nodes[1:]]
        if excuses and len(nodes) > 0:  # links beyond the radius can still keep it from being excused
            for arc in range(layout.starts[client], layout.starts[client + 1]):
                elements.extend([layout.heads[arc] + 0, layout.links[arc]])
        for element in elements:
            for part in layout.causes[layout.cause_starts[element] : layout.cause_starts[element + 1]]:
                if tried_for[part] != client:
                    tried_for[part] = client
                    members = layout.members[layout.member_starts[part] : layout.member_starts[part + 1]]
                    down[members] += 1
                    steps += _grow(layout, down, client, limit, relays, excuses, ball, nodes)
                    down[members] -= 1
                    entries.extend([part, client, -1])
                    for pair in in_reach:
                        if ball.distances[graph.sites[pair]] == np.inf:
                            entries.extend([part, client, pair])
    return np.array(entries), len(clients)


def _grow(
    layout: Layout, down: Longs, client: int, limit: float, relays: bool, excuses: bool, ball: _Ball, nodes: list[int]
) -> int:
    """Make `nodes` those within the limit of a client that is still promised a center. Return the steps taken."""
    while len(nodes) > 0:
        ball.distances[nodes.pop()] = np.inf
    has_link = False
    for arc in range(layout.starts[client], layout.starts[client + 1]):
        has_link |= down[layout.heads[arc]] + down[layout.links[arc]] == 0
    if down[client] or (excuses and not has_link):
        return 1
    ball.distances[client], queue, steps = 0.0, [client], 0
    nodes.append(client)
    for node in queue:  # Moore's label-correcting search
        ball.is_queued[node] = False
        steps += layout.starts[node + 1] - layout.starts[node]
        for arc in range(layout.starts[node], layout.starts[node + 1]):
            head, distance = layout.heads[arc] + 0, ball.distances[node] + layout.lengths[arc]
            if distance <= limit and distance < ball.distances[head] and down[head] + down[layout.links[arc]] == 0:
                if ball.distances[head] == np.inf:
                    nodes.append(head)
                ball.distances[head], ball.arrivals[head] = distance, layout.links[arc]
                if relays and not ball.is_queued[head]:
                    ball.is_queued[head] = True
                    queue.append(head)
    return steps
