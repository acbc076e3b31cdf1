"""The answer to one of the other covering problems, as a report and in a few sentences."""

from collections.abc import Iterator
from typing import Any

from centerplace.errors import counted, listed
from centerplace.multicover import Solution
from centerplace.problems import Problem
from centerplace.report.scores import percent
from centerplace.scenario.scenario import FORMAT_VERSION

_MOST_SHOWN = 100


def problem_report(problem: Problem, solution: Solution, settings: dict[str, Any]) -> dict[str, Any]:
    instance = problem.instance
    return {
        "format_version": FORMAT_VERSION,
        "problem": problem.name,
        "instance": {"rows": instance.row_count, "columns": instance.column_count, "k": instance.k, "b": instance.b},
        "settings": settings,
        **solution.solver_keys(),
        "chosen": [list(map(str, label)) if problem.noun == "edge" else str(label) for label in solution.chosen],
        "notes": list(solution.notes),
    }


def problem_sentences(problem: Problem, solution: Solution) -> Iterator[str]:
    instance, chosen = problem.instance, solution.chosen
    bound = f"lower bound {solution.lower_bound:,}, gap {percent(solution.gap)}"
    proof = "optimal" if solution.status == "optimal" else bound
    yield f"{problem.name}: {counted(len(chosen), problem.noun)} at cost {solution.cost:,}, {proof}."
    if not instance.row_count:
        yield "There is nothing to cover."
        return
    rows, columns = counted(instance.row_count, "row"), counted(instance.column_count, "column")
    yield f"Model: {rows} of demand {instance.b}, {columns}."
    if solution.ratio:
        yield f"Proven ratio: at most {solution.ratio:.4g} times the optimum."
    names = [" - ".join(label) if isinstance(label, tuple) else label for label in chosen]
    yield f"Chosen: {listed(names, _MOST_SHOWN)}{'; --json lists all' if len(names) > _MOST_SHOWN else ''}"
    if solution.interrupted:
        yield "Interrupted: this is the best answer so far."
