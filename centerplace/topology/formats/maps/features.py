"""The points and lines of a map, whatever file they came from, and distances between them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from centerplace.topology.content import Content
from centerplace.topology.earth import EARTH_RADIUS_KM, great_circle_km
from centerplace.topology.parsing.lines import shortened

Position = tuple[float, float]  # longitude and latitude, in degrees
Path = list[Position]


@dataclass
class Site:
    """A node. It has no position if only the ends of lines name it, or if its geometry is null."""

    id: str = ""
    name: str = ""
    position: Position | None = None
    values: dict[str, Any] = field(default_factory=dict)
    is_junction: bool = False  # made where lines meet or end, at no point of the file


@dataclass
class Line:
    """A route in any number of paths, with the nodes at its ends if the file says which they are."""

    paths: list[Path]
    values: dict[str, Any] = field(default_factory=dict)
    ends: tuple[Site, Site] | None = None
    directed: bool | None = None  # None if the file does not say


@dataclass
class Map:
    sites: list[Site] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    others: list[str] = field(default_factory=list)  # the names of features that are neither points nor lines
    mismeasured: list[str] = field(default_factory=list)  # and of lines whose stated length cannot be right


def position_of(numbers: Any, content: Content, what: str, line: int | None = None) -> Position:
    """Return the longitude and latitude that `numbers` starts with, or refuse the feature called `what`."""
    try:
        longitude, latitude = map(float, numbers[:2] if isinstance(numbers, list) else ())
    except (TypeError, ValueError, OverflowError):
        message = f"{what} has the position {shortened(str(numbers))}; give a longitude and a latitude, as numbers"
        raise content.error(message, line) from None
    if not (-360 <= longitude <= 360 and -90 <= latitude <= 90):
        raise content.error(
            f"{what} is at {longitude:.10g}, {latitude:.10g}, which is no longitude and latitude; "
            "export the map in WGS 84 (EPSG:4326), with the longitude first",
            line,
        )
    return longitude, latitude


def length_km(path: Sequence[Position]) -> float:
    """Return the length of a path, along the great circle from each vertex to the next."""
    lon, lat = np.array(path, float).reshape(-1, 2).T
    return float(great_circle_km(lat[:-1], lon[:-1], lat[1:], lon[1:]).sum())


def in_space(positions: Sequence[Position]) -> NDArray[np.float64]:
    """Return positions in three dimensions, in km, where nearness holds across the date line and at the poles."""
    x, y = np.radians(np.array(positions, float).reshape(-1, 2)).T
    return EARTH_RADIUS_KM * np.column_stack([np.cos(y) * np.cos(x), np.cos(y) * np.sin(x), np.sin(y)])


def joined_paths(paths: Sequence[Path]) -> list[Path]:
    """Return the paths that have a length, with each joined to the one before if it starts where that one ends."""
    joined: list[Path] = []
    for path in paths:
        if joined and path and joined[-1][-1] == path[0]:
            joined[-1] += path[1:]
        elif len(path) > 1:
            joined.append(list(path))
    return joined
