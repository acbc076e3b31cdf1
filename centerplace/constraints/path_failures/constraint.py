"""The constraint itself: a row for each client and set of failures, found as they are needed."""

import numpy as np

from centerplace.clock import Clock
from centerplace.constraints.base import Constraint, Repair, RowPolicy, Separation, completed
from centerplace.constraints.path_failures.cases import Parts
from centerplace.constraints.path_failures.initial_rows import likely_rows
from centerplace.constraints.path_failures.separation import broken_rows
from centerplace.constraints.rows import Rows, intact_rows
from centerplace.numeric import Floats, Integers, Mask
from centerplace.reach.registry import reach_of
from centerplace.scenario.model import Model

_FIRST_BLOCK = 128  # clients that are repaired together


class PathFailures(Constraint):
    """After any allowed failures, a client that can still reach a candidate can reach a working center."""

    def __init__(self, model: Model, clock: Clock, policy: RowPolicy) -> None:
        super().__init__(model, clock, policy)
        self._intact = intact_rows(model, reach_of(model), np.flatnonzero(model.clients), clock)
        self._parts = Parts(model)

    @classmethod
    def least_radius(cls, model: Model, chosen: Mask, clock: Clock) -> float | None:
        return None

    def initial_rows(self, clock: Clock) -> Rows:
        return likely_rows(self._parts, self._intact, clock)

    def separate(self, chosen: Mask, clients: Integers, clock: Clock) -> Separation:
        rows, unsearched = broken_rows(self._parts, chosen, clients, clock)
        return Separation(rows, np.unique(rows.clients), unsearched)

    def repair(self, chosen: Mask, valid: Mask, costs: Floats, clock: Clock) -> Repair:
        """Search only the clients that have lost a center of `valid`, since more centers never hurt.

        They are taken in blocks, because the centers added for one block shorten the next one's search.
        """
        waiting = np.random.default_rng(0).permutation(self._intact.clients_of(valid & ~chosen))
        suspects, size, found, gave_up = waiting[:0], _FIRST_BLOCK, [], False
        while len(suspects) or len(waiting):
            suspects, waiting = np.append(suspects, waiting[:size]), waiting[size:]
            broken, unsearched = broken_rows(self._parts, chosen, suspects, clock)
            if len(unsearched):
                unsearched, waiting = np.append(unsearched, waiting), waiting[:0]
                chosen, gave_up = chosen | (valid & self._intact.sites_of(unsearched)), True
            found.append(broken)
            size = size if len(broken) > len(suspects) / 2 else 2 * size
            chosen, suspects = completed(self.model, chosen, broken, costs), np.setdiff1d(broken.clients, unsearched)
        return Repair(chosen, Rows.joined(found, len(chosen)), gave_up)
