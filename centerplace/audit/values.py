"""Each objective's value for a placement, worked out again from the audit's own findings."""

from collections.abc import Callable

from centerplace.audit.result import Audit


def _protected_weight(audit: Audit) -> float:
    protected = audit.model.clients.copy()
    protected[audit.stranded.clients] = protected[audit.uncarried] = False
    return float(audit.model.weights[protected].sum())


def _radius(audit: Audit) -> float:
    if audit.by_load and audit.by_load.radius is not None:
        return audit.by_load.radius
    return audit.distances_in_full.worst_after_failures or 0


VALUES: dict[str, Callable[[Audit], float]] = {
    "cost": lambda audit: audit.cost,
    "protected": _protected_weight,
    "radius": _radius,
    "distance": lambda audit: audit.distances.mean or 0,
    "load": lambda audit: (audit.by_load and audit.by_load.capacity) or 0,
    "changes": lambda audit: len(audit.changes.added) if audit.changes else 0,
}
