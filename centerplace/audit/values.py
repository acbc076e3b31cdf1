"""Each objective's value for a placement, worked out again from the audit's own findings."""

from collections.abc import Callable

from centerplace.audit.result import Audit


def _protected_weight(audit: Audit) -> float:
    protected = audit.model.clients.copy()
    protected[audit.stranded.clients] = False
    return float(audit.model.weights[protected].sum())


VALUES: dict[str, Callable[[Audit], float]] = {
    "cost": lambda audit: audit.cost,
    "protected": _protected_weight,
    "radius": lambda audit: audit.distances_in_full.worst_after_failures or 0,
    "distance": lambda audit: audit.distances.mean or 0,
    "changes": lambda audit: len(audit.changes.added) if audit.changes else 0,
}
