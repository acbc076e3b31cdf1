"""The exact expected cost of drawing columns at random, as RND does at one δ, and repairing the result."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from centerplace import limits
from centerplace.multicover.bounds import last_needed
from centerplace.multicover.instance import Multicover
from centerplace.numeric import Floats, Integers, Mask


@dataclass(frozen=True)
class ExpectationTables:
    """The columns that are left to chance, likeliest first, and the rows that the `certain` ones leave unmet.

    `matrix` holds those rows and columns. For its entry e, `shortages[starts[e] + s]` is the probability that fewer
    than s of the later coins in the same row come up.
    """

    certain: Mask
    columns: Integers
    matrix: sparse.csr_array
    lacking: Integers
    prices: Floats
    starts: Integers
    shortages: Floats
    expectation: float


def repair_prices(instance: Multicover) -> Floats:
    """Return the cost of each row's demand-th cheapest column. While the row is unmet, one as cheap is unchosen."""
    return last_needed(instance, instance.costs)


def expectation_tables(instance: Multicover, probabilities: Floats, prices: Floats) -> ExpectationTables:
    """Work out E[cost + Σ priceᵢ · (columns that row i lacks)] for independent coins with these probabilities."""
    certain = probabilities == 1
    columns = np.flatnonzero((probabilities > 0) & ~certain)
    columns = columns[np.argsort(-probabilities[columns], kind="stable")]
    lacking = instance.demands - instance.coverage(certain)
    unmet = lacking > 0
    matrix, lacking, prices = instance.matrix[unmet][:, columns].sorted_indices(), lacking[unmet], prices[unmet]
    starts, shortages, expected_lack = _shortage_tables(matrix, probabilities[columns], lacking)
    expectation = float((instance.costs * probabilities).sum() + (prices * expected_lack).sum())
    return ExpectationTables(certain, columns, matrix, lacking, prices, starts, shortages, expectation)


def _shortage_tables(matrix: sparse.csr_array, odds: Floats, lacking: Integers) -> tuple[Integers, Floats, Floats]:
    """Build up each row's distribution from its last coin to its first, all rows that lack the same number at once."""
    sizes = np.diff(matrix.indptr)
    widths = np.repeat(lacking + 1, sizes).astype(np.int64)
    limits.ENTRIES.check(widths.sum(), "derandomized")
    starts, shortages, expected_lack = np.cumsum(widths) - widths, np.empty(widths.sum()), np.empty(len(lacking))
    for lack in np.unique(lacking):
        rows = np.flatnonzero(lacking == lack)
        rows = rows[np.argsort(-sizes[rows], kind="stable")]
        fewer_than = np.tile(np.arange(lack + 1) > 0, (len(rows), 1)).astype(float)
        longer_rows = len(rows) - np.cumsum(np.bincount(sizes[rows]))[:-1]
        for from_end, count in enumerate(longer_rows, 1):
            entries = matrix.indptr[rows[:count] + 1] - from_end
            shortages[starts[entries, None] + np.arange(lack + 1)] = fewer_than[:count]
            fewer_than[:count, 1:] -= odds[matrix.indices[entries], None] * np.diff(fewer_than[:count])
        expected_lack[rows] = fewer_than.sum(axis=1)
    return starts, shortages, expected_lack
