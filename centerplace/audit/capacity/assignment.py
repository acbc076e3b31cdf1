"""Who is served by whom, while nothing has failed and after each center's failure."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from centerplace.audit.capacity.pairs import Pairs, ranges
from centerplace.audit.capacity.states import Trial
from centerplace.numeric import Floats, Integers

_LEAST_SHARE = 1e-9  # anything less is round-off


@dataclass(frozen=True, eq=False)
class Shares:
    """Rows that each send a share of a client's load to a center. Both are node numbers."""

    clients: Integers
    centers: Integers  # -1 for a share that no center takes
    shares: Floats
    distances: Floats  # in the assignment's unit; infinite with no center


@dataclass(frozen=True, eq=False)
class Assignment:
    """`normal` holds while nothing has failed. `failover` holds every share of each client that a failure moves.

    Row r of `failover` is for the failure of center `failed[r]`. A client with no row for a failure stays as it was.
    Rows are in the order of the failed center, and then of the client.
    """

    normal: Shares
    failed: Integers
    failover: Shares
    unit: str


def nearest_assignment(pairs: Pairs, unit: str) -> Assignment:
    """Send each client to its nearest working centers, in even shares."""
    shares = pairs.even_shares()
    used = np.flatnonzero(shares)
    cases = used[np.argsort(pairs.centers[used], kind="stable")]
    failed, clients = pairs.centers[cases], pairs.rows[cases]
    after, _ = _rows_for(pairs, clients)
    after = Pairs(after.starts, after.centers, np.where(after.centers == failed[after.rows], math.inf, after.lengths))
    return _assignment(pairs, shares, failed, clients, after, after.even_shares(), unit)


def fitting_assignment(trial: Trial) -> Assignment:
    """Send the clients as near as the capacities allow. A failure moves those that are promised to survive one."""
    service, model = trial.service, trial.service.model
    pairs, centers = service.pairs, np.flatnonzero(service.chosen)
    wholes, covered = np.maximum(trial.units.loads, 1), trial.clients & (model.failures > 0)
    flow = trial.flow_of(covered if covered.any() else trial.clients)
    cases, moved, amounts = trial.mend(flow, service.center_failures(centers), record=True)[1].T
    net = sparse.csr_array((amounts, (cases, moved)), shape=(len(centers), len(pairs.centers)))
    net.eliminate_zeros()
    cases, moved = net.nonzero()
    cases, clients = np.divmod(np.unique(cases.astype(np.int64) * len(wholes) + pairs.rows[moved]), len(wholes))
    after, numbers = _rows_for(pairs, clients)
    changes = net[cases[after.rows], numbers] if len(numbers) else 0
    shares = (flow.amounts[numbers] + changes) / wholes[clients[after.rows]]
    normal = trial.intact[0].amounts / wholes[pairs.rows]
    return _assignment(pairs, normal, centers[cases], clients, after, shares, model.metric.unit)


def _rows_for(pairs: Pairs, clients: Integers) -> tuple[Pairs, Integers]:
    numbers = ranges(pairs.starts[clients], pairs.sizes[clients])
    return Pairs(np.append(0, np.cumsum(pairs.sizes[clients])), pairs.centers[numbers], pairs.lengths[numbers]), numbers


def _assignment(
    pairs: Pairs, normal: Floats, failed: Integers, clients: Integers, after: Pairs, shares: Floats, unit: str
) -> Assignment:
    """`after` and its `shares` have a row for each of `failed` and `clients`."""
    unserved = 1 - np.bincount(after.rows, shares, len(clients))
    rows, shares = np.append(after.rows, np.arange(len(clients))), np.append(shares, unserved)
    centers = np.append(after.centers, np.full(len(clients), -1))
    lengths = np.append(after.lengths, np.full(len(clients), math.inf))
    kept, used = np.flatnonzero(shares > _LEAST_SHARE), normal > _LEAST_SHARE
    kept = kept[np.argsort(rows[kept], kind="stable")]
    return Assignment(
        Shares(pairs.rows[used], pairs.centers[used], normal[used], pairs.lengths[used]),
        failed[rows[kept]],
        Shares(clients[rows[kept]], centers[kept], shares[kept], lengths[kept]),
        unit,
    )
