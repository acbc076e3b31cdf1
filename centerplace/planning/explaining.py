"""Work out why a node is, or is not, a center."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from centerplace.analysis.coverage import Coverage, coverage_of
from centerplace.analysis.cure import cure_for, next_candidate
from centerplace.analysis.needs import needs_of
from centerplace.analysis.plans import Plan
from centerplace.clock import Clock
from centerplace.errors import InfeasibleError, InputError
from centerplace.numeric import plain_number
from centerplace.planning.explanation import Explanation, Nearby
from centerplace.planning.replanning import with_site, without_site
from centerplace.scenario.keys.values import WrongValue
from centerplace.scenario.model import Model
from centerplace.time_shares import questions as shares


def explain_node(plan: Plan, node: Hashable, clock: Clock) -> Explanation:
    """Explain one node within the clock's time. What there is no time to prove is marked so."""
    audit, model = plan.audit, plan.audit.model
    number, coverage = _number_of(node, model), coverage_of(audit)
    found = Explanation(plan, number, _served_by(model, coverage, number), _served_from(model, coverage, number))
    if found.is_center:
        found = replace(found, needs=needs_of(audit, number, clock.within(shares.REPLACEMENTS * clock.remaining)))
    if found.shortfall:
        found = _with_cures(found, clock.within(shares.CURE * clock.remaining))
    try:
        return replace(found, replanned=(without_site if found.is_center else with_site)(plan, number, clock))
    except InfeasibleError as error:
        return replace(found, obstacle=str(error))


def _number_of(node: Hashable, model: Model) -> int:
    if not isinstance(node, Hashable):
        raise InputError(f"{node!r} is not a node; give one node", "node")
    try:
        name = model.names.topology.names[model.names.one(node)]
    except WrongValue as wrong:
        raise InputError(str(wrong)) from None
    if name not in model.topology.index:
        raise InputError(f'"{name}" is ignored by the scenario, and so has no part in the placement; name another node')
    return model.topology.index[name]


def _served_by(model: Model, coverage: Coverage, node: int) -> tuple[Nearby, ...]:
    if not model.clients[node]:
        return ()
    row = int(np.searchsorted(coverage.clients, node))
    span = slice(coverage.starts[row], coverage.starts[row + 1])
    return tuple(map(Nearby, model.nodes(coverage.centers[span]), map(plain_number, coverage.distances[span].tolist())))


def _served_from(model: Model, coverage: Coverage, node: int) -> tuple[Hashable, ...]:
    served = np.diff(coverage.starts) > 0
    return model.nodes(coverage.clients[served][coverage.centers[coverage.starts[:-1][served]] == node])


def _with_cures(found: Explanation, clock: Clock) -> Explanation:
    model = found.audit.model
    may_be_cut_off = model.cuts_paths and model.topology.kind == "network"  # and then no radius need help
    if not may_be_cut_off and (beyond := next_candidate(model, found.number, clock)):
        site = model.nodes(np.array([beyond[0]]))[0]
        found = replace(found, next_candidate=Nearby(site, plain_number(round(beyond[1], 9))))
    if model.topology.kind != "network":
        return found
    cure, finished = cure_for(found.audit, found.number, clock)
    return replace(found, cure=cure, all_links_tried=finished)
