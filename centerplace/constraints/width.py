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
# Around hubs, the mean row is over so many times the lower quartile. The long rows then seldom bind, and leaving them
# out pays from this share of the policy's length.
_UNEQUAL, _SHARE_IF_UNEQUAL = 2.0, 0.25
# Where rows are about equally long, any of them may bind. Unless most are twins', so many times the entries are built.
_MORE_IF_EQUAL = 2.5


def is_wide(model: Model, policy: RowPolicy, clock: Clock) -> bool:
    """Return whether the clients' rows in the intact network are longer and larger than the policy allows."""
    clients, sites = np.flatnonzero(model.clients), int(model.candidates.sum())
    if model.limit == math.inf and policy.longest_row < math.inf:  # then most rows are the same row
        return len(clients) > _FEW_CLIENTS
    if len(clients) * sites <= policy.most_entries or sites <= policy.longest_row:
        return False
    lengths = _sampled_lengths(model, clients, clock)
    mean = float(lengths.mean())
    if mean * len(clients) <= policy.most_entries:
        return False
    if mean > _UNEQUAL * np.quantile(lengths, 0.25):
        return mean > policy.longest_row * (1 if _is_one_hop(model) else _SHARE_IF_UNEQUAL)
    if mean <= policy.longest_row or mean * len(clients) > _MORE_IF_EQUAL * policy.most_entries:
        return mean > policy.longest_row
    return 2 * len(np.unique(first_twins(model)[clients])) < len(clients)


def _is_one_hop(model: Model) -> bool:
    """Then the rows are no larger than the network itself."""
    return model.measure.counts_hops and model.limit < 2


def _sampled_lengths(model: Model, clients: Integers, clock: Clock) -> Integers:
    sample = np.random.default_rng(0).choice(clients, _SAMPLE)
    return np.diff(reach_of(model).within(sample, model.candidates, model.limit, clock=clock).indptr)


def first_clients(model: Model, policy: RowPolicy, clock: Clock) -> tuple[Integers, float]:
    """Return the clients among whose rows to choose the first, where reach is wide, and the longest row to take.

    These are the policy's likely clients if it has any, and otherwise one of each set of twins.
    """
    clients = np.flatnonzero(model.clients)
    if len(policy.likely_clients) or not len(clients) or model.limit == math.inf:
        return np.intersect1d(policy.likely_clients, clients), math.inf
    clients = clients[first_twins(model)[clients] == clients]
    lengths, entries = _sampled_lengths(model, clients, clock), policy.first_entries(len(clients))
    longest = min(policy.longest_row, max(SHORT_ROW, max(MOST_STEPS, 2 * entries) // len(clients)))
    if lengths.mean() * len(clients) <= entries:
        return clients, math.inf
    if lengths.min() > longest and lengths.mean() < _UNEQUAL * lengths.min():  # no row is short, so any will do
        return np.sort(np.random.default_rng(0).permutation(clients)[: int(entries / lengths.mean())]), math.inf
    return clients, longest


def shortest(sizes: Integers, entries: float) -> Integers:
    """Return the positions of the smallest `sizes` that add up to at most `entries`."""
    order = np.argsort(sizes, kind="stable")
    return np.sort(order[np.cumsum(sizes[order]) <= entries])


def shortest_rows(rows: Rows, entries: float) -> Rows:
    return rows if rows.matrix.nnz <= entries else rows[shortest(rows.sizes, entries)]
