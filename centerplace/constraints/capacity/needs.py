"""The least capacity, and the least radius, that would do for a placement."""

import math

import numpy as np

from centerplace.clock import Clock
from centerplace.constraints.capacity.overloads import Overload, Overloads
from centerplace.errors import InfeasibleError, counted, listed
from centerplace.numeric import Floats, Mask, plain_number
from centerplace.reach.registry import reach_of
from centerplace.scenario.model import Model

_EDGE = 1 + 1e-10  # so that a pair at exactly the radius is in reach, however its length is added up
_SHOWN_DIGITS = 4  # of a capacity that would do, which is rounded up


def load_step(model: Model) -> float:
    """Return the clients' load if it is the same for all, which is then not split, and otherwise 0."""
    loads = np.unique(model.loads[model.loads > 0])
    return float(loads[0]) if len(loads) == 1 else 0.0


def least_capacity(check: Overloads, chosen: Mask, clock: Clock) -> float:
    """Return the least t such that the load fits with every capacity cut off at t, by Dinkelbach's method.

    It is infinite if the capacities themselves are too little. Raises `OutOfTime`.
    """
    model, level, step = check.model, 0.0, load_step(check.model)
    while level < math.inf:
        found = list(check.with_capacities(np.minimum(check.capacities, level)).find(chosen, model.clients, clock))
        if not found:
            break
        level = max(level * (1 + 1e-12), *(_level_for(check, each, chosen) for each in found))
        if step and level < math.inf:
            level = step * math.ceil(level / step - 1e-9)
    return level


def _level_for(check: Overloads, found: Overload, chosen: Mask) -> float:
    sites, load = check.sites_of(found), float(check.model.loads[found.clients].sum())
    capacities: Floats = np.sort(check.capacities[sites[chosen[sites]]])
    for place, capacity in enumerate(capacities.tolist()):
        if (level := load / (len(capacities) - place)) <= capacity * (1 + 1e-13):
            return level
        load -= capacity
    return math.inf


def least_radius(model: Model, chosen: Mask, lower: float, clock: Clock) -> float:
    """Return the least radius from `lower` up at which the load fits, given a model with none. Raises `OutOfTime`.

    An overload lasts until its clients reach one more center, which moves the lower end of a bisection.
    """
    unlimited, upper, radius = None, math.inf, lower
    while lower < math.inf:
        check = Overloads(model.at_radius(radius * _EDGE), chosen, clock)
        found = list(check.find(chosen, model.clients, clock))
        if not found and radius == lower:
            break
        if not found:
            upper, radius = radius, lower
            continue
        if model.cuts_paths:
            unlimited = unlimited or Overloads(model, chosen, clock)
        lower = max(radius * _EDGE, *(_next_center(check, unlimited, each, chosen, clock) for each in found))
        radius = max(lower, min(1.5 * lower, (lower + upper) / 2))
    return lower


def _next_center(check: Overloads, unlimited: Overloads | None, found: Overload, chosen: Mask, clock: Clock) -> float:
    others = chosen.copy()
    others[check.sites_of(found)] = others[list(found.centers)] = False
    if unlimited and unlimited.losses:
        return unlimited.losses.distance(found.outage.parts, found.clients, others)
    return float(reach_of(check.model).nearest(found.clients, others, 1, math.inf, clock).distances.min())


def refusal(check: Overloads, found: list[Overload], clock: Clock) -> InfeasibleError:
    """Return the error for overloads that a center on every candidate does not cure."""
    model, everywhere = check.model, check.model.candidates
    worst = max(found, key=lambda each: model.loads[each.clients].sum() - check.capacities[check.sites_of(each)].sum())
    failures = [check.losses.name(part) for part in worst.outage.parts if check.losses]
    failures += [f"center {name}" for name in model.names_of(np.array(worst.centers, int))]
    when = f"if {' and '.join(failures)} {'fails' if len(failures) == 1 else 'fail'}" if failures else "with no failure"
    names, sites = model.names_of(np.sort(worst.clients)), check.sites_of(worst)
    load, capacity = plain_number(model.loads[worst.clients].sum()), plain_number(check.capacities[sites].sum())
    needed = least_capacity(check.with_capacities(np.full(len(everywhere), np.inf)), everywhere, clock)
    scale = 10.0 ** max(0, _SHOWN_DIGITS - 1 - math.floor(math.log10(needed)))
    shown = plain_number(needed if load_step(model) else math.ceil(needed * scale * (1 - 1e-14)) / scale)
    return InfeasibleError(
        f"no placement carries the load: {when}, {counted(len(names), 'client')} ({listed(names, 20)}) with a load of "
        f"{load:,} can reach a capacity of only {capacity:,} (at {listed(model.names_of(sites))}); a capacity of "
        f"{shown:,} at every site would do, or widen the radius, add candidates or lower failures"
    )
