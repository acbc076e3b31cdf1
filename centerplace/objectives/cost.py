"""Set covering: the least cost that keeps the promise."""

from centerplace.multicover.solution import Solution
from centerplace.numeric import Mask, plain_number
from centerplace.objectives.base import Effort, Objective, Result, Score
from centerplace.objectives.budget import require_affordable
from centerplace.objectives.covering.master import cheapest_cover
from centerplace.objectives.feasible import FeasibleSet, SumLimit
from centerplace.scenario.model import Model


class LeastCost(Objective):
    """Minimise c·x subject to every row of the promise."""

    minds_budget = True

    def unit(self, model: Model) -> str | None:
        return None if model.scenario.cost else "centers"

    def optimise(self, feasible: FeasibleSet, start: Mask | None, effort: Effort) -> Result:
        model = feasible.model
        is_first = model.scenario.objectives[0] == "cost"
        solution = cheapest_cover(
            feasible.without("cost"), model.costs, effort if is_first else effort.improving(), start
        )
        if "cost" in feasible.limits:
            require_affordable(solution, feasible)
        limit, chosen = SumLimit(model.costs, solution.cost), model.with_existing(solution.chosen)
        return Result(chosen, self._score(model, solution), lambda: feasible.limited("cost", limit), solution)

    def fallback(self, model: Model, effort: Effort) -> tuple[Solution, Score]:
        """A center on every candidate keeps any promise."""
        if model.scenario.budget is not None:
            raise KeyboardInterrupt
        cost = plain_number(model.costs.sum())
        note = "The run was interrupted before it had an answer, so every candidate is a center."
        solution = Solution(tuple(model.open_sites.tolist()), cost, 0, "feasible", notes=(note,), interrupted=True)
        return solution, self._score(model, solution)

    def _score(self, model: Model, solution: Solution) -> Score:
        return Score("cost", solution.cost, solution.lower_bound, self.unit(model), solution.status == "optimal")
