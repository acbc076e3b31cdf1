"""The sources of distances, by the kind of topology that each serves."""

from importlib import import_module

from centerplace.reach.base import Reach
from centerplace.scenario.model import Model

# Each is module:class under this package, and is imported when asked for.
_SOURCES = {"network": "graph:GraphReach", "distances": "pairs:PairReach", "points": "points:PointReach"}


def reach_of(model: Model) -> Reach:
    """Return the source of distances for the model's topology, in the model's `measure`."""
    module, name = _SOURCES[model.topology.kind].split(":")
    return getattr(import_module(f"{__package__}.{module}"), name)(model)
