"""The length of each link of a network."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from centerplace.errors import counted, listed
from centerplace.numeric import Floats, Mask
from centerplace.scenario.keys.amounts import numbers_of
from centerplace.scenario.keys.metric import Metric
from centerplace.scenario.keys.selectors import column_of
from centerplace.scenario.keys.values import WrongValue
from centerplace.scenario.measures.measure import KM_PER_MS, Measure
from centerplace.topology.earth import great_circle_km
from centerplace.topology.model import LATENCY_MS, LATITUDE, LENGTH_KM, LONGITUDE, WEIGHT, Topology
from centerplace.topology.normalize.quantities import respelling_of

Source = tuple[Floats | float, str]  # lengths, NaN where there is none, and what the report says of using them
BareUnit = tuple[str, float] | None  # what a number without a unit is taken to be: km or ms, and so many of those


class Unmeasured(WrongValue):
    """Some links have no length. Whoever knows the key that asked for them adds the way to give a default."""


def measure_links(
    metric: Metric, topology: Topology, limit: float = math.inf, bare: BareUnit = None
) -> tuple[Measure, list[str]]:
    """Return each link's length, and notes on those that were worked out. No path that matters exceeds `limit`."""
    if metric.unit == "hops":
        return Measure("hops", np.ones(len(topology.links))), []
    lengths, notes = first_known(_sources(metric, topology, bare), len(topology.links), "link")
    require_lengths(metric, np.isnan(lengths), "link", lambda link: _named(topology, link))
    return Measure(str(metric), lengths if limit == math.inf else _adding_exactly(lengths, limit)), notes


def default_metric(topology: Topology) -> Metric:
    """Return the first of ms, km and hops that all links have."""
    if len(topology.links) and not np.isnan(_stated(topology, LATENCY_MS)).any():
        return Metric(unit="ms")
    if _has_bare_cells(topology):
        return Metric(attribute=WEIGHT)
    in_km = ~np.isnan(_stated(topology, LENGTH_KM)) | ~np.isnan(_great_circles(topology))
    return Metric(unit="km" if len(in_km) and in_km.all() else "hops")


def first_known(sources: Sequence[Source], count: int, noun: str) -> tuple[Floats, list[str]]:
    """Take each length from the first source that has it, and note how many each source gave."""
    lengths, notes = np.full(count, np.nan), []
    for found, remark in sources:
        taken = np.isnan(lengths) & ~np.isnan(found)
        lengths = np.where(taken, found, lengths)
        if remark and taken.any():
            notes.append(f"For {taken.sum():,} of {counted(count, noun)}, {remark}.")
    return lengths, notes


def default_source(metric: Metric) -> Source:
    return np.nan if metric.default is None else metric.default, f"the default of {metric.default} was used"


def require_lengths(metric: Metric, missing: Mask, noun: str, name: Callable[[int], str]) -> None:
    if missing.any():
        numbers = np.flatnonzero(missing)
        names = listed([name(number) for number in numbers[:5]]) + (", ..." if len(numbers) > 5 else "")
        lack = metric.attribute or f"{'latency, ' if metric.unit == 'ms' else ''}length or coordinates"
        raise Unmeasured(f"no {lack} for {counted(len(numbers), noun)} ({names}); add them to the topology")


def _sources(metric: Metric, topology: Topology, bare: BareUnit) -> list[Source]:
    """List where a length may come from, best first."""
    if metric.attribute:
        return [_from_attribute(metric.attribute, topology), default_source(metric)]
    if bare and bare[0] == metric.unit and _has_bare_cells(topology):
        return [(_stated(topology, WEIGHT) * bare[1], "")]
    stated, direct = _stated(topology, LENGTH_KM), _great_circles(topology)
    if metric.unit == "km":
        return [
            (stated, ""),
            (direct, "the length is the great circle between the ends; real routes are longer"),
            default_source(metric),
        ]
    return [
        (_stated(topology, LATENCY_MS), ""),
        (stated / KM_PER_MS, f"the latency comes from the length, at {KM_PER_MS} km per ms"),
        (direct / KM_PER_MS, f"the latency comes from the great circle between the ends, at {KM_PER_MS} km per ms"),
        default_source(metric),
    ]


def _has_bare_cells(topology: Topology) -> bool:
    """Return whether the links come from a table of distances that names no unit."""
    return topology.format == "distances" and WEIGHT in topology.link_attributes


def _from_attribute(attribute: str, topology: Topology) -> Source:
    """An attribute may be asked for as the file calls it, although reading has respelt it."""
    spelling, unit_size = respelling_of(attribute) or (attribute, 1)
    if attribute not in topology.link_attributes and spelling in topology.link_attributes:
        return _stated(topology, spelling) / unit_size, f"{attribute} comes from {spelling}"
    if len(topology.links):
        column_of(attribute, topology.link_attributes, "link", "attribute")
    return _stated(topology, attribute), ""


def _stated(topology: Topology, attribute: str) -> Floats:
    if attribute not in topology.link_attributes:
        return np.full(len(topology.links), np.nan)
    return numbers_of(topology.link_attributes[attribute], lambda link: f"{attribute} of {_named(topology, link)}")


def _great_circles(topology: Topology) -> Floats:
    if LATITUDE not in topology.node_attributes or LONGITUDE not in topology.node_attributes:
        return np.full(len(topology.links), np.nan)
    degrees = np.array([topology.node_attributes[LATITUDE], topology.node_attributes[LONGITUDE]], float)
    (lat, other_lat), (lon, other_lon) = degrees[:, topology.links.T]
    return great_circle_km(lat, lon, other_lat, other_lon)


def _named(topology: Topology, link: int) -> str:
    return " - ".join(topology.names[end] for end in topology.links[link])


def _adding_exactly(lengths: Floats, longest: float) -> Floats:
    """Round to a fine binary grid, on which sums up to `longest` are exact and so the same from either end."""
    grid = math.ldexp(1, max(math.frexp(longest)[1] - 50, -900))
    return np.where(lengths > 0, np.maximum(np.round(lengths / grid), 1), 0) * grid
