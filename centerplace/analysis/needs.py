"""Who depends on one center, and which other sites could take its place."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np

from centerplace.audit.auditor import Auditor
from centerplace.audit.capacity.findings import Overload
from centerplace.audit.result import Audit, Unprotected
from centerplace.audit.values import VALUES
from centerplace.clock import Clock
from centerplace.numeric import Integers, Mask
from centerplace.reach.registry import reach_of
from centerplace.scenario.model import Model

_ROUND_OFF = 1e-9  # relative, in a distance or a sum of amounts


@dataclass(frozen=True, eq=False)
class Needs:
    """What would be lost without one center."""

    stranded: tuple[Unprotected, ...]  # the clients that some failures would leave no center
    overload: Overload | None  # one of those that there would be
    mean_distance: float | None  # with nothing in its place
    replacements: Integers  # the sites that could each take its place, within any budget
    all_clients_checked: bool
    all_sites_tried: bool


def needs_of(audit: Audit, center: int, clock: Clock) -> Needs:
    """Audit the placement without `center`, and then with each other site in its place."""
    model, others = audit.model, audit.chosen.copy()
    others[center] = False
    sites = model.candidates & ~audit.chosen
    if model.scenario.budget is not None:
        sites &= model.costs[others].sum() + model.costs <= model.scenario.budget * (1 + _ROUND_OFF)
    stranded: dict[Hashable, Unprotected] = {}
    overload, all_checked, all_tried = None, True, True
    for promise in _promises(audit):
        after = Auditor(promise, clock).check(others, clock=clock)
        stranded = {client.node: client for client in after.unprotected} | stranded
        overload = overload or after.overload
        sites, finished = _standing_in(after, sites, clock)
        all_checked, all_tried = all_checked and after.audited, all_tried and finished
    clients = tuple(sorted(stranded.values(), key=lambda client: model.names.one(client.node)))
    rest = Auditor(model, clock).check(others, clock=clock)
    mean = None if rest.overload or (rest.stranded.sizes == 0).any() else rest.distances.mean
    return Needs(clients, overload, mean, np.flatnonzero(sites & all_checked), all_checked, all_tried and all_checked)


def limits_reached(audit: Audit) -> dict[str, float]:
    """Return the placement's `radius` and `load`, where they are objectives. They tighten its promise."""
    return {name: VALUES[name](audit) for name in audit.model.scenario.objectives if name in ("radius", "load")}


def _promises(audit: Audit) -> list[Model]:
    """Return what the placement holds to, as models with only the clients that it protects."""
    model, reached, clients = audit.model, limits_reached(audit), audit.model.clients.copy()
    clients[audit.stranded.clients] = False
    capacities = None if audit.overload and not audit.fitted else model.capacities  # if it never fitted, none is lost
    if "load" in reached:
        capacities = np.minimum(np.inf if capacities is None else capacities, reached["load"] * model.candidates)
    loads = model.loads * (audit.by_load.carried if audit.by_load else clients)
    clients[np.intersect1d(audit.uncarried, np.flatnonzero(model.weights))] = False
    scenario = model.scenario.model_copy(update={"objective": ("cost",)})
    model = replace(model, scenario=scenario, clients=clients, loads=loads * clients, capacities=capacities)
    return [model, model.at_radius(reached["radius"] * (1 + _ROUND_OFF))] if "radius" in reached else [model]


def _standing_in(after: Audit, sites: Mask, clock: Clock) -> tuple[Mask, bool]:
    """Return those of `sites` that make good what `after` lacks, and whether there was time to try them all."""
    model, losers = after.model, after.stranded.clients
    if not sites.any() or (not len(losers) and not after.overload):
        return sites, True
    if len(losers):  # a site can only help a client that has it in reach
        in_reach = reach_of(model).within(losers, sites, model.limit)
        sites = np.bincount(in_reach.indices, minlength=len(sites)) == len(losers)
    if after.overload and sites.any():  # and only relieve an overload if one of its clients has
        crowd = np.array([model.topology.index[model.names.name_of(node)] for node in after.overload.clients])
        sites = sites & (np.bincount(reach_of(model).within(crowd, sites, model.limit).indices, None, len(sites)) > 0)
    if model.capacities is None:
        model = replace(model, clients=np.isin(np.arange(len(sites)), losers))
    auditor, passed = Auditor(model, clock), np.zeros_like(sites)
    for site in np.flatnonzero(sites).tolist():
        swapped = after.chosen.copy()
        swapped[site] = True
        found = auditor.check(swapped, clock=clock)
        if clock.expired or not found.audited:
            return passed, False
        passed[site] = not len(found.stranded) and not found.overload
    return passed, True
