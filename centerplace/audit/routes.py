"""The audit's compiled search for one route from a client to a site, around whatever has failed."""

from typing import NamedTuple

import numpy as np

from centerplace.audit.failures import Numbering
from centerplace.jit.arrays import Flags, Ints, Longs, Reals
from centerplace.scenario.model import Model

ROUND_OFF = 1 + 1e-9  # between a distance that is summed from the client and one that is summed from the site


class Wiring(NamedTuple):
    """A model's arcs and groups. Failures are numbered as `Numbering` counts them."""

    starts: Longs
    heads: Ints
    links: Ints
    lengths: Reals
    own: Reals
    related_starts: Longs  # for each failure, a run of `related`: a group's members, or a node's or link's groups
    related: Ints
    can_fail: Flags
    first_group: int
    relays: bool
    excuses: bool


class Targets(NamedTuple):
    sites: Flags
    intact: Reals  # each node's distance from the nearest of them while nothing has failed, or less


class Trail(NamedTuple):
    """What has failed, and the paths of the latest search."""

    failed: Ints  # how many times over
    visits: Longs  # the number of the search that last reached each node
    distances: Reals
    previous: Ints
    last_links: Ints
    queue: Ints  # a ring, with each node in it at most once
    queued: Longs  # the number of the search in whose queue each node is
    tally: Longs  # the searches so far, and the steps of this slice


def wiring_of(model: Model) -> Wiring:
    arcs, numbering, kinds = model.arcs, Numbering(model), model.scenario.survive
    pairs = [np.zeros((2, 0), int)]
    for number, group in enumerate(model.groups, numbering.first_group):
        members = np.append(numbering.first_node + group.nodes, numbering.first_link + group.links).astype(int)
        pairs.append(np.stack([np.full(len(members), number), members]))
    owners, related = np.hstack([*pairs, *(pair[::-1] for pair in pairs)])
    counts = [arcs.node_count, arcs.node_count, arcs.link_count, len(model.groups)]
    return Wiring(
        arcs.starts,
        arcs.heads,
        (numbering.first_link + arcs.links).astype(np.int32),
        arcs.lengths,
        arcs.own,
        np.append(0, np.cumsum(np.bincount(owners, minlength=sum(counts)))),
        related[np.argsort(owners, kind="stable")].astype(np.int32),
        np.repeat([kind in kinds for kind in ("centers", "nodes", "links", "groups")], counts),
        numbering.first_group,
        arcs.relays,
        model.excuses_isolated,
    )


def trail_for(wiring: Wiring) -> Trail:
    size = len(wiring.own)
    (visits, queued), (previous, last_links, queue) = np.zeros((2, size), np.int64), np.zeros((3, size), np.int32)
    failed = np.zeros(len(wiring.can_fail), np.int32)
    return Trail(failed, visits, np.zeros(size), previous, last_links, queue, queued, np.zeros(2, np.int64))


def set_failed(wiring: Wiring, trail: Trail, failure: int, times: int) -> None:
    """Count a failure in, or with `times` -1 out again."""
    trail.failed[failure] += times
    if failure >= wiring.first_group:
        for place in range(wiring.related_starts[failure], wiring.related_starts[failure + 1]):
            trail.failed[wiring.related[place]] += times


def find_route(wiring: Wiring, trail: Trail, targets: Targets, client: int, limit: float, skipped: int) -> int:
    """Return a working site within `limit` other than `skipped`, or -1. The trail then leads back from it.

    This is a label-correcting search. A step along an intact shortest path goes to the front of the queue, and any
    other to the back, so that it leaves those paths only where it has to.
    """
    trail.tally[0] += 1
    trail.tally[1] += 10
    size, search, failed = len(wiring.own), trail.tally[0], trail.failed
    trail.visits[client], trail.distances[client], trail.queue[0] = search, wiring.own[client], client
    if targets.sites[client] and client != skipped and failed[client] == 0 and wiring.own[client] <= limit:
        return client + 0
    trail.distances[client], front, waiting = 0.0, 0, 1
    while waiting > 0:
        node = trail.queue[front]
        front, waiting, trail.queued[node] = front + 1 if front + 1 < size else 0, waiting - 1, 0
        trail.tally[1] += wiring.starts[node + 1] - wiring.starts[node]
        for arc in range(wiring.starts[node], wiring.starts[node + 1]):
            head, distance = wiring.heads[arc], trail.distances[node] + wiring.lengths[arc]
            if distance + targets.intact[head] > limit * ROUND_OFF or distance > limit:
                continue
            if trail.visits[head] == search and (trail.distances[head] <= distance or limit == np.inf):
                continue
            if failed[size + head] > 0 or failed[wiring.links[arc]] > 0 or targets.intact[head] == np.inf:
                continue
            trail.visits[head], trail.distances[head] = search, distance
            trail.previous[head], trail.last_links[head] = node, wiring.links[arc]
            if targets.sites[head] and head != skipped and failed[head] == 0:
                return head + 0
            if wiring.relays and trail.queued[head] != search:
                place = front + waiting if front + waiting < size else front + waiting - size
                if wiring.lengths[arc] + targets.intact[head] <= targets.intact[node]:
                    place = front = front - 1 if front > 0 else size - 1
                trail.queue[place], trail.queued[head], waiting = head, search, waiting + 1
    return -1
