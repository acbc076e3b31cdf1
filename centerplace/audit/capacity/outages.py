"""Which centers each client still reaches after failures that cut paths."""

import heapq
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from centerplace.audit.capacity.pairs import TIE, Pairs, runnable
from centerplace.audit.failures import Failure, Numbering
from centerplace.clock import Clock
from centerplace.jit.arrays import Flags, Ints, Longs, Reals
from centerplace.numeric import Integers, Mask
from centerplace.scenario.model import Model

Failed = tuple[int, ...]  # parts, in the order of `Numbering`: centers, nodes, links and groups


class TooMuchWork(Exception):
    """The searches have used up the steps that they were allowed."""


class Network(NamedTuple):
    starts: Longs
    heads: Ints
    links: Longs  # as parts
    lengths: Reals
    own: Reals
    is_center: Flags
    member_starts: Longs  # of each part: itself, and for a group its nodes and links
    members: Longs


@dataclass(frozen=True, eq=False)
class NextFailures:
    """What each further failure changes: `after` has a row for each pair of a part and a client that it may affect."""

    now: Pairs  # a row for each node
    parts: Integers  # in order
    clients: Integers
    after: Pairs


class Outages:
    """Searches from clients to all their centers in reach or, if `nearest_only`, to those that tie for nearest."""

    def __init__(self, model: Model, chosen: Mask, clock: Clock, nearest_only: bool, steps: float = math.inf) -> None:
        arcs, size, kinds = model.arcs, len(chosen), model.scenario.survive
        self.model, self.clock, self.nearest_only, self.steps_left = model, clock, nearest_only, steps
        self._among_points = model.topology.kind == "points"  # where each pair is a link of its own
        links = np.arange(len(arcs.heads)) if self._among_points else arcs.links.astype(np.int64)
        self._first_group = first = 2 * size + (len(links) if self._among_points else arcs.link_count)
        groups = [np.append(size + group.nodes, 2 * size + group.links) for group in model.groups]
        starts = np.append(np.arange(first + 1), first + np.cumsum([len(group) for group in groups])).astype(np.int64)
        members = np.concatenate([np.arange(first), *groups]).astype(np.int64)
        self.network = Network(
            arcs.starts, arcs.heads, 2 * size + links, arcs.lengths, arcs.own, chosen.copy(), starts, members
        )
        counts = [size, size, first - 2 * size, len(groups)]
        can_fail = np.repeat([kind in kinds for kind in ("centers", "nodes", "links", "groups")], counts)
        entries = np.repeat(can_fail, np.diff(starts)).astype(np.int32)
        self._breaks = sparse.csr_array((entries, members, starts), shape=(len(can_fail), first))
        self._steps_so_far = 0

    def after_one_more(
        self, failed: Failed, clients: Integers, spared: Failed = (), among: Integers | None = None
    ) -> NextFailures:
        """Search after `failed`, and again after each further failure, but the `spared`, that lies on a path found.

        If `among` is given, only those parts fail.
        """
        size = len(self.model.clients)
        found, threats = self._search(failed, clients, np.full(len(clients), -1))
        affected = sparse.csr_array(self._breaks @ threats).tocoo()
        kept = (affected.data > 0) & ~np.isin(affected.row, (*failed, *spared))
        if among is not None:
            kept &= np.isin(affected.row, among)
        parts, owners = affected.row[kept].astype(np.int64), clients[affected.col[kept]]
        now = Pairs.of(clients[found.rows], found.centers, found.lengths, size)
        return NextFailures(now, parts, owners, self._search(failed, owners, parts)[0])

    def threats(self, failed: Failed, clients: Integers) -> Integers:
        """Return the parts whose failure would break a path of one of `clients`, after `failed`."""
        return np.flatnonzero((self._breaks @ self._search(failed, clients, np.full(len(clients), -1))[1]).sum(axis=1))

    def failure(self, part: int) -> Failure:
        model, numbering = self.model, Numbering(self.model)
        if part >= self._first_group:
            return Failure("group", (model.groups[part - self._first_group].name,))
        if self._among_points and (arc := part - numbering.first_link) >= 0:
            return Failure("link", tuple(model.names_of(np.array([model.arcs.tails[arc], model.arcs.heads[arc]]))))
        return numbering.failure(part)

    def _search(self, failed: Failed, clients: Integers, extras: Integers) -> tuple[Pairs, sparse.csr_array]:
        model, network, down = self.model, self.network, np.zeros(self._first_group, np.int64)
        for part in failed:
            down[network.members[network.member_starts[part] : network.member_starts[part + 1]]] = 1
        search = runnable(search_from_clients, self._steps_so_far + len(clients) * len(network.heads), self.clock)
        settings = float(model.limit), model.arcs.relays, model.excuses_isolated, self.nearest_only
        sizes, centers, lengths, threats, owners, steps = search(
            network, down, clients.astype(np.int64), extras.astype(np.int64), *settings, float(self.steps_left)
        )
        self.steps_left, self._steps_so_far = self.steps_left - steps, self._steps_so_far + steps
        if self.steps_left < 0:
            raise TooMuchWork
        entries = np.ones(len(threats), np.int32), (threats.astype(np.int64), owners.astype(np.int64))
        pairs = Pairs(np.append(0, np.cumsum(sizes)), centers.astype(np.int64), lengths)
        return pairs, sparse.csr_array(entries, shape=(len(down), len(clients)))


def search_from_clients(
    network: Network,
    down: Longs,
    clients: Longs,
    extras: Longs,
    limit: float,
    relays: bool,
    excuses: bool,
    nearest_only: bool,
    most_steps: float,
) -> tuple[Longs, Longs, Reals, Longs, Longs, int]:
    """Run Dijkstra's search from each client, with the parts `down` failed and its own extra part, unless that is -1.

    Return how many centers each search found, which, and how far; for searches with no extra part, the parts on their
    paths and the search that each belongs to; and the steps taken.
    """
    size, steps = len(network.own), 0
    best, searched_by, listed_by = np.zeros(size), np.full(size, -1), np.full(size, -1)
    before, link_to, sizes = np.zeros(size, np.int64), np.zeros(size, np.int64), np.zeros(len(clients), np.int64)
    centers, lengths, threats, owners = [0][:0], [0.0][:0], [0][:0], [0][:0]
    for query in range(len(clients)):
        if steps > most_steps:
            break
        client, extra, bound = clients[query], extras[query], limit
        _mark(network, down, extra, 1)
        best[client], searched_by[client], listed_by[client] = 0.0, query, query
        waiting = [(0.0, client + 0)]
        if down[size + client] or (excuses and _is_isolated(network, down, client)):
            waiting.pop()
        while len(waiting) > 0 and waiting[0][0] <= bound:
            distance, node = heapq.heappop(waiting)
            if distance > best[node]:
                continue
            length = network.own[node] if node == client else distance
            if network.is_center[node] and not down[node] and length <= limit:
                centers.append(node)
                lengths.append(length)
                sizes[query] += 1
                bound = min(bound, length * TIE) if nearest_only else bound
                if extra < 0:
                    threats.extend([node, size + client])
                    step = node
                    while listed_by[step] != query:
                        threats.extend([size + step, link_to[step]])
                        listed_by[step], step = query, before[step]
                    owners.extend([query] * (len(threats) - len(owners)))
            for arc in range(network.starts[node], network.starts[node + 1] if relays or node == client else 0):
                head, further = network.heads[arc] + 0, distance + network.lengths[arc]
                steps += 1
                is_shorter = further <= bound and (searched_by[head] != query or further < best[head])
                if is_shorter and not down[size + head] and not down[network.links[arc]]:
                    best[head], searched_by[head], before[head] = further, query, node
                    link_to[head] = network.links[arc]
                    heapq.heappush(waiting, (further, head))
        _mark(network, down, extra, -1)
    return sizes, np.array(centers), np.array(lengths), np.array(threats), np.array(owners), steps


def _mark(network: Network, down: Longs, part: int, change: int) -> None:
    if part >= 0:
        for place in range(network.member_starts[part], network.member_starts[part + 1]):
            down[network.members[place]] += change


def _is_isolated(network: Network, down: Longs, node: int) -> bool:
    working = 0
    for arc in range(network.starts[node], network.starts[node + 1]):
        working += not down[len(network.own) + network.heads[arc]] and not down[network.links[arc]]
    return working == 0
