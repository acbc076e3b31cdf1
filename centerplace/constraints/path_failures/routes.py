"""Compiled A* search from a client, in a network of which some parts have failed."""

import numpy as np

from centerplace.constraints.path_failures.network import STEPS, TOUCHED, Goal, Labels, Network
from centerplace.jit.arrays import Ints, Longs, Reals
from centerplace.jit.compiler import allocation_free

BOUND_SLACK = 1 + 1e-9  # bounds are summed from the far end, so their round-off differs from a path's
_TIE_BREAK = 1 + 1e-6  # of two equally good nodes, the one nearer to a site goes first
_STEPS_PER_SEARCH = 10


@allocation_free
def list_reach(
    network: Network,
    labels: Labels,
    goal: Goal,
    clients: Ints,
    failed: Ints,
    most: int,
    sizes: Longs,
    sites: Ints,
    distances: Reals,
    steps: int,
) -> int:
    """List the sites that each client can reach after its row of `failed` parts, which is padded with -1.

    The lists go one after the other into `sites` and `distances`. Their lengths go into `sizes`, which has -1 where
    there are more than `most`, and 0 for a client that is excused. Return how many clients were done.
    """
    width, filled = len(failed) // len(clients), 0
    labels.counts[STEPS] = 0
    for case in range(len(clients)):
        if filled + most > len(sites) or labels.counts[STEPS] > steps:
            return case
        client = clients[case]
        for place in range(case * width, (case + 1) * width):
            change(network, labels, failed[place], 1)
        is_linked = not network.excuses_isolated
        for arc in range(network.starts[client], network.starts[client + 1]):
            is_linked = is_linked or is_working(network, labels, arc)
        count = explore(network, labels, goal, client, most + 1) if is_linked else 0
        sizes[case] = count if count <= most else -1
        for place in range(sizes[case]):
            site = labels.found[place]
            sites[filled], distances[filled] = site, network.own[site] if site == client else labels.distances[site]
            filled += 1
        for place in range(case * width, (case + 1) * width):
            change(network, labels, failed[place], -1)
    return len(clients)


def change(network: Network, labels: Labels, part: int, step: int) -> None:
    """Fail a part if `step` is 1, or undo that if it is -1. A group takes its members with it."""
    group = part - (len(network.group_starts) - 1)
    if group >= 0:
        for place in range(network.member_starts[group], network.member_starts[group + 1]):
            labels.down[network.members[place]] += step
    elif part >= 0:
        labels.down[part] += step


def is_working(network: Network, labels: Labels, arc: int) -> bool:
    return labels.down[network.links[arc]] == 0 and labels.down[len(network.own) + network.heads[arc]] == 0


def explore(network: Network, labels: Labels, goal: Goal, client: int, most: int) -> int:
    """Find up to `most` working sites within the goal's limit, and return how many there are in `labels.found`.

    A site counts as soon as any path to it is short enough. Distances are the shortest only if fewer are found.
    """
    distances = labels.distances
    for place in range(labels.counts[TOUCHED]):
        distances[labels.touched[place]], labels.places[labels.touched[place]] = np.inf, -1
    distances[client], labels.touched[0], labels.heap[0], labels.found[0] = 0.0, client, client, client
    found = 1 if goal.sites[client] and labels.down[client] == 0 and network.own[client] <= goal.limit else 0
    touched, queued, steps = 1, 1, _STEPS_PER_SEARCH
    while queued > 0 and found < most:
        node = _pop(labels, queued)
        queued -= 1
        for arc in range(network.starts[node], network.starts[node + 1]):
            head, further = network.heads[arc], distances[node] + network.lengths[arc]
            bound = goal.bounds[head]
            steps += 1
            if further + bound > goal.limit * BOUND_SLACK or further > goal.limit or further >= distances[head]:
                continue
            if bound == np.inf or not is_working(network, labels, arc):
                continue
            if distances[head] == np.inf:
                labels.touched[touched] = head
                touched += 1
                if goal.sites[head] and labels.down[head] == 0:
                    labels.found[found] = head
                    found += 1
            distances[head], labels.parents[head], labels.arrivals[head] = further, node, arc
            if found == most:
                break
            if network.shortest_onward < np.inf and further + network.shortest_onward <= goal.limit:
                queued = _push(labels, queued, head, further + bound * _TIE_BREAK)
    labels.counts[TOUCHED] = touched
    labels.counts[STEPS] += steps + touched
    return found


def _push(labels: Labels, queued: int, node: int, key: float) -> int:
    """Put a node in the binary heap, or lower its key, and return the heap's size."""
    place = labels.places[node] + 0
    if place < 0:
        place, queued = queued, queued + 1
    while place > 0 and labels.keys[(place - 1) >> 1] > key:
        _put(labels, place, labels.heap[(place - 1) >> 1], labels.keys[(place - 1) >> 1])
        place = (place - 1) >> 1
    _put(labels, place, node, key)
    return queued


def _pop(labels: Labels, queued: int) -> int:
    first, last, place = labels.heap[0], queued - 1, 0
    node, key = labels.heap[last], labels.keys[last]
    while 2 * place + 1 < last:
        child = 2 * place + 1
        if child + 1 < last and labels.keys[child + 1] < labels.keys[child]:
            child += 1
        if labels.keys[child] >= key:
            break
        _put(labels, place, labels.heap[child], labels.keys[child])
        place = child
    _put(labels, place, node, key)
    labels.places[first] = -1
    return first


def _put(labels: Labels, place: int, node: int, key: float) -> None:
    labels.heap[place], labels.keys[place], labels.places[node] = node, key, place
