"""Splits what presolve leaves into independent subproblems, and puts their answers together again."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

import numpy as np

from centerplace.background import POLL_SECONDS
from centerplace.clock import Clock
from centerplace.multicover.bounds import round_down
from centerplace.multicover.heuristic.subproblem import Subproblem
from centerplace.multicover.instance import Multicover
from centerplace.multicover.presolve import Presolved
from centerplace.multicover.restriction import Restriction, breadth_first_order, components, restrict
from centerplace.multicover.run import Run
from centerplace.numeric import Integers, Mask
from centerplace.time_shares import solver as shares

Item = TypeVar("Item")
Result = TypeVar("Result")

_GROUP_COLUMNS = 120  # components far smaller than this share a subproblem, to spare each a solver's start-up
_CACHED_ENTRIES = 50_000  # a larger subproblem is renumbered, so that a sweep stays within the processor's cache
_CUTOFF_MARGIN = 1e-8  # relative; where costs have no step, it keeps round-off on the safe side of a target


class Decomposition:
    """The subproblems of a run. Leaving its `with` block stops all work on them."""

    def __init__(self, run: Run, presolved: Presolved, start: Mask) -> None:
        self.run, self.taken = run, presolved.taken
        self.subproblems = _split(presolved.rest, start)
        self.timing_dependent = presolved.cut_short  # if so, another run may give another answer
        self._closed = threading.Event()
        finishing = shares.FINISH_SECONDS_PER_ENTRY * presolved.rest.instance.matrix.nnz
        self.clock: Clock = run.clock.limited_to(run.clock.time_limit - finishing).until(self._closed)

    def __enter__(self) -> "Decomposition":
        return self

    def __exit__(self, *_: object) -> None:
        self._closed.set()

    @property
    def unsolved(self) -> list[Subproblem]:
        return [subproblem for subproblem in self.subproblems if not subproblem.is_solved]

    @property
    def unsolved_entries(self) -> int:
        return sum(subproblem.size for subproblem in self.unsolved)

    @property
    def active(self) -> bool:
        return not self.clock.expired and not all(subproblem.is_solved for subproblem in self.subproblems)

    @property
    def fixed_cost(self) -> float:
        return self.run.instance.cost_of(self.taken)

    def update_run(self) -> None:
        """Join the subproblems' covers and bounds, and hand them to the run."""
        chosen = self.taken.copy()
        for subproblem in self.subproblems:
            chosen[subproblem.columns] = subproblem.best
        self.run.update_incumbent(chosen)
        self.run.raise_bound(self.fixed_cost + sum(subproblem.bound for subproblem in self.subproblems))
        if self.run.target is not None:
            self._share_target(self.run.target)

    def _share_target(self, target: float) -> None:
        """Give each subproblem its cutoff and its goal."""
        slack = target - self.fixed_cost - sum(subproblem.bound for subproblem in self.subproblems)
        excess = self.fixed_cost + sum(subproblem.cost for subproblem in self.subproblems) - target
        for subproblem in self.unsolved:
            step = subproblem.instance.cost_step
            margin = 0 if step else _CUTOFF_MARGIN * target
            subproblem.cutoff = round_down(subproblem.bound + slack + margin, step)
            subproblem.goal = round_down(subproblem.cost - excess - margin, step)

    def map(
        self,
        work: Callable[[Item], Result],
        items: Sequence[Item],
        threads: int | None = None,
        meanwhile: Callable[[], None] = lambda: None,
    ) -> list[Result]:
        """Do `work` on the run's threads. The results are in the items' order, whichever finished first."""
        with ThreadPoolExecutor(threads or self.run.settings.thread_count, "centerplace-worker") as pool:
            try:
                futures = [pool.submit(work, item) for item in items]
                for future in futures:
                    while not wait([future], POLL_SECONDS).done:
                        meanwhile()
                return [future.result() for future in futures]
            except BaseException:
                self._closed.set()  # or the pool would wait out the time limit
                raise


def _split(rest: Restriction, start: Mask) -> list[Subproblem]:
    instance = rest.instance
    if not instance.row_count:
        return []
    count, of_row, of_column = components(instance.matrix)
    subproblem_of = _subproblem_of_components(np.bincount(of_column, minlength=count))
    row_groups, column_groups = _grouped(subproblem_of[of_row]), _grouped(subproblem_of[of_column])
    ordered = instance.matrix[np.concatenate(row_groups)][:, np.concatenate(column_groups)]
    subproblems: list[Subproblem] = []
    top = left = 0
    for rows, columns in zip(row_groups, column_groups, strict=True):
        block = ordered[top : top + len(rows), left : left + len(columns)]
        top, left = top + len(rows), left + len(columns)
        own = Multicover(block, instance.demands[rows], instance.costs[columns])
        if own.matrix.nnz > _CACHED_ENTRIES:
            reordered = restrict(own, breadth_first_order(own, np.random.default_rng(0)), np.zeros(len(columns), bool))
            own, rows, columns = reordered.instance, rows[reordered.rows], columns[reordered.columns]
        place = of_row[rows], of_column[columns]
        subproblems.append(Subproblem(len(subproblems), own, rest.columns[columns], *place, start[columns]))
    return subproblems


def _subproblem_of_components(sizes: Integers) -> Integers:
    """Assign components to subproblems, largest first, since threads finish together when they start with those."""
    subproblem_of, subproblem, filled = np.zeros(len(sizes), np.int64), -1, _GROUP_COLUMNS
    for component in np.argsort(-sizes, kind="stable").tolist():
        if filled + sizes[component] > _GROUP_COLUMNS:
            subproblem, filled = subproblem + 1, 0
        subproblem_of[component] = subproblem
        filled += sizes[component]
    return subproblem_of


def _grouped(labels: Integers) -> list[Integers]:
    return np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])
