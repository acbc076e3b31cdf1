"""What presolve leaves, in independent parts, each with its own best cover and bound."""

import math
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np

from centerplace.background import POLL_SECONDS
from centerplace.clock import Clock
from centerplace.multicover.bounds import proves_optimal, reduced_costs, round_down, round_up, undecided_columns
from centerplace.multicover.instance import Floats, Integers, Mask, Multicover
from centerplace.multicover.pieces import Piece, components, cross, cut, end_to_end
from centerplace.multicover.presolve import Presolved
from centerplace.multicover.run import Run

Item = TypeVar("Item")
Result = TypeVar("Result")

_BUNDLE_COLUMNS = 120  # components far smaller than this share a part, to spare each a solver's start-up
_CACHED_ENTRIES = 50_000  # a larger part is renumbered, so that a sweep stays within the processor's cache
_CUTOFF_MARGIN = 1e-8  # relative; where costs have no step, it keeps round-off on the safe side of a target
_FINISH_SECONDS_PER_ENTRY = 3e-7  # to repair, merge and check the last answer


@dataclass(eq=False)
class Part:
    """One component, or a bundle of small ones. Only the run's own thread changes it."""

    number: int
    instance: Multicover
    columns: Integers  # their numbers in the whole instance
    component_of_row: Integers
    component_of_column: Integers
    best: Mask
    values: Floats = field(init=False)  # x* and the duals, once the LP has run
    duals: Floats = field(init=False)
    bound: float = 0.0
    cutoff: float = math.inf  # a dearer cover misses the run's target, whatever the other parts come to
    goal: float = -math.inf  # a cover this cheap meets the run's target, with the other parts as they are
    done: threading.Event = field(default_factory=threading.Event)

    @property
    def cost(self) -> float:
        return self.instance.cost_of(self.best)

    @property
    def size(self) -> int:
        return self.instance.matrix.nnz

    @property
    def settled(self) -> bool:
        return self.done.is_set()

    def offer(self, chosen: Mask) -> None:
        if not self.settled:
            self.best = cross(self.instance, self.best, chosen)
            self.raise_bound(self.bound)

    def raise_bound(self, bound: float) -> None:
        self.bound = max(self.bound, round_up(bound, self.instance.cost_step))
        if proves_optimal(self.bound, self.cost, self.instance.cost_step):
            self.done.set()

    def core(self) -> Piece:
        """The columns that reduced costs leave open. Every cover as cheap as the best agrees with it elsewhere."""
        return cut(self.instance, undecided_columns(self.instance, self.duals, self.cost), self.best)

    def exact_core(self) -> tuple[Piece, Mask]:
        """Return the columns that an exact solver must decide, and the values of the others.

        Under a cutoff more columns can be fixed than in `core`, but the best cover need not agree with them.
        """
        if self.cutoff >= self.cost:
            return self.core(), self.best
        fixed = reduced_costs(self.instance, self.duals) < 0
        return cut(self.instance, undecided_columns(self.instance, self.duals, self.cutoff), fixed), fixed


class Board:
    """The parts of a run. Leaving its `with` block stops all work on them."""

    def __init__(self, run: Run, presolved: Presolved, start: Mask) -> None:
        self.run, self.taken = run, presolved.taken
        self.parts = _split(presolved.rest, start)
        self.left_to_chance = presolved.cut_short  # the clock or a race has had a say, so a rerun may differ
        self._closed = threading.Event()
        finishing = _FINISH_SECONDS_PER_ENTRY * presolved.rest.instance.matrix.nnz
        self.clock: Clock = run.clock.limited_to(run.clock.time_limit - finishing).until(self._closed)

    def __enter__(self) -> "Board":
        return self

    def __exit__(self, *_: object) -> None:
        self._closed.set()

    @property
    def open_parts(self) -> list[Part]:
        return [part for part in self.parts if not part.settled]

    @property
    def open_entries(self) -> int:
        return sum(part.size for part in self.open_parts)

    @property
    def active(self) -> bool:
        return not self.clock.expired and not all(part.settled for part in self.parts)

    @property
    def fixed_cost(self) -> float:
        return self.run.instance.cost_of(self.taken)

    def publish(self) -> None:
        """Put the parts together, and hand the run the cover and the bound."""
        chosen = self.taken.copy()
        for part in self.parts:
            chosen[part.columns] = part.best
        self.run.offer(chosen)
        self.run.raise_bound(self.fixed_cost + sum(part.bound for part in self.parts))
        if self.run.target is not None:
            self._share_target(self.run.target)

    def _share_target(self, target: float) -> None:
        slack = target - self.fixed_cost - sum(part.bound for part in self.parts)
        excess = self.fixed_cost + sum(part.cost for part in self.parts) - target
        for part in self.open_parts:
            step = part.instance.cost_step
            part.cutoff = round_down(part.bound + slack, step) if step else part.bound + slack + _CUTOFF_MARGIN * target
            part.goal = round_down(part.cost - excess, step) if step else part.cost - excess - _CUTOFF_MARGIN * target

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


def _split(rest: Piece, start: Mask) -> list[Part]:
    instance = rest.instance
    if not instance.row_count:
        return []
    count, of_row, of_column = components(instance.matrix)
    part_of = _bundles(np.bincount(of_column, minlength=count))
    row_groups, column_groups = _grouped(part_of[of_row]), _grouped(part_of[of_column])
    ordered = instance.matrix[np.concatenate(row_groups)][:, np.concatenate(column_groups)]
    parts: list[Part] = []
    top = left = 0
    for rows, columns in zip(row_groups, column_groups, strict=True):
        block = ordered[top : top + len(rows), left : left + len(columns)]
        top, left = top + len(rows), left + len(columns)
        own = Multicover(block, instance.demands[rows], instance.costs[columns])
        if own.matrix.nnz > _CACHED_ENTRIES:
            ordered_piece = cut(own, end_to_end(own, np.random.default_rng(0)), np.zeros(len(columns), bool))
            own, rows, columns = ordered_piece.instance, rows[ordered_piece.rows], columns[ordered_piece.columns]
        place = of_row[rows], of_column[columns]
        parts.append(Part(len(parts), own, rest.columns[columns], *place, start[columns]))
    return parts


def _bundles(sizes: Integers) -> Integers:
    """Each component's part. The largest come first, since threads finish together when they start with those."""
    part_of, part, filled = np.zeros(len(sizes), np.int64), -1, _BUNDLE_COLUMNS
    for component in np.argsort(-sizes, kind="stable").tolist():
        if filled + sizes[component] > _BUNDLE_COLUMNS:
            part, filled = part + 1, 0
        part_of[component] = part
        filled += sizes[component]
    return part_of


def _grouped(labels: Integers) -> list[Integers]:
    return np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])
