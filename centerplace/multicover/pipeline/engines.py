"""The ways to improve a cover. Each takes a `Task`, and returns a cover."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from centerplace.clock import Clock
from centerplace.jit.compiler import compiled
from centerplace.multicover.backends.mip import solve_mip
from centerplace.multicover.bounds import last_needed
from centerplace.multicover.instance import Floats, Mask, Multicover
from centerplace.multicover.kernels import anneal, swap
from centerplace.multicover.kernels.state import pack
from centerplace.multicover.pieces import cut, outward_from
from centerplace.multicover.repair import complete, prune

_SLICE = 4_000_000  # work between looks at the clock: about a hundredth of a second
_FIRST_WINDOW, _SMALLEST_WINDOW, _LARGEST_WINDOW = 250, 40, 600  # columns
_WINDOW_NODES = 30
_WORK_PER_WINDOW_ENTRY = 20_000


@dataclass(frozen=True)
class Task:
    """With `work`, counted in matrix entries visited, a task repeats exactly. Without, it fills its clock."""

    instance: Multicover
    start: Mask
    duals: Floats
    bound: float  # stop on reaching this cost
    rng: np.random.Generator
    clock: Clock
    work: float | None

    def slices(self, work_done: Callable[[], int]) -> Iterator[tuple[int, float]]:
        """Yield the work at which to pause next, and how much of the task is behind, from 0 to 1."""
        seconds = self.clock.remaining
        while not self.clock.expired and (self.work is None or work_done() < self.work):
            if self.work is None:
                yield work_done() + _SLICE, 1 - self.clock.remaining / seconds
            else:
                yield math.ceil(min(self.work, work_done() + _SLICE)), work_done() / self.work

    @property
    def least_saving(self) -> float:
        """Half of the least that one cover can cost below another."""
        return self.instance.cost_step / 2 or 1e-9 * self.instance.cost_of(self.start)


Engine = Callable[[Task], Mask]


class Recipe(NamedTuple):
    """An annealing schedule, in units of a row's price. The margin is a weight's height above the dual."""

    first_heat: float
    last_heat: float
    first_margin: float
    last_margin: float
    growth: float  # of an unmet row's weight


def by_annealing(task: Task) -> Mask:
    """The best on geometric and sparse networks. Uneven costs leave small savings, which only show when cold."""
    return _annealed(task, Recipe(0.075, 0.03 if task.instance.has_equal_costs else 0.005, 0.15, 0.4, 0.15))


def by_hot_annealing(task: Task) -> Mask:
    """Better on overlays and other random networks, where the LP says little and all rows are alike."""
    return _annealed(task, Recipe(0.115, 0.06, 0.3, 0.65, 0.015))


def by_cool_annealing(task: Task) -> Mask:
    """Better where a column meets very many rows, so that each row's weight is small beside its cost."""
    return _annealed(task, Recipe(0.026, 0.008, 0.05, 0.14, 0.05))


def _annealed(task: Task, recipe: Recipe) -> Mask:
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
        dice=rng.integers(2**63, size=1),
        counters=np.zeros(3),
        figures=figures,
        recipe=recipe,
    )
    for pause_at, progress in task.slices(lambda: state.counters[anneal.WORK]):
        state.figures[anneal.FROM_WORK], state.figures[anneal.FROM_PROGRESS] = state.counters[anneal.WORK], progress
        if compiled(anneal.anneal, task.clock)(state, pause_at):
            break
    return prune(instance, complete(instance, state.best))


def by_swapping(task: Task) -> Mask:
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
        stake=start * (instance.transposed @ (spare == 0)),
        chosen=start,
        best=start,
        moved_at=np.full(instance.column_count, -10),
        may_return=np.ones(instance.column_count),
        members=np.resize(members, instance.column_count),
        member_place=np.maximum(np.cumsum(start) - 1, 0),
        unmet=np.zeros(instance.row_count),
        unmet_place=np.zeros(instance.row_count),
        dice=task.rng.integers(2**63, size=1),
        counters=counters,
        figures=figures,
    )
    for pause_at, _ in task.slices(lambda: state.counters[swap.WORK]):
        if compiled(swap.swap, task.clock)(state, pause_at):
            break
    return prune(instance, state.best)


def by_windows(task: Task) -> Mask:
    """Solve one window after another exactly, the rest held fixed. Windows grow while SCIP finishes them."""
    instance, chosen = task.instance, task.start
    size, work = float(_FIRST_WINDOW), 0
    visits = np.zeros(instance.column_count)
    while not task.clock.expired and (task.work is None or work < task.work):
        center = int(np.argmin(visits + task.rng.random(len(visits))))
        window = cut(instance, outward_from(instance, center, int(size)), chosen)
        visits[window.columns[: int(size) // 2]] += 1
        result = solve_mip(window.instance, chosen[window.columns], task.clock, _WINDOW_NODES)
        chosen = window.pasted(result.chosen, chosen)
        if instance.cost_of(chosen) <= task.bound + task.least_saving:
            break
        solved = result.bound >= window.instance.cost_of(result.chosen)
        size = min(max(size * (1.05 if solved else 0.7), _SMALLEST_WINDOW), _LARGEST_WINDOW)
        work += _WORK_PER_WINDOW_ENTRY * (window.instance.matrix.nnz + _SMALLEST_WINDOW)
    return prune(instance, chosen)


LOCAL_SEARCHES: tuple[Engine, ...] = (by_annealing, by_swapping, by_hot_annealing, by_cool_annealing)
