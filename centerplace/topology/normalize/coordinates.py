"""The coordinates of a set of points: which pair of attributes holds them, and in what unit."""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from centerplace.errors import InputError, counted, listed
from centerplace.topology.model import LATITUDE, LONGITUDE, Topology, X, Y
from centerplace.topology.options import ReadOptions
from centerplace.topology.parsing.units import KILOMETRES

_AXIS_AND_UNIT = re.compile(r"([xy])_([a-z]+)")


def axes_of(topology: Topology) -> tuple[str, str]:
    """Return the attributes that place the points: `lat` and `lon` if every node has them, else `x` and `y`."""
    columns = topology.node_attributes
    given = [axes for axes in ((LATITUDE, LONGITUDE), (X, Y)) if all(axis in columns for axis in axes)]
    for axes in given:
        if all(set(map(type, columns[axis])) <= {int, float} for axis in axes):
            return axes
    first, second = given[0] if given else (LATITUDE, LONGITUDE)
    unplaced = [
        name
        for name, values in topology.node_records()
        if not all(isinstance(values.get(axis), int | float) for axis in (first, second))
    ]
    message = f"no {first} and {second} for {counted(len(unplaced), 'point')} ({listed(unplaced)}); add or remove them"
    raise InputError(message, topology.source or None)


def coordinates_of(topology: Topology) -> NDArray[np.float64]:
    """Return a row of two coordinates for each point, in the order of `axes_of`."""
    return np.array([topology.node_attributes[axis] for axis in axes_of(topology)], float).T


def with_unit_in_headings(topology: Topology) -> Topology:
    """Rename `x` and `y` to such as `x_m` and `y_m` if their unit is known, for writing."""
    if topology.km_per_unit is None:
        return topology
    unit = next((unit for unit, size in KILOMETRES.items() if size == topology.km_per_unit and unit != "in"), None)
    columns = {}
    for name, column in topology.node_attributes.items():
        if name in (X, Y) and unit is None:
            columns[f"{name}_km"] = (np.array(column, float) * topology.km_per_unit).tolist()
        else:
            columns[f"{name}_{unit}" if name in (X, Y) else name] = column
    return replace(topology, node_attributes=columns)


def as_points(topology: Topology, options: ReadOptions) -> Topology:
    """Check that every node has coordinates, and find the unit of `x` and `y`."""
    if options.paths == "shortest":
        raise InputError("points have no links for paths to follow; leave paths out", topology.source or None)
    if len(topology.links):
        raise InputError("points cannot have links; remove those, or read it as a network", topology.source or None)
    unit = options.length_unit
    matches = [match for name in topology.node_attributes if (match := _AXIS_AND_UNIT.fullmatch(name))]
    for each in dict.fromkeys(match[2] for match in matches if match[2] in KILOMETRES):
        renamed = {f"{X}_{each}": X, f"{Y}_{each}": Y}
        if renamed.keys() <= topology.node_attributes.keys() and X not in topology.node_attributes:
            columns = {renamed.get(name, name): column for name, column in topology.node_attributes.items()}
            topology, unit = replace(topology, node_attributes=columns), each
    is_plane = axes_of(topology) == (X, Y)
    return replace(topology, kind="points", km_per_unit=KILOMETRES[unit.lower()] if unit and is_plane else None)
