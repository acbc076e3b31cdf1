"""Optimise several objectives in rank, each among the placements that tie on those before it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from centerplace.multicover.solution import Solution, Stage
from centerplace.numeric import Mask, plain_number
from centerplace.objectives.base import IMPROVING, Effort, Result, Score
from centerplace.objectives.budget import affordable_cover
from centerplace.objectives.feasible import FeasibleSet, SumLimit
from centerplace.objectives.registry import objective_named
from centerplace.reach.base import Interrupted
from centerplace.scenario.model import Model
from centerplace.time_shares import objectives as shares


@dataclass(frozen=True, eq=False)
class Ranked:
    """The last objective's placement, a score for each objective, and an account of the whole run."""

    chosen: Mask
    scores: tuple[Score, ...]
    solution: Solution


def optimise_in_rank(feasible: FeasibleSet, effort: Effort, start: Mask | None = None) -> Ranked:
    """Optimise the scenario's objectives, and then break the ties that they leave."""
    model, names = feasible.model, feasible.model.scenario.objectives
    tie_breaks, accounts = tie_breaks_of(model), []
    reserve = shares.TIE_BREAK_RESERVE_FOR_CHANGES if "changes" in tie_breaks else shares.TIE_BREAK_RESERVE
    main = effort.share(1 - reserve) if tie_breaks else effort
    for name in (*names, *tie_breaks):
        objective_named(name).prepare(model)
    if start is None and model.previous is not None and effort.settings.method in IMPROVING:
        start = model.existing | (model.previous & model.candidates)
    if model.scenario.budget is not None:
        feasible = feasible.limited("cost", SumLimit(model.costs, model.scenario.budget))
        if not (first := objective_named(names[0])).minds_budget:
            found = affordable_cover(first.minimum(feasible, main.clock), main, start)
            accounts.append(replace(found, stages=(), rnd=None, lp_bound=None))
            start = model.with_existing(accounts[0].chosen)
    results: list[Result] = []
    for name in names:
        share = 1 if name == names[-1] else shares.EARLIER_OBJECTIVE
        results.append(_next_result(name, feasible, start, results[-1] if results else None, main.share(share)))
    last = results[-1]
    for name in tie_breaks:
        if not effort.clock.expired:
            last = _next_result(name, feasible, None, last, effort.briefly(), names)
    if effort.settings.method not in IMPROVING and names not in (("cost",), ("protected",)):
        note = f"The {effort.settings.method} method only finds cheap covers, so auto did the rest."
        accounts.append(Solution((), 0, 0, "feasible", notes=(note,)))
    accounts += [result.account for result in results]
    return Ranked(last.chosen, _scores(results, model), _account(model, last.chosen, accounts, effort))


def tie_breaks_of(model: Model) -> list[str]:
    """Return the objectives that break the ties of the scenario's own, with a small effort."""
    solver = model.scenario.solver
    if not solver.tie_break or solver.method not in IMPROVING:
        return []
    wanted = ["distance"] if model.previous is None else ["changes", "distance"]
    return [name for name in wanted if name not in model.scenario.objectives]


def _next_result(
    name: str,
    feasible: FeasibleSet,
    start: Mask | None,
    before: Result | None,
    effort: Effort,
    breaking_ties_of: Sequence[str] = (),
) -> Result:
    objective = objective_named(name)
    if before is None:
        return objective.optimise(feasible, start, effort)
    try:
        tied = before.tied()
        if {"cost", "protected"} & set(breaking_ties_of):
            tied = _without_more_free_centers(tied, before.chosen)
        return objective.optimise(tied, before.chosen, effort)
    except Interrupted:
        account = Solution((), 0, 0, "feasible")
        return replace(before, score=Score.unknown(name, objective.unit(feasible.model)), account=account)


def _without_more_free_centers(feasible: FeasibleSet, chosen: Mask) -> FeasibleSet:
    """A center that costs nothing is still one more to run, so a tie is not broken by adding some."""
    model = feasible.model
    free = model.candidates & ~model.existing & (model.costs == 0)
    if model.previous is not None:
        free &= ~model.previous
    if not free.any():
        return feasible
    return feasible.limited("free centers", SumLimit(free.astype(float), float((free & chosen).sum())))


def _scores(results: Sequence[Result], model: Model) -> tuple[Score, ...]:
    """After an objective that keeps only some of its ties, later bounds hold for those alone, and are withdrawn."""
    scores, narrowed = [], None
    for result in results:
        score = result.score
        if narrowed:
            score = narrowed.get(score.name) or Score.unknown(score.name, score.unit)
        elif model.lacks_clients and score.name in ("radius", "load"):  # the audit measures those of weight 0 too
            score = Score.unknown(score.name, score.unit)
        scores.append(score)
        narrowed = narrowed or result.if_narrowed
    return tuple(scores)


def _account(model: Model, chosen: Mask, accounts: Sequence[Solution], effort: Effort) -> Solution:
    """Join the steps' accounts into one solution, whose cost is that of `chosen`."""
    cost, bound = plain_number(model.costs[chosen].sum()), max(account.lower_bound for account in accounts)
    is_cheapest = cost <= bound or math.isclose(cost, bound, rel_tol=1e-12)
    stages: dict[str, Stage] = {}
    for stage in (stage for account in accounts for stage in account.stages):
        stages[stage.name] = stage.after(stages.get(stage.name))
    return replace(
        next((account for account in accounts if account.stages), accounts[0]),
        chosen=tuple(np.flatnonzero(chosen & ~model.existing).tolist()),
        cost=cost,
        lower_bound=cost if is_cheapest else bound,
        status="optimal" if is_cheapest else "feasible",
        stages=tuple(stages.values()),
        notes=tuple(dict.fromkeys(note for account in accounts for note in account.notes)),
        interrupted=effort.clock.interrupted,
    )
