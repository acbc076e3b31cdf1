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
}
