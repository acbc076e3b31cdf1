"""Where a matrix of distances is in a sheet, and the names of its rows and columns."""

import re
from collections import Counter
from dataclasses import dataclass, field

from centerplace.topology.parsing.numerals import is_number
from centerplace.topology.tables.matrices.cells import GAPS, figure_and_unit, is_entry, without_shared_unit
from centerplace.topology.tables.matrices.recognition import is_bare_matrix, is_labelled_matrix
from centerplace.topology.tables.rows import NOBODY, is_remark
from centerplace.topology.tables.sheet import Sheet

_TITLE_ROWS = 12  # a matrix starts within these
_SAMPLE = 20  # rows and columns of the body that tell a matrix from a table of words
_SUMMARY = re.compile(r"(?:grand )?total|sum|summe|gesamt|average|avg|mean|median|min(?:imum)?|max(?:imum)?", re.I)


@dataclass(frozen=True)
class Grid:
    """A matrix's body, as rows and columns of its sheet, with the node of each."""

    rows: list[int]
    columns: list[int]
    row_names: list[str]
    column_names: list[str]
    header: int | None = None  # the row of names, if there is one
    side: int | None = None  # the column of names
    corner: str = ""
    unit: str | None = None  # that every column's heading names
    skipped: list[str] = field(default_factory=list)  # totals and remarks


def find_grid(sheet: Sheet, *, sure: bool, hinted: bool, header: bool | None = None) -> Grid | None:
    """Return the matrix in a sheet, if there is evidence of one.

    `sure` means that the user has said so, and `hinted` that an option such as `transpose` suggests it.
    """
    widest = max(len(sheet.filled(row)) for row in range(min(len(sheet), _TITLE_ROWS + 2)))
    for top in range(min(len(sheet), _TITLE_ROWS)):
        filled = sheet.filled(top)
        if filled and filled[0].startswith("# "):
            continue
        labelled = None if header is False else _labelled(sheet, top)
        if labelled and _is_matrix(sheet, labelled, sure=False, hinted=hinted):
            return labelled
        if not header and (grid := _unlabelled(sheet, top, sure=sure, hinted=hinted)):
            return grid
        if labelled and 2 * len(filled) > widest and _is_matrix(sheet, labelled, sure=sure, hinted=hinted):
            return labelled
        if 2 * len(filled) > widest > 2 and all(map(is_entry, filled[2:])) and len(filled) > 2:
            break  # a row of data, with no matrix above it
    return None


def _is_matrix(sheet: Sheet, grid: Grid, *, sure: bool, hinted: bool) -> bool:
    body = [[sheet.columns[column][row] for row in grid.rows[:_SAMPLE]] for column in grid.columns[:_SAMPLE]]
    return is_labelled_matrix(grid.corner, grid.column_names, grid.row_names, body, sure=sure, hinted=hinted)


def _labelled(sheet: Sheet, top: int) -> Grid | None:
    """Return the grid that has its names along row `top` and down its side, if the cells beneath are distances."""
    side = _first_column(sheet, top + 1)
    if side is None or not _has_numbers(sheet, top + 1, side + 1):
        return None
    cells = sheet.row(top)
    if _lacks_corner(sheet, top, side):
        cells = [*cells[:side], "", *cells[side:-1]]
    columns = [column for column in range(side + 1, len(cells)) if cells[column]]
    rows, skipped = _body_rows(sheet, top + 1, side)
    rows = [
        row
        for row in rows
        if not columns or sheet.columns[columns[0]][row] != cells[columns[0]] or _differs(sheet, row, top)
    ]
    names = sheet.columns[side]
    while len(rows) > 1 and _SUMMARY.fullmatch(names[rows[-1]].rstrip(":")):
        skipped.append(f'the row "{names[rows.pop()]}"')
    while len(columns) > 1 and _SUMMARY.fullmatch(cells[columns[-1]]):
        skipped.append(f'the column "{cells[columns.pop()]}"')
    if not rows or not columns:
        return None
    across, unit = without_shared_unit([_plain(cells[column]) for column in columns])
    return Grid(rows, columns, [_plain(names[row]) for row in rows], across, top, side, cells[side], unit, skipped)


def _lacks_corner(sheet: Sheet, top: int, side: int) -> bool:
    """Whether the names along the top start one cell too early, as R writes them, rather than being a short title."""
    width = sheet.widths[top]
    if not sheet.columns[side][top] or any(below != width + 1 for below in sheet.widths[top + 1 : top + 3]):
        return False
    across, down = set(sheet.filled(top)), set(sheet.columns[side][top + 1 :])
    if not any(sheet.columns[width][top + 1 :]):
        return False
    if any(map(is_number, across)):
        return across == down
    return not across.isdisjoint(down) or (len(across) > 2 and not is_number(sheet.columns[side][top + 1]))


def _unlabelled(sheet: Sheet, top: int, *, sure: bool, hinted: bool) -> Grid | None:
    """Return the grid that starts at row `top` with names along only one edge, or with none."""
    left = _first_column(sheet, top)
    if left is None:
        return None
    first = [cell for cell in sheet.row(top)[left:] if cell]
    has_header = len(first) > 1 and not any(map(is_entry, first))
    has_side = not has_header and not is_entry(sheet.columns[left][top])
    start, edge = top + has_header, left + has_side
    if not (has_header or all(map(is_entry, first[1:]))) or not _has_numbers(sheet, start, edge, least=1):
        return None
    if not (sure or hinted) and len(sheet) - start > len(sheet.columns) + _TITLE_ROWS:
        return None
    rows, skipped = _body_rows(sheet, start, left)
    if top and not has_header and len(sheet.filled(top - 1)) >= max(len(first), 2):
        return None  # the row above is no title
    last = max(column for column in range(len(sheet.columns)) if any(sheet.columns[column][top:]))
    columns = list(range(edge, edge + len(first) if has_header else last + 1))
    if not has_header and 2 * sum(sheet.widths[row] == edge + len(rows) for row in rows) > len(rows):
        columns = list(range(edge, edge + len(rows)))  # though one row is too long, or the last column is empty
    across = first if has_header else None
    down = [sheet.columns[left][row] for row in rows] if has_side else None
    body = [[sheet.columns[column][row] for row in rows[:_SAMPLE]] for column in columns[:_SAMPLE]]
    is_square = len(rows) == len(columns)
    if not rows or not is_bare_matrix(body, across or down, is_square=is_square, sure=sure, hinted=hinted):
        return None
    if is_square:
        across = down = across or down or [str(number) for number in range(1, len(rows) + 1)]
    across = across or [f"column {number}" for number in range(1, len(columns) + 1)]
    down = down or [f"row {number}" for number in range(1, len(rows) + 1)]
    return Grid(rows, columns, down, across, top if has_header else None, left if has_side else None, skipped=skipped)


def _first_column(sheet: Sheet, top: int) -> int | None:
    """Return the table's first column, which is not an empty one, nor one that holds only a caption such as `From`."""
    for number, column in enumerate(sheet.columns):
        cells = set(column[top : top + _SAMPLE]) - NOBODY
        beside = sheet.columns[number + 1][top : top + _SAMPLE] if number + 1 < len(sheet.columns) else [""]
        is_caption = len(cells) == 1 and len(beside) > 1 and not any(map(is_entry, [*cells, *beside[:2]]))
        if (cells and not is_caption) or "-" in column[top : top + 1]:
            return number
    return None


def _has_numbers(sheet: Sheet, top: int, left: int, least: float = 0.6) -> bool:
    """Whether some of the first cells from this one on are distances, and at least a share `least` could be."""
    rows, _ = _body_rows(sheet, top, max(left - 1, 0), _SAMPLE)
    cells = Counter(column[row] for column in sheet.columns[left : left + _SAMPLE] for row in rows if column[row])
    entries = sum(count for cell, count in cells.items() if is_entry(cell))
    return any(map(figure_and_unit, cells)) and entries >= min(least, 0.85) * cells.total()


def _body_rows(sheet: Sheet, top: int, side: int, most: int | None = None) -> tuple[list[int], list[str]]:
    """Return the rows from `top` on, without comments, rules and closing remarks, and a list of those left out."""
    end = len(sheet)
    while end > top + 1 and _is_footer(sheet, end - 1, side):
        end -= 1
    rows, skipped = [], [f"line {sheet.lines[row]}" for row in range(end, len(sheet))]
    for row in range(top, min(end, top + most) if most else end):
        name = sheet.columns[side][row]
        if sheet.columns[0][row].startswith("# "):
            skipped.append(f"line {sheet.lines[row]}")
        elif not (name in NOBODY and "--" in name and NOBODY.issuperset(sheet.row(row))):  # a Markdown table's rule
            rows.append(row)
    return rows, skipped


def _is_footer(sheet: Sheet, row: int, side: int) -> bool:
    filled = sheet.filled(row)
    is_words = not any(cell.lower() in GAPS or figure_and_unit(cell) for cell in filled)
    is_apart = sheet.lines[row] > sheet.lines[row - 1] + 1 and " " in filled[0]
    return is_words and (is_remark(" ".join(filled)) or is_apart or not sheet.columns[side][row])


def _differs(sheet: Sheet, row: int, top: int) -> bool:
    """Whether a row is more than a repeat of the header."""
    return sheet.row(row) != sheet.row(top) or is_number(sheet.filled(row)[0])


def _plain(name: str) -> str:
    """Remove Markdown's bold from a name, and the line breaks of a narrow cell."""
    return " ".join(name.removeprefix("**").removesuffix("**").splitlines())
