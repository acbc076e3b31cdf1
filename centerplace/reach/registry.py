"""The sources of distances."""

from centerplace.reach.base import Reach
from centerplace.reach.graph import GraphReach
from centerplace.scenario.model import Model


def reach_of(model: Model) -> Reach:
    """Return the source of distances for the model's topology."""
    return GraphReach(model)
