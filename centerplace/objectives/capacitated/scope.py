"""Which centers may take a client's load, once earlier objectives have had their say."""

from dataclasses import replace

from centerplace.objectives.feasible import FeasibleSet
from centerplace.scenario.model import Model


def serving_model(feasible: FeasibleSet) -> Model:
    """Return the model at the narrowest radius that the placements must keep, if the radii can be compared."""
    model = feasible.model
    if model.radius is not None and model.measure.unit != model.metric.unit:
        return model
    limit = min(constraint.model.limit for constraint in feasible.pool.constraints)
    return replace(model, measure=model.metric, limit=limit, radius=None) if limit < model.limit else model
