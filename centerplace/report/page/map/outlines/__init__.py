"""Coasts, lakes and borders around a network. The data is Natural Earth's, which is in the public domain."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from centerplace.report.page.map.projection import TURN, Points, mercator

DATA_FILE = Path(__file__).with_name("natural_earth.npz")
STEP = 0.004  # degrees in one unit of the stored coordinates
FINEST_DETAIL = 0.008  # degrees; a point of level n marks a bend of at least 2**n times this

_FEWEST_POINTS = {"land": 4, "lakes": 4, "borders": 2}  # that still make a shape of each layer
_NARROWEST_VIEW = 0.1  # degrees; across a campus, a coast that is a kilometre out would mislead
_DETAILS_ACROSS = 3000  # smaller bends than this share of the network's span are left out
_COARSER_OUTSIDE = 4
_REACH = 2.2  # the outlines extend this many spans from the middle, to fill a wide window


@dataclass(frozen=True)
class _Layer:
    points: Points
    detail: NDArray[np.float64]
    line: NDArray[np.int64]  # which line each point belongs to


def outlines_around(nodes: Points) -> dict[str, object] | None:
    """The outlines in view of these projected points, as lines of whole steps of `unit`, x and y by turns."""
    low, high = complex(nodes.real.min(), nodes.imag.min()), complex(nodes.real.max(), nodes.imag.max())
    middle, span = (low + high) / 2, max((high - low).real, (high - low).imag)
    if span < _NARROWEST_VIEW:
        return None
    reach = complex(min(_REACH * span, TURN), _REACH * span)
    tolerance = span / _DETAILS_ACROSS
    unit = max(tolerance, FINEST_DETAIL) / 4
    layers = {
        name: [
            _steps(line, unit)
            for turn in (-TURN, 0, TURN, 2 * TURN)
            for line in _lines_within(layer, turn, middle, reach, span, tolerance)
            if len(line) >= _FEWEST_POINTS[name]
        ]
        for name, layer in _layers().items()
    }
    return {"unit": unit, **layers}


@cache
def _layers() -> dict[str, _Layer]:
    layers = {}
    with np.load(DATA_FILE) as stored:
        for name in _FEWEST_POINTS:
            longitude, latitude = np.cumsum(stored[f"{name}_steps"], axis=1) * STEP
            lengths = stored[f"{name}_lengths"]
            detail = FINEST_DETAIL * 2.0 ** (stored[f"{name}_levels"] + 1.0)
            layers[name] = _Layer(mercator(longitude, latitude), detail, np.repeat(np.arange(len(lengths)), lengths))
    return layers


def _lines_within(
    layer: _Layer, turn: float, middle: complex, reach: complex, span: float, tolerance: float
) -> Iterator[Points]:
    """Simplify the layer's lines, and drop the stretches that run out of sight, which leaves each fill as it was."""
    offsets = layer.points + (turn - middle)
    near = np.maximum(np.abs(offsets.real), np.abs(offsets.imag)) < 0.7 * span
    kept = layer.detail >= np.where(near, tolerance, _COARSER_OUTSIDE * tolerance)
    offsets, line = offsets[kept], layer.line[kept]
    zone = _side(offsets.real, reach.real) * 3 + _side(offsets.imag, reach.imag)  # 0 in sight, else one of eight
    changes = (np.diff(zone) != 0) | (np.diff(line) != 0)
    kept = (zone == 0) | np.append(changes, True) | np.append(True, changes)
    offsets, line, zone = offsets[kept], line[kept], zone[kept]
    starts = np.flatnonzero(np.diff(line, prepend=-1))
    ends = np.append(starts[1:], len(line))
    hidden = (np.minimum.reduceat(zone, starts) == np.maximum.reduceat(zone, starts)) & (zone[starts] != 0)
    for start, end in zip(starts[~hidden].tolist(), ends[~hidden].tolist(), strict=True):
        yield offsets[start:end] + middle


def _side(offsets: NDArray[np.float64], reach: float) -> NDArray[np.int8]:
    return (offsets > reach).astype(np.int8) - (offsets < -reach)


def _steps(line: Points, unit: float) -> list[int]:
    whole = np.round(line / unit)
    whole[1:] -= whole[:-1].copy()
    return whole.view(np.float64).astype(np.int64).tolist()
