"""The planner's rows as the budgeted solver's instance."""

import numpy as np

from centerplace.constraints.rows import Rows
from centerplace.multicover.budget import Budgeted
from centerplace.multicover.instance import Multicover
from centerplace.scenario.model import Model


def budgeted(model: Model, rows: Rows) -> Budgeted:
    """Build the instance. Its columns are the model's open sites, and clients keep their node numbers."""
    assert model.scenario.budget is not None
    lacking = rows.demands - rows.matrix @ model.existing.astype(np.int32)
    unmet, sites = lacking > 0, model.open_sites
    cover = Multicover(rows.matrix[unmet][:, sites], lacking[unmet], model.costs[sites])
    return Budgeted(cover, rows.clients[unmet], model.weights, model.scenario.budget).without_hopeless()
