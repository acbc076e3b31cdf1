"""The distances of a table's pairs, and the coordinates of points."""

from collections.abc import Mapping

import numpy as np

from centerplace.errors import did_you_mean, listed
from centerplace.numeric import Floats
from centerplace.scenario.keys.metric import Metric
from centerplace.scenario.keys.values import WrongValue
from centerplace.scenario.measures.links import BareUnit, Source, default_source, first_known, require_lengths
from centerplace.scenario.measures.measure import KM_PER_MS, PLAIN_UNIT, Measure
from centerplace.topology.earth import EARTH_RADIUS_KM
from centerplace.topology.model import LATENCY_MS, LATITUDE, LENGTH_KM, LONGITUDE, WEIGHT, Topology, X, Y
from centerplace.topology.normalize.quantities import respelling_of

_COLUMN_OF_UNIT = {"km": LENGTH_KM, "ms": LATENCY_MS}


def measure_pairs(metric: Metric, topology: Topology, bare: BareUnit) -> tuple[Measure, list[str]]:
    """Return each pair's distance as it is given, and notes on those that were worked out."""
    pairs, names = topology.pairs, topology.names
    assert pairs is not None
    apart = pairs.clients != pairs.sites
    if metric.unit == "hops":
        return Measure("hops", apart.astype(float)), []
    sources = [*_pair_sources(metric, pairs.values, bare), (np.where(apart, np.nan, 0), ""), default_source(metric)]
    lengths, notes = first_known(sources, len(pairs), "pair")
    require_lengths(metric, np.isnan(lengths), "pair", lambda n: f"{names[pairs.clients[n]]} - {names[pairs.sites[n]]}")
    return Measure(str(metric), lengths), notes


def default_pair_metric(topology: Topology) -> Metric:
    """Return the first of ms, km, a table's only numbers, and hops that all pairs have."""
    assert topology.pairs is not None
    values = topology.pairs.values
    whole = [name for name, column in values.items() if not np.isnan(column).any()]
    for unit in ("ms", "km"):
        if _COLUMN_OF_UNIT[unit] in whole:
            return Metric.model_validate(unit)
    if len(values) == len(whole) == 1:
        return Metric(attribute=PLAIN_UNIT if whole[0] == WEIGHT else whole[0])
    return Metric(unit="hops")


def _pair_sources(metric: Metric, values: Mapping[str, Floats], bare: BareUnit) -> list[Source]:
    only = next(iter(values)) if len(values) == 1 else None
    if metric.attribute:
        spelling, size = respelling_of(metric.attribute) or (metric.attribute, 1)
        if metric.attribute in values:
            return [(values[metric.attribute], "")]
        if spelling in values or (only and metric.attribute in (WEIGHT, PLAIN_UNIT)):
            return [(values[only or spelling] / size, "")]
        hint = did_you_mean(metric.attribute, values) or f"; its numbers are {listed(list(values)) or 'none'}"
        raise WrongValue(f'the table has no numbers called "{metric.attribute}"{hint}', "attribute")
    remark = ""
    if not values.keys() & _COLUMN_OF_UNIT.values():
        cells = WEIGHT if WEIGHT in values else only
        if cells is None and values:
            hint = f"name the one to use, as in {{attribute: {next(iter(values))}, ...}}"
            raise WrongValue(f"none of the columns {listed(list(values))} is in {metric}; {hint}")
        if cells is not None and bare is not None:
            remark = "" if cells == WEIGHT else f"the distance is the column {cells}, in the unit of the radius"
            values = {_COLUMN_OF_UNIT[bare[0]]: values[cells] * bare[1]}
    sources: list[Source] = [(values.get(_COLUMN_OF_UNIT[str(metric)], np.nan), remark)]
    if metric.unit == "ms" and LENGTH_KM in values:
        sources.append((values[LENGTH_KM] / KM_PER_MS, f"the latency comes from the length, at {KM_PER_MS} km per ms"))
    return sources


def measure_points(metric: Metric, topology: Topology, bare: BareUnit) -> tuple[Measure, list[str]]:
    """Return the points' coordinates, scaled so that distances between them are in the metric's unit."""
    columns, no_links = topology.node_attributes, np.zeros(0)
    on_earth = is_on_earth(topology)
    own = ("km", EARTH_RADIUS_KM) if on_earth else ("km", topology.km_per_unit) if topology.km_per_unit else bare
    if metric.attribute == PLAIN_UNIT and not on_earth:
        return Measure(PLAIN_UNIT, no_links, np.array([columns[X], columns[Y]], float).T.copy()), []
    if metric.attribute or metric.unit == "hops" or own is None:
        raise WrongValue(f"points have no links, so {metric} cannot be counted; give a distance in km or ms")
    if own[0] == "ms" and metric.unit == "km":
        raise WrongValue("x and y are in the radius's unit, which is a time; say what they are in with length_unit")
    converts = own[0] != metric.unit
    scale = own[1] / KM_PER_MS if converts else own[1]
    notes = [f"Latency comes from the direct distance, at {KM_PER_MS} km per ms; real routes are longer."] * converts
    if not on_earth:
        return Measure(str(metric), no_links, scale * np.array([columns[X], columns[Y]], float).T.copy()), notes
    lat, lon = np.radians(np.array([columns[LATITUDE], columns[LONGITUDE]], float))
    directions = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    directions[np.abs(directions) < 1e-15] = 0  # so that a pole, or a point on the date line, is one place
    return Measure(str(metric), no_links, scale * directions, scale), notes


def default_point_metric(topology: Topology) -> Metric:
    return Metric(unit="km") if is_on_earth(topology) or topology.km_per_unit else Metric(attribute=PLAIN_UNIT)


def is_on_earth(topology: Topology) -> bool:
    return LATITUDE in topology.node_attributes and None not in topology.node_attributes[LATITUDE]
