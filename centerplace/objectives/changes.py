"""The fewest centers that are not in the previous placement."""

from dataclasses import replace

from centerplace.numeric import Mask
from centerplace.objectives.base import Effort, Objective, Result, Score
from centerplace.objectives.covering.master import cheapest_cover
from centerplace.objectives.feasible import FeasibleSet, SumLimit
from centerplace.scenario.model import Model


class FewestChanges(Objective):
    """Set covering in which a previous center is free, and any other costs 1."""

    def unit(self, model: Model) -> str:
        return "centers"

    def optimise(self, feasible: FeasibleSet, start: Mask | None, effort: Effort) -> Result:
        model = feasible.model
        assert model.previous is not None
        amounts = (model.candidates & ~model.existing & ~model.previous).astype(float)
        solution = cheapest_cover(feasible, amounts, effort.improving().without_costs("changes"), start)
        given = int((model.existing & ~model.previous).sum())
        score = Score(
            "changes", given + solution.cost, given + solution.lower_bound, "centers", solution.status == "optimal"
        )
        account = replace(solution, stages=(), lp_bound=None, rnd=None, ratio=None, lower_bound=0)
        limit = SumLimit(amounts, solution.cost)
        return Result(model.with_existing(solution.chosen), score, lambda: feasible.limited("changes", limit), account)
