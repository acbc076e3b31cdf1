"""What would help a short client: a new link, or a wider radius."""

import math
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from centerplace.audit.auditor import Auditor
from centerplace.audit.result import Audit
from centerplace.clock import Clock
from centerplace.numeric import Floats, Mask
from centerplace.reach.registry import reach_of
from centerplace.scenario.measures.measure import KM_PER_MS, Measure
from centerplace.scenario.model import Model
from centerplace.topology.earth import great_circle_km
from centerplace.topology.model import LATITUDE, LONGITUDE

_PER_KM = {"km": 1.0, "ms": 1 / KM_PER_MS}
_MOST_PAIRS = 2_000_000  # of nodes, whose distances are held at once when links away from the client are tried


@dataclass(frozen=True)
class Cure:
    """A new link with which a short client can survive more failures, as the audit has confirmed."""

    link: tuple[Hashable, Hashable]
    km: float | None  # the great circle between its ends, if they have coordinates
    length: float  # what it was audited with, in the radius's unit; a shorter link does as well
    survives: int  # the failures that a placement can then protect the client against
    needs_center: bool  # whether that takes a center that the placement lacks
    is_shortest: bool  # whether every shorter link was tried; never without coordinates


@dataclass(frozen=True)
class _Link:
    one: int
    other: int
    km: float | None
    length: float


def cure_for(audit: Audit, client: int, clock: Clock) -> tuple[Cure | None, bool]:
    """Return the shortest new link that helps a short client of a network, and whether the search was finished."""
    model, best = audit.model, None
    possible = int(audit.short.sizes[audit.short.clients == client][0])
    alone = replace(
        model,
        scenario=model.scenario.model_copy(update={"shortfall": "cap"}),
        clients=_only(model, client),
        capacities=None,
    )
    everywhere = np.ones(len(model.clients), bool)
    reach = reach_of(alone).within(np.array([client]), everywhere, model.limit, measured=True)
    distances = dict(zip(reach.indices.tolist(), reach.data.tolist(), strict=True))
    is_small = len(distances) * len(everywhere) <= _MOST_PAIRS
    located = _coordinates(model) is not None
    # The client's own links come first: one of them helps if any link does, and so it bounds the others' length.
    for ends in ({client: 0.0}, distances) if is_small and located else ({client: 0.0},):
        for link in _links_from(model, ends, math.inf if best is None else best.km or 0):
            found = _tried(alone, link, audit.chosen, possible, clock)
            if clock.expired:
                return best, False
            if found:
                best = found
                break
        if best is None:
            return None, True
    assert best is not None
    return replace(best, is_shortest=is_small and located), True


def next_candidate(model: Model, client: int, clock: Clock) -> tuple[int, float] | None:
    """Return the nearest candidate that is out of the client's reach, and its distance in the radius's unit."""
    clients, unlimited = np.array([client]), replace(model, limit=math.inf)
    beyond = model.candidates.copy()
    beyond[reach_of(model).within(clients, model.candidates, model.limit).indices] = False
    nearest = reach_of(unlimited).nearest(clients, beyond, 1, math.inf, clock)
    return None if nearest.sites[0, 0] < 0 else (int(nearest.sites[0, 0]), float(nearest.distances[0, 0]))


def _links_from(model: Model, ends: dict[int, float], shorter_than: float) -> Iterator[_Link]:
    """Yield new links from `ends`, which are so far from the client, that stay in its reach; the shortest first."""
    starts, so_far, unit = np.array(list(ends)), np.array(list(ends.values()))[:, None], model.measure.unit
    degrees = _coordinates(model)
    if degrees is None:  # then the nearer along today's links is likely the shorter
        kms = None
        order = _path_distances(model, int(starts[0]))[None]
    else:
        kms = order = _great_circles(degrees[starts], degrees)
    if unit == "hops":
        lengths = np.ones(order.shape)
    elif kms is not None and unit in _PER_KM:
        lengths = kms * _PER_KM[unit]
    else:  # nothing says how long it would be, so it is tried at the most that the radius allows
        longest = model.limit if model.limit < math.inf else float(model.measure.lengths.max(initial=1))
        lengths = np.broadcast_to(longest - so_far, order.shape)
    usable = (so_far + lengths <= model.limit) & (starts[:, None] != np.arange(order.shape[1]))
    if kms is not None:
        usable &= kms < shorter_than
    rows, others = np.nonzero(usable)
    for pair in np.argsort(order[usable], kind="stable").tolist():
        at = rows[pair], others[pair]
        yield _Link(int(starts[at[0]]), int(at[1]), None if kms is None else float(kms[at]), float(lengths[at]))


def _tried(alone: Model, link: _Link, chosen: Mask, possible: int, clock: Clock) -> Cure | None:
    """Audit the one client with this link added. Before, `possible` failures cut it off from every candidate."""

    def extended(measure: Measure) -> Measure:
        return replace(measure, lengths=np.append(measure.lengths, link.length))

    ends = np.array([[link.one, link.other]], np.int32)
    topology = replace(alone.topology, links=np.concatenate([alone.topology.links, ends]), link_attributes={})
    measure = extended(alone.measure)
    auditor = Auditor(replace(alone, topology=topology, measure=measure, metric=measure), clock)
    short = auditor.short
    survives = int(short.sizes[0]) - 1 if len(short) else int(alone.failures[alone.clients][0])
    if survives < possible:
        return None
    stranded = auditor.check(chosen, clock=clock).stranded
    one, other = alone.nodes(ends[0])
    km = None if link.km is None else round(link.km, 3)
    return Cure((one, other), km, link.length, survives, bool((stranded.sizes <= survives).any()), is_shortest=False)


def _only(model: Model, node: int) -> Mask:
    return np.arange(len(model.clients)) == node


def _coordinates(model: Model) -> Floats | None:
    """Return each node's latitude and longitude, if all have them."""
    columns = [model.topology.node_attributes.get(name, [None]) for name in (LATITUDE, LONGITUDE)]
    return None if any(None in column for column in columns) else np.array(columns, float).T


def _great_circles(some: Floats, others: Floats) -> Floats:
    return great_circle_km(*some.T[:, :, None], *others.T)


def _path_distances(model: Model, node: int) -> Floats:
    distances, everywhere = np.full(len(model.clients), np.inf), np.ones(len(model.clients), bool)
    reach = reach_of(model.at_radius()).within(np.array([node]), everywhere, math.inf, measured=True)
    distances[reach.indices] = reach.data
    return distances
