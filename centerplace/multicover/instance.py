"""The multicover problem, as a value."""

import itertools
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from centerplace import limits
from centerplace.errors import InfeasibleError, InputError, counted
from centerplace.numeric import Floats, Integers, Mask

_EXACT_TOTAL = 2.0**50  # whole costs add without round-off below this
_MOST_DECIMALS = 6


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Multicover:
    """Choose columns of least total cost so that each row holds at least its demand of them.

        minimise c·x  subject to  A x ≥ d,  x ∈ {0, 1}ⁿ

    With unit costs this is the ILP(k, b) of Peleg, Schechtman and Wool. `matrix` is any 0-1 matrix, sparse or
    dense; `demands` and `costs` are one number for all, or one for each row and column.

    >>> triangle = Multicover.from_rows([[0, 1], [1, 2], [0, 2]])
    >>> triangle.k, triangle.b
    (2, 1)
    """

    matrix: sparse.csr_array
    demands: NDArray[np.int32]
    costs: Floats

    def __init__(self, matrix: Any, demands: ArrayLike = 1, costs: ArrayLike = 1) -> None:
        matrix = _zero_one_matrix(matrix)
        needs = _amounts(demands, matrix.shape[0], "demands", "row")
        if (needs != np.floor(needs)).any() or (needs > np.iinfo(np.int32).max).any():
            raise InputError("each must be a whole number of columns, such as 1 or 2", "demands")
        object.__setattr__(self, "matrix", matrix)
        object.__setattr__(self, "demands", needs.astype(np.int32))
        object.__setattr__(self, "costs", _amounts(costs, matrix.shape[1], "costs", "column"))

    @classmethod
    def from_rows(
        cls, rows: Iterable[Iterable[int]], demands: ArrayLike = 1, costs: ArrayLike = 1, *, columns: int | None = None
    ) -> "Multicover":
        """Build an instance from each row's column numbers, counted from 0."""
        members = [set(row) for row in rows]
        indices = np.array(list(itertools.chain.from_iterable(members)))
        if indices.size and indices.dtype.kind not in "iu":
            raise InputError("a row lists column numbers: whole numbers from 0", "rows")
        if columns is None:
            columns = np.size(costs) if np.ndim(costs) else int(indices.max(initial=-1)) + 1
        outside = indices[(indices < 0) | (indices >= columns)]
        if outside.size:
            raise InputError(f"there is no column {outside[0]}; they are numbered 0 to {columns - 1}", "rows")
        starts = np.cumsum([0, *map(len, members)])
        entries = np.ones(len(indices), np.int32), indices.astype(np.int64), starts
        return cls(sparse.csr_array(entries, shape=(len(members), columns)), demands, costs)

    @property
    def row_count(self) -> int:
        return self.matrix.shape[0]

    @property
    def column_count(self) -> int:
        return self.matrix.shape[1]

    @property
    def k(self) -> int:
        """The most columns in one row."""
        return int(self.row_sizes.max(initial=0))

    @property
    def b(self) -> int:
        """The smallest demand, among the rows that have one."""
        demands = self.demands[self.demands > 0]
        return int(demands.min()) if demands.size else 0

    @cached_property
    def row_sizes(self) -> Integers:
        return np.diff(self.matrix.indptr)

    @cached_property
    def transposed(self) -> sparse.csr_array:
        """Each column's rows."""
        return self.matrix.T.tocsr()

    @cached_property
    def cost_step(self) -> float:
        """The largest step that every cost is a multiple of, or 0 if there is none. A bound rounds up to it."""
        for decimals in range(_MOST_DECIMALS + 1):
            scaled = self.costs * 10**decimals
            whole = np.round(scaled)
            if scaled.sum() < _EXACT_TOTAL and np.allclose(scaled, whole, rtol=1e-15, atol=0):
                return (int(np.gcd.reduce(whole.astype(np.int64))) or 1) / 10**decimals
        return 0.0

    @property
    def has_equal_costs(self) -> bool:
        return bool((self.costs == self.costs[:1]).all())

    @cached_property
    def typical_cost(self) -> float:
        """A power of two near the median cost, to scale costs by without round-off."""
        return 2.0 ** round(np.log2(np.median(self.costs[self.costs > 0]))) if self.costs.any() else 1.0

    def row(self, number: int) -> Integers:
        """Return the columns in one row."""
        return self.matrix.indices[self.matrix.indptr[number] : self.matrix.indptr[number + 1]]

    def column(self, number: int) -> Integers:
        """Return the rows of one column."""
        return self.transposed.indices[self.transposed.indptr[number] : self.transposed.indptr[number + 1]]

    def coverage(self, chosen: Mask) -> Integers:
        """Return how many chosen columns each row holds."""
        return self.matrix @ chosen.astype(np.int32)

    def is_covered_by(self, chosen: Mask) -> bool:
        return bool((self.coverage(chosen) >= self.demands).all())

    def cost_of(self, chosen: Mask) -> float:
        return float(self.costs[chosen].sum())

    def require_feasible(self) -> None:
        """Raise `InfeasibleError`, naming the first row that has fewer columns than it demands."""
        short = np.flatnonzero(self.row_sizes < self.demands)
        if short.size:
            row = short[0]
            others = f" ({counted(short.size - 1, 'other row')} cannot be met either)" if short.size > 1 else ""
            raise InfeasibleError(
                f"row {row} needs {counted(int(self.demands[row]), 'column')} but has {self.row_sizes[row]}{others}; "
                "lower its demand or give it more columns"
            )

    def __repr__(self) -> str:
        return f"<Multicover: {self.row_count:,} rows, {self.column_count:,} columns, k={self.k}, b={self.b}>"


def _zero_one_matrix(given: Any) -> sparse.csr_array:
    try:
        matrix = sparse.csr_array(given if sparse.issparse(given) else np.asarray(given, float))
    except (TypeError, ValueError):
        matrix = None
    if matrix is None or matrix.ndim != 2:
        raise InputError("give a two-dimensional 0-1 matrix, or use Multicover.from_rows for lists", "matrix")
    limits.ENTRIES.check(matrix.nnz, "matrix")
    if not matrix.has_canonical_format or not matrix.data.all():
        matrix = matrix.copy()
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
    if (matrix.data != 1).any():
        raise InputError("every entry must be 0 or 1; for lists of columns use Multicover.from_rows", "matrix")
    entries = np.ones(matrix.nnz, np.int32), matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32)
    return sparse.csr_array(entries, shape=matrix.shape)


def _amounts(given: ArrayLike, count: int, name: str, each: str) -> Floats:
    try:
        amounts = np.broadcast_to(np.asarray(given, float), count).copy()
    except (TypeError, ValueError):
        raise InputError(f"give one number, or one for each of the {counted(count, each)}", name) from None
    wrong = np.flatnonzero(~(np.isfinite(amounts) & (amounts >= 0)))
    if wrong.size:
        raise InputError(f"{each} {wrong[0]} has {amounts[wrong[0]]}; give a finite number, 0 or more", name)
    return amounts
