"""Finds a matrix of distances in a sheet, with names along both edges, along one, or nowhere."""

import re

from centerplace.topology.parsing.numerals import is_number
from centerplace.topology.tables.column_words import names_an_attribute, side_of
from centerplace.topology.tables.headings import end_columns
from centerplace.topology.tables.matrices.cells import GAPS, UNITS, figure_and_unit, is_entry, without_shared_unit
from centerplace.topology.tables.matrices.grid import SAMPLE, TITLE_ROWS, Grid, body_rows, first_column, has_numbers
from centerplace.topology.tables.matrices.recognition import is_bare_matrix, is_labelled_matrix
from centerplace.topology.tables.sheet import Sheet

_SUMMARY = re.compile(r"(?:grand )?total|sum|summe|gesamt|average|avg|mean|median|min(?:imum)?|max(?:imum)?", re.I)


def find_grid(sheet: Sheet, *, sure: bool, hinted: bool, header: bool | None = None) -> Grid | None:
    """Return the matrix in a sheet, if there is evidence of one.

    `sure` means that the user has said so, and `hinted` that an option such as `transpose` suggests it.
    """
    widest = max(len(sheet.filled(row)) for row in range(min(len(sheet), TITLE_ROWS + 2)))
    for top in range(min(len(sheet), TITLE_ROWS)):
        filled = sheet.filled(top)
        if filled and filled[0].startswith("# "):
            continue
        labelled = [
            grid for side in _sides(sheet, top) if header is not False and (grid := _labelled(sheet, top, side))
        ]
        for grid in labelled:
            if _is_matrix(sheet, grid, sure=False, hinted=hinted):
                return grid
        if not header and (bare := unlabelled_grid(sheet, top, sure=sure, hinted=hinted)):
            return bare
        if sure and labelled and 2 * len(filled) > widest and _is_matrix(sheet, labelled[0], sure=True, hinted=hinted):
            return labelled[0]
        if 2 * len(filled) > widest > 2 and all(map(is_entry, filled[2:])) and len(filled) > 2:
            break  # a row of data, with no matrix above it
    return None


def _is_matrix(sheet: Sheet, grid: Grid, *, sure: bool, hinted: bool) -> bool:
    body = [[sheet.columns[column][row] for row in grid.rows[:SAMPLE]] for column in grid.columns[:SAMPLE]]
    if _are_measurements(grid.row_names) or _are_measurements(grid.column_names):
        return False
    if grid.facts and 2 * len(set(grid.column_names) & set(grid.row_names)) <= len(grid.columns):
        # A column such as "rent" suggests a table of nodes or links, unless the corner speaks for a matrix.
        has_corner = sure or not grid.corner or side_of(grid.corner) == "client"
        ends = end_columns(sheet.row(grid.header or 0))
        if not has_corner or (ends and ends.is_usual) or {"site", "destination"} & set(map(side_of, grid.facts)):
            return False
    return is_labelled_matrix(grid.corner, grid.column_names, grid.row_names, body, sure=sure, hinted=hinted)


def _are_measurements(names: list[str]) -> bool:
    """Whether most of an edge reads as `14ms` does, so that it is part of the body."""
    sample = names[:SAMPLE]
    return 2 * sum(bool((parts := figure_and_unit(name)) and parts[1]) for name in sample) > len(sample)


def _sides(sheet: Sheet, top: int) -> list[int]:
    """Return the columns that could name the rows: the first, or if that holds numbers, the only one of words."""
    first = first_column(sheet, top + 1)
    if first is None or not is_entry(sheet.columns[first][top + 1]):
        return [] if first is None else [first]
    worded = [column for column, cell in enumerate(sheet.row(top + 1)) if not is_entry(cell)]
    return [first, *worded] if len(worded) == 1 else [first]


def _labelled(sheet: Sheet, top: int, side: int) -> Grid | None:
    """Return the grid with names along row `top` and down column `side`, if the other cells are distances."""
    cells, names = sheet.row(top), sheet.columns[side]
    if _lacks_corner(sheet, top, side):
        cells = [*cells[:side], "", *cells[side:-1]]
    named = [column for column, cell in enumerate(cells) if cell and column != side]
    units = {cell.strip("()[]").lower() for cell in sheet.filled(top + 1)}
    unit = units.pop() if len(units) == 1 and units <= UNITS.keys() and not names[top + 1] else None
    first_row = top + 1 + bool(unit)
    if first_row == len(sheet) or not (names[first_row] or all(map(is_entry, sheet.filled(first_row)))):
        return None  # row `top` is a caption above the names
    facts = [column for column in named if _holds_facts(sheet, first_row, column, cells[column], names)]
    columns = [column for column in named if column not in facts]
    if len(columns) <= len(facts) or not has_numbers(sheet, first_row, side, columns):
        return None
    rows, skipped = body_rows(sheet, first_row, side)
    rows = [row for row in rows if sheet.columns[columns[0]][row] != cells[columns[0]] or _differs(sheet, row, top)]
    while len(rows) > 1 and _SUMMARY.fullmatch(names[rows[-1]].rstrip(":")):
        skipped.append(f'the row "{names[rows.pop()]}"')
    while len(columns) > 1 and _SUMMARY.fullmatch(cells[columns[-1]]):
        skipped.append(f'the column "{cells[columns.pop()]}"')
    if not rows:
        return None
    across, shared_unit = without_shared_unit([_plain(cells[column]) for column in columns])
    down = [_plain(names[row]) for row in rows]
    attributes = {cells[column]: column for column in facts}
    return Grid(rows, columns, down, across, top, side, cells[side], unit or shared_unit, attributes, skipped)


def _holds_facts(sheet: Sheet, top: int, column: int, heading: str, names: list[str]) -> bool:
    """Whether a column describes each row's node, as `Country` or `Users` does, rather than being a node."""
    if _SUMMARY.fullmatch(heading):
        return False
    cells = [cell for cell in sheet.columns[column][top : top + SAMPLE] if cell.lower() not in GAPS]
    is_words = len(cells) > 1 and not any(map(is_entry, cells))
    return (is_words or names_an_attribute(heading)) and heading not in names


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


def unlabelled_grid(sheet: Sheet, top: int, *, sure: bool, hinted: bool) -> Grid | None:
    """Return the grid that starts at row `top` with names along only one edge, or with none."""
    left = first_column(sheet, top)
    if left is None:
        return None
    first = [cell for cell in sheet.row(top)[left:] if cell]
    has_header = len(first) > 1 and not any(map(is_entry, first))
    if has_header and _has_idle_corner(sheet, top, left, len(first)):
        left, first = left + 1, first[1:]
    has_side = not has_header and not is_entry(sheet.columns[left][top])
    start, edge = top + has_header, left + has_side
    if not (has_header or all(map(is_entry, first[1:]))) or not has_numbers(
        sheet, start, left, range(edge, len(sheet.columns))
    ):
        return None
    if not (sure or hinted) and len(sheet) - start > len(sheet.columns) + TITLE_ROWS:
        return None
    rows, skipped = body_rows(sheet, start, left)
    if top and not has_header and len(sheet.filled(top - 1)) >= max(len(first), 2):
        return None  # the row above is no title
    last = max(column for column in range(len(sheet.columns)) if any(sheet.columns[column][top:]))
    columns = list(range(edge, edge + len(first) if has_header else last + 1))
    if not has_header and 2 * sum(sheet.widths[row] == edge + len(rows) for row in rows) > len(rows):
        columns = list(range(edge, edge + len(rows)))  # though one row is too long, or the last column is empty
    across = first if has_header else None
    down = [sheet.columns[left][row] for row in rows] if has_side else None
    body = [[sheet.columns[column][row] for row in rows[:SAMPLE]] for column in columns[:SAMPLE]]
    is_square = len(rows) == len(columns)
    if not rows or not is_bare_matrix(body, across or down, is_square=is_square, sure=sure, hinted=hinted):
        return None
    if is_square:
        across = down = across or down or [str(number) for number in range(1, len(rows) + 1)]
    across = across or [f"column {number}" for number in range(1, len(columns) + 1)]
    down = down or [f"row {number}" for number in range(1, len(rows) + 1)]
    return Grid(rows, columns, down, across, top if has_header else None, left if has_side else None, skipped=skipped)


def _has_idle_corner(sheet: Sheet, top: int, left: int, width: int) -> bool:
    """Whether a square stands beside a corner with no names under it. The upper half of a matrix leaves more empty."""
    is_square = len(sheet) - top == width
    return is_square and not any(sheet.columns[left][top + 1 :]) and any(sheet.columns[left + 1][top + 2 :])


def _differs(sheet: Sheet, row: int, top: int) -> bool:
    """Whether a row is more than a repeat of the header."""
    return sheet.row(row) != sheet.row(top) or is_number(sheet.filled(row)[0])


def _plain(name: str) -> str:
    """Remove Markdown's bold from a name, and the line breaks of a narrow cell."""
    return " ".join(name.removeprefix("**").removesuffix("**").splitlines())
