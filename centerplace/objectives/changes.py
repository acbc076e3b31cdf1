"""The fewest centers that are not in the previous placement."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from centerplace.multicover.backends import BackendError
from centerplace.numeric import Floats, Mask
from centerplace.objectives.base import Effort, Objective, Result, Score
from centerplace.objectives.covering.master import cheapest_cover
from centerplace.objectives.covering.program import PlacementProgram
from centerplace.objectives.feasible import FeasibleSet, SumLimit
from centerplace.scenario.model import Model
from centerplace.time_shares import objectives as shares

_MOST_TRIES = 4  # of recombining, each with the rows that the last one broke


class FewestChanges(Objective):
    """Set covering in which a previous center is free, and any other costs 1."""

    def unit(self, model: Model) -> str:
        return "centers"

    def optimise(self, feasible: FeasibleSet, start: Mask | None, effort: Effort) -> Result:
        model = feasible.model
        assert model.previous is not None
        amounts = (model.candidates & ~model.existing & ~model.previous).astype(float)
        if start is not None and feasible.limits:  # then it is feasible, and not just a hint
            start = _recombined(feasible, start, amounts, effort.share(shares.RECOMBINING).briefly())
        solution = cheapest_cover(feasible, amounts, effort.improving().without_costs("changes"), start)
        given = int((model.existing & ~model.previous).sum())
        score = Score(
            "changes", given + solution.cost, given + solution.lower_bound, "centers", solution.status == "optimal"
        )
        account = replace(solution, stages=(), lp_bound=None, rnd=None, ratio=None, lower_bound=0)
        limit = SumLimit(amounts, solution.cost)
        return Result(model.with_existing(solution.chosen), score, lambda: feasible.limited("changes", limit), account)


def _recombined(feasible: FeasibleSet, start: Mask, amounts: Floats, effort: Effort) -> Mask:
    """Return the best feasible mix of `start` and the previous centers.

    Choosing only where the two differ is a small problem even on a large network, and it undoes most needless changes.
    """
    model, pool = feasible.model, feasible.pool
    assert model.previous is not None
    differing = (start != model.previous) & model.candidates & ~model.existing
    pool.add_initial_rows(effort.clock)
    with suppress(BackendError):
        for _ in range(_MOST_TRIES):
            program = PlacementProgram(
                pool.rows, feasible.inequalities(), amounts, np.flatnonzero(differing), start & ~differing
            )
            mixed = program.solve(start, effort.clock, effort.nodes).chosen
            if mixed is None or amounts[mixed].sum() >= amounts[start].sum():
                break
            found = pool.separate(mixed, np.flatnonzero(model.clients), effort.clock)
            if feasible.allows(mixed) and not len(found.failing) and not len(found.unsearched):
                return mixed
    return start
