"""A multicover instance together with what its rows and columns stand for."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Integral, Real
from typing import Any

import numpy as np
from scipy import sparse

from centerplace.clock import Clock
from centerplace.errors import InfeasibleError, InputError, did_you_mean
from centerplace.multicover import Multicover, Solution
from centerplace.multicover.run import ProgressCallback
from centerplace.multicover.settings import Settings
from centerplace.numeric import Floats
from centerplace.problems.kernelization import solve_with_reduction


@dataclass(frozen=True, eq=False, repr=False)
class Problem:
    """A covering problem. Column j of `instance` stands for `labels[j]`, one of the user's own objects."""

    name: str
    instance: Multicover
    labels: Sequence[Hashable]
    noun: str = "column"  # what the labels are
    notes: tuple[str, ...] = ()

    def solve(
        self,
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
        """Solve the problem. The arguments are those of `centerplace.solve`.

        Returns:
            A `Solution` whose `chosen` holds this problem's labels, such as your own sets or nodes.

        Raises:
            InputError: A setting is out of range, or the variant does not apply to the problem.
        """
        settings = Settings(method, time_limit, seed, threads, iterations, gamma, variant)
        return solve_problem(self, settings, progress=progress)

    def to_mps(self) -> str:
        """Return the integer program as the text of an MPS file, for another solver. Variable `xN` is the Nth label."""
        from centerplace.problems.writing import mps

        return mps(self.instance, self.name, self.labels)

    def __repr__(self) -> str:
        return f"<Problem {self.name}: {self.instance.row_count:,} rows, {self.instance.column_count:,} columns>"


def solve_problem(
    problem: Problem, settings: Settings, clock: Clock | None = None, *, progress: ProgressCallback | None = None
) -> Solution:
    solution = solve_with_reduction(problem.instance, settings, clock or Clock(settings.time_limit), progress)
    chosen = tuple(problem.labels[column] for column in solution.chosen)
    return replace(solution, chosen=chosen, notes=problem.notes + solution.notes)


def demanding(matrix: sparse.csr_array, demand: int, costs: Floats, explain: Callable[[int, int], str]) -> Multicover:
    """Build the instance with one demand for all rows. `explain(row, size)` names a row with too few columns."""
    check_whole("demand", demand, 1)
    sizes = np.diff(matrix.indptr)
    short = np.flatnonzero(sizes < demand)
    if short.size:
        others = f" (and so for {short.size - 1:,} more)" if short.size > 1 else ""
        cure = f"lower the demand to {sizes.min()}" if sizes.min() else "correct the input"
        reason = explain(int(short[0]), int(sizes[short[0]]))
        raise InfeasibleError(f"{reason}, but the demand is {demand}{others}; {cure}")
    return Multicover(matrix, demand, costs)


def check_whole(name: str, value: object, least: int) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{value!r} will not do; give a whole number, {least} or more", name)


def costs_by_label(costs: Mapping[Any, float] | None, labels: Sequence[Hashable], noun: str) -> Floats:
    """Return each label's cost, which is 1 unless `costs` says otherwise."""
    amounts = np.ones(len(labels))
    if costs is None:
        return amounts
    if not isinstance(costs, Mapping):
        raise InputError(f"give a mapping from each {noun} to its cost", "costs")
    columns = {label: column for column, label in enumerate(labels)}
    for label, cost in costs.items():
        if label not in columns:
            raise InputError(f"there is no {noun} {label!r}{did_you_mean(str(label), map(str, labels))}", "costs")
        amounts[columns[label]] = checked_cost(cost, f"{noun} {label!r}")
    return amounts


def checked_cost(cost: object, owner: str) -> float:
    if isinstance(cost, bool) or not isinstance(cost, Real) or not 0 <= float(cost) < np.inf:
        raise InputError(f"{owner} has {'none' if cost is None else repr(cost)}; give a number, 0 or more", "costs")
    return float(cost)
