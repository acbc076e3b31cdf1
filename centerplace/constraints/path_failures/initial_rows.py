"""The rows to start from, chosen before there is a placement to break."""

from collections import deque

import numpy as np

from centerplace.clock import Clock
from centerplace.constraints.path_failures.cases import Cases, Outcomes, Parts
from centerplace.constraints.rows import Rows
from centerplace.reach.base import zero_one
from centerplace.scenario.model import Model

_MOST_ENTRIES = 4_000_000
_CASES_PER_CLIENT = 24  # with room to spare, to share those entries out
_SMALL_REACH = 4  # nodes; a row from so few is always worth having


def likely_rows(parts: Parts, intact: Rows, clock: Clock) -> Rows:
    """The `intact` rows, and those for failures right next to each client, which cut off the most.

    On a large network the long ones are left to be found when needed: they are slow to list and seldom bind.
    """
    size = len(parts.model.clients)
    too_wide = max(_SMALL_REACH, _MOST_ENTRIES // (_CASES_PER_CLIENT * len(intact)))
    found, waiting, entries = [intact, _rows_alone(parts.model)], deque([Cases.intact(intact.clients)]), 0
    while waiting and entries < _MOST_ENTRIES and not clock.expired:
        cases = waiting.popleft()
        for outcomes in parts.outcomes(cases, [(np.ones(size, bool), np.full(len(cases.clients), too_wide))]):
            if cases.failed.shape[1]:
                whole = np.bincount(outcomes.trees.searches) < too_wide
                found.append(outcomes.rows(whole & (outcomes.demands > 0), size))
            waiting.append(_next_door(parts, outcomes))
            entries += len(outcomes.trees.nodes)
            if entries >= _MOST_ENTRIES or clock.expired:
                break
    return Rows.joined(found, size).distinct()


def _rows_alone(model: Model) -> Rows:
    """A client that failures can leave without any link must be a center. A search would take long to get that deep."""
    topology, kinds = model.topology, model.scenario.survive
    can_be_alone = np.zeros(topology.node_count, bool)
    if model.scenario.isolated == "serve" and "nodes" in kinds:
        can_be_alone = topology.degrees <= model.failures
    elif model.scenario.isolated == "serve" and "links" in kinds:
        can_be_alone = topology.adjacency.sum(axis=1) <= model.failures
    clients = np.flatnonzero(can_be_alone & model.clients & model.candidates)
    ones = np.ones(len(clients), int)
    return Rows(zero_one(ones, clients, topology.node_count), ones, clients)


def _next_door(parts: Parts, outcomes: Outcomes) -> Cases:
    """The cases in which one more of the client's first steps fails."""
    trees, kinds = outcomes.trees, parts.model.scenario.survive
    if "nodes" in kinds:  # a neighbour's failure cuts off at least as much as its link's
        kinds = tuple(kind for kind in kinds if kind != "links")
    going_on = ((outcomes.demands > 0) & (outcomes.failures_left > 0))[trees.searches] & (trees.arrivals >= 0)
    entries = np.flatnonzero(going_on)
    first = parts.arcs.tails[trees.arrivals[entries]] == outcomes.cases.clients[trees.searches[entries]]
    return parts.cutting(outcomes, entries[first], kinds)
