"""The local searches: each sets up its kernel's state, runs it, and repairs the result."""

import math
from typing import NamedTuple

import numpy as np

from centerplace.jit.compiler import compiled
from centerplace.multicover.bounds import last_needed
from centerplace.multicover.heuristic.task import Heuristic, Task
from centerplace.multicover.kernels import anneal, swap
from centerplace.multicover.kernels.state import pack
from centerplace.multicover.repair import complete, prune
from centerplace.numeric import Mask


class CoolingSchedule(NamedTuple):
    """An annealing schedule, in units of a row's price. The margin is how far a row's weight lies above its dual."""

    first_temperature: float
    last_temperature: float
    first_margin: float
    last_margin: float
    growth: float  # of an unmet row's weight


def by_annealing(task: Task) -> Mask:
    """Anneal as suits geometric and sparse networks. Uneven costs leave small savings, which show only when cold."""
    return _annealed(task, CoolingSchedule(0.075, 0.03 if task.instance.has_equal_costs else 0.005, 0.15, 0.4, 0.15))


def by_hot_annealing(task: Task) -> Mask:
    """Anneal as suits overlays and other random networks, where the LP says little and all rows are alike."""
    return _annealed(task, CoolingSchedule(0.115, 0.06, 0.3, 0.65, 0.015))


def by_cool_annealing(task: Task) -> Mask:
    """Anneal as suits columns that meet very many rows, so that each row's weight is small beside their cost."""
    return _annealed(task, CoolingSchedule(0.026, 0.008, 0.05, 0.14, 0.05))


def _annealed(task: Task, schedule: CoolingSchedule) -> Mask:
    instance, rng = task.instance, task.rng
    unit = instance.typical_cost  # single precision holds any costs once they are near 1
    figures = np.zeros(7)
    figures[anneal.BEST_VALUE], figures[anneal.TARGET] = math.inf, (task.bound + task.least_saving) / unit
    figures[anneal.PACE] = 1 / task.work if task.work else 0
    state = pack(
        anneal.Annealer,
        instance,
        costs=instance.costs / unit,
        price=last_needed(instance, instance.costs) / unit,
        dual=task.duals / unit,
        grown=np.zeros(instance.row_count),
        weight=np.zeros(instance.row_count),
        spare=instance.coverage(task.start) - instance.demands,
        gain=np.zeros(instance.column_count),
        chosen=task.start,
        best=task.start,
        needing=np.zeros(instance.row_count + 1),
        rating=np.zeros(instance.column_count),
        noise=rng.gumbel(size=anneal.NOISE_MASK + 1),
        rng=rng.integers(2**63, size=1),
        counters=np.zeros(3),
        figures=figures,
        schedule=schedule,
    )
    for pause_at, progress in task.pauses(lambda: state.counters[anneal.WORK]):
        state.figures[anneal.FROM_WORK], state.figures[anneal.FROM_PROGRESS] = state.counters[anneal.WORK], progress
        if compiled(anneal.anneal, task.clock)(state, pause_at):
            break
    return prune(instance, complete(instance, state.best))


def by_swapping(task: Task) -> Mask:
    """Run the row-weighting local search of `kernels.swap`, which suits highly structured instances."""
    instance, start = task.instance, task.start
    members, spare = np.flatnonzero(start), instance.coverage(start) - instance.demands
    figures, counters = np.zeros(4), np.zeros(4)
    figures[swap.COST], figures[swap.LEAST_SAVING] = instance.cost_of(start), task.least_saving
    figures[swap.TARGET], counters[swap.MEMBERS] = task.bound + task.least_saving, len(members)
    state = pack(
        swap.Swapper,
        instance,
        weight=np.ones(instance.row_count),
        spare=spare,
        score=start * (instance.transposed @ (spare == 0)),
        chosen=start,
        best=start,
        moved_at=np.full(instance.column_count, -10),
        may_return=np.ones(instance.column_count),
        members=np.resize(members, instance.column_count),
        member_place=np.maximum(np.cumsum(start) - 1, 0),
        unmet=np.zeros(instance.row_count),
        unmet_place=np.zeros(instance.row_count),
        rng=task.rng.integers(2**63, size=1),
        counters=counters,
        figures=figures,
    )
    for pause_at, _ in task.pauses(lambda: state.counters[swap.WORK]):
        if compiled(swap.swap, task.clock)(state, pause_at):
            break
    return prune(instance, state.best)


LOCAL_SEARCHES: tuple[Heuristic, ...] = (by_annealing, by_swapping, by_hot_annealing, by_cool_annealing)
