"""Capacitated covering: the least cost that keeps the promise with no center over its capacity."""

from centerplace.numeric import Mask
from centerplace.objectives.base import Effort, Result
from centerplace.objectives.budget import require_affordable
from centerplace.objectives.capacitated.covering import cheapest_with_capacities
from centerplace.objectives.cost import LeastCost
from centerplace.objectives.feasible import FeasibleSet, SumLimit


class LeastCapacitatedCost(LeastCost):
    """Minimise c·x subject to every row of the promise, and Hall's condition after every set of failures."""

    def optimise(self, feasible: FeasibleSet, start: Mask | None, effort: Effort) -> Result:
        model = feasible.model
        if model.scenario.objectives[0] != "cost":
            return super().optimise(feasible, start, effort)
        found = cheapest_with_capacities(feasible.without("cost"), effort, start)
        if model.scenario.budget is not None:
            require_affordable(found, feasible)
        tied = feasible.limited("cost", SumLimit(model.costs, found.cost))
        return Result(model.with_existing(found.chosen), self._score(model, found), lambda: tied, found)
