"""A table's two columns of coordinates, read whole: `52.52`, `52,52`, `4.9° W` or `52°31'12"N`."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from centerplace.topology.draft import Draft
from centerplace.topology.model import LATITUDE, LONGITUDE, X
from centerplace.topology.options import ReadOptions
from centerplace.topology.parsing.decimals import DecimalMarks
from centerplace.topology.parsing.lines import shortened
from centerplace.topology.parsing.numerals import parse_number
from centerplace.topology.tables.column_words import Axis
from centerplace.topology.tables.sheet import Sheet

_RANGES = {LATITUDE: (-90, 90), LONGITUDE: (-180, 360)}
_SIGNS = {LATITUDE: {"N": 1, "S": -1}, LONGITUDE: {"E": 1, "W": -1}}
_NOUNS = {LATITUDE: "latitude", LONGITUDE: "longitude"}
_ANGLE = re.compile(
    r"(?P<before>[A-Z])?\s*(?P<sign>[-+−])?(?P<degrees>\d+(?:\.\d*)?)\s*[°º]?"
    r"(?:\s*(?P<minutes>[0-5]?\d(?:\.\d+)?)\s*['′’](?:\s*(?P<seconds>[0-5]?\d(?:\.\d+)?)\s*(?:[\"″”]|''))?)?"
    r"\s*(?P<after>[A-Z])?"
)


def read_coordinates(
    draft: Draft, sheet: Sheet, header: int, rows: Sequence[int], axes: tuple[Axis, Axis], options: ReadOptions
) -> dict[str, list[float]]:
    """Return the two columns by attribute name, which for `x` and `y` includes any unit, as in `x_m`."""
    if axes[0].unit != axes[1].unit and all(axis.unit for axis in axes):
        raise sheet.cell_error("x and y are in different units; give both in one", header, axes[1].column)
    unit = axes[0].unit or axes[1].unit
    cells = [list(map(sheet.columns[axis.column].__getitem__, rows)) for axis in axes]
    marks = DecimalMarks(sheet.columns, options.decimal, sheet.style)
    columns = {}
    for axis, texts in zip(axes, cells, strict=True):
        heading = sheet.columns[axis.column][header]
        # Nobody parts the thousands of an angle, so there any mark is the decimal one.
        decimal = None if axis.name in _RANGES else marks.of(texts, heading)
        if decimal is None and axis.name not in _RANGES:
            message = f'the commas under "{heading}" could mean two things; set decimal to "." or ","'
            raise sheet.cell_error(message, header, axis.column)
        values = _numbers(texts, axis.name, decimal)
        lowest, highest = _RANGES.get(axis.name, (-1e150, 1e150))
        for place in np.flatnonzero(~((values >= lowest) & (values <= highest)))[:1].tolist():
            raise sheet.cell_error(_complaint(texts[place], values[place], axis.name), rows[place], axis.column)
        columns[f"{axis.name}_{unit}" if unit else axis.name] = values
    draft.notes += marks.notes
    if axes[0].name == X and not (unit or options.length_unit):
        draft.notes.append(_plane_note(*columns.values()))
    elif axes[0].name == LATITUDE:
        at_zero = np.flatnonzero((columns[LATITUDE] == 0) & (columns[LONGITUDE] == 0)).tolist()
        lines = [f"line {sheet.lines[rows[place]]}" for place in at_zero]
        draft.note_of("Kept {} at 0° N 0° E, which often stands for an unknown place", "point", lines)
    return {name: values.tolist() for name, values in columns.items()}


def _numbers(texts: list[str], axis: str, decimal: str | None) -> NDArray[np.float64]:
    """Return the cells as numbers, with NaN for one that is none."""
    joined = "\n".join(texts)
    if "_" not in joined and not (decimal == "," and "." in joined) and not (decimal == "." and "," in joined):
        try:
            return np.array([text.replace(",", ".") for text in texts] if "," in joined else texts, float)
        except ValueError:
            pass  # some cell needs the slower reading below
    if decimal is None:
        return np.array([_angle(text, axis) for text in texts], float)
    return np.array([parse_number(text, decimal) for text in texts], float)


def _angle(text: str, axis: str) -> float | None:
    text = text.replace(",", ".")
    if (number := parse_number(text)) is not None:
        return number
    parts = _ANGLE.fullmatch(text.upper()) if len(text) < 60 else None
    if not parts or ((side := parts["before"] or parts["after"]) and (side not in _SIGNS[axis] or parts["sign"])):
        return None
    degrees = float(parts["degrees"]) + float(parts["minutes"] or 0) / 60 + float(parts["seconds"] or 0) / 3600
    return degrees * (_SIGNS[axis][side] if side else 1 if parts["sign"] in (None, "+") else -1)


def _complaint(text: str, value: float, axis: str) -> str:
    noun = _NOUNS.get(axis, f"{axis} coordinate")
    if not text:
        return f"this point has no {noun}; add it, or delete the row"
    if axis in _RANGES and np.isfinite(value):
        lowest, highest = _RANGES[axis]
        cure = "if the two columns are swapped, swap their headings" if abs(value) <= 180 else "give it in degrees"
        return f"the {noun} {text} is outside {lowest} to {highest}; {cure}"
    return f"{shortened(text)} is no {noun}; give a number, or delete the row"


def _plane_note(x: NDArray[np.float64], y: NDArray[np.float64]) -> str:
    note = "x and y name no unit, so they are taken in the radius's; set length_unit if they are in another."
    could_be_degrees = (np.abs(x) <= 180).all() and (np.abs(y) <= 90).all() and (x % 1).any()
    return note + " If they are degrees, head them lon and lat." * bool(could_be_degrees)
