"""The rows for rationing a budget, which needs one for every client that might be left out."""

from dataclasses import replace

import numpy as np

from centerplace.clock import Clock
from centerplace.constraints.base import RowPolicy
from centerplace.constraints.pool import RowPool
from centerplace.constraints.registry import constraints_of
from centerplace.reach.base import Interrupted
from centerplace.reach.twins import first_twins

# Until it has a row, a client counts as protected. So the first rows are many, and a check returns more in bulk.
_POLICY = RowPolicy(first_share=1, new_entries=1_000_000)


def rationing_pool(pool: RowPool, clock: Clock) -> RowPool:
    """Return a pool with as many rows as is practical. Where only centers fail, twins become one client."""
    model = pool.model
    if pool.is_complete:
        return pool
    if not model.cuts_paths:
        weights = np.bincount(first_twins(model), model.weights, len(model.weights)).astype(float)
        model = replace(model, clients=weights > 0, weights=weights)
    try:
        return RowPool(model, constraints_of(model, clock, _POLICY))
    except Interrupted:
        return pool
