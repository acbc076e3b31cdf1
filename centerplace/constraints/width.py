"""Whether reach is so wide that rows should be built only when they are broken, and which to start with if so."""

import math

import numpy as np

from centerplace.clock import Clock
from centerplace.constraints.base import RowPolicy
from centerplace.constraints.rows import Rows
from centerplace.reach.registry import reach_of
from centerplace.scenario.model import Model

_SAMPLE = 32  # clients whose rows tell how long rows are
_FEW_CLIENTS = 16


def is_wide(model: Model, policy: RowPolicy, clock: Clock) -> bool:
    """Return whether the clients' rows in the intact network are longer and larger than the policy allows."""
    clients, sites = np.flatnonzero(model.clients), int(model.candidates.sum())
    if model.limit == math.inf and policy.longest_row < math.inf:  # then most rows are the same row
        return len(clients) > _FEW_CLIENTS
    if len(clients) * sites <= policy.most_entries or sites <= policy.longest_row:
        return False
    sample = np.random.default_rng(0).choice(clients, _SAMPLE)
    length = reach_of(model).within(sample, model.candidates, model.limit, clock=clock).nnz / _SAMPLE
    return length > policy.longest_row and length * len(clients) > policy.most_entries


def shortest_rows(rows: Rows, entries: float) -> Rows:
    """Return the shortest of `rows` that have at most so many entries in all."""
    if rows.matrix.nnz <= entries:
        return rows
    order = np.argsort(rows.sizes, kind="stable")
    return rows[np.sort(order[np.cumsum(rows.sizes[order]) <= entries])]
