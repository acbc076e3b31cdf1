"""The compiled Lagrangian bound, by the volume algorithm of Barahona and Anbil (2000).

Each client is charged a level λ, and each site credited with what it saves its clients below their levels. Covering
rows and all limits but the first are priced too. What is left is a fractional knapsack over the sites, whose value is
a lower bound for any levels and prices. The algorithm climbs along an average of subgradients, and the same average
of the knapsack's answers approaches the LP's solution.
"""

from typing import NamedTuple

import numpy as np

from centerplace.jit.arrays import Bytes, Reals
from centerplace.objectives.distance.instance import Arrays

FREE, OPEN, CLOSED = 0, 1, -1  # a site's fate in a branch
BOUND, STEP, WORK, PRICE = range(4)  # places in `Dual.figures`

_AVERAGING = 0.05  # the largest weight of a new subgradient
_PATIENCE = 12  # iterations without a better bound, after which the step shrinks


class Dual(NamedTuple):
    multipliers: Reals  # the best so far: a level for each client, then a price for each row and each limit
    direction: Reals  # the averaged subgradient
    scales: Reals  # how fast each multiplier moves
    usage: Reals  # the averaged answer: how often each site is open
    values: Reals  # of each site at the best multipliers, with the knapsack's price: its reduced cost
    figures: Reals


def ascend(data: Arrays, dual: Dual, fates: Bytes, reachable: Reals, target: float, goal: float, steps: int) -> None:
    """Raise the bound for so many steps, or until it reaches `goal`. `target` is the best total known."""
    size, sites, figures = len(dual.multipliers), len(fates), dual.figures
    trial, gradient, values, opened = dual.multipliers.copy(), np.empty(size), np.empty(sites), np.empty(sites)
    is_first, idle = figures[BOUND] == -np.inf, 0
    for _ in range(steps):
        if not is_first:
            _step(data, dual, target, trial)
        bound = _evaluate(data, trial, fates, reachable, values, opened, gradient, figures)
        along = across = length = 0.0
        for place in range(size):
            scale, change = dual.scales[place], gradient[place] - dual.direction[place]
            along += scale * gradient[place] * dual.direction[place]
            across -= scale * change * dual.direction[place]
            length += scale * change * change
        weight = 1.0 if is_first else min(max(across / (length + 1e-300), _AVERAGING / 5), _AVERAGING)
        for place in range(size):
            dual.direction[place] += weight * (gradient[place] - dual.direction[place])
        for site in range(sites):
            dual.usage[site] += weight * (opened[site] - dual.usage[site])
        if bound > figures[BOUND]:
            figures[BOUND], idle = bound, 0
            figures[STEP] = min(2.0, figures[STEP] * (1.1 if along >= 0 else 1.0))
            for place in range(size):
                dual.multipliers[place] = trial[place]
            for site in range(sites):
                dual.values[site] = values[site] + figures[PRICE] * data.amounts[0, site]
        else:
            idle += 1
            figures[STEP] *= 0.66 if idle % _PATIENCE == 0 else 1.0
        is_first = False
        if figures[BOUND] >= goal:
            return


def _step(data: Arrays, dual: Dual, target: float, trial: Reals) -> None:
    """Set `trial` to the best multipliers, moved along the direction and kept within their ranges."""
    clients, length = len(data.caps), 1e-300
    for place in range(len(trial)):
        slope, top = dual.direction[place], data.caps[place] if place < clients else np.inf
        is_stuck = (slope < 0 and dual.multipliers[place] <= 0) or (slope > 0 and dual.multipliers[place] >= top)
        length += 0.0 if is_stuck else dual.scales[place] * slope * slope
    step = dual.figures[STEP] * max(target - dual.figures[BOUND], 1e-5 * target) / length
    for place in range(len(trial)):
        moved = dual.multipliers[place] + step * dual.scales[place] * dual.direction[place]
        trial[place] = max(0.0, min(moved, data.caps[place] if place < clients else 1e6 * target))


def _evaluate(
    data: Arrays,
    multipliers: Reals,
    fates: Bytes,
    reachable: Reals,
    values: Reals,
    opened: Reals,
    gradient: Reals,
    figures: Reals,
) -> float:
    """Return the bound at `multipliers`, and fill in each site's value, the knapsack's answer and the subgradient."""
    clients, rows, bound, work = len(data.caps), len(data.demands), 0.0, 0
    values[:] = 0
    for client in range(clients):
        level, weight, entry, end = (
            multipliers[client],
            data.weights[client],
            data.starts[client],
            data.starts[client + 1],
        )
        bound += weight * level
        while entry < end and data.distances[entry] < level:
            values[data.sites[entry]] -= weight * (level - data.distances[entry])
            entry += 1
        work += entry - data.starts[client]
    for row in range(rows):
        if multipliers[clients + row] > 0:
            bound += multipliers[clients + row] * data.demands[row]
            for site in data.row_sites[data.row_starts[row] : data.row_starts[row + 1]]:
                values[site] -= multipliers[clients + row]
    for limit in range(1, len(reachable)):
        bound -= multipliers[clients + rows + limit] * reachable[limit]
        for site in range(len(values)):
            values[site] += multipliers[clients + rows + limit] * data.amounts[limit, site]
    figures[PRICE] = _knapsack(values, data.amounts[0], reachable[0], fates, opened)
    for client in range(clients):
        level, entry, end, served = multipliers[client], data.starts[client], data.starts[client + 1], 0.0
        while entry < end and data.distances[entry] < level:
            served += opened[data.sites[entry]]
            entry += 1
        gradient[client] = data.weights[client] * (1 - served)
    for row in range(rows):
        gradient[clients + row] = data.demands[row]
    for limit in range(len(reachable)):
        gradient[clients + rows + limit] = -reachable[limit] if limit else 0.0
    for site in range(len(values)):
        if opened[site] > 0:
            bound += opened[site] * values[site]
            for row in data.column_rows[data.column_starts[site] : data.column_starts[site + 1]]:
                gradient[clients + row] -= opened[site]
            for limit in range(1, len(reachable)):
                gradient[clients + rows + limit] += opened[site] * data.amounts[limit, site]
    figures[WORK] += 2 * work + 8 * (len(multipliers) + len(values))
    return bound


def _knapsack(values: Reals, costs: Reals, room: float, fates: Bytes, opened: Reals) -> float:
    """Open the sites of most negative value for their cost, the last perhaps in part. Return the marginal price.

    The price is found by partitioning, as in quickselect, which takes linear time where sorting would not.
    """
    sites, prices, count = np.empty(len(values), np.int32), np.empty(len(values)), 0
    for site in range(len(values)):
        is_wanted = fates[site] == FREE and values[site] < 0
        opened[site] = 1.0 if fates[site] == OPEN or (is_wanted and costs[site] == 0) else 0.0
        room -= opened[site] * costs[site]
        if is_wanted and costs[site] > 0:
            sites[count], prices[count] = site, -values[site] / costs[site]
            count += 1
    first, price = 0, 0.0
    while first < count:
        pivot, above, below, spent = prices[(first + count) // 2], first, count, 0.0
        place = first
        while place < below:
            other = above if prices[place] > pivot else below - 1 if prices[place] < pivot else place
            is_above, is_below = prices[place] > pivot, prices[place] < pivot
            spent += costs[sites[place]] if is_above else 0.0
            sites[place], sites[other], prices[place], prices[other] = (
                sites[other],
                sites[place],
                prices[other],
                prices[place],
            )
            above, below, place = above + is_above, below - is_below, place + (not is_below)
        if spent > room and above > first:
            count = above
            continue
        for place in range(first, below):
            opened[sites[place]] = min(1.0, max(room, 0.0) / costs[sites[place]])
            room -= costs[sites[place]]
        if room < 0:
            return pivot
        first = below
    return price
