"""The objective itself: which radius to try next, and by which method."""

import math
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace

from centerplace.clock import Clock
from centerplace.constraints.base import RowPolicy
from centerplace.constraints.pool import RowPool
from centerplace.constraints.registry import least_radius
from centerplace.multicover.solution import Solution, Stage
from centerplace.numeric import Mask, plain_number
from centerplace.objectives.base import Effort, Objective, Result, Score
from centerplace.objectives.feasible import FeasibleSet
from centerplace.objectives.radius.deciding import Decision, DecisionBySearch, decide_with_repairs
from centerplace.objectives.radius.interval import SAME, Interval
from centerplace.reach.base import Interrupted
from centerplace.scenario.model import Model
from centerplace.time_shares import objectives as shares

_NARROW = 0.03  # relative; in an interval this narrow, every other try is just below the best radius so far
_FIRST_STRIDE, _LEAST_STRIDE = 0.3, 0.01  # how far into the interval an end tries to move


class LeastRadius(Objective):
    """Minimise r subject to the promise at radius r, for every client that can reach a candidate at all."""

    def unit(self, model: Model) -> str:
        return model.metric.unit

    def minimum(self, feasible: FeasibleSet, clock: Clock) -> FeasibleSet:
        """Even a client that is short at the scenario's radius must keep a path to some center."""
        if feasible.model.limit == math.inf:
            return feasible
        return Interval(feasible, feasible.model.candidates, clock).problem_at(math.inf)

    def optimise(self, feasible: FeasibleSet, start: Mask | None, effort: Effort) -> Result:
        assert start is not None
        interval, began, notes = Interval(feasible, start, effort.clock), effort.clock.elapsed, []
        with suppress(Interrupted):
            notes = _find_ends(interval, effort.improving())
            if interval.upper < math.inf and not _bisect(interval, effort.improving()):
                _close_in(interval, effort.improving())
        cost = plain_number(feasible.model.costs[interval.best].sum())
        stage = Stage("radius", cost, effort.clock.elapsed - began)
        account = Solution((), cost, 0, "feasible", stages=(stage,), notes=tuple(notes))

        def tied() -> FeasibleSet:
            return feasible if interval.upper == math.inf else interval.problem_at(interval.upper * (1 + SAME))

        is_known = interval.upper < math.inf
        return Result(
            interval.best,
            interval.score if is_known else Score.unknown("radius", self.unit(feasible.model)),
            tied,
            account,
        )


def _find_ends(interval: Interval, effort: Effort) -> list[str]:
    """Find the interval's first ends, and return a note if the upper one has to stay infinite."""
    model, clock, quiet = interval.model, interval.clock, replace(effort, progress=None)
    floor = least_radius(model, model.candidates, clock)
    radius = None if floor is None else least_radius(model, interval.best, clock)
    if floor is None or radius is None:
        return ["There was no time to work on the radius; raise the time limit."]
    interval.floor, interval.lower, interval.upper = floor, floor, radius
    if radius == math.inf:
        decide_with_repairs(interval, math.inf, quiet)
    if interval.upper < math.inf:
        return []
    return ["Failures can leave some short clients with no center at all, and the worst distance leaves those out."]


def _bisect(interval: Interval, effort: Effort) -> bool:
    """Halve the interval for as long as each radius is decided at once. Return False at the first that is not."""
    seconds, share = shares.FIRST_RADIUS_TRY * interval.clock.remaining, 1.0
    while not interval.is_proved and not interval.clock.expired:
        effort.announce("radius", interval.score)
        if interval.lower == interval.floor > interval.upper / 2:  # a generous budget reaches the floor
            share = 0.0
        else:
            share = 1.0 if share < 1 and interval.upper - interval.lower < _NARROW * interval.upper else 0.5
        if not decide_with_repairs(interval, interval.radius_at(share), _proving(effort).within(seconds)):
            return False
    return True


def _close_in(interval: Interval, effort: Effort) -> None:
    """Work inwards from both ends: from above by local search, and from below by branch and bound."""
    effort = replace(effort, clock=effort.clock.until(interval.closed))
    feasible, threads = interval.feasible, effort.settings.thread_count
    # The local search knows only rows and the budget. Under other limits, the covering solver takes its place.
    search = DecisionBySearch if list(feasible.limits) == ["cost"] and effort.settings.method != "exact" else Decision
    proving = _proving(replace(effort, settings=replace(effort.settings, threads=max(1, threads - 1))))
    below = Decision(interval, feasible, proving)
    if threads == 1 or not effort.is_timed or search is Decision:
        _move_end(below, effort.share(1 - shares.RADIUS_FROM_ABOVE), from_above=False)
        _move_end(search(interval, feasible, replace(effort, progress=None)), effort, from_above=True)
        return
    constraints = [type(each)(each.model, interval.clock, RowPolicy()) for each in feasible.pool.constraints]
    above = search(interval, replace(feasible, pool=RowPool(feasible.model, constraints)), effort)  # shares no state
    with ThreadPoolExecutor(1, "centerplace-worker") as pool:
        try:
            proofs = pool.submit(_move_end, below, effort, from_above=False)
            _move_end(above, effort, from_above=True)
        finally:
            interval.closed.set()
        proofs.result()


def _move_end(decision: Decision, effort: Effort, *, from_above: bool) -> None:
    """Try radii near one end. After a try that decides nothing, the next is nearer to the end and has more time."""
    interval, stride = decision.interval, _FIRST_STRIDE
    seconds = shares.FIRST_RADIUS_TRY * effort.clock.remaining / (4 if from_above else 1)
    while not interval.is_proved and not effort.clock.expired:
        effort.announce("radius", interval.score)
        share = (1 - stride * (stride >= _LEAST_STRIDE)) if from_above else stride
        if not from_above and interval.upper - interval.lower < _LEAST_STRIDE**2 * interval.upper:
            share = 1
        if decision.decide(interval.radius_at(share), effort.within(seconds).clock):
            stride = stride if from_above else min(1.3 * stride, _FIRST_STRIDE)
        elif stride < _LEAST_STRIDE and not effort.is_timed:
            return
        else:
            stride, seconds = stride / 2.5, seconds * shares.RADIUS_TRY_GROWTH


def _proving(effort: Effort) -> Effort:
    method = "exact" if effort.settings.method == "auto" else effort.settings.method
    return replace(effort, settings=replace(effort.settings, method=method), progress=None)
