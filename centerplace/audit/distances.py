"""How far clients are from their centers, before and after failures."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from centerplace.audit import path_failures
from centerplace.audit.capacity.findings import Findings
from centerplace.audit.nearest import nearest_sites
from centerplace.clock import Clock
from centerplace.numeric import Floats, Mask, plain_number
from centerplace.scenario.model import Model


@dataclass(frozen=True)
class Distances:
    """Distances to the nearest working center, in the scenario's metric, over the clients that can reach one.

    A figure is None if no client can, or if there was no time to work it out.
    """

    unit: str
    mean: float | None  # weighted, while nothing has failed
    worst: float | None  # while nothing has failed
    worst_after_failures: float | None

    def to_dict(self) -> dict[str, Any]:
        return dict(vars(self))


def distances_of(model: Model, chosen: Mask, clock: Clock) -> Distances:
    unlimited, clients = model.at_radius(), model.clients
    failures = np.where(clients & (not model.cuts_paths), model.failures, 0)
    near = nearest_sites(unlimited, chosen, int(failures.max()) + 1, clock)
    served = clients & (near.counts > 0)
    if not served.any():
        return Distances(model.metric.unit, None, None, None)
    nearest = near.distance_at(np.zeros_like(failures))[served]
    if model.cuts_paths:
        after_failures = path_failures.worst_distance(unlimited, chosen, clock)
    else:
        after_failures = float(near.distance_at(failures)[served].max())
    mean = weighted_mean(nearest, model.weights[served])
    return Distances(model.metric.unit, *map(rounded, (mean, nearest.max(), after_failures)))


def assigned_distances(model: Model, found: Findings, nearest: Distances) -> Distances:
    """Return the distances of an assignment by load, in which a client need not go to its nearest center.

    The assignment drops a short client once its centers in reach have failed. `nearest` says how far it goes then.
    """
    assert found.assignment is not None
    normal = found.assignment.normal
    if not len(normal.clients):
        return Distances(model.metric.unit, None, None, None)
    mean = weighted_mean(normal.distances, model.weights[normal.clients] * normal.shares)
    assigned, beyond = found.longest, nearest.worst_after_failures
    after_failures = None if assigned is None or beyond is None else max(assigned, beyond)
    return Distances(model.metric.unit, *map(rounded, (mean, normal.distances.max(), after_failures)))


def weighted_mean(distances: Floats, weights: Floats) -> float:
    return float(distances @ weights / weights.sum()) if weights.any() else 0.0


def rounded(distance: float | None) -> float | None:
    """Drop the last digits, which hold only round-off."""
    return None if distance is None else plain_number(float(f"{distance:.11g}"))
