"""Branch and cut with OR-Tools' SCIP, set up for covering problems."""

import math
from dataclasses import dataclass

import numpy as np

from centerplace.clock import Clock
from centerplace.multicover.backends.program import Program
from centerplace.multicover.backends.scip import in_whole_units, run_scip
from centerplace.multicover.backends.supervision import BackendError, InfeasibleProgramError
from centerplace.multicover.bounds import round_down
from centerplace.multicover.instance import Mask, Multicover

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


@dataclass(frozen=True)
class MipResult:
    chosen: Mask  # a cover that costs no more than the start
    bound: float


def solve_mip(instance: Multicover, start: Mask, clock: Clock, nodes: int | None = None) -> MipResult:
    """Improve on the cover `start`, and bound the optimum, within so many branching `nodes`. Raises `BackendError`."""
    if not instance.row_count:
        return MipResult(np.zeros_like(start), 0.0)
    costs, unit = in_whole_units(instance.costs, instance.cost_step, instance.typical_cost)
    found = run_scip(Program(costs, instance.matrix, instance.demands.astype(float)), start, clock, nodes, _SETTINGS)
    if found is None:
        return MipResult(start, 0.0)
    if not instance.is_covered_by(found.chosen):
        raise BackendError("SCIP failed (its answer is no cover)")
    chosen = min(start, found.chosen, key=instance.cost_of)
    cost = instance.cost_of(chosen)
    return MipResult(chosen, cost if found.is_optimal else min(cost, unit * found.bound))


def solve_within(
    instance: Multicover, cutoff: float, goal: float, clock: Clock, nodes: int | None = None
) -> tuple[Mask | None, float]:
    """Seek the cheapest cover that costs at most `cutoff`, and stop at one that costs at most `goal`.

    Return the cover, if one was found, and a lower bound on such covers, which is infinite if there are none.
    Raises `BackendError`.
    """
    if not instance.row_count:
        return np.zeros(instance.column_count, bool), 0.0
    costs, unit = in_whole_units(instance.costs, instance.cost_step, instance.typical_cost)
    program = Program(costs, instance.matrix, instance.demands.astype(float))
    limit = round_down(cutoff / unit, 1) if instance.cost_step else cutoff / unit
    settings = (*_SETTINGS, f"limits/primal = {max(goal / unit, 0)}")
    try:
        found = run_scip(program, None, clock, nodes, settings, cutoff=limit)
    except InfeasibleProgramError:
        return None, math.inf
    if found is None:
        return None, 0.0
    if not instance.is_covered_by(found.chosen):
        raise BackendError("SCIP failed (its answer is no cover)")
    cost = instance.cost_of(found.chosen)
    return found.chosen, cost if found.is_optimal else min(cost, unit * found.bound)
