"""The state of one run, which a method updates with its covers and bounds."""

import math
import threading
from collections.abc import Callable

import numpy as np

from centerplace.clock import Clock
from centerplace.multicover.bounds import proves_optimal, round_up
from centerplace.multicover.instance import Multicover
from centerplace.multicover.settings import Settings
from centerplace.multicover.solution import Progress, RndRecord, Solution, Stage
from centerplace.numeric import Mask, plain_number

ProgressCallback = Callable[[Progress], None]

_SAME_COST = 1e-15  # relative; sums of the same costs in another order


class Run:
    """Keeps the best cover and bound so far. A method is a function of one `Run`.

    It calls `begin` for each step, then `update_incumbent` and `raise_bound` with what the step achieves.
    """

    def __init__(
        self,
        instance: Multicover,
        settings: Settings,
        clock: Clock,
        progress: ProgressCallback | None = None,
        start: Mask | None = None,
        target: float | None = None,
    ) -> None:
        self.instance, self.settings, self.start, self.target = instance, settings, start, target
        self._decided = threading.Event()
        self.clock = clock.observed_by(self.announce).until(self._decided)
        self.rng = np.random.default_rng(settings.seed)
        self.best: Mask | None = None
        self.cost = math.inf
        self.bound = 0.0
        self.lp_bound: float | None = None
        self.rnd: RndRecord | None = None
        self.ratio: float | None = None
        self.notes: list[str] = []
        self._progress = progress
        self._stages: dict[str, Stage] = {}
        self._stage, self._stage_cost, self._stage_began = "", math.inf, clock.elapsed

    @property
    def proved(self) -> bool:
        return self.best is not None and proves_optimal(self.bound, self.cost, self.instance.cost_step)

    @property
    def is_decided(self) -> bool:
        """Whether a cover within the target has been found or ruled out. The run's clock ends with that."""
        return self._decided.is_set()

    def begin(self, stage: str) -> None:
        """Start a step. Steps of one name add up to one stage of the report."""
        self._close_stage()
        self._stage = stage
        self.announce()

    def update_incumbent(self, chosen: Mask) -> None:
        """Make `chosen` the incumbent if it costs no more than the current one."""
        if not self.instance.is_covered_by(chosen):
            raise AssertionError(f"the {self._stage} stage gave a set that is no cover")
        cost = self.instance.cost_of(chosen)
        self.record_stage_cost(cost)
        if cost <= self.cost * (1 + _SAME_COST):
            self.best, self.cost = chosen.copy(), cost
            self._check_target()
            self.announce()

    def record_stage_cost(self, cost: float) -> None:
        """Record a cost for the current stage's line in the report. The least one counts."""
        self._stage_cost = min(self._stage_cost, cost)

    def raise_bound(self, bound: float) -> None:
        """Keep a proved lower bound if it is the highest yet."""
        bound = round_up(bound, self.instance.cost_step)
        if bound > self.bound:
            self.bound = bound
            self._check_target()
            self.announce()

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def announce(self, activity: str | None = None) -> None:
        """Send the current figures to the progress callback."""
        if self._progress:
            cost = None if self.best is None else plain_number(self.cost)
            self._progress(Progress(activity or self._stage, cost, plain_number(self.bound), self.clock.elapsed))

    def solution(self) -> Solution:
        assert self.best is not None
        self._close_stage()
        return Solution(
            chosen=tuple(np.flatnonzero(self.best).tolist()),
            cost=plain_number(self.cost),
            lower_bound=plain_number(self.cost if self.proved else self.bound),
            status="optimal" if self.proved else "feasible",
            lp_bound=None if self.lp_bound is None else _without_round_off(self.lp_bound),
            stages=tuple(self._stages.values()),
            rnd=self.rnd,
            ratio=self.ratio,
            notes=tuple(self.notes),
            interrupted=self.clock.interrupted,
        )

    def _check_target(self) -> None:
        if self.target is None or self.best is None:
            return
        if plain_number(self.cost) <= self.target or plain_number(self.bound) > self.target:
            self._decided.set()

    def _close_stage(self) -> None:
        now = self.clock.elapsed
        cost = self._stage_cost if math.isfinite(self._stage_cost) else self.cost
        if self._stage and math.isfinite(cost):
            stage = Stage(self._stage, plain_number(_without_round_off(cost)), now - self._stage_began)
            self._stages[stage.name] = stage.after(self._stages.get(stage.name))
        self._stage, self._stage_cost, self._stage_began = "", math.inf, now


def _without_round_off(value: float) -> float:
    return float(f"{value:.12g}")
