"""A flow of least distance from clients to centers, mended by successive shortest paths when some pairs are lost.

Mending costs about as much as the load that moves, so thousands of failures take less time than a few flows afresh.
"""

import heapq
import math
from typing import NamedTuple

import numpy as np

from centerplace.jit.arrays import Flags, Longs, Reals


class Transport(NamedTuple):
    """The pairs of a client and a center, by client and by center, and what stays the same through all failures."""

    starts: Longs
    centers: Longs
    clients: Longs
    center_starts: Longs
    center_pairs: Longs
    loads: Longs  # in whole units. A client without load sends a flow of 1, which takes no capacity
    rates: Reals  # what it costs each client to send one unit over one length


class Flow(NamedTuple):
    lengths: Reals  # of each pair, and infinite if it is out of reach
    amounts: Longs
    spare: Longs  # each center's unused capacity
    prices: Reals  # the dual values of the capacities

    def copy(self) -> "Flow":
        return Flow(self.lengths.copy(), self.amounts.copy(), self.spare.copy(), self.prices.copy())


class Changes(NamedTuple):
    """Case k gives new lengths to the pairs from `starts[k]` to `starts[k + 1]`."""

    starts: Longs
    pairs: Longs
    lengths: Reals


class _Labels(NamedTuple):
    distances: Reals
    entered_by: Longs  # the pair that gains flow
    left_by: Longs  # the pair that loses it, or -1 at the start of a path


_Trail = list[tuple[int, int]]  # pairs, each with what its amount was changed by


def reroute(
    transport: Transport, flow: Flow, changes: Changes, least_spare: Longs, keep: bool, record: bool
) -> tuple[Flags, float, Longs]:
    """Mend the flow after each case of `changes`, and unless told to `keep` it, undo that before the next.

    Lower `least_spare` to what is left at each center. Return whether all load fitted in each case, the longest pair
    that took load, and if told to `record`, the case, pair and change of every move, in one flat array.
    """
    size, cases = len(flow.spare), len(changes.starts) - 1
    labels = _Labels(np.full(size, np.inf), np.zeros(size, np.int64), np.zeros(size, np.int64))
    fits, longest, moves, new_lengths = np.ones(cases, np.bool_), 0.0, [0][:0], changes.lengths.copy()
    for case in range(cases):
        trail, old_prices = [(0, 0)][:0], [(0, 0.0)][:0]
        places = range(changes.starts[case], changes.starts[case + 1])
        for place in places:
            pair = changes.pairs[place]
            flow.lengths[pair], new_lengths[place] = new_lengths[place], flow.lengths[pair]
            if flow.amounts[pair] and flow.lengths[pair] != new_lengths[place]:
                _send(transport, flow, pair, -flow.amounts[pair], trail)
        for place in places:
            if flow.lengths[changes.pairs[place]] != new_lengths[place]:
                fits[case] &= _serve(
                    transport, flow, transport.clients[changes.pairs[place]], labels, trail, old_prices
                )
        for pair, change in trail:
            center = transport.centers[pair]
            least_spare[center] = min(least_spare[center], flow.spare[center])
            longest = max(longest, flow.lengths[pair] if flow.amounts[pair] else 0.0)
            if record:
                moves.extend([case, pair, change])
        if not keep:
            for pair, change in trail[::-1]:
                _send(transport, flow, pair, -change, trail)
            for center, price in old_prices[::-1]:
                flow.prices[center] = price
            for place in places:
                flow.lengths[changes.pairs[place]] = new_lengths[place]
    return fits, longest, np.array(moves)


def _send(transport: Transport, flow: Flow, pair: int, amount: int, trail: _Trail) -> None:
    flow.amounts[pair] += amount
    if transport.loads[transport.clients[pair]]:
        flow.spare[transport.centers[pair]] -= amount
    trail.append((pair, amount))


def _serve(
    transport: Transport, flow: Flow, client: int, labels: _Labels, trail: _Trail, old_prices: list[tuple[int, float]]
) -> bool:
    """Send what is left of the client's load, if it has a center in reach. Return whether that fitted."""
    unsent, nearest = max(transport.loads[client], 1), transport.starts[client]
    for pair in range(transport.starts[client], transport.starts[client + 1]):
        unsent -= flow.amounts[pair]
        nearest = pair if flow.lengths[pair] < flow.lengths[nearest] else nearest
    if flow.lengths[nearest] == math.inf:
        return True
    if unsent and not transport.loads[client]:
        _send(transport, flow, nearest, unsent, trail)
        return True
    while unsent:
        last = _shortest_path(transport, flow, client, labels, old_prices)
        if last < 0:
            return False
        amount, center = min(unsent, flow.spare[last]), last
        while labels.left_by[center] >= 0:
            amount = min(amount, flow.amounts[labels.left_by[center]])
            center = transport.centers[labels.left_by[center]]
        while labels.left_by[last] >= 0:
            _send(transport, flow, labels.entered_by[last], amount, trail)
            _send(transport, flow, labels.left_by[last], -amount, trail)
            last = transport.centers[labels.left_by[last]]
        _send(transport, flow, labels.entered_by[last], amount, trail)
        unsent -= amount
    return True


def _shortest_path(
    transport: Transport, flow: Flow, client: int, labels: _Labels, old_prices: list[tuple[int, float]]
) -> int:
    """Label the cheapest chain of moves that makes room for the client. Return the center that it ends at, or -1."""
    waiting, labelled = [(0.0, False, 0)][:0], [0][:0]
    _label(transport, flow, client, -1, 0.0, labels, waiting, labelled)
    last = -1
    while len(waiting) > 0 and last < 0:
        distance, is_full, center = heapq.heappop(waiting)
        if not is_full:
            last = center
        elif distance == labels.distances[center]:
            for pair in transport.center_pairs[transport.center_starts[center] : transport.center_starts[center + 1]]:
                if flow.amounts[pair] and transport.loads[transport.clients[pair]]:
                    _label(transport, flow, transport.clients[pair], pair, distance, labels, waiting, labelled)
    reached = labels.distances[last] if last >= 0 else 0.0
    for center in labelled:
        if labels.distances[center] < reached:
            old_prices.append((center, flow.prices[center]))
            flow.prices[center] += reached - labels.distances[center]
        labels.distances[center] = math.inf
    return last


def _label(
    transport: Transport,
    flow: Flow,
    client: int,
    left: int,
    distance: float,
    labels: _Labels,
    waiting: list[tuple[float, bool, int]],
    labelled: list[int],
) -> None:
    """Label the centers that the client could move to from the pair `left`, by reduced costs."""
    rate = transport.rates[client]
    saved = rate * flow.lengths[left] + flow.prices[transport.centers[left]] if left >= 0 else 0.0
    for pair in range(transport.starts[client], transport.starts[client + 1]):
        center = transport.centers[pair]
        further = distance + max(rate * flow.lengths[pair] + flow.prices[center] - saved, 0.0)
        if further < labels.distances[center]:
            labels.distances[center], labels.entered_by[center], labels.left_by[center] = further, pair, left
            labelled.append(center)
            heapq.heappush(waiting, (further, flow.spare[center] == 0, center))
