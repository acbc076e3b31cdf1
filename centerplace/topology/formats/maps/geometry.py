"""The points and paths of a GeoJSON geometry."""

from typing import Any

from centerplace.topology.content import Content
from centerplace.topology.formats.maps.features import Path, Position, joined_paths, position_of
from centerplace.topology.parsing.documents import mapping, records, text_at
from centerplace.topology.parsing.lines import shortened

_TYPES = ("Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon", "GeometryCollection")


def shapes_of(geometry: Any, content: Content, what: str) -> tuple[list[Position], list[Path]]:
    """Return the points and the paths of the feature called `what`. A polygon has neither."""
    written, coordinates = text_at(mapping(geometry), "type"), mapping(geometry).get("coordinates") or []
    kind = next((kind for kind in _TYPES if kind.lower() == written.lower()), None)
    if coordinates and kind is None:
        raise content.error(f"the geometry of {what} has the type {shortened(written)}; give Point or LineString")

    def items(value: Any) -> list[Any]:
        if not isinstance(value, list):
            raise content.error(f"the coordinates of {what} must be a list")
        return value

    def positions(value: Any) -> list[Position]:
        return [position_of(numbers, content, what) for numbers in items(value)]

    if kind == "GeometryCollection":
        parts = [shapes_of(part, content, what) for part in records(geometry.get("geometries"), "geometries", content)]
        return [point for points, _ in parts for point in points], [path for _, paths in parts for path in paths]
    if kind in ("Point", "MultiPoint") and coordinates:
        return positions([coordinates] if kind == "Point" else coordinates), []
    if kind in ("LineString", "MultiLineString"):
        return [], joined_paths(
            [positions(path) for path in items([coordinates] if kind == "LineString" else coordinates)]
        )
    return [], []
