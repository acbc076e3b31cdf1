"""The promise when only centers fail: each client has one center in reach more than the failures."""

import numpy as np

from centerplace.clock import Clock
from centerplace.constraints.base import Constraint, Separation
from centerplace.constraints.rows import Rows, intact_rows
from centerplace.numeric import Integers, Mask
from centerplace.scenario.model import Model


class CenterFailures(Constraint):
    """One row for each client."""

    is_complete = True

    def __init__(self, model: Model, clock: Clock) -> None:
        super().__init__(model)
        self._rows = intact_rows(model, clock)

    def initial_rows(self, clock: Clock) -> Rows:
        return self._rows

    def separate(self, chosen: Mask, clients: Integers, clock: Clock) -> Separation:
        rows = self._rows
        broken = rows[(rows.matrix @ chosen.astype(np.int32) < rows.demands) & np.isin(rows.clients, clients)]
        return Separation(broken, broken.clients, clients[:0])
