"""Branch and cut with OR-Tools' SCIP, set up for covering problems."""

from dataclasses import dataclass

import numpy as np

from centerplace.clock import Clock
from centerplace.multicover.backends.program import Integral, Program
from centerplace.multicover.backends.scip import certain_bound, in_whole_units, run_scip
from centerplace.multicover.backends.supervision import BackendError, InfeasibleProgramError
from centerplace.multicover.bounds import round_down
from centerplace.multicover.instance import Multicover
from centerplace.numeric import Mask

# A cover's LP gap comes from odd cycles, which zero-half cuts close. The other cuts, and restarts, cost more time
# than they save: without them SCIP proves real backbones about three times as fast.
_IDLE_CUTS = "aggregation clique cmir disjunctive flowcover gomory gomorymi impliedbounds knapsackcover mcf mixing"
_SETTINGS = (
    "presolving/maxrestarts = 0",
    "separating/zerohalf/freq = 1",
    "separating/zerohalf/maxroundsroot = -1",
    "separating/zerohalf/maxsepacutsroot = 300",
    "separating/zerohalf/goodscore = 0.5",
    *(f"separating/{cuts}/freq = -1" for cuts in (*_IDLE_CUTS.split(), "rapidlearning", "strongcg")),
)

# Costs with no common step are scaled so that a typical one is this large. SCIP's LP takes reduced costs below 10⁻⁷ for
# 0, which at a scale of 1 would let it call a cover optimal that is dearer by more than the promised part in 10⁹.
_TYPICAL_COST = 2.0**13


@dataclass(frozen=True)
class MipResult:
    chosen: Mask
    bound: float
    is_final: bool = False  # SCIP has finished, so more time would prove no more


def solve_mip(instance: Multicover, start: Mask, clock: Clock, nodes: int | None = None) -> MipResult:
    """Improve on the cover `start`, and bound the optimum, within so many branching `nodes`. Raises `BackendError`."""
    if not instance.row_count:
        return MipResult(np.zeros_like(start), 0.0, is_final=True)
    program, unit = _program(instance)
    found = run_scip(program, start, clock, nodes, _SETTINGS)
    if found is None:
        return MipResult(start, 0.0)
    return _result(instance, found, unit, min(start, found.chosen, key=instance.cost_of))


def solve_within(instance: Multicover, cutoff: float, goal: float, clock: Clock, nodes: int | None = None) -> MipResult:
    """Seek the cheapest cover that costs at most `cutoff`, and stop at one that costs at most `goal`.

    The bound holds for all covers, so it passes the cutoff if SCIP proves that none is within it. The cover is
    all the columns if none was found. Raises `BackendError`.
    """
    if not instance.row_count:
        return MipResult(np.zeros(instance.column_count, bool), 0.0)
    (program, unit), step = _program(instance), instance.cost_step
    everything = np.ones(instance.column_count, bool)
    limit = round_down(cutoff / unit, 1) if step else cutoff / unit
    try:
        found = run_scip(
            program, None, clock, nodes, (*_SETTINGS, f"limits/primal = {max(goal / unit, 0)}"), cutoff=limit
        )
    except InfeasibleProgramError:
        return MipResult(everything, certain_bound(limit * unit + step, step))
    return MipResult(everything, 0.0) if found is None else _result(instance, found, unit, found.chosen)


def _program(instance: Multicover) -> tuple[Program, float]:
    costs, unit = in_whole_units(instance.costs, instance.cost_step, instance.typical_cost / _TYPICAL_COST)
    return Program(costs, instance.matrix, instance.demands.astype(float)), unit


def _result(instance: Multicover, found: Integral, unit: float, chosen: Mask) -> MipResult:
    if not instance.is_covered_by(found.chosen):
        raise BackendError("SCIP failed (its answer is no cover)")
    cost = instance.cost_of(chosen)
    bound = cost if found.is_optimal else min(cost, unit * found.bound)
    return MipResult(chosen, certain_bound(bound, instance.cost_step), found.is_optimal)
