"""An upper bound on the protected weight where the rows are too many for the LP solver."""

import numpy as np

from centerplace.clock import Clock
from centerplace.multicover.budget import Budgeted, Record
from centerplace.multicover.budget.upper_bound import bound_curve
from centerplace.numeric import Floats
from centerplace.time_shares import planner as shares

_ENTRIES_PER_SECOND = 30_000  # of the time left; with fewer, the LP solver has time for them in one round
_MOST_STEPS = 1000
_FIRST_SMOOTHING = 0.5  # as a share of a row's demand; it falls with the square root of the steps


def tighten_ceiling(record: Record, instance: Budgeted) -> None:
    """Add a bound from `instance`, a relaxation of the record's problem, unless the LP solver will find one."""
    clock = record.clock
    if instance.cover.matrix.nnz > _ENTRIES_PER_SECOND * max(clock.remaining, 1) and not record.proved:
        duals = frank_wolfe_duals(instance, clock.within(shares.CEILING * clock.remaining))
        record.add_bound_curve(bound_curve(instance, duals))


def frank_wolfe_duals(instance: Budgeted, clock: Clock) -> Floats:
    """Return duals for the LP, by the Frank-Wolfe method on a smoothed form of it.

    In the LP a client is protected as far as its least met row is met, and at most fully. The gradient of a soft
    minimum of these is a set of duals, and the best fractional knapsack for it is both the next vertex and the bound.
    """
    cover, owners, weights = instance.cover, instance.owners, instance.weights
    columns, costs = cover.transposed.astype(float), np.maximum(cover.costs, 1e-12 * cover.typical_cost)
    met, best, least = np.zeros(cover.row_count), np.zeros(cover.row_count), np.inf
    for step in range(_MOST_STEPS):
        if clock.expired:
            break
        pulls = np.exp((1 - met) * np.sqrt(step + 1) / _FIRST_SMOOTHING)
        claims = weights[owners] * pulls / (1 + np.bincount(owners, pulls, len(weights))[owners])
        values = columns @ (claims / cover.demands)
        order = np.argsort(-values / costs)
        bought = np.clip((instance.limit - np.cumsum(costs[order])) / costs[order] + 1, 0, 1)
        order, bought = order[bought > 0], bought[bought > 0]
        if (bound := weights.sum() - claims.sum() + values[order] @ bought) < least:
            best, least = claims / cover.demands, bound
        met += 2 / (step + 2) * (bought @ columns[order] / cover.demands - met)
    return best
