"""Scores and distances in words."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from centerplace.audit.result import Audit
from centerplace.errors import counted
from centerplace.numeric import plain_number
from centerplace.objectives.base import Score
from centerplace.report.statements import Line, naming
from centerplace.scenario.model import Model


@dataclass(frozen=True)
class Words:
    """How reports speak of one objective. `{}` stands for an amount with its unit."""

    label: str  # for a column or a chart
    figure: str  # in a headline
    better: str  # what a placement that beats the amount does
    maximised: bool = False


_WORDS = {
    "cost": Words("cost", "cost {}", "costs less than {}"),
    "protected": Words("protected", "protecting {}", "protects more than {}", maximised=True),
    "radius": Words("worst distance after failures", "worst distance {}", "has a worst distance below {}"),
    "distance": Words("mean distance", "mean distance {}", "has a mean distance below {}"),
    "load": Words("worst load", "worst load {}", "has a worst load below {}"),
    "changes": Words("added centers", "{} added", "adds fewer than {}"),
}


def words_for(name: str) -> Words:
    return _WORDS.get(name) or Words(name, name + " {}", f"has a {name} better than {{}}")


def percent(share: float) -> str:
    """Round up, so that a gap never looks smaller than it is."""
    digits = 1 if share >= 0.01 else 2
    return f"{math.ceil(round(share * 10 ** (digits + 2), 6)) / 10**digits:g}%"


def amount(value: float, unit: str | None, *, round_down: bool = False) -> str:
    """Return `1,141 km`, `4.27 ms` or `1 hop`: four digits, or all of a whole number. A lower bound is rounded down."""
    if not float(value).is_integer():
        scale = 10.0 ** max(0, 3 - math.floor(math.log10(value)))
        value = plain_number((math.floor if round_down else round)(value * scale) / scale)
    if value == 1 and unit in ("hops", "centers", "clients", "units"):
        return counted(1, str(unit)[:-1])
    return f"{plain_number(value):,} {unit or ''}".strip()


def figure(score: Score) -> str:
    """Return the score as it stands in a headline."""
    return words_for(score.name).figure.format(amount(score.value, score.unit))


def proof_sentence(score: Score, model: Model, is_first: bool) -> str:
    """Say what the score's bound proves."""
    budget, words = model.scenario.budget, words_for(score.name)
    within = "" if budget is None else f" within the budget of {budget:,}"
    who = f"placement that keeps the promise{within}" if is_first else "placement that is as good by the above"
    if not score.optimal and not score.bound:
        return f"The {words.label} is {amount(score.value, score.unit)}; nothing is proved about it."
    bound = amount(score.bound, score.unit, round_down=not score.optimal)
    better = (
        f"has fewer than {bound}" if (score.name, score.unit) == ("cost", "centers") else words.better.format(bound)
    )
    rest = "" if score.optimal else f", a gap of {percent(score.gap)}"
    return f"No {who} {better}{rest}."


def distance_lines(audit: Audit) -> Iterator[Line]:
    found, model = audit.distances, audit.model
    if found.mean is None or found.worst is None:
        return
    mean = "Weighted mean" if model.scenario.weight else "Mean"
    text = f"{mean} {amount(found.mean, found.unit)}, worst {amount(found.worst, found.unit)}"
    if found.worst_after_failures is None:
        text += "; there was no time to find the worst after failures"
    elif model.failures[model.clients].any():
        text += f", and {amount(found.worst_after_failures, found.unit)} after failures"
    yield Line("Distance", f"{text}.")


def change_lines(audit: Audit) -> Iterator[Line]:
    model, previous = audit.model, audit.model.previous
    if previous is None:
        return
    if np.array_equal(previous, audit.chosen):
        yield Line("Changes", "None; these are the previous centers.")
    yield from naming("Added", "", model, np.flatnonzero(audit.chosen & ~previous))
    yield from naming("Removed", "", model, np.flatnonzero(previous & ~audit.chosen))
