"""A kernel that fails each part near a client in turn, and lists the sites that this takes out of its reach."""

from typing import NamedTuple

import numpy as np

from centerplace.constraints.capacity.augmenting import Bipartite
from centerplace.jit.arrays import Flags, Ints, Longs, Reals

_BATCH_STEPS = 20_000_000  # between looks at the clock
ON_A_PATH, ON_A_DETOUR = -1, -2  # marks: the part is on a client's shortest path, or could be after other failures


class Layout(NamedTuple):
    starts: Longs
    heads: Ints
    links: Longs  # as parts
    lengths: Reals
    member_starts: Longs  # the nodes and links that each part takes down
    members: Longs
    cause_starts: Longs  # the parts that can fail and take down each node and link
    causes: Longs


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
        detours = _links_in_reach(layout, limit, ball, nodes[: len(nodes) if relays else 0])
        for element in elements:
            for part in layout.causes[layout.cause_starts[element] : layout.cause_starts[element + 1]]:
                if tried_for[part] != client:
                    tried_for[part] = client
                    members = layout.members[layout.member_starts[part] : layout.member_starts[part + 1]]
                    down[members] += 1
                    steps += _grow(layout, down, client, limit, relays, excuses, ball, nodes)
                    down[members] -= 1
                    entries.extend([part, client, ON_A_PATH])
                    for pair in in_reach:
                        if ball.distances[graph.sites[pair]] == np.inf:
                            entries.extend([part, client, pair])
        for link in detours:
            for part in layout.causes[layout.cause_starts[link] : layout.cause_starts[link + 1]]:
                if tried_for[part] != client:
                    tried_for[part] = client
                    entries.extend([part, client, ON_A_DETOUR])
    return np.array(entries), len(clients)


def _links_in_reach(layout: Layout, limit: float, ball: _Ball, nodes: list[int]) -> list[int]:
    links = [0][:0]
    for node in nodes:
        for arc in range(layout.starts[node], layout.starts[node + 1]):
            if ball.distances[node] + layout.lengths[arc] <= limit:
                links.append(layout.links[arc])
    return links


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
