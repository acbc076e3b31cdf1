"""The way in: `plan`."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from centerplace.audit.auditor import Auditor
from centerplace.audit.result import Audit
from centerplace.audit.values import VALUES
from centerplace.clock import Clock
from centerplace.constraints.base import EVERY_CLIENT, RowPolicy
from centerplace.constraints.pool import RowPool
from centerplace.constraints.registry import constraints_of
from centerplace.errors import listed
from centerplace.multicover.run import ProgressCallback
from centerplace.multicover.solution import Progress, Solution
from centerplace.numeric import Mask, plain_number
from centerplace.objectives.base import IMPROVING, Effort, Score
from centerplace.objectives.feasible import FeasibleSet
from centerplace.objectives.ranking import optimise_in_rank
from centerplace.objectives.registry import objective_named
from centerplace.planning.canonical import in_name_order
from centerplace.planning.placement import Placement
from centerplace.reach.base import Interrupted
from centerplace.scenario.keys.objective import check_ranking
from centerplace.scenario.model import Model
from centerplace.scenario.resolving import resolve
from centerplace.scenario.scenario import Scenario
from centerplace.time_shares import planner as shares
from centerplace.topology.model import Topology

_ROUND_OFF = 1e-7  # relative, between the solver's figures and the audit's


def plan(
    scenario: Scenario,
    topology: Topology | None = None,
    *,
    clock: Clock | None = None,
    progress: ProgressCallback | None = None,
    writing_time: float = 0,
) -> Placement:
    """Find the best placement for the scenario, on `topology` or else on the one that it names, and audit it.

    The time limit counts from the start of `clock`, and interrupting that ends the run with the best so far.
    `writing_time` is the seconds to leave for what the caller does with the result.
    A `sweep` is not run here: this plans the scenario's own values.
    """
    clock = (clock or Clock()).limited_to(scenario.solver.time_limit)
    if progress:
        progress(Progress("read", None, 0, clock.elapsed))
        clock = clock.observed_by(Effort(clock, scenario.solver.settings, progress).announce)
    with scenario.located():
        check_ranking(
            scenario.objectives, has_budget=scenario.budget is not None, has_previous=scenario.previous is not None
        )
    return plan_model(resolve(scenario, topology), Effort(clock, scenario.solver.settings, progress), writing_time)


def plan_model(model: Model, effort: Effort, writing_time: float = 0, start: Mask | None = None) -> Placement:
    """Plan a scenario that is resolved already. `start` is a hint, which need not keep the promise."""
    clock, first = effort.clock, objective_named(model.scenario.objectives[0])
    renumbered, order = in_name_order(model) if _breaks_ties(model) else (model, np.arange(len(model.costs)))
    began, scope = time.thread_time(), first.scope(renumbered)
    try:
        feasible = FeasibleSet(RowPool(scope, constraints_of(scope, clock, _row_policy(model))))
    except Interrupted:
        solution, score = first.fallback(model, effort)
        later = [Score.unknown(name, objective_named(name).unit(model)) for name in model.scenario.objectives[1:]]
        return _audited(Auditor(model, clock.without_limit(shares.AUDIT_OVERRUN)), solution, (score, *later), clock)
    reached = time.thread_time()  # which leaves out the wait for machine code, as that is loaded only once
    auditor = Auditor(model, clock.without_limit(shares.AUDIT_OVERRUN))
    finishing = shares.REACH_REPEATS * (reached - began) + shares.AUDIT_REPEATS * (time.thread_time() - reached)
    solving = replace(
        effort, clock=clock.ending_by(_deadline(clock.time_limit, finishing, writing_time, feasible.pool))
    )
    ranked = optimise_in_rank(feasible, solving, None if start is None else start[order])
    solution = replace(ranked.solution, chosen=tuple(np.sort(order[list(ranked.solution.chosen)]).tolist()))
    if effort.progress and first.keeps_promise:
        effort.progress(Progress("audit", solution.cost, solution.lower_bound, clock.elapsed))
    return _audited(auditor, solution, ranked.scores, clock)


def _deadline(limit: float, finishing: float, writing_time: float, pool: RowPool) -> Callable[[], float]:
    """Return when the solver must stop to leave time for the audit, which is known better once the pool has checked."""

    def deadline() -> float:
        for_audit = min(finishing + shares.CHECK_REPEATS * pool.check_seconds, shares.MOST_FOR_AUDIT * limit)
        return limit - min(for_audit + writing_time, shares.MOST_FOR_AUDIT_AND_WRITING * limit)

    return deadline


def _breaks_ties(model: Model) -> bool:
    return model.scenario.solver.tie_break and model.scenario.solver.method in IMPROVING


def _row_policy(model: Model) -> RowPolicy:
    """A published method is given the paper's whole program."""
    is_published = model.scenario.solver.method not in IMPROVING and model.scenario.objectives[0] == "cost"
    return EVERY_CLIENT if is_published else RowPolicy()


def _audited(auditor: Auditor, solution: Solution, scores: Sequence[Score], clock: Clock) -> Placement:
    """Audit in full. Ctrl-C cuts that short, unless not every client is protected: then it alone says who is."""
    model, keeps_promise = auditor.model, objective_named(scores[0].name).keeps_promise
    patient = clock.without_limit(shares.AUDIT_OVERRUN if keeps_promise else math.inf)
    audit = auditor.check(model.with_existing(solution.chosen), clock=patient)
    audit = replace(audit, clock=clock)
    if keeps_promise and not audit.ok:
        names = listed(model.names_of(audit.stranded.clients))
        raise AssertionError(f"the placement failed its audit at {names}; this is a fault in centerplace")
    if model.scenario.budget is not None and audit.cost > model.scenario.budget * (1 + _ROUND_OFF):
        raise AssertionError(f"the placement costs {audit.cost}, over its budget; this is a fault in centerplace")
    confirmed = tuple(_confirmed(score, audit) for score in scores)
    return Placement(audit, replace(solution, notes=(*solution.notes, *_overrun(clock))), confirmed, clock)


def _overrun(clock: Clock) -> list[str]:
    if clock.elapsed - clock.time_limit <= max(shares.NOTED_OVERRUN * clock.time_limit, shares.NOTED_OVERRUN_SECONDS):
        return []
    took = f"This took {clock.elapsed:.0f} s, over the time limit of {clock.time_limit:g} s"
    return [f"{took}, since reading, a first placement and its audit are always finished."]


def _confirmed(score: Score, audit: Audit) -> Score:
    """Return the score with the audit's value, which must lie between the solver's value and its bound."""
    value, (low, high) = VALUES[score.name](audit), sorted([score.value, score.bound])
    if not low * (1 - _ROUND_OFF) <= value <= high * (1 + _ROUND_OFF):
        claim = f"{score.name} {value}, not {low} to {high}"
        raise AssertionError(f"the audit found {claim}; this is a fault in centerplace")
    optimal = score.optimal or plain_number(value) == plain_number(score.bound)
    bound = value if optimal else score.bound
    return replace(score, value=plain_number(value), bound=plain_number(bound), optimal=optimal)
