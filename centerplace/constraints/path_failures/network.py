"""The network and the parts of it that can fail, as the arrays that the compiled searches read."""

from typing import NamedTuple

import numpy as np

from centerplace.jit.arrays import Flags, Ints, Longs, Reals
from centerplace.scenario.model import Model


class Network(NamedTuple):
    """Parts are numbered: the centers by their node, then the nodes, the links and the groups."""

    starts: Longs  # the arcs out of node v are starts[v] to starts[v + 1]
    heads: Ints
    links: Ints  # each arc's link, as a part
    lengths: Reals
    own: Reals  # each node's distance from a center on itself
    member_starts: Longs  # likewise, the nodes and links of each group
    members: Ints
    group_starts: Longs  # and the groups of each part that is not a group
    groups: Ints
    shortest_onward: float  # the least that one more arc adds to a path; infinite where a path is one arc
    excuses_isolated: bool
    centers_fail: bool
    nodes_fail: bool
    links_fail: bool


class Goal(NamedTuple):
    """The sites that a search looks for."""

    sites: Flags
    bounds: Reals  # no path from a node to one of them is shorter
    limit: float


class Labels(NamedTuple):
    """Which parts are down, and what the last search found."""

    down: Ints  # how many failures hold each part down
    distances: Reals
    parents: Ints
    arrivals: Longs  # the last arc of each node's path
    touched: Ints  # the nodes that have a distance
    found: Ints  # the sites among them
    heap: Ints
    keys: Reals  # of the heap's entries
    places: Ints  # of each node in the heap, or -1
    counts: Longs  # of the touched nodes, and of the steps taken


TOUCHED, STEPS = 0, 1


def network_of(model: Model) -> Network:
    arcs, kinds = model.arcs, model.scenario.survive
    size = arcs.node_count
    first_group = 2 * size + arcs.link_count
    of_groups = [np.append(size + group.nodes, 2 * size + group.links) for group in model.groups]
    sizes = np.array([len(each) for each in of_groups], np.int64)
    members = np.concatenate([np.zeros(0, int), *of_groups]).astype(np.int32)
    order = np.argsort(members, kind="stable")
    return Network(
        arcs.starts,
        arcs.heads,
        (2 * size + arcs.links).astype(np.int32),
        arcs.lengths,
        arcs.own,
        np.append(0, np.cumsum(sizes)),
        members,
        np.append(0, np.cumsum(np.bincount(members, minlength=first_group))),
        (first_group + np.repeat(np.arange(len(sizes)), sizes)[order]).astype(np.int32),
        float(arcs.lengths.min(initial=np.inf)) if arcs.relays else np.inf,
        model.excuses_isolated,
        "centers" in kinds,
        "nodes" in kinds,
        "links" in kinds,
    )


def part_count(network: Network) -> int:
    return len(network.group_starts) + len(network.member_starts) - 2


def labels_for(network: Network) -> Labels:
    size = len(network.own)
    parents, touched, found, heap = np.zeros((4, size), np.int32)
    return Labels(
        np.zeros(part_count(network), np.int32),
        np.full(size, np.inf),
        parents,
        np.zeros(size, np.int64),
        touched,
        found,
        heap,
        np.zeros(size),
        np.full(size, -1, np.int32),
        np.zeros(2, np.int64),
    )
