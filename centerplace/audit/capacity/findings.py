"""What the audit finds about load: overloads, each center's load, and the assignment behind them."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace

import numpy as np

from centerplace.audit.capacity import needs
from centerplace.audit.capacity.assignment import Assignment, fitting_assignment
from centerplace.audit.capacity.carried import heaviest_carried
from centerplace.audit.capacity.pairs import TIE
from centerplace.audit.capacity.states import Service, State, Trial
from centerplace.audit.failures import Failure
from centerplace.clock import Clock
from centerplace.numeric import Floats, Mask, plain_number
from centerplace.scenario.model import Model


@dataclass(frozen=True)
class Overload:
    """After `failures`, the `load` of `clients` is more than the `capacity` of `centers`, which are all they reach."""

    failures: tuple[Failure, ...]
    clients: tuple[Hashable, ...]
    load: float
    centers: tuple[Hashable, ...]
    capacity: float


@dataclass(frozen=True)
class CenterLoad:
    """A center's load while nothing has failed, and its greatest under any allowed failures."""

    site: Hashable
    normal: float
    worst: float | None  # None if there are too many sets of failures to go through
    capacity: float | None


@dataclass(frozen=True, eq=False)
class Findings:
    """Arrays have a value for each node. What follows `overload` is None unless the load of `carried` fits."""

    carried: Mask  # the clients whose load counts
    overload: Overload | None = None
    is_finished: bool = True  # whether every set of failures was tried
    assignment: Assignment | None = None
    worst_loads: Floats | None = None
    longest: float | None = None  # the farthest that load goes after failures
    radius: float | None = None  # the least that would do, if that is an objective
    capacity: float | None = None  # likewise


def shares_load(model: Model) -> bool:
    """Return whether clients are assigned to centers by their load, and do not simply go to the nearest."""
    return model.capacities is not None or "load" in model.scenario.objectives


def examine(model: Model, chosen: Mask, stranded: Mask, least_radius: Callable[[], float], clock: Clock) -> Findings:
    """Check that the load fits, and assign it. `least_radius` gives the radius that would do with no capacities.

    The objectives `radius` and `load` narrow the assignment, for those after them and for the report.
    """
    service, clients, objectives = Service(model, chosen, clock), model.clients, model.scenario.objectives
    capacities = np.full(len(chosen), math.inf) if model.capacities is None else model.capacities
    if objectives[0] == "protected":
        clients = clients & ~stranded & (model.weights > 0)
    trial = Trial(service, capacities, clients)
    state = next(trial.overloads(clock), None) if model.capacities is not None else None
    found = Findings(clients, _overload(trial, state, capacities) if state else None)
    if state and objectives[0] != "protected":
        return found
    if state:
        clients = heaviest_carried(service, capacities, clients)
        found, trial = replace(found, carried=clients), Trial(service, capacities, clients)
    radius, is_assigned = math.inf, False
    for name in objectives:
        if name == "radius":
            wide = service if model.limit == math.inf else Service(model.at_radius(), chosen, clock)
            found = replace(found, radius=needs.least_radius(wide, capacities, clients, least_radius()))
            if found.radius is not None and (model.limit == math.inf or model.measure.unit == model.metric.unit):
                radius = found.radius * TIE
        elif name == "load":
            found = replace(found, capacity=needs.least_capacity(service, capacities, clients, radius))
            capacities = capacities if found.capacity is None else np.minimum(capacities, found.capacity)
        is_assigned |= name == "distance"  # whose mean a later objective may not lengthen
        if name in ("radius", "load") and not is_assigned:
            trial = Trial(service, capacities, clients, radius)
    if not trial.is_finished:
        next(trial.overloads(clock), None)
    found = replace(found, assignment=fitting_assignment(trial), is_finished=trial.is_finished)
    worst = (trial.units.capacities - trial.least_spare) * trial.units.unit
    return replace(found, worst_loads=worst, longest=trial.longest) if trial.is_finished else found


def _overload(trial: Trial, state: State, capacities: Floats) -> Overload:
    model = trial.service.model
    worst = max(
        trial.bottlenecks(state), key=lambda each: model.loads[each.clients].sum() - capacities[each.centers].sum()
    )
    return Overload(
        trial.service.failures(state.failed),
        model.nodes(worst.clients),
        plain_number(model.loads[worst.clients].sum()),
        model.nodes(worst.centers),
        plain_number(capacities[worst.centers].sum()),
    )
