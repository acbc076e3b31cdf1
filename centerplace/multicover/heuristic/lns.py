"""Large neighbourhood search (LNS): SCIP re-solves a few hundred adjacent columns while the rest stay fixed."""

import numpy as np

from centerplace.multicover.backends.mip import solve_mip
from centerplace.multicover.heuristic.task import Task
from centerplace.multicover.repair import prune
from centerplace.multicover.restriction import nearest_columns, restrict
from centerplace.numeric import Mask

_FIRST_COLUMNS, _FEWEST_COLUMNS, _MOST_COLUMNS = 250, 40, 600  # in a neighbourhood; SCIP seldom finishes a larger one
_NODES = 30  # of branching in each neighbourhood, as many short solves find more than one long one
_WORK_PER_ENTRY = 20_000  # what SCIP spends on one matrix entry, in the local search's units of work


def by_large_neighbourhoods(task: Task) -> Mask:
    """Solve one neighbourhood after another exactly. They grow while SCIP finishes them, and shrink otherwise."""
    instance, chosen = task.instance, task.start
    size, work = float(_FIRST_COLUMNS), 0
    visits = np.zeros(instance.column_count)
    while not task.clock.expired and (task.work is None or work < task.work):
        center = int(np.argmin(visits + task.rng.random(len(visits))))
        neighbourhood = restrict(instance, nearest_columns(instance, center, int(size)), chosen)
        visits[neighbourhood.columns[: int(size) // 2]] += 1
        result = solve_mip(neighbourhood.instance, chosen[neighbourhood.columns], task.clock, _NODES)
        chosen = neighbourhood.lifted(result.chosen, chosen)
        if instance.cost_of(chosen) <= task.bound + task.least_saving:
            break
        solved = result.is_final or result.bound >= neighbourhood.instance.cost_of(result.chosen)
        size = min(max(size * (1.05 if solved else 0.7), _FEWEST_COLUMNS), _MOST_COLUMNS)
        work += _WORK_PER_ENTRY * (neighbourhood.instance.matrix.nnz + _FEWEST_COLUMNS)
    return prune(instance, chosen)
