"""GeoJSON (RFC 7946) for GIS tools: a point for each node, and a line for each link of a network."""

import json
import math
from collections.abc import Iterator
from typing import Any

from centerplace.files.controls import spell_controls
from centerplace.planning.placement import Placement
from centerplace.report.exports.attributes import with_result
from centerplace.report.signature import SIGNATURE
from centerplace.topology.model import LATITUDE, LONGITUDE, Topology, Value

Position = tuple[float, float]  # longitude, then latitude


def render(placement: Placement) -> bytes:
    features = ",\n".join(json.dumps(feature, ensure_ascii=False) for feature in _features(with_result(placement)))
    text = f'{{"type": "FeatureCollection", "about": "{SIGNATURE.decode()}", "features": [\n{features}\n]}}\n'
    return spell_controls(text.encode(errors="backslashreplace"), rb"\u%04x")


def _features(topology: Topology) -> Iterator[dict[str, Any]]:
    positions: dict[str, Position | None] = {}
    for name, values in topology.node_records():
        position = positions[name] = _position(values.pop(LONGITUDE, None), values.pop(LATITUDE, None))
        yield _feature(position and {"type": "Point", "coordinates": position}, values, feature="node", name=name)
    for one, other, values in topology.link_records() if topology.kind == "network" else ():
        start, end = positions[one], positions[other]
        yield _feature(_line(start, end) if start and end else None, values, feature="link", source=one, target=other)


def _feature(geometry: Any, values: dict[str, Value], **identity: str) -> dict[str, Any]:
    properties: dict[str, Value] = dict(identity)
    for key, value in values.items():
        while key in properties:
            key += "_"
        properties[key] = None if isinstance(value, float) and not math.isfinite(value) else value
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _position(longitude: Value, latitude: Value) -> Position | None:
    if longitude is None or latitude is None:
        return None
    return math.remainder(float(longitude), 360), float(latitude)


def _line(start: Position, end: Position) -> dict[str, Any]:
    """A link over the date line is cut there, or it would be drawn the long way round."""
    if abs(end[0] - start[0]) <= 180:
        return {"type": "LineString", "coordinates": [start, end]}
    edge, span = math.copysign(180, start[0]), 360 - abs(end[0] - start[0])
    latitude = round(start[1] + (end[1] - start[1]) * (abs(edge - start[0]) / span if span else 0), 6)
    return {"type": "MultiLineString", "coordinates": [[start, (edge, latitude)], [(-edge, latitude), end]]}
