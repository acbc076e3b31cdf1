"""What both searches for alternatives share."""

from dataclasses import dataclass
from typing import Protocol

from centerplace.numeric import Mask
from centerplace.objectives.base import Effort


@dataclass(frozen=True, eq=False)
class Found:
    """A placement, or None if there was none to be found."""

    chosen: Mask | None
    is_proved: bool  # that no better one is left, or that none at all is


class Search(Protocol):
    """Finds placements one at a time, the best first."""

    def next_after(self, earlier: list[Mask], effort: Effort) -> Found:
        """Return the best placement that lacks at least one new center of each of the `earlier` ones."""
