"""The objectives, by the names that scenarios use. What each needs of a scenario is in `scenario.objective`."""

from importlib import import_module

from centerplace.objectives.base import Objective

# Each is module:class under this package, and is imported when asked for.
_OBJECTIVES = {
    "cost": "cost:LeastCost",
    "protected": "protected.objective:MostProtected",
    "radius": "radius.objective:LeastRadius",
    "distance": "distance.objective:LeastDistance",
    "changes": "changes:FewestChanges",
}


def objective_named(name: str) -> Objective:
    module, kind = _OBJECTIVES[name].split(":")
    return getattr(import_module(f"{__package__}.{module}"), kind)()
