"""Adjacency matrices, with the nodes' names along both edges, along the top, or nowhere."""

from collections.abc import Sequence
from dataclasses import dataclass

from centerplace.topology.draft import Draft, Opposites
from centerplace.topology.parsing.lines import shortened
from centerplace.topology.parsing.numerals import is_number, parse_number
from centerplace.topology.tables.headings import plain_heading
from centerplace.topology.tables.matrices.cells import GAPS, TICKS
from centerplace.topology.tables.sheet import Sheet

_TITLE_ROWS = 5


@dataclass(frozen=True)
class Matrix:
    """Where a matrix's cells are in a sheet, and the node of each of its rows and columns."""

    rows: Sequence[int]
    columns: Sequence[int]
    row_names: list[str]
    column_names: list[str]


def find_matrix(sheet: Sheet, *, sure: bool = False) -> Matrix | None:
    """Return the matrix that the sheet holds. Unless `sure`, three rows of three numbers may be three links."""
    used = [number for number, column in enumerate(sheet.columns) if any(column[1:] or column)]
    if not used:
        return None
    left = used[0]
    for top in range(min(len(sheet), _TITLE_ROWS)):
        cells = sheet.row(top)[left:]
        while cells and not cells[-1]:
            cells.pop()
        if matrix := _labelled(sheet, top, left, cells) or _bare(sheet, top, left, cells, sure):
            return matrix
        if len(sheet.filled(top)) > 2:
            break
    return None


def _labelled(sheet: Sheet, top: int, left: int, cells: list[str]) -> Matrix | None:
    """Return the square matrix that has the names `cells` along its top, and the same down its side."""
    if len(sheet) - top > len(cells) + 1 or len(sheet) - top < 2:
        return None
    down = sheet.columns[left][top + 1 :]
    for across in (cells[1:], cells):  # R leaves out the corner
        if len(across) < 2 or len(set(across)) < len(across) or len(sheet.columns) <= left + len(across):
            continue
        if is_number(cells[0]) and across is not cells:  # a first link such as 1, 2, 3
            continue
        if not all(map(_is_entry, sheet.row(top + 1)[left + 1 :])):
            continue
        if sorted(across) == sorted(down):
            return Matrix(range(top + 1, len(sheet)), range(left + 1, left + 1 + len(across)), down, across)
        if not cells[0] and across[: len(down)] == down:
            raise sheet.error(f"the matrix has {len(across)} columns but {len(down)} rows; it may be cut off", -1)
        if not cells[0] and len(across) == len(down) and 2 * len(set(across) & set(down)) >= len(down):
            row = next(row for row, name in enumerate(down) if name not in across or name in down[:row])
            raise sheet.error(f"the row {shortened(down[row])} has no column of its own; check it", top + 1 + row)
    return None


def _bare(sheet: Sheet, top: int, left: int, cells: list[str], sure: bool) -> Matrix | None:
    """Return the square matrix whose first row, `cells`, is either numbers or the only names."""
    size = len(cells)
    named = len(sheet) - top == size + 1 and len(set(cells)) == size and all(cells) and not plain_heading(cells)
    if not named and len(sheet) - top != size:
        if size > 3 and all(set(column[top:]) <= {"0", "1", ""} for column in sheet.columns):
            raise sheet.error(f"the matrix has {size} columns but {len(sheet) - top} rows; it may be cut off", -1)
        return None
    body = [column[top + named :] for column in sheet.columns[left : left + size]]
    if not all(map(is_number, set().union(*body))) or any(map(any, sheet.columns[left + size :])):
        return None
    zero_diagonal = not any(_weight(column[place]) for place, column in enumerate(body))
    if not sure and (size < 3 or not (zero_diagonal or set().union(*body) <= {"0", "1"})):
        return None
    names = cells if named else [str(number) for number in range(1, size + 1)]
    return Matrix(range(top + named, len(sheet)), range(left, left + size), names, names)


def add_matrix(draft: Draft, sheet: Sheet, matrix: Matrix) -> None:
    """Add a link for each cell that is above zero or ticked."""
    draft.opposites = Opposites.DIRECTIONS
    for name in (*matrix.column_names, *matrix.row_names):
        draft.add_node(name)
    weights = []
    for row, name in zip(matrix.rows, matrix.row_names, strict=True):
        for column, other in zip(matrix.columns, matrix.column_names, strict=True):
            cell = sheet.columns[column][row]
            if cell in ("", "0") or (other == name and not is_number(cell)):
                continue
            if not _is_entry(cell):
                raise sheet.error(f'{shortened(cell)} under "{other}" is no number; a link is 1 or a weight', row)
            if _weight(cell) > 0:
                draft.add_link(name, other)
                weights.append("1" if cell.lower() in TICKS else cell)
    if any(_weight(weight) != 1 for weight in set(weights)):
        draft.link_attributes.extend("weight", 0, weights)
    draft.notes.append("Read it as an adjacency matrix, with a link wherever a cell is above zero or ticked.")


def _is_entry(cell: str) -> bool:
    return cell.lower() in GAPS or cell.lower() in TICKS or is_number(cell)


def _weight(cell: str) -> float:
    return 1 if cell.lower() in TICKS else parse_number(cell) or parse_number(cell, ",") or 0
