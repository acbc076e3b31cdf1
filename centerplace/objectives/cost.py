"""Set covering: the least cost that keeps the promise."""

from centerplace.constraints.pool import RowPool
from centerplace.multicover.solution import Solution
from centerplace.numeric import Mask, plain_number
from centerplace.objectives.base import Effort, Objective, Result, Score
from centerplace.objectives.covering.master import cheapest_cover
from centerplace.scenario.model import Model


class LeastCost(Objective):
    """Minimise c·x subject to every row of the promise."""

    def optimise(self, pool: RowPool, start: Mask | None, effort: Effort) -> Result:
        return _scored(cheapest_cover(pool, pool.model.costs, effort, start))

    def fallback(self, model: Model, effort: Effort) -> Result:
        """A center on every candidate keeps any promise."""
        cost = plain_number(model.costs.sum())
        note = "The run was interrupted before it had an answer, so every candidate is a center."
        return _scored(Solution(tuple(model.open_sites.tolist()), cost, 0, "feasible", notes=(note,), interrupted=True))


def _scored(solution: Solution) -> Result:
    return Result(solution, Score("cost", solution.cost, solution.lower_bound, None, solution.status == "optimal"))
