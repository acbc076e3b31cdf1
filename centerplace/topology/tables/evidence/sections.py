"""Several tables in a row, such as the nodes and then the links, of which the later would pass for more rows."""

import itertools
from collections.abc import Iterator

import numpy as np

from centerplace.topology.parsing.lines import shortened
from centerplace.topology.parsing.numerals import is_number
from centerplace.topology.tables.column_words import coordinate_columns, names_an_attribute
from centerplace.topology.tables.evidence.text import several_tables
from centerplace.topology.tables.headings import is_heading_word, plain_heading
from centerplace.topology.tables.sheet import Sheet

_MOST_TRIED = 200  # rows that could be headings
_FIRST_HEADINGS = frozenset(
    spelling
    for word in ("name", "node", "site", "device", "id", "router", "source", "from")
    for spelling in (word, word.title(), word.upper())
)


def refuse_later_table(sheet: Sheet, first_row: int) -> None:
    """Refuse a sheet in which new headings follow the rows from `first_row` on."""
    for row, is_set_off in itertools.islice(_possible_headings(sheet, first_row), _MOST_TRIED):
        cells = [cell.lstrip("#% ") for cell in sheet.filled(row)]
        if (
            len(cells) < 2
            or any(map(is_number, cells))
            or any(sheet.row(above) == sheet.row(row) for above in range(first_row))
        ):
            continue
        if _reads_like_headings(sheet, row, cells, is_set_off) and not _recurs(sheet, row, first_row):
            raise several_tables(sheet.source, sheet.lines[row], shortened(cells[0]))


def _possible_headings(sheet: Sheet, first_row: int) -> Iterator[tuple[int, bool]]:
    """Yield the rows that could head a table, and whether a gap or a title sets each off from the rows above."""
    lines, widths = np.array(sheet.lines), np.array(sheet.widths)
    after_gap = np.diff(lines, prepend=lines[0]) > 1
    is_title = np.array([not cell for cell in sheet.columns[min(1, len(sheet.columns) - 1)]]) | (
        widths < np.roll(widths, -1)
    )
    set_off = after_gap | np.roll(after_gap & is_title, 1) | np.roll(is_title & (widths < 3), 1)
    starts_so = np.array([cell in _FIRST_HEADINGS for cell in sheet.columns[0]])
    for row in np.flatnonzero(set_off | starts_so).tolist():
        if first_row < row < len(sheet) - 1:
            is_tall = any("\n" in cell for cell in sheet.row(row - 1))  # a cell of several lines is no gap
            yield row, bool(set_off[row]) and not is_tall


def _reads_like_headings(sheet: Sheet, row: int, cells: list[str], is_set_off: bool) -> bool:
    known = sum(is_heading_word(cell) or names_an_attribute(cell) for cell in cells)
    if not is_set_off:
        return not sheet.is_ours and (known == len(cells) or bool(coordinate_columns(cells)) or plain_heading(cells))
    if plain_heading(cells) or coordinate_columns(cells) or (known > 1 and 2 * known >= len(cells)):
        return True
    heads_numbers = sum(bool(column[row]) and is_number(column[row + 1]) for column in sheet.columns)
    return heads_numbers > 0 and (sheet.widths[row + 1] != sheet.widths[max(row - 2, 0)] or known > 0)


def _recurs(sheet: Sheet, row: int, first_row: int) -> bool:
    """Whether one of a row's first two cells stands in another row too, as the name of a node does."""
    names = set(sheet.filled(row)[:2])
    others = (other for column in sheet.columns for other, cell in enumerate(column) if cell in names)
    return any(other >= first_row and sheet.row(other) != sheet.row(row) for other in others)
