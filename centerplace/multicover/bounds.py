"""Lower bounds that hold whatever a solver did, and when one proves an answer optimal."""

import math

import numpy as np

from centerplace.multicover.instance import Multicover
from centerplace.numeric import Floats, Integers

_ROUND_OFF = 1e-9  # relative; far above the error of the sums below
OPTIMALITY_TOLERANCE = 1e-9  # relative; where costs have no common step, a cover this near its bound counts as optimal


def reduced_costs(instance: Multicover, duals: Floats) -> Floats:
    return instance.costs - instance.transposed @ duals


def dual_bound(instance: Multicover, duals: Floats) -> float:
    """Return Σ dᵢyᵢ + Σⱼ min(0, cⱼ − (Aᵀy)ⱼ). No cover costs less, for any y ≥ 0: the LP need not have finished."""
    return float((instance.demands * duals).sum() + np.minimum(reduced_costs(instance, duals), 0).sum())


def rounded_dual_bound(instance: Multicover, duals: Floats, of_row: Integers, of_column: Integers) -> float:
    """Return `dual_bound`, rounded up in each component apart. `of_row` and `of_column` number the components."""
    shares = np.concatenate([instance.demands * duals, np.minimum(reduced_costs(instance, duals), 0)])
    _, component = np.unique(np.concatenate([of_row, of_column]), return_inverse=True)
    return sum(round_up(bound, instance.cost_step) for bound in np.bincount(component, shares).tolist())


def undecided_columns(instance: Multicover, duals: Floats, cost: float) -> Integers:
    """Return the columns that reduced-cost fixing leaves free. All covers of at most `cost` agree on the others."""
    room = cost - dual_bound(instance, duals)
    return np.flatnonzero(np.abs(reduced_costs(instance, duals)) <= room + _ROUND_OFF * cost)


def cheapest_share_duals(instance: Multicover) -> Floats:
    """Return duals without an LP. Columns spread their costs over their rows, which take the demand-th lowest share."""
    shares = instance.costs / np.maximum(np.diff(instance.transposed.indptr), 1)
    return last_needed(instance, shares)


def last_needed(instance: Multicover, prices: Floats) -> Floats:
    """Return, for each row of demand d, the d-th lowest of its columns' prices."""
    by_price = np.argsort(prices, kind="stable")
    ranked = instance.transposed[by_price].T.tocsr()  # sorts each row in linear time
    last, needy = np.zeros(instance.row_count), instance.demands > 0
    last[needy] = prices[by_price][ranked.indices[(ranked.indptr[:-1] + instance.demands - 1)[needy]]]
    return last


def round_up(bound: float, step: float) -> float:
    """Return the least multiple of `step` that a lower bound proves, allowing for its round-off."""
    if step == 0 or bound <= 0:
        return max(bound, 0.0)
    steps = bound / step
    return math.ceil(steps - min(0.5, 1e-6 + _ROUND_OFF * steps)) * step


def round_down(bound: float, step: float) -> float:
    """Return the greatest multiple of `step` that an upper bound leaves possible, allowing for its round-off."""
    if step == 0:
        return bound
    steps = bound / step
    return math.floor(steps + min(0.5, 1e-6 + 1e-9 * steps)) * step


def proves_optimal(bound: float, cost: float, step: float) -> bool:
    return cost - bound < step / 2 if step else cost - bound <= OPTIMALITY_TOLERANCE * cost
