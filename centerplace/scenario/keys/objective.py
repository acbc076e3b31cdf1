"""The objectives that a scenario can name, and what each needs of it."""

from dataclasses import dataclass
from typing import Any

from centerplace.scenario.keys.values import WrongValue, as_list, read_choice


@dataclass(frozen=True)
class Needs:
    """What an objective asks of the rest of the scenario."""

    spending_limit: bool = False  # more centers are always better by it, so a budget or `cost` must come first
    budget: bool = False
    previous: bool = False
    first_place: bool = False
    sets_reach: bool = False  # in first place, a radius that is left out means no limit
    uses_weights: bool = False


NEEDS = {
    "cost": Needs(),
    "protected": Needs(budget=True, first_place=True, uses_weights=True),
    "radius": Needs(spending_limit=True, sets_reach=True),
    "distance": Needs(spending_limit=True, sets_reach=True, uses_weights=True),
    "load": Needs(spending_limit=True),
    "changes": Needs(previous=True),
}


def read_ranking(typed: Any) -> tuple[str, ...]:
    """Read one objective, or several in rank."""
    words = typed.replace(",", " ").split() if isinstance(typed, str) else as_list(typed)
    names = [read_choice(word, tuple(NEEDS), position) for position, word in enumerate(words)]
    for position, name in enumerate(names):
        if name in names[:position]:
            raise WrongValue(f"{name} is listed twice; keep one", position)
        if position and NEEDS[name].first_place:
            raise WrongValue(f"{name} must come first, since every other objective protects all clients", position)
    return tuple(names)


def check_ranking(names: tuple[str, ...], *, has_budget: bool, has_previous: bool) -> None:
    """Raise `WrongValue` for an objective that lacks a key."""
    for position, name in enumerate(names):
        needs = NEEDS[name]
        if needs.budget and not has_budget:
            raise WrongValue(f"{name} needs a budget; add one, as in budget: 5", "objective", position)
        if needs.spending_limit and not has_budget and "cost" not in names[:position]:
            hint = f"add a budget, as in budget: 5, or rank cost before it, as in objective: [cost, {name}]"
            raise WrongValue(f"{name} would put a center on every site; {hint}", "objective", position)
        if needs.previous and not has_previous:
            hint = "add previous, with a report.json, a centers.csv or a list of names"
            raise WrongValue(f"{name} needs the centers to compare with; {hint}", "objective", position)
