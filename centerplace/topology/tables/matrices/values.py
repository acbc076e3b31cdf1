"""The body of a matrix as an array of numbers in one unit."""

import itertools
import math
import re
from dataclasses import dataclass, field
from typing import NoReturn

import numpy as np
from numpy.typing import NDArray

from centerplace.topology.model import WEIGHT
from centerplace.topology.options import ReadOptions
from centerplace.topology.parsing.decimals import DecimalMarks
from centerplace.topology.parsing.lines import shortened
from centerplace.topology.parsing.numerals import parse_number
from centerplace.topology.tables.matrices.cells import GAPS, INFINITE, UNITS, figure_and_unit, names_a_measure, unit_in
from centerplace.topology.tables.matrices.grid import Grid
from centerplace.topology.tables.sheet import Sheet

_PLAIN = re.compile(r"[0-9]{1,30}(?:\.[0-9]{1,30})?")  # which float() reads as it is


@dataclass
class Values:
    """A matrix's cells by row and column: NaN where a cell is empty, and infinity where it says so."""

    numbers: NDArray[np.float64]
    attribute: str = WEIGHT  # what the numbers are called, which tells their unit
    as_typed: NDArray[np.float64] | None = None  # before conversion, if the unit is not in the cells themselves
    notes: list[str] = field(default_factory=list)


class Body:
    """The text of a matrix's cells, with errors that name a cell."""

    def __init__(self, sheet: Sheet, grid: Grid) -> None:
        self.sheet, self.grid = sheet, grid
        self.columns = [list(map(sheet.columns[column].__getitem__, grid.rows)) for column in grid.columns]
        row_of = {name: row for row, name in enumerate(grid.row_names)}
        for name, column in zip(grid.column_names, self.columns, strict=True):
            if name in row_of and not figure_and_unit(column[row_of[name]]):
                column[row_of[name]] = ""  # people cross the diagonal out in many ways
        self.texts = list(dict.fromkeys(itertools.chain.from_iterable(self.columns)))

    def refuse(self, text: str, complaint: str) -> NoReturn:
        """Raise an error about the first cell that holds `text`."""
        row, column = min((cells.index(text), column) for column, cells in enumerate(self.columns) if text in cells)
        place = f'{shortened(text)} under "{self.grid.column_names[column]}" in the row "{self.grid.row_names[row]}"'
        raise self.sheet.cell_error(f"{place} {complaint}", self.grid.rows[row], self.grid.columns[column])

    def to_array(self, numbers: dict[str, float]) -> NDArray[np.float64]:
        cells = map(numbers.__getitem__, itertools.chain.from_iterable(self.columns))
        return np.fromiter(cells, float).reshape(len(self.columns), -1).T


def read_values(body: Body, options: ReadOptions) -> Values:
    """Read every cell. A cell's own unit comes first, then the one that the headings name, then the options'."""
    plain = list(filter(_PLAIN.fullmatch, body.texts))
    numbers: dict[str, float] = {}
    parts: dict[str, tuple[str, str]] = {}
    for text in itertools.filterfalse(_PLAIN.fullmatch, body.texts):
        if text.lower() in GAPS:
            numbers[text] = math.inf if text.lower() in INFINITE else math.nan
        else:
            cure = "is no distance; give a number, or leave it empty if the pair is out of reach"
            parts[text] = figure_and_unit(text) or body.refuse(text, cure)
    marks = DecimalMarks((), options.decimal, body.sheet.style)
    decimal = marks.of([*plain, *(figure for figure, _ in parts.values())], "the matrix")
    if decimal is None:
        body.refuse(next(text for text in parts if "," in text), 'could mean two things; set decimal to "." or ","')
    if decimal == ".":
        numbers.update(zip(plain, map(float, plain), strict=True))
    else:
        parts.update((text, (text, "")) for text in plain)
    for text, (figure, _) in parts.items():
        number = None if figure in body.sheet.exact else parse_number(figure, decimal)
        if number is None:  # a cell that was typed with the other mark
            number = parse_number(figure, "," if decimal == "." else ".")
        if number is None or number < 0:
            body.refuse(text, "is negative; leave it empty if the pair is out of reach")
        numbers[text] = float(number)
    values = _in_one_unit(body, numbers, {text: unit for text, (_, unit) in parts.items() if unit}, options)
    values.notes[:0] = marks.notes
    return values


def _in_one_unit(body: Body, numbers: dict[str, float], units: dict[str, str], options: ReadOptions) -> Values:
    general = _general_unit(body, options)
    own = dict.fromkeys(units.values())
    if not own:
        typed = body.to_array(numbers)
        if general is None:
            return Values(
                typed,
                notes=[
                    "The cells name no unit, so they take the radius's; latency_unit or length_unit gives them one."
                ],
            )
        attribute, size = UNITS[general]
        return Values(_scaled(typed, size), attribute, typed, [f"Read the cells, in {general}, as {attribute}."])
    first = next(iter(own))
    attribute = UNITS.get(first, (WEIGHT,))[0]
    for text, unit in units.items():
        if UNITS.get(unit, (WEIGHT,))[0] != attribute or (attribute == WEIGHT and unit[:2] != first[:2]):
            body.refuse(text, f"cannot be compared with the cells in {first}; give all in one unit")
    if attribute == WEIGHT:
        return Values(body.to_array(numbers), notes=[f"The cells are in {first}, and are compared as they stand."])
    if general is None or UNITS[general][0] != attribute:
        general = first
        bare = next((text for text, number in numbers.items() if text not in units and 0 < number < math.inf), None)
        if bare and len({UNITS[unit] for unit in own}) > 1:
            body.refuse(bare, f"names no unit, among cells in {' and '.join(own)}; add its unit")
    sizes = np.array([UNITS[units.get(text, general)][1] for text in numbers])
    converted = dict(zip(numbers, _scaled(np.array(list(numbers.values())), sizes).tolist(), strict=True))
    return Values(body.to_array(converted), attribute, notes=[f"Read the cells as {attribute}."])


def _general_unit(body: Body, options: ReadOptions) -> str | None:
    """Return the unit of the cells that name none."""
    sheet, grid = body.sheet, body.grid
    if named := grid.unit or unit_in(grid.corner):
        return named
    if options.length_unit and options.latency_unit:
        raise sheet.error("a matrix holds either lengths or latencies; set only one of length_unit and latency_unit")
    if (given := (options.length_unit or options.latency_unit or "").lower()) in UNITS:
        return given
    titles = (" ".join(sheet.filled(row)) for row in range(grid.rows[0] if grid.header is None else grid.header))
    units = {unit_in(title) for title in titles if names_a_measure(title)} - {None}
    return units.pop() if len(units) == 1 else None


def _scaled(numbers: NDArray[np.float64], size: float | NDArray[np.float64]) -> NDArray[np.float64]:
    """Multiply by a unit's size, rounding away the error that would put 9000 us past a radius of 9 ms."""
    return np.where(np.equal(size, 1), numbers, np.round(numbers * size, 10))
