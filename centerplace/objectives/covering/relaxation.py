"""Solve the rows that are known so far: the step between the planner's nodes and the solver's columns."""

from dataclasses import replace

import numpy as np

from centerplace.constraints.rows import Rows
from centerplace.multicover.repair import prune
from centerplace.multicover.solution import Solution
from centerplace.multicover.solver import solve_with
from centerplace.numeric import Floats, Mask
from centerplace.objectives.base import Effort
from centerplace.scenario.model import Model

IMPROVING = ("auto", "search", "exact")  # the methods that do better with more time; the rest run as published


def solve_rows(model: Model, rows: Rows, costs: Floats, effort: Effort, start: Mask | None = None) -> Solution:
    """Find the cheapest new centers that meet `rows`. The solution's `chosen` are node numbers."""
    instance = rows.choosing(model.open_sites, model.existing, costs)
    if instance.row_count == 0:
        return Solution((), 0, 0, "optimal", lp_bound=0, interrupted=effort.clock.interrupted)
    columns = None if start is None else np.flatnonzero(start[model.open_sites])
    solution = solve_with(instance, effort.settings, effort.clock, progress=effort.progress, start=columns)
    chosen = np.zeros(instance.column_count, bool)
    chosen[list(solution.chosen)] = True
    free = chosen & (instance.costs == 0)
    if free.any() and effort.settings.method in IMPROVING:  # a free center is still one more to run
        sites = model.open_sites[free]
        given = model.with_existing(model.open_sites[chosen & ~free])
        chosen[free] = prune(rows.choosing(sites, given, costs), np.ones(len(sites), bool))
    return replace(solution, chosen=tuple(model.open_sites[chosen].tolist()))
