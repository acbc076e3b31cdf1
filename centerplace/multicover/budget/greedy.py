"""A first choice within the budget, in whole-array rounds."""

import numpy as np
from scipy import sparse

from centerplace.clock import Clock
from centerplace.multicover.budget.instance import Budgeted
from centerplace.numeric import Floats, Integers, Mask

_ROUND_SHARE = 1 / 24  # of the budget
_MOST_ROUNDS = 200


def greedy(instance: Budgeted, start: Mask, clock: Clock) -> Mask:
    """Add to `start` the columns that do most for their cost. Each round's picks share no unmet row, but the last's."""
    cover, chosen = instance.cover, start | (instance.cover.costs == 0)
    scattered = np.arange(cover.column_count, dtype=np.uint32) * np.uint32(2654435761)
    for rounds_left in range(_MOST_ROUNDS, 0, -1):
        left = instance.allowance - cover.cost_of(chosen)
        lacking = np.maximum(cover.demands - cover.coverage(chosen), 0)
        gains = _gains(instance, lacking)
        order = np.flatnonzero((gains > 0) & ~chosen & (cover.costs <= left))
        if not order.size:
            break
        order = order[np.lexsort((scattered[order], cover.costs[order] / gains[order]))]
        if rounds_left == 1 or clock.expired:
            chosen[order[np.cumsum(cover.costs[order]) <= left]] = True
            break
        count = np.searchsorted(np.cumsum(cover.costs[order]), min(left, _ROUND_SHARE * instance.limit), side="right")
        order = order[: max(count, 1)]
        chosen[order[_first_in_their_rows(cover.transposed[order], lacking > 0)]] = True
    return chosen


def _gains(instance: Budgeted, lacking: Integers) -> Floats:
    """Credit each column with a share of each client that it helps: all for the last one needed, and little before."""
    in_all, most = np.bincount(instance.owners, lacking, len(instance.weights)), np.ones(len(instance.weights))
    np.maximum.at(most, instance.owners, lacking.astype(float))
    shares = instance.weights / (np.maximum(in_all, 1) * most)
    return instance.cover.transposed @ np.where(lacking > 0, shares[instance.owners], 0)


def _first_in_their_rows(rows_of_columns: sparse.csr_array, unmet: Mask) -> Mask:
    columns, rows = rows_of_columns.tocoo().coords
    late = unmet[rows]
    late[np.unique(rows, return_index=True)[1]] = False
    return np.bincount(columns[late], minlength=rows_of_columns.shape[0]) == 0


def cut_down(instance: Budgeted, chosen: Mask) -> Mask:
    """Bring `chosen` within the budget, by dropping the columns that keep the least weight for their cost."""
    cover, chosen = instance.cover, chosen.copy()
    while (excess := cover.cost_of(chosen) - instance.allowance) > 0:
        tight = (cover.coverage(chosen) == cover.demands) & instance.protected(chosen)[instance.owners]
        losses = cover.transposed @ np.where(tight, instance.weights[instance.owners], 0)
        order = np.flatnonzero(chosen & (cover.costs > 0))
        order = order[np.argsort(losses[order] / cover.costs[order], kind="stable")]
        chosen[order[: np.searchsorted(np.cumsum(cover.costs[order]), excess / 3) + 1]] = False
    return chosen
