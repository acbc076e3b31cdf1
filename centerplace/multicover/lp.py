"""The LP relaxation, by GLOP (simplex) or, where that would be slow, PDLP (first order).

Neither is trusted for a bound. Stopped early, both report a value that may lie above C*, so the bound is always
worked out here from their duals.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from centerplace.clock import Clock
from centerplace.multicover.backends import BackendError, Fractional, Program, run_glop, run_pdlp
from centerplace.multicover.bounds import cheapest_share_duals, dual_bound
from centerplace.multicover.instance import Multicover
from centerplace.multicover.run import Run
from centerplace.numeric import Floats
from centerplace.time_shares import solver as shares

_SIMPLEX_SIZE = 3e8  # rows × entries, which simplex time grows with; about a second
_SOLVED = 1e-7  # the relative distance between primal and dual at which the value counts as C*


@dataclass(frozen=True)
class Relaxation:
    """`bound` always holds. `values` meet the demands, and `optimum` is C*, only if the LP was solved."""

    values: Floats
    duals: Floats
    bound: float
    optimum: float | None
    note: str | None = None  # what went wrong, if a back end did


def relax(run: Run) -> Relaxation:
    """Run the `lp` stage of a method that rounds the relaxation of the whole instance."""
    run.begin("lp")
    relaxation = solve_relaxation(run.instance, run.clock.within(shares.CLASSIC_LP * run.clock.remaining))
    run.lp_bound = relaxation.optimum
    run.record_stage_cost(relaxation.bound)
    run.raise_bound(relaxation.bound)
    if relaxation.optimum is None:
        run.note(relaxation.note or "The LP was not solved to optimality in time; its bound still holds.")
    return relaxation


def suits_simplex(instance: Multicover) -> bool:
    return instance.row_count * instance.matrix.nnz <= _SIMPLEX_SIZE


def solve_relaxation(instance: Multicover, clock: Clock) -> Relaxation:
    """Solve to optimality if time allows."""
    if suits_simplex(instance):
        return by_simplex(instance, clock)
    return by_first_order(instance, clock, tolerance=_SOLVED / 100)


def by_simplex(instance: Multicover, clock: Clock, effort: float = math.inf) -> Relaxation:
    return _certified(instance, lambda program: run_glop(program, clock, effort))


def by_first_order(
    instance: Multicover, clock: Clock, tolerance: float, iterations: int | None = None, threads: int = 1
) -> Relaxation:
    return _certified(instance, lambda program: run_pdlp(program, clock, tolerance, iterations, threads))


def _certified(instance: Multicover, solve: Callable[[Program], Fractional | None]) -> Relaxation:
    if not instance.demands.any():
        return Relaxation(np.zeros(instance.column_count), np.zeros(instance.row_count), 0.0, 0.0)
    unit = instance.typical_cost
    try:
        found = solve(Program(instance.costs / unit, instance.matrix, instance.demands.astype(float)))
    except BackendError as error:
        return _estimate(instance, f"{error}, so the lower bound may be weaker than it could be.")
    if found is None:
        return _estimate(instance)
    duals = found.duals * unit
    bound, value = dual_bound(instance, duals), float((instance.costs * found.values).sum())
    if found.is_optimal and math.isclose(value, bound, rel_tol=_SOLVED):
        return Relaxation(found.values, duals, bound, bound)
    duals = max(duals, cheapest_share_duals(instance), key=lambda duals: dual_bound(instance, duals))
    return Relaxation(found.values, duals, dual_bound(instance, duals), None)


def _estimate(instance: Multicover, note: str | None = None) -> Relaxation:
    """Return a weak bound that needs no LP solver."""
    duals = cheapest_share_duals(instance)
    return Relaxation(np.zeros(instance.column_count), duals, dual_bound(instance, duals), None, note)
