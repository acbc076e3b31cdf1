"""The way in: `plan`."""

import math
from dataclasses import replace

from centerplace.audit.auditor import Auditor
from centerplace.audit.result import Audit
from centerplace.audit.values import VALUES
from centerplace.clock import Clock
from centerplace.constraints.pool import RowPool
from centerplace.constraints.registry import constraints_of
from centerplace.errors import listed
from centerplace.multicover.run import ProgressCallback
from centerplace.multicover.solution import Progress
from centerplace.numeric import plain_number
from centerplace.objectives.base import Effort, Objective, Result, Score
from centerplace.objectives.registry import OBJECTIVES
from centerplace.planning.placement import Placement
from centerplace.reach.base import Interrupted
from centerplace.scenario.model import Model, resolve
from centerplace.scenario.scenario import Scenario
from centerplace.time_shares import planner as shares
from centerplace.topology.model import Topology

_ROUND_OFF = 1e-9  # relative, between the solver's figures and the audit's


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
    return _plan(resolve(scenario, topology), Effort(clock, scenario.solver.settings, progress), writing_time)


def _plan(model: Model, effort: Effort, writing_time: float) -> Placement:
    clock, objective = effort.clock, OBJECTIVES[model.scenario.objectives[0]]
    began, scope = clock.elapsed, objective.scope(model)
    try:
        pool = RowPool(scope, constraints_of(scope, clock))
    except Interrupted:
        auditor = Auditor(model, clock.with_overrun(shares.AUDIT_OVERRUN))
        return _audited(auditor, objective, objective.fallback(scope, effort), clock)
    reached = clock.elapsed
    auditor = Auditor(model, clock.with_overrun(shares.AUDIT_OVERRUN))
    finishing = shares.REACH_REPEATS * (reached - began) + shares.AUDIT_REPEATS * (clock.elapsed - reached)
    kept_back = min(finishing, shares.MOST_FOR_AUDIT * clock.time_limit)
    kept_back = min(kept_back + writing_time, shares.MOST_FOR_AUDIT_AND_WRITING * clock.time_limit)
    result = objective.optimise(pool, None, replace(effort, clock=clock.limited_to(clock.time_limit - kept_back)))
    if effort.progress and objective.keeps_promise:
        effort.progress(Progress("audit", result.solution.cost, result.solution.lower_bound, clock.elapsed))
    return _audited(auditor, objective, result, clock)


def _audited(auditor: Auditor, objective: Objective, result: Result, clock: Clock) -> Placement:
    """Where not every client is protected, the audit has no time limit, since it alone says who is."""
    model, limit = auditor.model, clock.with_overrun(shares.AUDIT_OVERRUN) if objective.keeps_promise else None
    audit = auditor.check(model.with_existing(result.solution.chosen), clock=limit)
    if objective.keeps_promise and not audit.ok:
        names = listed(model.names_of(audit.stranded.clients))
        raise AssertionError(f"the placement failed its audit at {names}; this is a fault in centerplace")
    return Placement(audit, result.solution, (_confirmed(result.score, audit),), clock)


def _confirmed(score: Score, audit: Audit) -> Score:
    """Return the score with the audit's value, which must lie between the solver's value and its bound."""
    value, (low, high) = VALUES[score.name](audit), sorted([score.value, score.bound])
    if not low * (1 - _ROUND_OFF) <= value <= high * (1 + _ROUND_OFF):
        claim = f"{score.name} {value}, not {low} to {high}"
        raise AssertionError(f"the audit found {claim}; this is a fault in centerplace")
    optimal = score.optimal or math.isclose(value, score.bound, rel_tol=_ROUND_OFF)
    bound = value if optimal else score.bound
    return replace(score, value=plain_number(value), bound=plain_number(bound), optimal=optimal)
