"""The centers' loads when every client goes to its nearest working center, and ties are shared evenly."""

import math

import numpy as np
from scipy import sparse

from centerplace.audit.capacity.outages import Failed, Outages, TooMuchWork
from centerplace.audit.capacity.pairs import TIE, Pairs, runnable
from centerplace.clock import Clock
from centerplace.jit.arrays import Longs, Reals
from centerplace.numeric import Floats, Integers, Mask
from centerplace.scenario.model import Model

# The work on the worst loads is counted in steps, so that a report repeats. Each limit is under a second.
_MOST_COUNTING_STEPS, _MOST_SEARCH_STEPS = 150_000_000, 15_000_000
_STEPS_PER_STATE = 25_000  # what setting up the searches after one set of failures is worth


def loads_at(pairs: Pairs, loads: Floats, node_count: int) -> Floats:
    """Return each node's load, given each row's."""
    return np.bincount(pairs.centers, pairs.even_shares() * loads[pairs.rows], node_count).astype(float)


def worst_loads(model: Model, chosen: Mask, pairs: Pairs, clock: Clock) -> Floats | None:
    """Return each node's greatest load under any allowed failures, or None if finding that is too much work.

    After k failures, only the clients count that are promised a center after so many.
    """
    worst = loads_at(pairs, model.loads, len(chosen))
    try:
        for most in np.unique(model.failures[model.clients & (model.failures > 0)]).tolist():
            covered = model.clients & (model.failures >= most)
            if model.cuts_paths:
                outages = Outages(model, chosen, clock, nearest_only=True, steps=_MOST_SEARCH_STEPS)
                found = _after_cuts(outages, np.flatnonzero(covered), (), (), most)
            else:
                found = _after_center_failures(pairs, model.loads * covered, most, clock)
            worst = np.maximum(worst, found)
    except TooMuchWork:
        return None
    return worst


def _after_cuts(outages: Outages, clients: Integers, failed: Failed, spared: Failed, most: int) -> Floats:
    loads, size = outages.model.loads, len(outages.model.loads)
    outages.steps_left -= _STEPS_PER_STATE + size
    found = outages.after_one_more(failed, clients, spared)
    now, after, parts = found.now, found.after, np.unique(found.parts)
    if most > 1 and math.comb(len(parts), most - 1) * (_STEPS_PER_STATE + size) > outages.steps_left:
        raise TooMuchWork
    before = sparse.csr_array((now.even_shares(), now.centers, now.starts), shape=(size, size))[found.clients]
    moved = sparse.csr_array((after.even_shares(), after.centers, after.starts), shape=before.shape) - before
    entries = loads[found.clients], (np.searchsorted(parts, found.parts), np.arange(len(found.parts)))
    gains = (sparse.csr_array(entries, shape=(len(parts), len(found.parts))) @ moved).tocoo()
    worst = np.zeros(size)
    np.maximum.at(worst, gains.col, gains.data)
    worst += loads_at(now, loads, size)
    for place, part in enumerate(parts.tolist() if most > 1 else ()):
        earlier = (*spared, *parts[:place].tolist())
        worst = np.maximum(worst, _after_cuts(outages, clients, (*failed, part), earlier, most - 1))
    return worst


def _after_center_failures(pairs: Pairs, loads: Floats, most: int, clock: Clock) -> Floats:
    steps = float(np.sum(pairs.sizes.astype(float) ** 2)) * 4 ** min(most - 1, 10)
    given = pairs.starts, pairs.centers, pairs.lengths, pairs.rows, *pairs.by_center(len(loads))
    worst = runnable(greatest_shares, steps, clock)(*given, loads, most, _MOST_COUNTING_STEPS)
    if not len(worst):
        raise TooMuchWork
    return worst


def greatest_shares(
    starts: Longs,
    centers: Longs,
    lengths: Reals,
    rows: Longs,
    center_starts: Longs,
    center_pairs: Longs,
    loads: Reals,
    most: int,
    steps: int,
) -> Reals:
    """For each center, fail every set of up to `most` of the others that are as near to one of its clients.

    Return the greatest load of each, or nothing if that takes more than so many `steps`.
    """
    worst, first_entry = np.zeros(len(loads)), np.full(len(loads), -1)
    nearer, tied = np.zeros(len(loads), np.int64), np.zeros(len(loads), np.int64)  # each client's other centers
    # For each other center, a chain of entries: a client, whether that center is nearer to it, and the next entry.
    others, entries, failed = [0][:0], [(0, False, 0)][:0], [0][:0]
    kinds = np.zeros(len(loads), np.int64)  # other centers of one kind have equal chains, and so fail alike
    for center in range(len(loads)):
        load, splits = 0.0, [(-1, 0, 0)]
        for pair in center_pairs[center_starts[center] : center_starts[center + 1]]:
            client = rows[pair]
            nearer[client], tied[client] = 0, 0
            steps -= starts[client + 1] - starts[client]
            for other in range(starts[client], starts[client + 1]):
                if other != pair and lengths[other] <= lengths[pair] * TIE:
                    is_nearer = lengths[other] * TIE < lengths[pair]
                    (nearer if is_nearer else tied)[client] += 1
                    if first_entry[centers[other]] < 0:
                        others.append(centers[other])
                        kinds[centers[other]] = 0
                    kinds[centers[other]] = _refined(kinds[centers[other]], client, is_nearer, splits)
                    entries.append((client, is_nearer, first_entry[centers[other]]))
                    first_entry[centers[other]] = len(entries) - 1
            load += 0.0 if nearer[client] else loads[client] / (1 + tied[client])
        worst[center], place, tried = load, 0, _representatives(others, kinds, len(splits), most)
        while steps >= 0 and (place < len(tried) or len(failed) > 0):
            change = -1 if place < len(tried) and len(failed) < most else 1  # fail the next, or restore the last
            if change < 0:
                failed.append(place)
            else:
                place = failed.pop()
            entry = first_entry[tried[place]]
            while entry >= 0:
                client, is_nearer, entry = entries[entry]
                load -= 0.0 if nearer[client] else loads[client] / (1 + tied[client])
                (nearer if is_nearer else tied)[client] += change
                load += 0.0 if nearer[client] else loads[client] / (1 + tied[client])
                steps -= 1
            worst[center], place = max(worst[center], load), place + 1
        if steps < 0:
            return worst[:0]
        for other in others:
            first_entry[other] = -1
        others.clear()
        entries.clear()
    return worst


def _refined(kind: int, client: int, is_nearer: bool, splits: list[tuple[int, int, int]]) -> int:
    """Return the kind of a center that was of `kind` before it got an entry for `client`.

    `splits` has, for each kind, the last client that split it, and the two kinds that came of that.
    """
    if splits[kind][0] != client:
        splits[kind] = (client + 0, len(splits), len(splits) + 1)
        splits.append((-1, 0, 0))
        splits.append((-1, 0, 0))
    return splits[kind][1] if is_nearer else splits[kind][2]


def _representatives(others: list[int], kinds: Longs, kind_count: int, most: int) -> list[int]:
    """Return `most` centers of each kind, since no more can fail. Around a hub, that leaves a few of hundreds."""
    counts, kept = [0] * kind_count, others[:0]
    for other in others:
        counts[kinds[other]] += 1
        if counts[kinds[other]] <= most:
            kept.append(other)
    return kept
