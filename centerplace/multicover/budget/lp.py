"""The LP's upper bound. PDLP only supplies duals, from which the bound is worked out, so it need not finish."""

import itertools
import math

import numpy as np
from scipy import sparse

from centerplace.clock import Clock
from centerplace.multicover.backends import BackendError, Program, run_pdlp
from centerplace.multicover.budget.instance import Budgeted
from centerplace.multicover.budget.upper_bound import BoundCurve, bound_curve
from centerplace.multicover.classic.reductions import matrix_of
from centerplace.multicover.instance import Multicover

_TOLERANCE = 1e-4  # relative; finer duals seldom lower a bound that is rounded down
_MOST_ITERATIONS = 5_000  # the bound barely moves after these
_MOST_ADDED = 500_000  # matrix entries
_LONGEST_SPLIT = 40  # columns in a row


def lp_bound_curve(instance: Budgeted, clock: Clock) -> BoundCurve:
    """Return the bound from the duals of the tightened LP. Raises `BackendError`."""
    tight = tightened(instance)
    found = run_pdlp(_program(tight), clock, _TOLERANCE, _MOST_ITERATIONS)
    if found is None and not clock.expired:
        raise BackendError("PDLP gave no duals")
    return bound_curve(tight, found.duals[:-1] * tight.typical_weight if found else np.zeros(tight.cover.row_count))


def tightened(instance: Budgeted) -> Budgeted:
    """Add valid inequalities that tighten the LP: without t of its columns, a row still needs d − t.

    Otherwise one center passes for half the protection of each client that needs two. Short rows come first.
    """
    cover, room = instance.cover, _MOST_ADDED
    matrices, demands, owners = [cover.matrix], [cover.demands], [instance.owners]
    splittable = (cover.demands > 1) & (cover.row_sizes <= _LONGEST_SPLIT)
    shapes = np.unique(np.column_stack([cover.row_sizes, cover.demands])[splittable], axis=0).tolist()
    splits = [(size, demand, without) for size, demand in shapes for without in range(demand - 1, 0, -1)]
    for size, demand, without in splits:
        rows = np.flatnonzero((cover.row_sizes == size) & (cover.demands == demand))
        entries = len(rows) * math.comb(size, without) * (size - without)
        if entries <= room:
            room -= entries
            subsets = np.array(list(itertools.combinations(range(size), size - without)))
            members = cover.matrix.indices[cover.matrix.indptr[rows, None, None] + subsets]
            matrices.append(matrix_of(members.reshape(-1, size - without), cover.column_count))
            demands.append(np.full(len(rows) * len(subsets), demand - without, np.int32))
            owners.append(np.repeat(instance.owners[rows], len(subsets)))
    tight = Multicover(sparse.vstack(matrices), np.concatenate(demands), cover.costs)
    return Budgeted(tight, np.concatenate(owners), instance.weights, instance.budget)


def _program(instance: Budgeted) -> Program:
    """Build the LP over x and then y. The budget is the last row."""
    cover, unit = instance.cover, instance.cover.typical_cost
    spending = np.append(-cover.costs / unit, np.zeros(len(instance.weights)))
    matrix = sparse.vstack([instance.linked_rows(), sparse.csr_array(spending[None])], format="csr")
    losses = np.append(np.zeros(cover.column_count), -instance.weights / instance.typical_weight)
    return Program(losses, matrix, np.append(np.zeros(matrix.shape[0] - 1), -instance.limit / unit))
