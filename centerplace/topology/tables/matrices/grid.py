"""A matrix's place in a sheet, and the rows and columns that can belong to it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from centerplace.topology.tables.matrices.cells import GAPS, figure_and_unit, is_entry
from centerplace.topology.tables.rows import NOBODY, is_remark
from centerplace.topology.tables.sheet import Sheet

TITLE_ROWS = 12  # a matrix starts within these
SAMPLE = 20  # rows and columns of the body that tell a matrix from a table of words
_LEAST_ENTRIES = 0.6  # share of those; the rest are mistakes, which get an error with their cell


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
    facts: dict[str, int] = field(default_factory=dict)  # the columns that describe each row's node, by heading
    skipped: list[str] = field(default_factory=list)  # totals and remarks


def first_column(sheet: Sheet, top: int) -> int | None:
    """Return the table's first column, which is not an empty one, nor one that holds only a caption such as `From`."""
    for number, column in enumerate(sheet.columns):
        cells = set(column[top : top + SAMPLE]) - NOBODY
        beside = sheet.columns[number + 1][top : top + SAMPLE] if number + 1 < len(sheet.columns) else [""]
        is_caption = len(cells) == 1 and len(beside) > 1 and not any(map(is_entry, [*cells, *beside[:2]]))
        if (cells and not is_caption) or "-" in column[top : top + 1]:
            return number
    return None


def has_numbers(sheet: Sheet, top: int, side: int, columns: Sequence[int]) -> bool:
    """Whether some of the first cells in these columns are distances, and most could stand in a matrix."""
    rows, _ = body_rows(sheet, top, side, SAMPLE)
    cells = Counter(cell for column in columns[:SAMPLE] for row in rows if (cell := sheet.columns[column][row]))
    entries = sum(count for cell, count in cells.items() if is_entry(cell))
    return any(map(figure_and_unit, cells)) and entries >= _LEAST_ENTRIES * cells.total()


def body_rows(sheet: Sheet, top: int, side: int, most: int | None = None) -> tuple[list[int], list[str]]:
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
