"""What a heuristic is given. A heuristic is a function from a `Task` to a cover."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from centerplace.clock import Clock
from centerplace.multicover.instance import Multicover
from centerplace.numeric import Floats, Mask

_WORK_PER_CALL = 4_000_000  # matrix entries that a kernel visits between looks at the clock: about 0.01 s


@dataclass(frozen=True)
class Task:
    """A cover to improve. With `work`, in matrix entries visited, it repeats exactly; without, it uses all its time."""

    instance: Multicover
    start: Mask
    duals: Floats
    bound: float  # stop on reaching this cost
    rng: np.random.Generator
    clock: Clock
    work: float | None

    def pauses(self, work_done: Callable[[], int]) -> Iterator[tuple[int, float]]:
        """Yield the work at which to pause next, and how much of the task is done, from 0 to 1."""
        seconds = self.clock.remaining
        while not self.clock.expired and (self.work is None or work_done() < self.work):
            if self.work is None:
                yield work_done() + _WORK_PER_CALL, 1 - self.clock.remaining / seconds
            else:
                yield math.ceil(min(self.work, work_done() + _WORK_PER_CALL)), work_done() / self.work

    @property
    def least_saving(self) -> float:
        """Half of the least that one cover can cost below another."""
        return self.instance.cost_step / 2 or 1e-9 * self.instance.cost_of(self.start)


Heuristic = Callable[[Task], Mask]
