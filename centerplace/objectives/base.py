"""What every objective takes and gives."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

from centerplace.clock import Clock
from centerplace.constraints.pool import RowPool
from centerplace.multicover.run import ProgressCallback
from centerplace.multicover.settings import Settings
from centerplace.multicover.solution import Solution
from centerplace.numeric import Mask, relative_gap
from centerplace.scenario.model import Model


@dataclass(frozen=True)
class Score:
    """How a placement does on one objective, and a proved bound on how well any placement could do."""

    name: str
    value: float
    bound: float
    unit: str | None
    optimal: bool
    maximised: bool = False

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

    @property
    def is_timed(self) -> bool:
        """False under a limit on iterations, where no step is cut short so that the run repeats exactly."""
        return self.settings.iterations is None

    def share(self, share: float) -> "Effort":
        """Return the effort for a step that gets this share of the time that is left."""
        return replace(self, clock=self.clock.within(share * self.clock.remaining)) if self.is_timed else self


@dataclass(frozen=True, eq=False)
class Result:
    """An objective's answer. The solution's `chosen` are the node numbers of the new centers."""

    solution: Solution
    score: Score


class Objective(ABC):
    """One measure of placements, and the way to find the best by it."""

    keeps_promise = True  # whether every client is protected in its answers

    def scope(self, model: Model) -> Model:
        """Return the model whose constraints the objective works with."""
        return model

    @abstractmethod
    def optimise(self, pool: RowPool, start: Mask | None, effort: Effort) -> Result:
        """Find the best placement that there is time for, beginning from `start` if there is one."""

    @abstractmethod
    def fallback(self, model: Model, effort: Effort) -> Result:
        """Return the answer of a run that was interrupted before it knew who is in reach of whom."""
