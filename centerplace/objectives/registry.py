"""The objectives, by the names that scenarios use. What each needs of a scenario is in `scenario.keys.objective`."""

from importlib import import_module

from centerplace.multicover.solution import Solution
from centerplace.numeric import Mask
from centerplace.objectives.base import Effort, Objective, Result, Score
from centerplace.objectives.feasible import FeasibleSet
from centerplace.scenario.model import Model

# Each is module:class under this package, and is imported when asked for.
_OBJECTIVES = {
    "cost": "cost:LeastCost",
    "protected": "protected.objective:MostProtected",
    "radius": "radius.objective:LeastRadius",
    "distance": "distance.objective:LeastDistance",
    "load": "load:LeastLoad",
    "changes": "changes:FewestChanges",
}
_WITH_CAPACITIES = {
    "cost": "capacitated.cost:LeastCapacitatedCost",
    "protected": "capacitated.protected:MostCarried",
    "distance": "capacitated.distance:LeastAssignedDistance",
}


def objective_named(name: str) -> Objective:
    return _ByCapacities(name) if name in _WITH_CAPACITIES else _loaded(_OBJECTIVES[name])


def _loaded(path: str) -> Objective:
    module, kind = path.split(":")
    return getattr(import_module(f"{__package__}.{module}"), kind)()


class _ByCapacities(Objective):
    """Picks between an objective's two forms only when its turn comes, since `load` before it sets capacities."""

    def __init__(self, name: str) -> None:
        self._name, self._plain = name, _loaded(_OBJECTIVES[name])
        self.keeps_promise, self.minds_budget = self._plain.keeps_promise, self._plain.minds_budget

    def unit(self, model: Model) -> str | None:
        return self._plain.unit(model)

    def optimise(self, feasible: FeasibleSet, start: Mask | None, effort: Effort) -> Result:
        objective = self._plain if feasible.model.capacities is None else _loaded(_WITH_CAPACITIES[self._name])
        return objective.optimise(feasible, start, effort)

    def prepare(self, model: Model) -> None:
        self._plain.prepare(model)

    def scope(self, model: Model) -> Model:
        return self._plain.scope(model)

    def fallback(self, model: Model, effort: Effort) -> tuple[Solution, Score]:
        return self._plain.fallback(model, effort)
