"""A matrix read as direct distances, with a row for each client and a column for each candidate."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from centerplace.errors import counted, listed
from centerplace.topology.draft import Draft, Opposites
from centerplace.topology.model import WEIGHT
from centerplace.topology.normalize.hostnames import longer_names
from centerplace.topology.options import ReadOptions
from centerplace.topology.parsing.vocabulary import squeezed
from centerplace.topology.tables.column_words import side_of
from centerplace.topology.tables.matrices.grid import Grid
from centerplace.topology.tables.matrices.values import Body, Values
from centerplace.topology.tables.sheet import Sheet

_Mask = NDArray[np.bool_]


def matched_names(grid: Grid) -> tuple[Grid, list[str]]:
    """Spell a column as its row is spelt, where they differ only as `East.US` and `East US` do, with a note."""
    rows, columns = set(grid.row_names), set(grid.column_names)
    lone_rows = [name for name in grid.row_names if name not in columns]
    lone_columns = [name for name in grid.column_names if name not in rows]
    uses = Counter(map(_key, lone_rows + lone_columns))
    by_key = {_key(name): name for name in lone_rows if uses[_key(name)] == 2 and _key(name)}
    respelt = {name: by_key[_key(name)] for name in lone_columns if _key(name) in by_key}
    hosts = longer_names(lone_rows + lone_columns)[0]
    for long, short in hosts.items():
        if (long in rows) != (short in rows):
            respelt |= {short: long} if long in rows else {long: short}
    if not respelt:
        return grid, []
    pairs = [f'"{column}" as "{row}"' for column, row in respelt.items()]
    note = f"Took {counted(len(pairs), 'column')} to be the row of nearly the same name: {listed(pairs, 4)}."
    return replace(grid, column_names=[respelt.get(name, name) for name in grid.column_names]), [note]


def add_distances(draft: Draft, body: Body, values: Values, options: ReadOptions) -> None:
    """Add a matrix's nodes, and a link from each client to each candidate that has a distance."""
    sheet, grid = body.sheet, body.grid
    _check_names(sheet, grid)
    order = _half_order(grid, values.numbers)
    _check_widths(sheet, grid, may_stop_early=order is not None)
    for name in order or (*grid.column_names, *grid.row_names):
        draft.add_node(name)
    rows, columns = (
        np.array([draft.numbers[name] for name in names], np.int32) for names in (grid.row_names, grid.column_names)
    )
    for heading, column in grid.facts.items():
        for name, row in zip(grid.row_names, grid.rows, strict=True):
            draft.add_node(name, {heading: sheet.columns[column][row]})
    draft.node_style = sheet.style
    draft.note_of("Read {} as describing the rows' nodes, not as distances", "column", list(grid.facts))
    given = np.isfinite(values.numbers)
    draft.notes += sheet.note_title(grid.rows[0] if grid.header is None else grid.header)
    if order:
        given &= _filled_half(rows[:, None] - columns, values.numbers)
    at = np.nonzero(given)
    ends = np.column_stack([rows[at[0]], columns[at[1]]])
    draft.cells = {values.attribute: values.numbers[at]}
    if values.as_typed is not None:
        draft.cells[WEIGHT] = values.as_typed[at]
    zeros = np.flatnonzero((values.numbers[at] == 0) & (ends[:, 0] != ends[:, 1]))
    if order:
        apart = ends[:, 0] != ends[:, 1]
        ends = np.concatenate([ends, ends[apart, ::-1]])
        draft.cells = {name: np.concatenate([cells, cells[apart]]) for name, cells in draft.cells.items()}
        rows = columns = np.arange(len(order), dtype=np.int32)
        reading = "Read it as half of a matrix of direct distances, each of which counts both ways."
    else:
        is_turned = _corner_turns(grid.corner) != bool(options.transpose)
        if is_turned:
            ends, rows, columns = ends[:, ::-1], columns, rows
        reading = _reading(grid, is_turned)
    hint = "" if options.paths else " If its cells are links along which paths may run, set paths: shortest."
    draft.notes += [reading + hint, *values.notes]
    draft.kind, draft.format, draft.opposites = "distances", "distances", Opposites.DIRECTIONS
    draft.clients, draft.candidates = rows, columns
    draft.add_numbered_links(ends)
    if not order:
        _note_lone_names(draft, grid, is_turned)
    examples = [f"{grid.row_names[at[0][zero]]} to {grid.column_names[at[1][zero]]}" for zero in zeros.tolist()]
    draft.note_of("Took {} off the diagonal as no distance at all; empty a cell that is out of reach", "zero", examples)
    draft.note_of("Skipped {} without distances", "part", grid.skipped)


def is_half(grid: Grid, numbers: NDArray[np.float64]) -> bool:
    """Whether a matrix gives its distances on only one side of the diagonal."""
    return _half_order(grid, numbers) is not None


def _half_order(grid: Grid, numbers: NDArray[np.float64]) -> list[str] | None:
    """Return the nodes in order if the matrix is triangular: on one side all empty or all zero, on the other not."""
    rows, columns = grid.row_names, grid.column_names
    if rows == columns:
        order = columns
    elif len(rows) > 1 and rows[:-1] == columns[1:]:  # as in a road atlas, which leaves out the diagonal
        order = [columns[0], *rows]
    elif len(rows) > 1 and rows[1:] == columns[:-1]:
        order = [rows[0], *columns]
    else:
        return None
    place = {name: number for number, name in enumerate(order)}
    sides = np.sign(np.array([place[name] for name in rows])[:, None] - [place[name] for name in columns])
    for side in (1, -1):
        unused, used = numbers[sides == side], numbers[sides == -side]
        is_padded = len(used) > 1 and not unused.any() and (used != 0).all()
        if len(place) == len(order) and (np.isnan(unused).all() or is_padded) and np.isfinite(used).any():
            return order
    return None


def _filled_half(sides: NDArray[np.int32], numbers: NDArray[np.float64]) -> _Mask:
    """Return the diagonal and the half that holds the distances. `sides` is positive below the diagonal."""
    is_lower = (numbers[sides > 0] > 0).any() or np.isnan(numbers[sides < 0]).all()
    return sides >= 0 if is_lower else sides <= 0


def _corner_turns(corner: str) -> bool:
    """Whether a corner such as `To \\ From`, which names the rows first, says that the columns are the clients."""
    parts = [part for part in re.split(r"[\\/|]|(?<=[→↓])|\s{2,}|\n", corner) if side_of(part)]
    if len(parts) == 2 and "↓" in parts[1]:
        parts.reverse()
    sides = [side_of(part) for part in parts]
    if len(sides) == 1:
        return sides[0] == "destination" and "→" not in parts[0]
    return len(sides) == 2 and sides[0] != "client" and sides[1] == "client"


def _reading(grid: Grid, is_turned: bool) -> str:
    sizes = [counted(len(grid.rows), "row"), counted(len(grid.columns), "column")]
    clients, candidates = sizes[::-1] if is_turned else sizes
    return (
        f"Read it as a matrix of direct distances, with its {clients} as the clients and its {candidates} as the "
        "candidates; set transpose to turn that round."
    )


def _note_lone_names(draft: Draft, grid: Grid, is_turned: bool) -> None:
    rows, columns = set(grid.row_names), set(grid.column_names)
    if rows.isdisjoint(columns):
        draft.notes.append(
            f"No name is both a row ({listed(grid.row_names, 3)}) and a column ({listed(grid.column_names, 3)})."
        )
        return
    roles = ["a client but no candidate", "a candidate but no client"][:: -1 if is_turned else 1]
    draft.note_of(f"Found {{}} only as a row, so {roles[0]}", "name", [n for n in grid.row_names if n not in columns])
    draft.note_of(
        f"Found {{}} only as a column, so {roles[1]}", "name", [n for n in grid.column_names if n not in rows]
    )


def _check_names(sheet: Sheet, grid: Grid) -> None:
    for noun, names in (("column", grid.column_names), ("row", grid.row_names)):
        seen: set[str] = set()
        for place, name in enumerate(names):
            if not name or name in seen:
                is_down = grid.side is not None and (noun == "row" or grid.header is None)
                row, column = (grid.rows[place], grid.side) if is_down else (grid.header, grid.columns[place])
                noun = "row" if is_down else "column"
                message = (
                    f'"{name}" names a second {noun}; rename or delete one'
                    if name
                    else f"this {noun} has no name; add one"
                )
                raise sheet.cell_error(message, row or 0, column or 0)
            seen.add(name)


def _check_widths(sheet: Sheet, grid: Grid, *, may_stop_early: bool) -> None:
    """Refuse a row with too few or too many cells, as nothing tells which of its distances have moved."""
    first, last = grid.columns[0], grid.columns[-1]
    width = len(grid.columns) if grid.header is not None else _usual_width(sheet, grid) - first
    named = set(grid.columns)
    headings = sheet.row(grid.header) if grid.header is not None else [""] * len(sheet.columns)
    unnamed = [column for column in range(first, len(sheet.columns)) if column not in named and not headings[column]]
    for row, name in zip(grid.rows, grid.row_names, strict=True):
        count = sheet.widths[row] - first
        extra = next((column for column in unnamed if sheet.columns[column][row] not in ("", name)), None)
        if extra is not None:
            message = f'the row "{name}" has a value under no name; add the name, or delete the cell that is too many'
            raise sheet.cell_error(message, row, extra)
        is_ragged = sheet.widths[row] <= last if grid.header is not None else count != width
        if is_ragged and not may_stop_early:
            message = f'the row "{name}" has {counted(count, "cell")} where the matrix has {width} columns'
            raise sheet.cell_error(
                f"{message}; write - for a pair that is out of reach", row, first + min(count, width)
            )


def _usual_width(sheet: Sheet, grid: Grid) -> int:
    return Counter(sheet.widths[row] for row in grid.rows).most_common(1)[0][0]


def _key(name: str) -> str:
    """Return a name without what R changes in a heading: punctuation, and an X before a digit."""
    return squeezed(re.sub(r"^X(?=\d)", "", name))
