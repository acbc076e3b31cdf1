"""Two sets of points as one, such as clients from one file and candidates from another."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from centerplace.errors import InputError, counted, listed
from centerplace.topology.model import LATITUDE, Topology, Value
from centerplace.topology.normalize.coordinates import axes_of, coordinates_of
from centerplace.topology.normalize.roles import full_masks

_SAME_DEGREES = 1e-5  # about a metre: two files may round one place differently
_SAME_SHARE = 1e-9  # of a plane coordinate, for the error of converting its unit


def join_points(topology: Topology, more: Topology) -> tuple[Topology, NDArray[np.int32]]:
    """Add the points of `more` to those of `topology`, whose nodes keep their numbers.

    A name that both have at the same place is one node, and `topology`'s attributes come first. A name that they have
    at different places is two nodes, of which the one from `more` is renamed, with a note.

    Returns:
        The joined points, and the number in them of each node of `more`.

    Raises:
        InputError: If either is no set of points, or one is placed by `lat` and `lon` and the other by `x` and `y`.
    """
    for each in (topology, more):
        if each.kind != "points":
            message = "only points can be joined to points; give a table with lat and lon, or x and y, and no links"
            raise InputError(message, each.source or None)
    if (axes := axes_of(topology)) != axes_of(more):
        theirs, ours = " and ".join(axes_of(more)), " and ".join(axes)
        message = f"these points have {theirs}, but those of {topology.source or 'the topology'} have {ours}"
        raise InputError(f"{message}; give both in the same coordinates", more.source or None)
    more = _in_unit(more, topology.km_per_unit)
    numbers = np.array([topology.index.get(name, -1) for name in more.names], np.int32)
    namesakes = np.flatnonzero(numbers >= 0)
    same = _coincide(coordinates_of(topology)[numbers[namesakes]], coordinates_of(more)[namesakes], axes[0] == LATITUDE)
    numbers[namesakes[~same]] = -1
    new = np.flatnonzero(numbers < 0)
    numbers[new] = topology.node_count + np.arange(len(new))
    renamed = _told_apart([more.names[node] for node in namesakes[~same].tolist()], topology, more)
    names = [*topology.names, *(renamed.get(name, name) for name in map(more.names.__getitem__, new.tolist()))]
    notes = [*topology.notes, *(f"{more.source}: {note}" if more.source else note for note in more.notes)]
    if renamed:
        notes.append(
            f"Renamed {counted(len(renamed), 'point')} of {more.source or 'the second set'} whose name is in use at "
            f"another place: {listed(list(renamed.values()))}."
        )
    roles = [
        _joined_mask(*masks, numbers, len(names)) for masks in zip(full_masks(topology), full_masks(more), strict=True)
    ]
    joined = replace(
        topology,
        names=names,
        node_attributes=_joined_attributes(topology, more, numbers, len(names)),
        notes=tuple(notes),
        objects=None,
        clients=roles[0],
        candidates=roles[1],
        km_per_unit=topology.km_per_unit or more.km_per_unit,
    )
    return joined, numbers


def _in_unit(points: Topology, km_per_unit: float | None) -> Topology:
    """Convert `x` and `y` to another unit. Where either unit is unknown, they are taken to be the same."""
    if points.km_per_unit is None or km_per_unit in (None, points.km_per_unit):
        return points
    columns = (coordinates_of(points) * (points.km_per_unit / (km_per_unit or 1))).T.tolist()
    converted = dict(zip(axes_of(points), columns, strict=True))
    return replace(points, node_attributes={**points.node_attributes, **converted}, km_per_unit=km_per_unit)


def _coincide(ones: NDArray[np.float64], others: NDArray[np.float64], are_degrees: bool) -> NDArray[np.bool_]:
    if not are_degrees:
        return np.logical_and(*np.isclose(ones, others, rtol=_SAME_SHARE, atol=0).T)
    north = np.abs(ones[:, 0] - others[:, 0])
    east = np.abs((ones[:, 1] - others[:, 1] + 180) % 360 - 180) * np.cos(np.radians(ones[:, 0]))
    return (north <= _SAME_DEGREES) & (east <= _SAME_DEGREES)


def _told_apart(names: list[str], topology: Topology, more: Topology) -> dict[str, str]:
    """Return a new name, such as `Hub (2)`, for each of `names`."""
    renamed = {}
    for name in names:
        count = 2
        while (new := f"{name} ({count})") in topology.index or new in more.index:
            count += 1
        renamed[name] = new
    return renamed


def _joined_mask(
    first: NDArray[np.bool_], second: NDArray[np.bool_], numbers: NDArray[np.int32], count: int
) -> NDArray[np.bool_] | None:
    mask = np.pad(first, (0, count - len(first)))
    mask[numbers[second]] = True
    return None if mask.all() else mask


def _joined_attributes(
    topology: Topology, more: Topology, numbers: NDArray[np.int32], count: int
) -> dict[str, list[Value]]:
    columns: dict[str, list[Value]] = {}
    for name in dict.fromkeys([*topology.node_attributes, *more.node_attributes]):
        column = columns[name] = list(topology.node_attributes.get(name, ()))
        column += [None] * (count - len(column))
        for node, value in zip(numbers.tolist(), more.node_attributes.get(name, ()), strict=False):
            if column[node] is None:
                column[node] = value
    return columns
