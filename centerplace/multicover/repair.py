"""Make a set of columns into a cover, and a cover into a minimal one.

Both are one-column-at-a-time algorithms, run in whole-array rounds so that a million columns need no compiled code:
a round takes every column that comes first in all of its rows. Where rounds make little headway, as on a chain of
rising costs, the rest is done one at a time, with the same result.
"""

import heapq

import numpy as np
from scipy import sparse

from centerplace.multicover.instance import Multicover
from centerplace.numeric import Floats, Integers, Mask

# In units of one matrix entry's time in a round.
_ROUND_OVERHEAD, _ONE_COLUMN = 10_000, 300
_STRICT_WORK, _STRICT_WORK_PER_ENTRY = 10_000_000, 8  # after which near-equal prices count as ties


def complete(
    instance: Multicover, chosen: Mask | None = None, preference: Floats | None = None, *, strictly: bool = False
) -> Mask:
    """Add columns greedily, most unmet rows for their cost first. Ties go to the higher `preference`.

    Unless `strictly`, a huge instance on which rounds make little headway treats prices within 10% as ties.
    """
    chosen = np.zeros(instance.column_count, bool) if chosen is None else chosen.copy()
    missing = instance.demands - instance.coverage(chosen)
    columns, matrix, spent = np.arange(instance.column_count), instance.matrix, 0
    while (missing > 0).any():
        matrix, missing = matrix[missing > 0], missing[missing > 0]
        gains = np.bincount(matrix.indices, minlength=len(columns))
        useful = np.flatnonzero((gains > 0) & ~chosen[columns])
        spent += _ROUND_OVERHEAD + matrix.nnz
        if spent > _ONE_COLUMN * len(useful):
            _complete_singly(instance, chosen, columns[useful], gains[useful], preference)
            break
        prices = instance.costs[columns[useful]] / gains[useful]
        if not strictly and spent > max(_STRICT_WORK, _STRICT_WORK_PER_ENTRY * instance.matrix.nnz):
            prices, preference = np.floor(10 * np.log(prices + np.finfo(float).tiny)), None
        order = useful[_ranking(columns[useful], prices, preference)]
        matrix, columns = matrix[:, order], columns[order]
        taken = _first_in_all_rows(matrix, missing)
        chosen[columns[taken]] = True
        missing = missing - matrix @ taken.astype(np.int32)
    return chosen


def prune(instance: Multicover, chosen: Mask, preference: Floats | None = None) -> Mask:
    """Drop columns that no row needs: lowest `preference` first, or else the dearest for the rows it covers."""
    chosen = chosen.copy()
    spare = instance.coverage(chosen) - instance.demands
    if preference is None:
        preference = -instance.costs / np.maximum(np.diff(instance.transposed.indptr), 1)
    columns, spent = np.flatnonzero(chosen & (instance.transposed @ (spare <= 0) == 0)), 0
    columns = columns[_ranking(columns, preference[columns], None)]
    while spent + _ROUND_OVERHEAD < _ONE_COLUMN * len(columns):
        matrix = instance.transposed[columns].T.tocsr()
        dropped = _first_in_all_rows(matrix, spare)
        chosen[columns[dropped]] = False
        spare -= matrix @ dropped.astype(np.int32)
        columns = columns[~dropped & (matrix.T @ (spare <= 0) == 0)]
        spent += _ROUND_OVERHEAD + matrix.nnz + instance.row_count // 4
    for column in columns.tolist():
        rows = instance.column(column)
        if (spare[rows] > 0).all():
            spare[rows] -= 1
            chosen[column] = False
    return chosen


def _complete_singly(
    instance: Multicover, chosen: Mask, columns: Integers, gains: Integers, preference: Floats | None
) -> None:
    """Add columns one at a time. Prices only rise, so one that is still the lowest once updated is the best."""
    missing = instance.demands - instance.coverage(chosen)
    lacking, order = int(missing[missing > 0].sum()), _ranking(columns, np.zeros(len(columns)), preference)
    columns = columns[order]
    costs = instance.costs[columns]
    queue = list(zip((costs / gains[order]).tolist(), range(len(columns)), strict=True))
    heapq.heapify(queue)
    while lacking and queue:
        price, place = heapq.heappop(queue)
        rows = instance.column(columns[place])
        gain = np.count_nonzero(missing[rows] > 0)
        if gain and costs[place] / gain > price:
            heapq.heappush(queue, (costs[place] / gain, place))
        elif gain:
            chosen[columns[place]] = True
            missing[rows] -= 1
            lacking -= int(gain)


def _ranking(columns: Integers, keys: Floats, preference: Floats | None) -> Integers:
    """Sort by key. Ties are scattered, since in file order each column of a chain would wait for the one before."""
    scattered = columns.astype(np.uint32) * np.uint32(2654435761)
    return np.lexsort((scattered, keys) if preference is None else (scattered, -preference[columns], keys))


def _first_in_all_rows(matrix: sparse.csr_array, places: Integers) -> Mask:
    """Return the columns that are among the first `places[i]` of every row i that they are in."""
    matrix.sort_indices()
    too_late = np.arange(matrix.nnz) >= np.repeat(matrix.indptr[:-1] + places, np.diff(matrix.indptr))
    first = np.ones(matrix.shape[1], bool)
    first[matrix.indices[too_late]] = False
    return first
