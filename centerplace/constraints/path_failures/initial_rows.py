"""The rows to start from, chosen before there is a placement to break."""

import math

import numpy as np

from centerplace.clock import Clock
from centerplace.constraints.base import RowPolicy
from centerplace.constraints.path_failures.network import Network
from centerplace.constraints.path_failures.search import Cases, FailureSearch
from centerplace.constraints.rows import Rows
from centerplace.constraints.width import MOST_STEPS, SHORT_ROW, first_clients, is_wide, shortest_rows
from centerplace.numeric import Integers
from centerplace.reach.base import zero_one
from centerplace.scenario.model import Model

_MOST_ENTRIES = 2_000_000  # of the rows with failures that are listed to choose among
_MOST_KEPT, _KEPT_PER_CLIENT = 500_000, 20  # entries of those; the second applies where it allows more
_LIKELY_ENTRIES = 1_000_000  # are shared out among the likely clients
_MOST_CASES = 400_000  # with the same number of failures
_LONG_ROW = 2  # times the length that a tenth of the intact rows stay within; longer rows seldom bind
_SPARE_LINKS = 6  # a client with so many more links than failures loses little of its reach with any of them


def likely_rows(search: FailureSearch, policy: RowPolicy, clock: Clock) -> Rows:
    """Return the rows of the intact network, and those for failures right next to each client, which cut off the most.

    Long rows are left to be found when a placement breaks them: they are slow to list and seldom bind.
    """
    model, patient = search.model, clock.without_limit(math.inf)  # for the samples, which must not raise `Interrupted`
    wide = is_wide(model, policy, patient)
    clients, longest = first_clients(model, policy, patient) if wide else (np.flatnonzero(model.clients), math.inf)
    keeps_intact = longest == math.inf if wide else policy.first_share == 1 or policy.longest_row == math.inf
    if wide and len(policy.likely_clients):
        longest = _LIKELY_ENTRIES // max(len(clients), 1)
    cases, entries = Cases.intact(clients), policy.first_entries(len(clients))
    rows, built = search.rows(cases, clock.without_limit(), longest)
    always = 0 if wide else _LONG_ROW * float(np.quantile(np.append(rows.sizes, 0), 0.1))
    if rows.matrix.nnz > entries:  # then no longer row would be kept
        longest = max(always, shortest_rows(rows, entries).sizes.max(initial=SHORT_ROW))
    damaged = _damaged_rows(search, cases, rows, built, longest, min(MOST_STEPS, 2 * policy.most_entries), clock)
    optional = shortest_rows(damaged, max(min(entries, _MOST_KEPT), _KEPT_PER_CLIENT * len(clients)))
    if not keeps_intact:
        rows, optional = rows[:0], rows + optional
    optional = shortest_rows(optional, max(entries, optional.sizes[optional.sizes <= always].sum()))
    rows = Rows.joined([_rows_alone(model), rows, optional], search.size)
    return rows[rows.demands > 0].distinct()


def _damaged_rows(
    search: FailureSearch, cases: Cases, rows: Rows, built: Integers, longest: float, steps: float, clock: Clock
) -> Rows:
    """Return the rows for more and more failures next to the clients of `cases`, of which those `built` have `rows`."""
    damaged: list[Rows] = []
    while sum(each.matrix.nnz for each in damaged) < _MOST_ENTRIES and not clock.expired:
        sizes = np.full(len(cases), math.inf)
        sizes[built] = rows.sizes
        cases, parents = _next_door(search, cases, np.flatnonzero(sizes > 0))
        if not len(cases):
            break
        rows, built = search.rows(cases, clock, min(longest, max(SHORT_ROW, steps // len(cases))))
        implied = 1 if search.network.centers_fail else 0  # the loss of one site is in the parent's demand
        damaged.append(rows[rows.sizes < sizes[parents[built]] - implied])
    return Rows.joined(damaged, search.size)


def _rows_alone(model: Model) -> Rows:
    """A client that failures can leave without any link must be a center. A search would take long to get that deep."""
    topology, kinds = model.topology, model.scenario.survive
    can_be_alone = np.zeros(topology.node_count, bool)
    if model.arcs.relays and not model.excuses_isolated and "nodes" in kinds:
        can_be_alone = topology.degrees <= model.failures
    elif model.arcs.relays and not model.excuses_isolated and "links" in kinds:
        can_be_alone = np.diff(model.arcs.starts) <= model.failures
    clients = np.flatnonzero(can_be_alone & model.clients & model.candidates)
    ones = np.ones(len(clients), int)
    return Rows(zero_one(ones, clients, topology.node_count), ones, clients)


def _next_door(search: FailureSearch, cases: Cases, picked: Integers) -> tuple[Cases, Integers]:
    """Return the cases in which one more of a client's first steps fails, and the position of each one's parent."""
    network, clients, depth = search.network, cases.clients[picked], cases.failed.shape[1]
    failures, degrees = search.model.failures[clients], np.diff(network.starts)[clients]
    going_on = (failures > depth) & (degrees <= failures + _SPARE_LINKS)
    picked = picked[going_on][np.argsort(degrees[going_on], kind="stable")][:_MOST_CASES]
    owners, arcs = _spans(network.starts, cases.clients[picked])
    parents, nodes, links = picked[owners], search.size + network.heads[arcs], network.links[arcs]
    # A neighbour's failure cuts off at least as much as its link's.
    choices = [(parents, nodes)] if network.nodes_fail else [(parents, links)] if network.links_fail else []
    for parts in (nodes, links):
        owners, places = _spans(network.group_starts, parts)
        spares_client = ~_holds(network, network.groups[places], search.size + cases.clients[parents[owners]])
        choices.append((parents[owners][spares_client], network.groups[places][spares_client]))
    parents, parts = map(np.concatenate, zip(*choices, strict=True))
    in_order = np.flatnonzero(parts > cases.failed[parents].max(axis=1, initial=-1))  # so that no set comes twice
    keys = parents[in_order].astype(np.int64) * 2**31 + parts[in_order]
    kept = in_order[np.sort(np.unique(keys, return_index=True)[1])][:_MOST_CASES]
    parents = parents[kept]
    return Cases(cases.clients[parents], np.column_stack([cases.failed[parents], parts[kept]])), parents


def _holds(network: Network, groups: Integers, parts: Integers) -> np.ndarray:
    """Return whether each of `groups` holds the part that is paired with it."""
    owners, places = _spans(network.group_starts, parts)
    return np.bincount(owners[network.groups[places] == groups[owners]], minlength=len(parts)) > 0


def _spans(starts: Integers, picked: Integers) -> tuple[Integers, Integers]:
    """Return all numbers from `starts[p]` up to `starts[p + 1]`, each after the position of its p in `picked`."""
    sizes = starts[picked + 1] - starts[picked]
    owners = np.repeat(np.arange(len(picked)), sizes)
    return owners, np.arange(len(owners)) + (starts[picked] - np.cumsum(sizes) + sizes)[owners]
