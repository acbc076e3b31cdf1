"""What every constraint gives: its first rows, and the rows that a placement breaks."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field

import numpy as np

from centerplace.clock import Clock
from centerplace.constraints.inequalities import Inequalities
from centerplace.constraints.rows import Rows
from centerplace.multicover.repair import complete
from centerplace.numeric import Floats, Integers, Mask
from centerplace.scenario.model import Model

_MANY_CLIENTS = 20_000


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


@dataclass(frozen=True, eq=False)
class RowPolicy:
    """When to build rows only as they are broken: if on average they are longer, and in all larger, than this.

    Rows of very unequal lengths count as long sooner.
    """

    longest_row: float = 150
    most_entries: float = 2_000_000
    likely_clients: Integers = field(default_factory=lambda: np.zeros(0, int))  # whose rows to start with, if so
    first_share: float = 0.125  # of `most_entries`, for the shortest rows to start with if no clients are likely
    new_entries: float = 0  # that a check may return in rows of alike clients, beyond the few that stand for them

    def first_entries(self, clients: int) -> float:
        """Return how many entries the rows to start with may have. A very large network needs more."""
        return self.first_share * self.most_entries * max(1, clients / _MANY_CLIENTS)


EVERY_CLIENT = RowPolicy(math.inf, math.inf)


class Constraint(ABC):
    """A condition on placements, which more centers never break. Masks of centers include the existing ones."""

    is_complete = False  # whether a placement that meets the initial rows is sure to satisfy the constraint
    check_seconds = 0.0  # how long a check of every client takes, once that is known; the audit takes about as long

    def __init__(self, model: Model, clock: Clock, policy: RowPolicy) -> None:
        """Raises `Interrupted` if the clock is interrupted while the reach is found."""
        self.model = model

    @classmethod
    @abstractmethod
    def least_radius(cls, model: Model, chosen: Mask, clock: Clock) -> float | None:
        """Return the least limit on reach that would do for `chosen`, given a model with none.

        Every client counts that can reach a candidate at all. None if the clock ends first.
        """

    @abstractmethod
    def initial_rows(self, clock: Clock) -> Rows:
        """Return the rows to start from. Every placement that satisfies the constraint meets them."""

    @abstractmethod
    def separate(self, chosen: Mask, clients: Integers, clock: Clock) -> Separation:
        """Check `chosen` for `clients`, and return rows that it breaks."""

    def inequalities(self) -> Inequalities | None:
        """Return the rows with coefficients that are known so far. They only tighten the 0-1 rows."""
        return None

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
