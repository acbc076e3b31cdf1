"""The least capacity, and the least radius, at which a placement carries its load after any allowed failures."""

import bisect
import math

import numpy as np

from centerplace.audit.capacity.bottlenecks import bottlenecks
from centerplace.audit.capacity.pairs import TIE
from centerplace.audit.capacity.states import Service, State, Trial
from centerplace.clock import Clock
from centerplace.numeric import Floats, Mask


def least_capacity(service: Service, capacities: Floats, clients: Mask, radius: float) -> float | None:
    """Return the least t such that no center need carry more than t, or None if `capacities` themselves are too little.

    Equal loads are not split, so t is then a multiple of them. Each bottleneck raises t to what it needs.
    """
    loads, most = service.model.loads, 0.0
    sizes = np.unique(loads[loads > 0])
    while state := next(Trial(service, np.minimum(capacities, most), clients, radius).overloads(Clock()), None):
        while found := Trial(service, np.minimum(capacities, most), clients, radius).bottlenecks(state):
            needed = max(_level(capacities[each.centers], loads[each.clients].sum()) for each in found)
            if needed == math.inf:
                return None
            most = max(needed, most * (1 + 1e-12))
            if len(sizes) == 1:
                most = math.ceil(most / sizes[0] * (1 - 1e-13)) * float(sizes[0])
    return most


def _level(capacities: Floats, load: float) -> float:
    """Return the least t at which the capacities, each cut off at t, add up to `load`."""
    ordered = np.sort(np.minimum(capacities, load))
    levels = (load - np.cumsum(ordered) + ordered) / np.arange(len(ordered), 0, -1)
    return float(levels.max()) if ordered.sum() >= load * (1 - 1e-13) else math.inf


def least_radius(service: Service, capacities: Floats, clients: Mask, radius: float) -> float | None:
    """Return the least radius, from `radius` up, at which the load fits. None if it fits at none."""
    while state := next((trial := Trial(service, capacities, clients, radius * TIE)).overloads(Clock()), None):
        wider = _radius_for(trial, state)
        if wider is None:
            return None
        radius = wider
    return radius


def _radius_for(trial: Trial, state: State) -> float | None:
    transport, lengths = trial.transport, state.lengths

    def fits(radius: float) -> bool:
        near = lengths <= radius
        return not bottlenecks(
            transport.clients[near], transport.centers[near], transport.loads, trial.units.capacities
        )

    radii = np.unique(lengths[np.isfinite(lengths) & (lengths > trial.radius)]).tolist()
    place = bisect.bisect_left(radii, True, key=fits)
    return radii[place] if place < len(radii) else None
