"""Section 3 of the paper: the reductions to and from demand 1, and the family with the widest integrality gap."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from centerplace import limits
from centerplace.errors import InputError
from centerplace.multicover.instance import Multicover
from centerplace.numeric import Integers, Mask

_COUNTLESS = 10**18  # past any limit; the exact count can have more digits than Python will print


@dataclass(frozen=True)
class Reduction:
    """Another instance to solve in place of the first.

    `restore` maps each of its covers to a cover of the first that costs at most `offset` more, and the two optima
    differ by exactly `offset`.
    """

    instance: Multicover
    restore: Callable[[Mask], Mask]
    offset: float = 0.0


def to_unit_demand(instance: Multicover) -> Reduction:
    """Proposition 3.1: a row of ℓ columns holds d chosen ones exactly when every ℓ − d + 1 of them hold one.

    The covers stay the same, but the LP does not.
    """
    instance.require_feasible()
    shapes = np.stack([instance.row_sizes, instance.row_sizes - instance.demands + 1], axis=1)
    kinds, counts = np.unique(shapes[instance.demands > 0], axis=0, return_counts=True)
    _refuse_explosion([(count, *kind) for count, kind in zip(counts.tolist(), kinds.tolist(), strict=True)])
    blocks = [sparse.csr_array((0, instance.column_count))]
    for size, part in kinds.tolist():
        starts = instance.matrix.indptr[:-1][(shapes == (size, part)).all(axis=1)]
        members = instance.matrix.indices[starts[:, None, None] + _subsets(size, part)]
        blocks.append(matrix_of(members.reshape(-1, part), instance.column_count))
    return Reduction(Multicover(sparse.vstack(blocks), 1, instance.costs), np.copy)


def padded(instance: Multicover, extra: int) -> Reduction:
    """Proposition 3.2: put `extra` new columns in every row, and raise every demand by as many.

    They cost as much as the cheapest column, so a cover that lacks one can always swap another column for it.
    """
    if extra < 0 or not instance.demands.any():
        raise InputError("padding takes 0 or more columns, and an instance with a demand", "extra")
    limits.ENTRIES.check(instance.matrix.nnz + extra * instance.row_count, "padding")
    price, columns = float(instance.costs.min()), instance.column_count
    matrix = sparse.hstack([instance.matrix, sparse.csr_array(np.ones((instance.row_count, extra), np.int32))])
    costs = np.concatenate([instance.costs, np.full(extra, price)])

    def restore(chosen: Mask) -> Mask:
        original = chosen[:columns].copy()
        original[np.flatnonzero(original)[: extra - chosen[columns:].sum()]] = False
        return original

    return Reduction(Multicover(matrix, instance.demands + extra, costs), restore, -extra * price)


def gap_family(k: int, b: int, t: int) -> Multicover:
    """Section 3.2: a row for every k − b + 1 of t columns, padded to demand b.

    C* is b − 1 + t/(k − b + 1) and the optimum t − k + 2b − 1, so their ratio tends to k − b + 1 with t.
    """
    if not 1 <= b <= k or t < k - b + 1:
        raise InputError("the family needs 1 ≤ b ≤ k and t ≥ k − b + 1", "gap_family")
    _refuse_explosion([(1, t, k - b + 1)])
    return padded(Multicover(matrix_of(_subsets(t, k - b + 1), t)), b - 1).instance


def matrix_of(members: Integers, columns: int) -> sparse.csr_array:
    """The 0-1 matrix of rows that are all one size. `members` has a line of column numbers for each."""
    rows, size = members.shape
    entries = np.ones(members.size, np.int32), members.ravel(), np.arange(rows + 1) * size
    return sparse.csr_array(entries, shape=(rows, columns))


def _subsets(size: int, part: int) -> Integers:
    members = itertools.chain.from_iterable(itertools.combinations(range(size), part))
    return np.fromiter(members, np.int32).reshape(-1, part)


def _refuse_explosion(kinds: list[tuple[int, int, int]]) -> None:
    """Each kind is `count` sets of one `size`, which give a row for every `part` of their members."""
    rows = [min(count * math.comb(size, part), _COUNTLESS) for count, size, part in kinds]
    entries = sum(count * part for count, (_, _, part) in zip(rows, kinds, strict=True))
    limits.ENTRIES.check(entries, f"{'over ' if _COUNTLESS in rows else ''}{sum(rows):,} rows")
