"""Compiled shortest-path searches: Dijkstra's algorithm, or breadth first where all links are equally long."""

from typing import NamedTuple

import numpy as np

from centerplace.jit.arrays import Flags, Ints, Longs, Reals
from centerplace.jit.compiler import allocation_free


class Graph(NamedTuple):
    starts: Longs  # the arcs out of node v are starts[v] to starts[v + 1]
    heads: Ints
    lengths: Reals
    is_uniform: bool  # whether all arcs are equally long, so that a plain queue is in order of distance


class Workspace(NamedTuple):
    """Scratch arrays that one search leaves as it found them."""

    distances: Reals  # of each node; infinity between searches
    touched: Ints  # the nodes whose distance is set
    keys: Reals  # the queue, with room for an entry for each arc
    nodes: Ints


def workspace_for(graph: Graph) -> Workspace:
    size, room = len(graph.starts) - 1, len(graph.heads) + 1
    return Workspace(np.full(size, np.inf), np.empty(size, np.int32), np.empty(room), np.empty(room, np.int32))


@allocation_free
def list_sites(
    graph: Graph,
    space: Workspace,
    origins: Ints,
    is_site: Flags,
    radius: float,
    most: int,
    sizes: Longs,
    sites: Ints,
    distances: Reals,
) -> int:
    """From each origin in turn, list up to `most` sites within `radius`, nearest first.

    The lists go one after the other into `sites` and `distances`, and their lengths into `sizes`. Return how many
    origins were searched before the next list might not have fitted.
    """
    filled = 0
    for number in range(len(origins)):
        if filled + most > len(sites):
            return number
        first, last, touched = _begin(space, origins[number])
        found = 0
        while first < last and found < most:
            node, distance = space.nodes[first], space.keys[first]
            first, last = _pop(graph, space, first, last)
            if distance > space.distances[node]:
                continue
            if is_site[node]:
                sites[filled + found], distances[filled + found] = node, distance
                found += 1
            last, touched = _relax(graph, space, node, radius, last, touched)
        _clear(space, touched)
        sizes[number] = found
        filled += found
    return len(origins)


@allocation_free
def spread_from_sites(
    graph: Graph, space: Workspace, origins: Ints, radius: float, count: int, sites: Ints, distances: Reals
) -> None:
    """Enter each origin in the sorted lists of the `count` nearest sites that every node has in `sites`.

    A search stops at a node whose list it does not enter, since all that lies beyond is nearer to those in the list.
    """
    for origin in origins:
        first, last, touched = _begin(space, origin)
        while first < last:
            node, distance = space.nodes[first], space.keys[first]
            first, last = _pop(graph, space, first, last)
            place = (node + 1) * count - 1
            if distance > space.distances[node] or distance >= distances[place]:
                continue
            while place > node * count and distances[place - 1] > distance:
                sites[place], distances[place] = sites[place - 1], distances[place - 1]
                place -= 1
            sites[place], distances[place] = origin, distance
            last, touched = _relax(graph, space, node, radius, last, touched)
        _clear(space, touched)


def _begin(space: Workspace, origin: int) -> tuple[int, int, int]:
    space.distances[origin], space.touched[0], space.keys[0], space.nodes[0] = 0.0, origin, 0.0, origin
    return 0, 1, 1


def _clear(space: Workspace, touched: int) -> None:
    for place in range(touched):
        space.distances[space.touched[place]] = np.inf


def _relax(graph: Graph, space: Workspace, node: int, radius: float, last: int, touched: int) -> tuple[int, int]:
    """Queue the neighbours to which `node` gives a shorter path."""
    distance, keys, nodes = space.distances[node], space.keys, space.nodes
    for arc in range(graph.starts[node], graph.starts[node + 1]):
        head, further = graph.heads[arc], distance + graph.lengths[arc]
        if further > radius:
            if graph.is_uniform:
                break
        elif further < space.distances[head]:
            if space.distances[head] == np.inf:
                space.touched[touched] = head
                touched += 1
            space.distances[head] = further
            place = last
            while not graph.is_uniform and place > 0 and keys[(place - 1) >> 1] > further:
                keys[place], nodes[place] = keys[(place - 1) >> 1], nodes[(place - 1) >> 1]
                place = (place - 1) >> 1
            keys[place], nodes[place] = further, head
            last += 1
    return last, touched


def _pop(graph: Graph, space: Workspace, first: int, last: int) -> tuple[int, int]:
    """Remove the queue's first entry, and return its new bounds. Unless the graph is uniform, it is a binary heap."""
    if graph.is_uniform:
        return first + 1, last
    keys, nodes, last = space.keys, space.nodes, last - 1
    key, node, place = keys[last], nodes[last], 0
    while 2 * place + 1 < last:
        child = 2 * place + 1
        child += child + 1 < last and keys[child + 1] < keys[child]
        if keys[child] >= key:
            break
        keys[place], nodes[place] = keys[child], nodes[child]
        place = child
    keys[place], nodes[place] = key, node
    return 0, last
