"""One case's work, which may run in another process or on another machine, and so touches no file."""

import pickle
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass

from centerplace.clock import Clock
from centerplace.errors import CenterplaceError
from centerplace.multicover.run import ProgressCallback
from centerplace.runs.pipeline import plan_and_render
from centerplace.scenario.loading import changed
from centerplace.scenario.scenario import Scenario

Result = dict[str, bytes] | CenterplaceError  # a case's files, or why it has none
Results = Generator[tuple[int, Result], None, None]  # each with its task's position, as they finish


@dataclass(frozen=True)
class Task:
    scenario: Scenario
    topology: bytes  # pickled once, for all the cases that share it
    exports: tuple[str, ...]

    def on_threads(self, threads: int) -> Scenario:
        """The scenario with this share of the cores, unless it asks for a number of its own."""
        return self.scenario if self.scenario.solver.threads else changed(self.scenario, {"threads": threads})


Workers = Callable[[Sequence[Task]], Results]


def work(
    scenario: Scenario,
    topology: bytes,
    exports: tuple[str, ...],
    *,
    clock: Clock | None = None,
    progress: ProgressCallback | None = None,
) -> Result:
    try:
        return plan_and_render(scenario, pickle.loads(topology), exports, clock or Clock(), progress)
    except CenterplaceError as error:
        return error
    except Exception as error:  # whatever befalls one case, the others go on
        return failure(error)


def failure(error: BaseException) -> CenterplaceError:
    return CenterplaceError(f"the case failed ({type(error).__name__}: {error})")


def in_turn(tasks: Sequence[Task], progress: ProgressCallback | None = None) -> Results:
    """Work in this process, one task after the other."""
    for position, task in enumerate(tasks):
        yield position, work(task.scenario, task.topology, task.exports, progress=progress)
