"""Centers that were chosen earlier, as `explain` and `compare` take them."""

from dataclasses import dataclass

from centerplace.audit.result import Audit


@dataclass(frozen=True, eq=False)
class Plan:
    """Audited centers, with what their planner proved."""

    label: str
    audit: Audit
    gap: float | None = None  # on the first objective: 0 if proved optimal, and None if nothing is proved
    notes: tuple[str, ...] = ()  # on how it was read
