"""When not all load fits: the heaviest set of clients whose whole load does, after any allowed failures."""

import itertools

import numpy as np
from scipy import sparse

from centerplace.audit.capacity.states import Service, Trial
from centerplace.clock import Clock
from centerplace.numeric import Floats, Integers, Mask
from centerplace.scenario.keys.amounts import WholeUnits

_STATES_AT_ONCE = 200  # whose bottlenecks are added before the next solve
# The integer programs get this share of the time limit, or so many seconds. The best set so far then stands.
_SHARE, _LEAST_SECONDS = 0.1, 1.5

_Row = tuple[Integers, int]  # some clients, and the capacity that is left for them, in whole units


def heaviest_carried(service: Service, capacities: Floats, clients: Mask) -> Mask:
    """Solve a knapsack problem with a row for each bottleneck, adding bottlenecks until the answer has none."""
    weights, loads = service.model.weights, WholeUnits.of(service.model.loads, capacities).loads
    rows: dict[bytes, _Row] = {}

    def made_to_fit(carried: Mask) -> Mask:
        while found := _rows_of(Trial(service, capacities, carried), clients):
            for members, room in sorted(found, key=lambda row: len(row[0])):
                rows[members.tobytes() + b"%d" % room] = members, room
                _leave_out(carried, members[carried[members]], room, loads, weights)
        return carried

    best, clock = (
        made_to_fit(clients.copy()),
        Clock(max(_LEAST_SECONDS, _SHARE * service.model.scenario.solver.time_limit)),
    )
    while not clock.expired:
        relaxed, known = _best_within(list(rows.values()), loads, weights, clients, clock), len(rows)
        if weights[relaxed].sum() <= weights[best].sum() * (1 + 1e-12):
            break
        best = max(best, made_to_fit(relaxed), key=lambda carried: weights[carried].sum())
        if len(rows) == known:
            break
    return best


def _rows_of(trial: Trial, clients: Mask) -> list[_Row]:
    """Return each bottleneck with all of `clients` that have no center outside it, carried so far or not."""
    service, rows = trial.service, []
    pairs, failures = service.pairs, service.model.failures
    for state in itertools.islice(trial.overloads(Clock()), _STATES_AT_ONCE):
        working = ~np.isin(pairs.centers, state.failed)
        for found in trial.bottlenecks(state):
            members = found.clients
            if not service.model.cuts_paths:
                inside = np.isin(pairs.centers, found.centers)
                members = np.setdiff1d(pairs.rows[inside], pairs.rows[working & ~inside])
                members = members[clients[members] & (failures[members] >= len(state.failed))]
            rows.append((members, int(trial.units.capacities[found.centers].sum())))
    return rows


def _best_within(rows: list[_Row], loads: Integers, weights: Floats, clients: Mask, clock: Clock) -> Mask:
    from scipy.optimize import Bounds, LinearConstraint, milp

    members = np.concatenate([row[0] for row in rows])
    free, columns = np.unique(members, return_inverse=True)
    starts, scale = np.cumsum([0, *(len(row[0]) for row in rows)]), float(loads[free].max())
    matrix = sparse.csr_matrix((loads[members] / scale, columns, starts), shape=(len(rows), len(free)))
    answer = milp(
        -weights[free] / weights[free].min(),
        constraints=LinearConstraint(matrix, ub=np.array([row[1] for row in rows]) / scale),
        integrality=np.ones(len(free)),
        bounds=Bounds(0, 1),
        options={"time_limit": clock.remaining, "mip_rel_gap": 0},
    )
    carried = clients.copy()
    if answer.x is not None:
        carried[free] = answer.x > 0.5
    return carried


def _leave_out(carried: Mask, members: Integers, room: int, loads: Integers, weights: Floats) -> None:
    """Leave out those of `members` with the least weight for their load, until the rest fit."""
    members = members[np.argsort(loads[members] / weights[members], kind="stable")]
    carried[members[np.cumsum(loads[members]) > room]] = False
