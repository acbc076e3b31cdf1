"""What every objective takes and gives."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from centerplace.clock import Clock
from centerplace.multicover.run import ProgressCallback
from centerplace.multicover.settings import Settings
from centerplace.multicover.solution import Progress, Solution
from centerplace.numeric import Mask, relative_gap
from centerplace.objectives.feasible import FeasibleSet
from centerplace.scenario.model import Model
from centerplace.time_shares import objectives as shares

IMPROVING = ("auto", "search", "exact")  # the methods that do better with more time; the rest run as published

_ITERATIONS_PER_NODE = 1000  # an iteration is one move of a local search
_BRIEF_ITERATIONS, _BRIEF_TIME_LIMIT = 30_000, 2.0  # the solver sizes its LP by the time limit


@dataclass(frozen=True)
class Score:
    """How a placement does on one objective, and a proved bound on how well any placement could do."""

    name: str
    value: float
    bound: float
    unit: str | None
    optimal: bool
    maximised: bool = False

    @classmethod
    def unknown(cls, name: str, unit: str | None) -> "Score":
        """Return a score with no bound, whose value the audit will fill in."""
        return cls(name, math.inf, 0, unit, optimal=False)

    def to_dict(self) -> dict[str, object]:
        return {key: getattr(self, key) for key in ("name", "value", "bound", "optimal", "unit")}

    @property
    def gap(self) -> float:
        """The largest share by which a better placement could improve on the value."""
        return relative_gap(self.bound, self.value) if self.maximised else relative_gap(self.value, self.bound)


@dataclass(frozen=True)
class Effort:
    """The time and the solver settings that one step has, and who hears of its progress."""

    clock: Clock
    settings: Settings
    progress: ProgressCallback | None = None
    is_brief: bool = False  # for breaking ties: a small, fixed amount of work, and no proof

    @property
    def is_timed(self) -> bool:
        """False under a limit on iterations, where no step is cut short so that the run repeats exactly."""
        return self.settings.iterations is None

    @property
    def nodes(self) -> int | None:
        """The most branching nodes for one MIP, if work is limited."""
        return None if self.settings.iterations is None else 1 + self.settings.iterations // _ITERATIONS_PER_NODE

    def share(self, share: float) -> "Effort":
        """Return the effort for a step that gets this share of the time that is left."""
        return self.within(share * self.clock.remaining)

    def within(self, seconds: float) -> "Effort":
        return replace(self, clock=self.clock.within(seconds)) if self.is_timed else self

    def improving(self) -> "Effort":
        """Return the effort with `auto` in place of a method that only covers, once, as published."""
        if self.settings.method in IMPROVING:
            return self
        return replace(self, settings=replace(self.settings, method="auto", variant=Settings.variant))

    def briefly(self) -> "Effort":
        """Return the effort for breaking ties. It is counted in work, so that the answer repeats."""
        settings = replace(self.settings, iterations=_BRIEF_ITERATIONS, time_limit=_BRIEF_TIME_LIMIT)
        clock = self.clock.within(shares.TIE_BREAK * self.settings.time_limit) if self.is_timed else self.clock
        return replace(self, clock=clock, settings=settings, progress=None, is_brief=True)

    def without_costs(self, stage: str) -> "Effort":
        """Return the effort for a step whose costs are not the scenario's, and so are not shown as progress."""
        self.announce(stage)
        return replace(self, progress=None)

    def announce(self, stage: str, score: Score | None = None) -> None:
        if self.progress:
            known = score if score and score.value < math.inf else None
            self.progress(Progress(stage, None, 0, self.clock.elapsed, score=known))


@dataclass(frozen=True, eq=False)
class Result:
    """An objective's answer."""

    chosen: Mask
    score: Score
    tied: Callable[[], FeasibleSet]  # gives the placements that are as good, for the next objective to choose among
    account: Solution  # the stages and notes, and a lower bound on the cost of placements that are as good
    # Set if `tied` leaves out some placements that are as good. It holds the scores that are proved even so.
    if_narrowed: Mapping[str, Score] | None = None


class Objective(ABC):
    """One measure of placements, and the way to find the best by it."""

    keeps_promise = True  # whether every client is protected in its answers
    minds_budget = False  # whether, in first place, it can do without a `start` that is within the budget

    @abstractmethod
    def unit(self, model: Model) -> str | None:
        """Return what its values are counted in."""

    @abstractmethod
    def optimise(self, feasible: FeasibleSet, start: Mask | None, effort: Effort) -> Result:
        """Find the best feasible placement that there is time for.

        `start` is feasible, and the answer is no worse. In first place it may be None or just a hint, unless there is
        a budget that the objective does not mind itself.
        """

    def prepare(self, model: Model) -> None:
        """Name the kernels that it will need after the objectives before it, so that a first run compiles ahead."""
        return

    def minimum(self, feasible: FeasibleSet, clock: Clock) -> FeasibleSet:
        """Return the placements that have a value at all. In first place, the budget must allow one of them."""
        return feasible

    def scope(self, model: Model) -> Model:
        """Return the model whose constraints the objective works with, when it is in first place."""
        return model

    def fallback(self, model: Model, effort: Effort) -> tuple[Solution, Score]:
        """Return the answer of a run that was interrupted before it knew who is in reach of whom, if there is one."""
        raise KeyboardInterrupt
