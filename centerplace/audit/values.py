"""Each objective's value for a placement, worked out again from the audit's own findings."""

from collections.abc import Callable

from centerplace.audit.distances import distances_of
from centerplace.audit.result import Audit


def _protected_weight(audit: Audit) -> float:
    protected = audit.model.clients.copy()
    protected[audit.stranded.clients] = protected[audit.uncarried] = False
    return float(audit.model.weights[protected].sum())


def _radius(audit: Audit) -> float:
    if audit.by_load and audit.by_load.radius is not None:
        return audit.by_load.radius
    return audit.distances_in_full.worst_after_failures or 0


def _mean_distance(audit: Audit) -> float:
    """It is to the nearest center, unless there are capacities or `load` has set them by then."""
    names = audit.model.scenario.objectives
    is_to_nearest = audit.model.capacities is None and "load" in names[names.index("distance") :]
    return (distances_of(audit.model, audit.chosen, audit.clock) if is_to_nearest else audit.distances).mean or 0


VALUES: dict[str, Callable[[Audit], float]] = {
    "cost": lambda audit: audit.cost,
    "protected": _protected_weight,
    "radius": _radius,
    "distance": _mean_distance,
    "load": lambda audit: (audit.by_load and audit.by_load.capacity) or 0,
    "changes": lambda audit: len(audit.changes.added) if audit.changes else 0,
}
