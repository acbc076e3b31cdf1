"""Compiled search for failures that leave a client a candidate in reach, but no center.

Such failures must break every route to a center. So take one route, branch on which of its parts fails, and repeat.
A branch ends once it has more routes than failures left, no two of which share a part.

A node's failure breaks all that its center's or a link's to it would. So where nodes can fail, a first, coarse pass
tries those alone. It is conclusive unless some branch took the client's last candidate as well.
"""

from typing import NamedTuple

import numpy as np

from centerplace.constraints.path_failures.network import STEPS, Goal, Labels, Network, part_count
from centerplace.constraints.path_failures.routes import change, explore, is_working
from centerplace.jit.arrays import Bytes, Ints, Longs
from centerplace.jit.compiler import allocation_free


class Tree(NamedTuple):
    """The state of the depth-first search, from which a later call goes on."""

    stack: Ints  # the branches still to try, level after level
    held: Bytes  # 1 for the parts on the stack. They do not fail in deeper levels, so no set is tried twice.
    bases: Longs  # where each level begins on the stack
    taken: Ints  # the part that has failed at each level
    parts: Ints  # those of the latest route
    beside: Ints  # the latest client that each node was seen to be a neighbour of, if isolated clients are excused
    state: Longs


POSITION, CASES, _DEPTH, _TOP, _IS_FINE, _IN_DOUBT = range(6)


def tree_for(network: Network, depth: int) -> Tree:
    parts, size = part_count(network), len(network.own)
    return Tree(
        np.empty(parts, np.int32),
        np.zeros(parts, np.int8),
        np.zeros(depth + 1, np.int64),
        np.zeros(depth, np.int32),
        np.empty(2 * size + len(network.members) + 1, np.int32),
        np.full(size, -1, np.int32),
        np.zeros(6, np.int64),
    )


@allocation_free
def find_cases(
    network: Network,
    labels: Labels,
    tree: Tree,
    centers: Goal,
    spares: Goal,
    clients: Ints,
    failures: Longs,
    failing: Ints,
    failed: Ints,
    steps: int,
) -> None:
    """Search the clients in turn, for failures that leave one of `spares` in reach and none of `centers`.

    Each client that has some goes into `failing`, and those parts into its row of `failed`. Stop when these are full.
    """
    state, width = tree.state, len(tree.taken)
    depth, top = state[_DEPTH], state[_TOP]
    labels.counts[STEPS] = 0
    while state[POSITION] < len(clients) and state[CASES] < len(failing) and labels.counts[STEPS] < steps:
        client, is_coarse = clients[state[POSITION]], network.nodes_fail and state[_IS_FINE] == 0
        left = failures[client] - depth
        routes, base, top = _branch(network, labels, tree, centers, client, left, depth, top, is_coarse)
        tree.bases[depth] = base
        if routes <= left and explore(network, labels, spares, client, 1) == 0:
            top, state[_IN_DOUBT] = _release(tree, base, top), 1 if is_coarse else 0
        elif routes == 0:
            for level in range(depth):
                failed[state[CASES] * width + level], tree.bases[level + 1] = tree.taken[level], 0
            failing[state[CASES]] = client
            state[CASES] += 1
            top, state[_IN_DOUBT] = _release(tree, 0, top), 0
        while depth > 0 and top == tree.bases[depth]:
            depth -= 1
            change(network, labels, tree.taken[depth], -1)
        if top > 0:
            top = _release(tree, top - 1, top)
            tree.taken[depth] = tree.stack[top]
            change(network, labels, tree.taken[depth], 1)
            depth += 1
        else:
            state[POSITION] += 1 - state[_IN_DOUBT]
            state[_IS_FINE], state[_IN_DOUBT] = state[_IN_DOUBT], 0
    state[_DEPTH], state[_TOP] = depth, top


def _branch(
    network: Network,
    labels: Labels,
    tree: Tree,
    goal: Goal,
    client: int,
    left: int,
    depth: int,
    base: int,
    coarse: bool,
) -> tuple[int, int, int]:
    """Count disjoint routes, up to `left` + 1. If there are fewer, stack the parts of the one that has the fewest.

    Return the count, and where this level begins and ends on the stack.
    """
    is_excused, start = _hold_harmless(network, labels, tree, client, base)
    routes, top, first, last, count = left + 1 if is_excused else 0, start, start, start, -1
    while routes <= left and explore(network, labels, goal, client, 1) > 0:
        routes, count, begin = routes + 1, _list_parts(network, labels, tree, client, coarse), top
        for place in range(count if routes <= left else 0):
            top = _hold(tree, tree.parts[place], top)
        if top == begin:  # it is the last that is needed, or nothing can break it
            routes = left + 1
        elif routes == 1 or top - begin < last - first:
            first, last = begin, top
        for place in range(begin, top):
            change(network, labels, tree.stack[place], 1)
    for place in range(start, top):
        change(network, labels, tree.stack[place], -1)
    top = _release(tree, base, top)
    if left == 0 and depth > 0 and count >= 0:
        base = top = _keep_on_route(tree, tree.bases[depth - 1], base, count)
    for place in range(first, last if routes <= left else first):
        top = _hold(tree, tree.stack[place], top)
    return routes, base, top


def _hold_harmless(network: Network, labels: Labels, tree: Tree, client: int, top: int) -> tuple[bool, int]:
    """Hold the parts whose failure would end the promise to the client. Return also whether it has ended already."""
    size, arcs, neighbours, last = len(network.own), 0, 0, 0
    if network.excuses_isolated:
        for arc in range(network.starts[client], network.starts[client + 1]):
            tree.beside[network.heads[arc]] = client
            if is_working(network, labels, arc):
                neighbours += 1 if arcs == 0 or network.heads[arc] != network.heads[last] else 0
                arcs, last = arcs + 1, arc
    only_neighbour = size + network.heads[last] if neighbours == 1 else -1
    only_link = network.links[last] + 0 if arcs == 1 else -1
    for part in (size + client, only_neighbour, only_link):
        if part >= 0:
            top = _hold(tree, part, top)
            for place in range(network.group_starts[part], network.group_starts[part + 1]):
                top = _hold(tree, network.groups[place], top)
    return network.excuses_isolated and arcs == 0, top


def _list_parts(network: Network, labels: Labels, tree: Tree, client: int, coarse: bool) -> int:
    """List the parts that can break the route just found, from its far end, and return their number.

    A neighbour's failure may excuse the client where its link's would not, so it stands in for nothing.
    """
    node, count = labels.found[0], 0
    if network.centers_fail and (not coarse or node == client or tree.beside[node] == client):
        tree.parts[0], count = node, 1
    while node != client:
        link_fails = network.links_fail and (not coarse or tree.beside[node] == client)
        link = network.links[labels.arrivals[node]] + 0
        for part, fails in ((link, link_fails), (len(network.own) + node, network.nodes_fail)):
            if fails:
                tree.parts[count] = part
                count += 1
            for place in range(network.group_starts[part], network.group_starts[part + 1]):
                tree.parts[count] = network.groups[place]
                count += 1
        node = labels.parents[node]
    return count


def _keep_on_route(tree: Tree, first: int, last: int, count: int) -> int:
    """Of the stack's choices for a last failure, drop those that the latest route avoids. Return the new top."""
    for place in range(count):
        if tree.held[tree.parts[place]]:
            tree.held[tree.parts[place]] = 2
    top = first
    for place in range(first, last):
        part = tree.stack[place]
        tree.held[part] -= 1
        if tree.held[part]:
            tree.stack[top] = part
            top += 1
    for place in range(count):
        tree.held[tree.parts[place]] = min(tree.held[tree.parts[place]], 1)
    return top


def _hold(tree: Tree, part: int, top: int) -> int:
    if tree.held[part]:
        return top
    tree.stack[top], tree.held[part] = part, 1
    return top + 1


def _release(tree: Tree, first: int, top: int) -> int:
    for place in range(first, top):
        tree.held[tree.stack[place]] = 0
    return first
