"""What every constraint gives: its first rows, and the rows that a placement breaks."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from centerplace.clock import Clock
from centerplace.constraints.rows import Rows
from centerplace.multicover.repair import complete
from centerplace.numeric import Floats, Integers, Mask
from centerplace.scenario.model import Model


@dataclass(frozen=True, eq=False)
class Separation:
    """What a check of one placement found."""

    rows: Rows  # rows that it breaks; at least one, unless no client fails
    failing: Integers  # every client that it fails, whether or not that has a row here
    unsearched: Integers  # the clients that there was no time to check


@dataclass(frozen=True, eq=False)
class Repair:
    """A placement with enough centers added to satisfy a constraint."""

    chosen: Mask
    rows: Rows  # those that were found on the way
    gave_up: bool = False  # whether some centers were added only because there was no time to check without them


class Constraint(ABC):
    """A condition on placements, which more centers never break. Masks of centers include the existing ones."""

    is_complete = False  # whether a placement that meets the initial rows is sure to satisfy the constraint

    def __init__(self, model: Model) -> None:
        self.model = model

    @abstractmethod
    def initial_rows(self, clock: Clock) -> Rows:
        """Return the rows to start from. Every placement that satisfies the constraint meets them."""

    @abstractmethod
    def separate(self, chosen: Mask, clients: Integers, clock: Clock) -> Separation:
        """Check `chosen` for `clients`, and return rows that it breaks."""

    def repair(self, chosen: Mask, valid: Mask, costs: Floats, clock: Clock) -> Repair:
        """Add cheap centers to `chosen` until it satisfies the constraint, as the placement `valid` does."""
        clients, found = np.flatnonzero(self.model.clients), []
        while True:
            separation = self.separate(chosen, clients, clock)
            found.append(separation.rows)
            if len(separation.unsearched) or not len(separation.failing):
                gave_up = bool(len(separation.unsearched))
                return Repair(chosen | valid if gave_up else chosen, Rows.joined(found, len(chosen)), gave_up)
            chosen = completed(self.model, chosen, separation.rows, costs)


def completed(model: Model, chosen: Mask, rows: Rows, costs: Floats) -> Mask:
    """Add candidates to `chosen`, greedily, until it meets `rows`."""
    sites, more = np.flatnonzero(model.candidates & ~chosen), chosen.copy()
    if len(rows):
        more[sites] = complete(rows.choosing(sites, chosen, costs))
    return more
