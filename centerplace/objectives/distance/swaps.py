"""The compiled swap search, after Resende and Werneck (2007), which never breaks a covering row or a limit.

It keeps each client's two nearest centers, what each site would gain by opening, and what each center would lose by
closing. The profit of a swap is that gain less that loss, plus a correction from the closing center's own clients.
The correction is summed afresh for one center at a time, so memory does not grow with sites × centers.
"""

from typing import NamedTuple

import numpy as np

from centerplace.jit.arrays import Flags, Ints, Longs, Reals
from centerplace.jit.compiler import allocation_free
from centerplace.objectives.distance.instance import Arrays

WORK, CENTERS, QUEUED, LOGGED, RANDOM = range(5)  # places in `State.counters`
TOTAL, BEST_TOTAL, LEAST_PROFIT, LEAST_COST = range(4)  # places in `State.figures`


class State(NamedTuple):
    site_starts: Longs  # each site's clients, and its distance to them
    site_clients: Ints
    site_distances: Reals
    chosen: Flags
    best: Flags
    centers: Ints  # the chosen sites, and each one's place among them
    places: Ints
    first: Ints  # of each client: its two nearest centers, or -1 for its cap, and their distances
    second: Ints
    nearest: Reals
    next_nearest: Reals
    gain: Reals
    loss: Reals
    spare: Ints  # of each row: its centers less its demand
    used: Reals  # of each limit
    correction: Reals  # scratch, 0 between uses
    hits: Ints  # scratch, likewise: in how many of a center's tight rows each site is
    touched: Ints  # scratch
    queue: Ints  # the centers whose swaps are worth another look
    is_queued: Flags
    log: Ints  # the sites flipped since the last accepted placement
    counters: Longs
    figures: Reals


@allocation_free
def iterated_search(data: Arrays, state: State, start: Flags, most_work: int, temperature: float) -> None:
    """Move to `start`, descend to a local optimum, and then perturb and descend again until `most_work` is done.

    A worse local optimum is accepted with the probability that simulated annealing gives it at `temperature`.
    """
    counters, figures = state.counters, state.figures
    for site in range(len(start)):
        if start[site] and not state.chosen[site]:
            _flip(data, state, site)
    for site in range(len(start)):
        if state.chosen[site] and not start[site]:
            _flip(data, state, site)
    before, first_descent = np.inf, True
    while first_descent or counters[WORK] < most_work:
        counters[LOGGED] = 0
        is_feasible = first_descent or _perturb(data, state)
        if is_feasible:
            _descend(data, state, most_work)
        leeway = -temperature * np.log((_below(state, 1 << 30) + 1) / (1 << 30))
        if is_feasible and (figures[TOTAL] <= before + leeway or counters[LOGGED] >= len(state.log)):
            before = figures[TOTAL]
            if before < figures[BEST_TOTAL] - figures[LEAST_PROFIT]:
                figures[BEST_TOTAL] = before
                for site in range(len(start)):
                    state.best[site] = state.chosen[site]
        else:
            _undo(data, state)
            figures[TOTAL] = before
        first_descent = False
        counters[WORK] += 50


def _descend(data: Arrays, state: State, most_work: int) -> None:
    """Make profitable swaps until no queued center has one."""
    counters = state.counters
    _fill(data, state)
    while counters[QUEUED] > 0 and counters[WORK] < most_work:
        place = _below(state, counters[QUEUED])
        center = state.queue[place]
        counters[QUEUED] -= 1
        state.queue[place], state.is_queued[center] = state.queue[counters[QUEUED]], False
        site = _replacement(data, state, center, False) if state.chosen[center] else -1
        if site >= 0:
            _flip(data, state, site)
            _flip(data, state, center)
            _fill(data, state)


def _perturb(data: Arrays, state: State) -> bool:
    """Move a few neighbouring centers at random, or open a site anywhere and close the least useful to pay for it."""
    counters = state.counters
    if counters[CENTERS] > 0 and _below(state, 3) > 0:
        center = state.centers[_below(state, counters[CENTERS])]
        for _ in range(1 + _below(state, 3)):
            site = _replacement(data, state, center, True) if state.chosen[center] else -1
            if site < 0:
                break
            _flip(data, state, site)
            _flip(data, state, center)
            center = state.queue[_below(state, counters[QUEUED])]
        return counters[LOGGED] > 0
    site = _below(state, len(state.chosen))
    for _ in range(_below(state, 8)):
        rival = _below(state, len(state.chosen))
        site = rival if state.gain[rival] > state.gain[site] else site
    if state.chosen[site]:
        return False
    _flip(data, state, site)
    for limit in range(len(state.used)):
        while state.used[limit] > data.allowances[limit]:
            center = _least_useful(data, state, limit, site)
            if center < 0:
                return False
            _flip(data, state, center)
    return True


def _least_useful(data: Arrays, state: State, limit: int, spared: int) -> int:
    """Return a center that no row needs and that loses little for what it frees, or -1. Chance blurs the choice."""
    found, least = -1, np.inf
    for place in range(state.counters[CENTERS]):
        center = state.centers[place]
        if center != spared and data.amounts[limit, center] > 0:
            price = (state.loss[center] + state.figures[LEAST_PROFIT]) * (64 + _below(state, 64))
            if price < least * data.amounts[limit, center] and not _is_needed(data, state, center):
                found, least = center, price / data.amounts[limit, center]
    state.counters[WORK] += 3 * state.counters[CENTERS]
    return found


def _is_needed(data: Arrays, state: State, center: int) -> bool:
    entry, end = data.column_starts[center], data.column_starts[center + 1]
    while entry < end and state.spare[data.column_rows[entry]] > 0:
        entry += 1
    return entry < end


def _fill(data: Arrays, state: State) -> None:
    """While the limits allow, open the site that gains most for its cost."""
    while state.used[0] + state.figures[LEAST_COST] <= data.allowances[0]:
        found, most = -1, 0.0
        for site in range(len(state.chosen)):
            worth = state.gain[site] / (data.amounts[0, site] + 1e-30)
            is_useful = worth > most and state.gain[site] > state.figures[LEAST_PROFIT] and not state.chosen[site]
            if is_useful and _fits(data, state, site, -1):
                found, most = site, worth
        state.counters[WORK] += len(state.chosen)
        if found < 0:
            return
        _flip(data, state, found)


def _fits(data: Arrays, state: State, site: int, leaving: int) -> bool:
    fits = True
    for limit in range(len(state.used)):
        freed = data.amounts[limit, leaving] if leaving >= 0 else 0.0
        fits &= state.used[limit] + data.amounts[limit, site] - freed <= data.allowances[limit]
    return fits


def _replacement(data: Arrays, state: State, center: int, at_random: bool) -> int:
    """Return the nearby site that can take a center's place with most profit, or any that can; -1 if there is none."""
    touched, work = 0, state.site_starts[center + 1] - state.site_starts[center]
    for place in range(state.site_starts[center], state.site_starts[center + 1]):
        client = state.site_clients[place]
        if state.first[client] == center:
            weight, nearest, next_nearest = data.weights[client], state.nearest[client], state.next_nearest[client]
            entry, end = data.starts[client], data.starts[client + 1]
            while entry < end and data.distances[entry] < next_nearest:
                site = data.sites[entry]
                state.touched[touched] = site
                touched += state.correction[site] == 0
                state.correction[site] += weight * (next_nearest - max(data.distances[entry], nearest)) + 1e-300
                entry += 1
            work += entry - data.starts[client]
    tight = 0
    for entry in range(data.column_starts[center], data.column_starts[center + 1]):
        row = data.column_rows[entry]
        if state.spare[row] <= 0:
            for site in data.row_sites[data.row_starts[row] : data.row_starts[row + 1]]:
                if tight == 0 and state.correction[site] == 0:
                    state.touched[touched], state.correction[site] = site, 1e-300
                    touched += 1
                state.hits[site] += state.correction[site] > 0
            tight += 1
            work += data.row_starts[row + 1] - data.row_starts[row]
    found, most = -1, -1.0 if at_random else state.loss[center] + state.figures[LEAST_PROFIT]
    for site in state.touched[:touched]:
        profit = _below(state, 1 << 20) if at_random else state.gain[site] + state.correction[site]
        if profit > most and state.hits[site] == tight and not state.chosen[site] and _fits(data, state, site, center):
            found, most = site, profit
        state.correction[site], state.hits[site] = 0, 0
    state.counters[WORK] += work + touched + data.column_starts[center + 1] - data.column_starts[center]
    return found


def _undo(data: Arrays, state: State) -> None:
    """Flip back the sites that the log holds an odd number of times, the closed ones first."""
    counters, logged = state.counters, state.counters[LOGGED]
    counters[LOGGED] = len(state.log)
    for site in state.log[:logged]:
        state.hits[site] ^= 1
    for turn in range(2):
        for site in state.log[:logged]:
            if state.hits[site] and state.chosen[site] == (turn == 1):
                state.hits[site] = 0
                _flip(data, state, site)
    for center in state.queue[: counters[QUEUED]]:
        state.is_queued[center] = False
    counters[QUEUED] = 0


def _flip(data: Arrays, state: State, site: int) -> None:
    """Open or close a site, and bring up to date all that depends on it."""
    counters, opens = state.counters, not state.chosen[site]
    change, state.chosen[site] = 1 if opens else -1, opens
    if opens:
        state.centers[counters[CENTERS]], state.places[site] = site, counters[CENTERS]
        _enqueue(state, site)
    else:
        last = state.centers[counters[CENTERS] - 1]
        state.centers[state.places[site]], state.places[last] = last, state.places[site]
    counters[CENTERS] += change
    if counters[LOGGED] < len(state.log):
        state.log[counters[LOGGED]] = site
        counters[LOGGED] += 1
    for limit in range(len(state.used)):
        state.used[limit] += change * data.amounts[limit, site]
    for row in data.column_rows[data.column_starts[site] : data.column_starts[site + 1]]:
        state.spare[row] += change
    for place in range(state.site_starts[site], state.site_starts[site + 1]):
        client, distance = state.site_clients[place], state.site_distances[place]
        if opens and distance < state.nearest[client]:
            _reassign(data, state, client, site, distance, state.first[client], state.nearest[client])
        elif opens and distance < state.next_nearest[client]:
            _reassign(data, state, client, state.first[client], state.nearest[client], site, distance)
        elif not opens and (state.first[client] == site or state.second[client] == site):
            kept = state.second[client] if state.first[client] == site else state.first[client]
            kept_distance = state.next_nearest[client] if state.first[client] == site else state.nearest[client]
            entry, end = data.starts[client], data.starts[client + 1]
            while entry < end and (not state.chosen[data.sites[entry]] or data.sites[entry] == kept):
                entry += 1
            counters[WORK] += (entry - data.starts[client]) // 2
            other, far = (data.sites[entry], data.distances[entry]) if entry < end else (-1, data.caps[client])
            _reassign(data, state, client, kept, kept_distance, other, far)
    counters[WORK] += state.site_starts[site + 1] - state.site_starts[site] + 10


def _reassign(
    data: Arrays, state: State, client: int, first: int, nearest: float, second: int, next_nearest: float
) -> None:
    weight, before = data.weights[client], state.nearest[client]
    if state.first[client] >= 0:
        state.loss[state.first[client]] -= weight * (state.next_nearest[client] - before)
        _enqueue(state, state.first[client])
    if first >= 0:
        state.loss[first] += weight * (next_nearest - nearest)
        _enqueue(state, first)
    if nearest != before:
        entry, end, farther = data.starts[client], data.starts[client + 1], max(nearest, before)
        while entry < end and data.distances[entry] < farther:
            distance = data.distances[entry]
            state.gain[data.sites[entry]] += weight * (max(nearest - distance, 0.0) - max(before - distance, 0.0))
            entry += 1
        state.figures[TOTAL] += weight * (nearest - before)
        state.counters[WORK] += entry - data.starts[client]
    state.first[client], state.second[client] = first, second
    state.nearest[client], state.next_nearest[client] = nearest, next_nearest


def _enqueue(state: State, center: int) -> None:
    if not state.is_queued[center]:
        state.queue[state.counters[QUEUED]], state.is_queued[center] = center, True
        state.counters[QUEUED] += 1


def _below(state: State, count: int) -> int:
    """Draw a number below `count`, from the Lehmer generator MINSTD."""
    state.counters[RANDOM] = state.counters[RANDOM] * 48271 % 2147483647
    return (state.counters[RANDOM] * count) >> 31
