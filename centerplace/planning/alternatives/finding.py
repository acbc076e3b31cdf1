"""The way in: `with_alternatives`."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from centerplace.analysis.alternatives import alternative_to, merit, scored
from centerplace.audit.auditor import Auditor
from centerplace.audit.result import Audit
from centerplace.clock import Clock
from centerplace.errors import InfeasibleError, LimitError, counted
from centerplace.multicover.solution import Status
from centerplace.numeric import Mask
from centerplace.objectives.base import Effort
from centerplace.objectives.registry import objective_named
from centerplace.planning.alternatives.base import Found, Search
from centerplace.planning.alternatives.by_branching import SearchByBranching
from centerplace.planning.alternatives.by_limits import SearchByLimits
from centerplace.planning.canonical import in_name_order
from centerplace.planning.placement import Placement
from centerplace.reach.base import Interrupted
from centerplace.time_shares import questions as shares


def with_alternatives(placement: Placement, effort: Effort) -> Placement:
    """Return the placement with as many alternatives as its scenario asks for, or a note on why it has fewer.

    A placement that is not proved optimal may be beaten by one of them, which then takes its place.
    """
    model, wanted, clock = placement.model, placement.scenario.alternatives, effort.clock
    others: list[tuple[Audit, bool]] = []
    is_exhausted = False
    auditor, keeps_promise = Auditor(model, clock), objective_named(placement.scores[0].name).keeps_promise
    with _keeping_the_answer(clock):
        for found in _searched(placement, keeps_promise, effort.improving().without_costs("alternatives")):
            if found.chosen is None:
                is_exhausted = found.is_proved
                break
            audit = auditor.check(found.chosen, clock=clock.with_overrun(shares.AUDIT_OVERRUN))
            if keeps_promise and not audit.ok:
                raise AssertionError("an alternative failed its audit; this is a fault in centerplace")
            if audit.audited:
                others.append((audit, found.is_proved))
    notes = _shortage(len(others), wanted, is_exhausted) if len(others) < wanted else ()
    solution = replace(placement.solution, notes=(*placement.solution.notes, *notes), interrupted=clock.interrupted)
    return _ranked(replace(placement, solution=solution), others)


@contextmanager
def _keeping_the_answer(clock: Clock) -> Iterator[None]:
    """End the search quietly if it is interrupted or meets a limit, since the first placement still stands."""
    try:
        yield
    except (Interrupted, InfeasibleError, LimitError):
        pass
    except KeyboardInterrupt:
        if not clock.interrupted:  # then the caller wants no answer at all
            raise


def _searched(placement: Placement, keeps_promise: bool, effort: Effort) -> Iterator[Found]:
    """Yield placements while there is time, each in its even share of what is left."""
    (model, order), wanted = in_name_order(placement.model), placement.scenario.alternatives
    earlier = [placement.chosen[order]]
    if effort.clock.expired:
        return
    search: Search
    if keeps_promise:
        search = SearchByLimits(model, model.scenario.objectives, earlier[0], effort)
    else:
        search = SearchByBranching(model, earlier[0], _protected(placement)[order], effort)
    while len(earlier) <= wanted and not effort.clock.expired:
        if not (earlier[-1] & ~model.existing).any():  # every placement holds all of one that has no new center
            yield Found(None, True)
            return
        found = search.next_after(earlier, effort.share(1 / min(wanted + 1 - len(earlier), shares.MOST_SHARES)))
        if found.chosen is None and not found.is_proved and not effort.clock.expired:
            found = search.next_after(earlier, effort)
        if effort.clock.interrupted:
            return
        if found.chosen is None:
            yield found
            return
        earlier.append(found.chosen)
        yield replace(found, chosen=found.chosen[np.argsort(order)])


def _protected(placement: Placement) -> Mask:
    protected = placement.model.weights > 0
    protected[placement.audit.stranded.clients] = protected[placement.audit.uncarried] = False
    return protected


def _ranked(placement: Placement, others: list[tuple[Audit, bool]]) -> Placement:
    audits = sorted([(placement.audit, False), *others], key=lambda each: merit(scored(each[0], placement.scores)))
    best = audits[0][0]
    if best is not placement.audit:
        new = tuple(np.flatnonzero(best.chosen & ~best.model.existing).tolist())
        scores = scored(best, placement.scores)
        bound = next((score.bound for score in scores if score.name == "cost"), 0)
        status: Status = "optimal" if bound == best.cost else "feasible"
        solution = replace(placement.solution, chosen=new, cost=best.cost, lower_bound=bound, status=status, ratio=None)
        placement = replace(placement, audit=best, solution=solution, scores=scores)
    alternatives = (alternative_to(best, placement.scores, audit, is_proved) for audit, is_proved in audits[1:])
    return replace(placement, alternatives=tuple(alternatives))


def _shortage(count: int, wanted: int, is_exhausted: bool) -> tuple[str]:
    some = f"only {counted(count, 'alternative')}" if count else "no alternative"
    if is_exhausted:
        return (f"There {'are' if count > 1 else 'is'} {some}, short of adding centers to a placement that is listed.",)
    return (f"The search found {some} of the {wanted:,} asked for; a longer time limit may find more.",)
