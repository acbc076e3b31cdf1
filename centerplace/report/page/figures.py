"""The headline figures under the answer."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from centerplace.audit.result import Audit
from centerplace.errors import counted
from centerplace.objectives.base import Score
from centerplace.report.page.assembly import number
from centerplace.report.scores import amount, percent, words_for


@dataclass(frozen=True)
class Figure:
    label: str
    value: str
    remark: str
    tone: Literal["", "good", "warning"] = ""
    shows: tuple[str, float] = ("", 0)  # what, in the words that a score of the same thing has, and how much
    proof: str = ""


def figures_of(audit: Audit, scores: Sequence[Score] = ()) -> list[Figure]:
    """Return the figures that every placement has. A score adds its proof to one of them, or a figure of its own."""
    figures = [_centers(audit), _cost(audit), *_distances(audit), *_load(audit), _survival(audit), *_weak_spots(audit)]
    for score in scores:
        label = words_for(score.name).label
        if not any(_is_of(figure, score) for figure in figures):
            figures.insert(
                2, Figure(label.capitalize(), amount(score.value, score.unit), "", shows=(label, score.value))
            )
        figures = [_with_proof(figure, score) if _is_of(figure, score) else figure for figure in figures]
    return figures


def _is_of(figure: Figure, score: Score) -> bool:
    return figure.shows[0] == words_for(score.name).label and math.isclose(figure.shows[1], score.value, rel_tol=1e-6)


def _with_proof(figure: Figure, score: Score) -> Figure:
    if score.optimal:
        return replace(figure, tone="good", proof="proved optimal")
    return replace(figure, proof=f"proved gap {percent(score.gap)}" if score.bound else "not proved optimal")


def _centers(audit: Audit) -> Figure:
    total, existing = int(audit.chosen.sum()), int(audit.model.existing.sum())
    clients = counted(int(audit.model.clients.sum()), "client")
    remark = f"{total - existing:,} new, {existing:,} existing" if existing else f"for {clients}"
    return Figure("Centers", number(total), remark)


def _cost(audit: Audit) -> Figure:
    scenario = audit.model.scenario
    remark = "for the new centers" if scenario.cost else "1 per new center"
    if scenario.budget is not None:
        remark = f"of a budget of {number(scenario.budget)}"
    return Figure("Cost", number(audit.cost), remark, shows=("cost", audit.cost))


def _distances(audit: Audit) -> Iterator[Figure]:
    found, model = audit.distances, audit.model
    if found.mean is None or found.worst is None:
        return
    noun, worst = "latency" if found.unit == "ms" else "distance", amount(found.worst, found.unit)
    remark = f"to the {'assigned' if audit.fitted else 'nearest'} center" + ", weighted" * bool(model.scenario.weight)
    yield Figure(f"Mean {noun}", amount(found.mean, found.unit), remark, shows=("mean distance", found.mean))
    shows = "worst distance after failures", found.worst_after_failures or 0
    if found.worst_after_failures is None:
        yield Figure(f"Worst {noun}", worst, "while nothing fails")
    elif model.failures[model.clients].any():
        after = amount(found.worst_after_failures, found.unit)
        yield Figure(f"Worst {noun}", after, f"after failures; normally {worst}", shows=shows)
    else:
        yield Figure(f"Worst {noun}", worst, "while nothing fails", shows=shows)


def _load(audit: Audit) -> Iterator[Figure]:
    model, (normal, worst) = audit.model, audit.load_columns
    if audit.overload and not audit.fitted:
        remark = f"where the capacity is {amount(audit.overload.capacity, None)}"
        yield Figure("Overload", amount(audit.overload.load, None), remark, "warning")
    elif normal.any():
        can_fail = worst is not None and bool(model.failures[model.clients].any())
        loads = normal if worst is None else worst
        busiest = int(loads.argmax())
        value, noun = _load_text(loads[busiest]), "" if model.scenario.load else "clients "
        if model.capacities is not None:
            value += f" of {amount(model.capacities[audit.chosen][busiest], None)}"
        remark = f"after failures; normally {_load_text(normal.max())}" if can_fail else "while nothing fails"
        yield Figure("Highest load", value, noun + remark, shows=("worst load", loads[busiest]))


def _load_text(load: float) -> str:
    """Shares of a tie give loads more digits than a headline needs."""
    return amount(round(load, 1) if load >= 1 else load, None)


def _survival(audit: Audit) -> Figure:
    scenario, label = audit.model.scenario, "Survives" if audit.ok and not len(audit.short) else "Meant to survive"
    if not scenario.failures:
        return Figure(label, "no failure", "none was asked for")
    *others, last = (kind.removesuffix("s") for kind in scenario.survive)
    kinds = f"{', '.join(others)} or {last}".removeprefix(" or ")
    return Figure(label, counted(scenario.failures, "failure"), f"of any {kinds}")


def _weak_spots(audit: Audit) -> Iterator[Figure]:
    if count := len(audit.stranded) + len(audit.uncarried):
        yield Figure("Unprotected clients", number(count), "listed below", "warning")
    if count := len(audit.short):
        yield Figure("Short clients", number(count), "beyond any placement", "warning")
