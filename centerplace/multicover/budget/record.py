"""The best solution within the budget so far, and the bounds proved on it."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from centerplace.clock import Clock
from centerplace.multicover.backends import BackendError
from centerplace.multicover.bounds import OPTIMALITY_TOLERANCE, proves_optimal, round_down, round_up
from centerplace.multicover.budget.instance import Budgeted
from centerplace.multicover.budget.upper_bound import BoundCurve
from centerplace.multicover.run import ProgressCallback
from centerplace.multicover.solution import Progress, Stage
from centerplace.numeric import Mask, plain_number

_SAME = 1e-13  # relative; weights that differ by less differ only in the order of their sum


class Record:
    """Keeps the incumbent and the bounds. More weight is better, and at equal weight less cost."""

    def __init__(self, instance: Budgeted, clock: Clock, progress: ProgressCallback | None = None) -> None:
        self.instance, self.clock, self._progress = instance, clock.observed_by(self.announce), progress
        self.best: Mask = np.zeros(instance.cover.column_count, bool)
        self.weight, self.cost = 0.0, 0.0  # until the first update, which may show that it protects more
        self.upper_bound = float(instance.weights.sum())
        self.stages: dict[str, Stage] = {}
        self.notes: list[str] = []
        self._curves: list[BoundCurve] = []
        self._cost_bounds: list[tuple[float, float]] = []  # a weight, and the least that it costs

    @property
    def proved(self) -> bool:
        """Whether the budget buys no more weight."""
        return proves_optimal(self.weight, self.upper_bound, self.instance.weight_step)

    @property
    def proved_cheapest(self) -> bool:
        return proves_optimal(self.least_cost, self.cost, self.instance.cover.cost_step)

    @property
    def least_cost(self) -> float:
        """A lower bound on the cost of protecting as much as the incumbent does."""
        bounds = [curve.least_cost(self.weight) for curve in self._curves]
        bounds += [cost for weight, cost in self._cost_bounds if weight <= self.weight * (1 + _SAME)]
        return round_up(max(bounds, default=0), self.instance.cover.cost_step)

    def update_incumbent(self, chosen: Mask, protected: Mask | None = None) -> None:
        """Keep `chosen` if it is within the budget and the best yet. `protected` overrules what the rows say of it."""
        instance = self.instance
        if protected is None:
            chosen = instance.trimmed(chosen)
            protected = instance.protected(chosen)
        weight, cost = float(instance.weights[protected].sum()), instance.cover.cost_of(chosen)
        is_better = weight > self.weight * (1 + _SAME) or (weight >= self.weight * (1 - _SAME) and cost < self.cost)
        if is_better and cost <= instance.allowance:
            self.best, self.weight, self.cost = chosen, weight, cost

    def tighten_upper_bound(self, upper_bound: float) -> None:
        self.upper_bound = min(self.upper_bound, round_down(upper_bound, self.instance.weight_step))

    def rules_out(self, cost_bound: float) -> bool:
        """Return whether a lower bound from the cover solver proves that its cover is beyond the budget."""
        tolerance = 0 if self.instance.cover.cost_step else OPTIMALITY_TOLERANCE
        return cost_bound * (1 - tolerance) > self.instance.allowance

    def add_bound_curve(self, curve: BoundCurve) -> None:
        self._curves.append(curve)
        self.tighten_upper_bound(curve.at(self.instance.limit))

    def add_cost_bound(self, weight: float, cost: float) -> None:
        """Record that protecting `weight` costs at least `cost`."""
        self._cost_bounds.append((weight, cost))

    def adopt_bounds(self, relaxed: "Record") -> None:
        """Take over the bounds, notes and stages of a run on some of the rows. More rows can only protect less."""
        self.tighten_upper_bound(relaxed.upper_bound)
        self._curves += relaxed._curves
        self._cost_bounds += relaxed._cost_bounds
        for note in relaxed.notes:
            self.note(note)
        for stage in relaxed.stages.values():
            self.add_stage(stage)

    def add_stage(self, stage: Stage) -> None:
        self.stages[stage.name] = stage.after(self.stages.pop(stage.name, None))

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def announce(self, activity: str | None = None) -> None:
        if self._progress:
            figures = plain_number(self.weight), plain_number(self.upper_bound)
            self._progress(Progress(activity or "budget", None, 0, self.clock.elapsed, *figures))

    @contextmanager
    def tolerating_backend_errors(self) -> Iterator[None]:
        """Turn a back end's failure in the block into a note, so that the run goes on without it."""
        try:
            yield
        except BackendError as error:
            self.note(f"{error}, so the answer and its bound may be further apart than they could be.")

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        began = self.clock.elapsed
        self.announce(name)
        yield
        self.add_stage(Stage(name, plain_number(self.cost), self.clock.elapsed - began))
