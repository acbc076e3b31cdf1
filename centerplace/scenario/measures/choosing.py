"""Choose the radius and the metric that a scenario means on a topology, and measure the topology by both."""

import math
from dataclasses import dataclass

from centerplace.scenario.keys.metric import Metric
from centerplace.scenario.keys.radius import Radius
from centerplace.scenario.keys.values import WrongValue, at
from centerplace.scenario.measures import direct, links
from centerplace.scenario.measures.measure import PLAIN_UNIT, Measure
from centerplace.scenario.scenario import Scenario
from centerplace.topology.model import Topology

_DEFAULT_METRICS = {
    "network": links.default_metric,
    "distances": direct.default_pair_metric,
    "points": direct.default_point_metric,
}


@dataclass(frozen=True)
class Measures:
    radius: Radius | None  # None for no limit
    of_radius: Measure
    of_metric: Measure
    notes: tuple[str, ...]


def measures_of(scenario: Scenario, topology: Topology) -> Measures:
    """Raises `WrongValue` at `radius` or `metric`, if the topology cannot be measured so."""
    with at("radius"):
        radius, notes = _radius_on(scenario, topology)
    shares_unit = radius is not None and (topology.kind == "network" or not radius.in_hops)
    metric = scenario.metric or (radius.metric if radius and shares_unit else _DEFAULT_METRICS[topology.kind](topology))
    bare: links.BareUnit = (metric.unit, 1.0) if metric.unit in ("km", "ms") else None
    if radius is None:
        measure = _measured("metric", metric, None, topology, bare, notes)
        return Measures(None, measure, measure, tuple(notes))
    if radius.unit in ("km", "ms"):
        bare = (radius.unit, radius.unit_size)
    of_radius = _measured("radius", radius.metric, radius, topology, bare, notes)
    if str(metric) == str(radius.metric) and metric.default is None:
        metric = radius.metric
    is_same = metric == radius.metric and (radius.in_hops or topology.kind != "network")
    of_metric = of_radius if is_same else _measured("metric", metric, None, topology, bare, notes)
    return Measures(radius, of_radius, of_metric, tuple(dict.fromkeys(notes)))


def _radius_on(scenario: Scenario, topology: Topology) -> tuple[Radius | None, list[str]]:
    radius = scenario.promised_radius
    if radius is None or not radius.in_hops or topology.kind == "network":
        return radius, []
    if topology.kind == "distances":
        return _radius_on_pairs(radius, topology)
    if scenario.radius is None or direct.is_on_earth(topology) or topology.km_per_unit:
        raise WrongValue('points have no links, and so no hops; give a distance with its unit, as in radius: "5 km"')
    return Radius(max=radius.max, attribute=PLAIN_UNIT), []


def _radius_on_pairs(radius: Radius, topology: Topology) -> tuple[Radius, list[str]]:
    """No path has a second hop, so a bare number above 1 can only be meant in the table's own unit."""
    metric = direct.default_pair_metric(topology)
    if radius.max <= 1:
        hint = 'give one with a unit, as in "30 ms"'
        return radius, [f"At a radius of one hop every listed pair is in reach, however far; {hint}."] * (
            radius.max == 1
        )
    if radius.names_hops or metric.unit == "hops":
        hint = f'write "{radius.max} ms", "{radius.max} km" or {{attribute: NAME, max: {radius.max}}}'
        raise WrongValue(f"direct distances have only one hop; {hint}, or set paths to shortest to relay")
    meant = Radius(max=radius.max, unit=metric.unit, attribute=metric.attribute)
    return meant, [f"The radius names no unit, so it is taken in the table's own: {meant}."]


def _measured(
    key: str, metric: Metric, radius: Radius | None, topology: Topology, bare: links.BareUnit, notes: list[str]
) -> Measure:
    """Measure by one metric, and add to `notes`."""
    with at(key):
        try:
            if topology.kind == "network":
                measure, more = links.measure_links(metric, topology, radius.limit if radius else math.inf, bare)
            else:
                measuring = direct.measure_points if topology.kind == "points" else direct.measure_pairs
                measure, more = measuring(metric, topology, bare)
        except links.Unmeasured as error:
            raise WrongValue(f"{error}, or give a default, as in {key}: {{{_with_default(metric, radius)}}}") from None
    notes += more
    return measure


def _with_default(metric: Metric, radius: Radius | None) -> str:
    if radius is None:
        return f"{'attribute' if metric.attribute else 'unit'}: {metric.attribute or metric}, default: 10"
    own = f"attribute: {radius.attribute}, max: {radius.max}" if radius.attribute else f"max: {radius}"
    return f"{own}, default: {radius.max / 4:g}"
