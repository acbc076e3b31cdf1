"""The solver's entry points: `solve` for users, and `solve_with` for a longer run that has its own clock."""

from collections.abc import Iterable
from importlib import import_module

import numpy as np

from centerplace.clock import Clock
from centerplace.multicover.bounds import cheapest_share_duals, dual_bound
from centerplace.multicover.instance import Multicover
from centerplace.multicover.repair import complete, prune
from centerplace.multicover.run import ProgressCallback, Run
from centerplace.multicover.settings import METHODS, Settings
from centerplace.multicover.solution import Solution


def solve(
    instance: Multicover,
    method: str = "auto",
    *,
    progress: ProgressCallback | None = None,
    time_limit: float = Settings.time_limit,
    seed: int = Settings.seed,
    threads: int | None = None,
    iterations: int | None = None,
    gamma: float = Settings.gamma,
    variant: str = Settings.variant,
) -> Solution:
    """Find a cheap cover of a multicover instance, and a lower bound on the cost of every cover.

    Args:
        instance: The rows, their demands and the columns' costs.
        method: "auto" aims at the optimum. "search" leaves out its MIP solver, and "exact" its local search. The
            paper's methods are "rnd", "derandomized", "greedy", "threshold", "gavril" and "primal-dual".
        progress: Called with a `Progress` at each new stage, cover or bound.
        time_limit: Seconds until the best cover so far is returned. A first run's compiling is not counted.
        seed: For the random choices of the rounding and the search.
        threads: How many to use; one for each core if None.
        iterations: End after about this many moves of the search, so that the run repeats exactly.
        gamma: For RND, the probability allowed that one draw is no cover.
        variant: For "rnd", one of "paper", "small-demand", "logarithmic", "padded" and "vertex-cover".

    Returns:
        A `Solution`. Its `chosen` holds column numbers, and its `status` is "optimal" only if `lower_bound` has
        reached `cost`.

    Raises:
        InputError: A setting is out of range, or the variant does not apply to the instance.
        InfeasibleError: A row has fewer columns than it demands.

    >>> solve(Multicover.from_rows([[0, 1], [1, 2], [2, 3]], costs=[1, 5, 1, 5])).chosen
    (0, 2)
    """
    settings = Settings(method, time_limit, seed, threads, iterations, gamma, variant)
    return solve_with(instance, settings, progress=progress)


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
        run.update_incumbent(prune(instance, complete(instance)))
    if run.bound == 0:
        run.raise_bound(dual_bound(instance, cheapest_share_duals(instance)))
    return run.solution()
