"""Rows and inequalities as one program for an LP or MIP solver."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from centerplace.clock import Clock
from centerplace.constraints.inequalities import Inequalities
from centerplace.constraints.rows import Rows
from centerplace.multicover.backends import InfeasibleProgramError, Program, run_glop, run_scip
from centerplace.numeric import Floats, Integers, Mask


@dataclass(frozen=True, eq=False)
class Answer:
    chosen: Mask | None  # None if no placement was found
    bound: float  # infinite if there is none
    is_optimal: bool


@dataclass(frozen=True, eq=False)
class Relaxed:
    """The LP's answer. The bound and the reduced costs hold whether or not the LP was finished."""

    values: Floats  # of each node
    bound: float
    reduced_costs: Floats  # of each node; 0 for those that are not free
    continuous: Floats  # the values of the continuous variables


class PlacementProgram:
    """Minimise `costs`·x, plus the costs of any continuous variables, by choosing among `free` beside `given`."""

    def __init__(
        self, rows: Rows, inequalities: Sequence[Inequalities], costs: Floats, free: Integers, given: Mask
    ) -> None:
        self.free, self.given, self.fixed_cost = free, given, float(costs[given].sum())
        self._continuous = [each.continuous for each in inequalities if each.continuous]
        lacking = rows.demands - rows.matrix @ given.astype(np.int32)
        blocks: list[list[sparse.csr_array | None]] = [[rows.matrix[lacking > 0][:, free].astype(float)]]
        blocks[0] += [sparse.csr_array((blocks[0][0].shape[0], len(own.upper))) for own in self._continuous]  # type: ignore[union-attr]
        lower = [lacking[lacking > 0].astype(float)]
        for each in inequalities:
            blocks.append(
                [each.matrix[:, free], *(own.matrix if own is each.continuous else None for own in self._continuous)]
            )
            lower.append(each.lower - each.matrix @ given.astype(float))
        objective = np.concatenate([costs[free], *(own.costs for own in self._continuous)])
        upper = np.concatenate([np.ones(len(free)), *(own.upper for own in self._continuous)])
        matrix = sparse.block_array(blocks, format="csr", dtype=float)
        self.program = Program(objective, matrix, np.concatenate(lower), upper, np.arange(len(upper)) < len(free))

    def solve(self, start: Mask | None, clock: Clock, nodes: int | None = None, settings: Sequence[str] = ()) -> Answer:
        """Solve by SCIP, from a `start` that is feasible if there is one. Raises `BackendError`."""
        if not len(self.program.objective):
            holds = (self.program.row_lower <= 1e-9).all()
            return Answer(self.given if holds else None, self.fixed_cost if holds else math.inf, True)
        try:
            found = run_scip(self.program, None if start is None else self._values(start), clock, nodes, settings)
        except InfeasibleProgramError:
            return Answer(None, math.inf, True)
        if found is None:
            return Answer(None, -math.inf, False)
        chosen, bound = self.given.copy(), self.fixed_cost + found.bound
        chosen[self.free] = found.chosen[: len(self.free)]
        return Answer(chosen, bound, found.is_optimal)

    def relax(self, clock: Clock) -> Relaxed | None:
        """Solve the LP by GLOP. Return None if it gives nothing in time. Raises `BackendError`."""
        program, size = self.program, len(self.free)
        found = run_glop(program, clock)
        if found is None:
            return None
        reduced = program.objective - program.matrix.T @ found.duals
        bound = found.duals @ program.row_lower + np.minimum(reduced, 0) @ program.upper_bounds
        values, reduced_costs = self.given.astype(float), np.zeros(len(self.given))
        values[self.free], reduced_costs[self.free] = found.values[:size], reduced[:size]
        return Relaxed(values, self.fixed_cost + float(bound), reduced_costs, found.values[size:])

    def _values(self, chosen: Mask) -> Floats:
        """SCIP completes a start that lacks its last variables."""
        values = [chosen[self.free].astype(float)]
        for own in self._continuous:
            if own.values_for is None:
                break
            values.append(own.values_for(chosen))
        return np.concatenate(values)
