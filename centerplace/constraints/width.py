"""Whether reach is so wide that rows should be built only when they are broken, and which to start with if so."""

import math

import numpy as np

from centerplace.clock import Clock
from centerplace.constraints.base import RowPolicy
from centerplace.constraints.rows import Rows
from centerplace.numeric import Integers
from centerplace.reach.registry import reach_of
from centerplace.reach.twins import first_twins
from centerplace.scenario.model import Model

MOST_STEPS = 4_000_000  # sites that are looked at in one search for short rows
SHORT_ROW = 4  # sites; a row of so few is always worth having
_SAMPLE = 32  # clients whose rows tell how long rows are
_FEW_CLIENTS = 16


def is_wide(model: Model, policy: RowPolicy, clock: Clock) -> bool:
    """Return whether the clients' rows in the intact network are longer and larger than the policy allows."""
    clients, sites = np.flatnonzero(model.clients), int(model.candidates.sum())
    if model.limit == math.inf and policy.longest_row < math.inf:  # then most rows are the same row
        return len(clients) > _FEW_CLIENTS
    if len(clients) * sites <= policy.most_entries or sites <= policy.longest_row:
        return False
    length = mean_length(model, clients, clock)
    return length > policy.longest_row and length * len(clients) > policy.most_entries


def mean_length(model: Model, clients: Integers, clock: Clock) -> float:
    """Estimate how many candidates one of `clients` has in reach."""
    sample = np.random.default_rng(0).choice(clients, _SAMPLE)
    return reach_of(model).within(sample, model.candidates, model.limit, clock=clock).nnz / _SAMPLE


def first_clients(model: Model, policy: RowPolicy, clock: Clock) -> tuple[Integers, float]:
    """Return the clients among whose rows to choose the first, where reach is wide, and the longest row to take.

    These are the policy's likely clients if it has any, and otherwise one of each set of twins.
    """
    clients = np.flatnonzero(model.clients)
    if len(policy.likely_clients) or not len(clients) or model.limit == math.inf:
        return np.intersect1d(policy.likely_clients, clients), math.inf
    clients = clients[first_twins(model)[clients] == clients]
    if mean_length(model, clients, clock) * len(clients) <= policy.first_entries:
        return clients, math.inf
    return clients, min(policy.longest_row, max(SHORT_ROW, MOST_STEPS // len(clients)))


def shortest(sizes: Integers, entries: float) -> Integers:
    """Return the positions of the smallest `sizes` that add up to at most `entries`."""
    order = np.argsort(sizes, kind="stable")
    return np.sort(order[np.cumsum(sizes[order]) <= entries])


def shortest_rows(rows: Rows, entries: float) -> Rows:
    return rows if rows.matrix.nnz <= entries else rows[shortest(rows.sizes, entries)]
