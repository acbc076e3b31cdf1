"""The objectives, by the names that scenarios use."""

from centerplace.objectives.base import Objective
from centerplace.objectives.cost import LeastCost
from centerplace.objectives.protected.objective import MostProtected

OBJECTIVES: dict[str, Objective] = {
    "cost": LeastCost(),
    "protected": MostProtected(),
}
