"""The way in: `solve`."""

from collections.abc import Iterable
from importlib import import_module
from typing import Any

import numpy as np

from centerplace.clock import Clock
from centerplace.multicover.bounds import cheapest_share_duals, dual_bound
from centerplace.multicover.instance import Multicover
from centerplace.multicover.repair import complete, prune
from centerplace.multicover.run import ProgressCallback, Run
from centerplace.multicover.settings import METHODS, Settings
from centerplace.multicover.solution import Solution


def solve(
    instance: Multicover, method: str = "auto", *, progress: ProgressCallback | None = None, **settings: Any
) -> Solution:
    """Find a cheap cover, and a lower bound on every cover's cost.

    The settings are `time_limit`, `seed`, `threads`, `iterations`, and for RND `gamma` and `variant`.

    >>> solve(Multicover.from_rows([[0, 1], [1, 2], [2, 3]], costs=[1, 5, 1, 5])).chosen
    (0, 2)
    """
    return solve_with(instance, Settings(method, **settings), progress=progress)


def solve_with(
    instance: Multicover,
    settings: Settings,
    clock: Clock | None = None,
    *,
    progress: ProgressCallback | None = None,
    start: Iterable[int] | None = None,
    target: float | None = None,
) -> Solution:
    """Run `solve` as one step of a longer run, whose `clock` then takes the place of the time limit.

    `start` holds columns to begin from, which need not be a cover. Only `auto`, `search` and `exact` use it.

    With a `target`, the run only decides whether a cover costs that much or less. It ends as soon as the answer's
    `cost <= target` (yes) or its `lower_bound > target` (no). If neither holds, time ran out.
    """
    instance.require_feasible()
    mask = None if start is None else np.isin(np.arange(instance.column_count), np.fromiter(start, np.int64))
    run = Run(instance, settings, clock or Clock(settings.time_limit), progress, mask, target)
    if settings.variant != Settings.variant and settings.method != "rnd":
        run.note(f"The variant {settings.variant} is for the rnd method alone, so it was not used.")
    module, function = METHODS[settings.method].split(":")
    getattr(import_module(f"centerplace.multicover.{module}"), function)(run)
    if run.best is None:
        run.note(f"The {settings.method} method did not finish, so this answer is a greedy one.")
        run.begin("greedy")
        run.offer(prune(instance, complete(instance)))
    if run.bound == 0:
        run.raise_bound(dual_bound(instance, cheapest_share_duals(instance)))
    return run.solution()
