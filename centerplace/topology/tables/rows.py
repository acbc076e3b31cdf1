"""Which rows of a list are links, among its totals, remarks, repeated headers and rows with one end."""

import itertools
import math
import re

from centerplace.topology.draft import Draft
from centerplace.topology.parsing.lines import shortened
from centerplace.topology.parsing.numerals import is_number, parse_number
from centerplace.topology.tables.headings import is_heading_word
from centerplace.topology.tables.layout import Layout
from centerplace.topology.tables.sheet import Sheet

# What stands in a cell for no node: dashes, a Markdown table's rule, and a spreadsheet's error values.
NOBODY = frozenset(
    ["", "–", "—", "#N/A", "#REF!", "#VALUE!", "#NAME?", "#NULL!", "#DIV/0!", "#NV", "#BEZUG!", "#WERT!"]
    + [f"{left}{'-' * width}{right}" for width in range(1, 80) for left in ("", ":") for right in ("", ":")]
)
_TOTAL = re.compile(r"(?:grand |sub-?)?(?:totals?|sum|summe|gesamt)(?![\w-]):?", re.IGNORECASE)
_SUMMARY = re.compile(
    rf"(?:{_TOTAL.pattern}|average|mean|gesamtsumme|gesamtergebnis)(?: \(.*\)|:? \d+ \w+)?:?", re.IGNORECASE
)
_MOST_SUMMED = 10_000  # rows above a total that are added up to check it
_REMARK = re.compile(r"#.*|[^:]*:(?: .*)?|(?:\S+ ){4}.*", re.DOTALL)


def sort_rows(draft: Draft, sheet: Sheet, layout: Layout) -> tuple[list[int], list[str]]:
    """Return the rows that are links, and the nodes of rows that have only one."""
    ones, others = sheet.columns[layout.one], sheet.columns[layout.other]
    _refuse_second_table(sheet, layout)
    no_links = {*_repeated_headers(sheet, layout), *_totals(sheet, layout)}
    links, lone, skipped = [], {}, []
    for row in range(layout.first_row, len(sheet)):
        one, other = ones[row], others[row]
        if row in no_links or sheet.columns[0][row].startswith("# "):
            skipped.append(row)
        elif one not in NOBODY and other not in NOBODY:
            links.append(row)
        elif (name := other if one in NOBODY else one) in NOBODY or _is_remark(sheet, row, name):
            skipped.append(row)
        else:
            lone[f"{name} (line {sheet.lines[row]})"] = name
    draft.note_of("Skipped {} with no link", "row", [f"line {sheet.lines[row]}" for row in skipped])
    draft.note_of("Found only one end in {}, so kept the node but no link", "row", list(lone))
    return links, list(lone.values())


def is_total_row(sheet: Sheet, row: int) -> bool:
    """Whether a row starts with such as `Total`, `Sum:` or `Total (12 sites)`, and that is no node's name.

    A row that only starts so, as `Total Oslo` does, or one under our own headings, must hold a sum to count.
    """
    first, *others = sheet.filled(row) or [""]
    if not _TOTAL.match(first) and not _SUMMARY.fullmatch(first):
        return False
    if not sheet.is_ours and (_SUMMARY.fullmatch(first) or not any(others)):
        return True
    return any(_is_sum(column, row) for column in sheet.columns if is_number(column[row]))


def _is_sum(column: list[str], row: int) -> bool:
    """Whether a cell is the sum of two or more numbers that stand right above it."""
    for mark in ".,":
        above = (parse_number(cell, mark) for cell in reversed(column[max(row - _MOST_SUMMED, 0) : row]))
        sums = itertools.accumulate(number for number in above if number)
        if (own := parse_number(column[row], mark)) and any(math.isclose(own, each) for each in list(sums)[1:]):
            return True
    return False


def is_remark(cell: str) -> bool:
    """Whether a cell that stands alone in its row is a comment, a caption or a sentence, rather than a name."""
    return bool(_REMARK.fullmatch(cell))


def _is_remark(sheet: Sheet, row: int, name: str) -> bool:
    return bool(_REMARK.fullmatch(name) or _TOTAL.match(sheet.filled(row)[0]))


def _uses(sheet: Sheet, layout: Layout, name: str) -> int:
    return sheet.columns[layout.one].count(name) + sheet.columns[layout.other].count(name)


def _repeated_headers(sheet: Sheet, layout: Layout) -> list[int]:
    """Return the rows that repeat the header, unless other links show that nodes have these names."""
    if layout.header is None:
        return []
    ones, others = sheet.columns[layout.one], sheet.columns[layout.other]
    header = ones[layout.header], others[layout.header]
    rows = [row for row, ends in enumerate(zip(ones, others, strict=True)) if ends == header]
    return rows if all(_uses(sheet, layout, name) == len(rows) for name in header) else []


def _totals(sheet: Sheet, layout: Layout) -> list[int]:
    """Return the rows such as `Total, 12 links`, whose ends no link has."""
    ones, others = sheet.columns[layout.one], sheet.columns[layout.other]
    words = {name for name in set(ones) if name[:1] in "TtSsGgAaMm" and _SUMMARY.fullmatch(name)}
    rows = [row for row, name in enumerate(ones) if name in words] if words else []
    if not rows:
        return []
    linked = {name for one, other in zip(ones, others, strict=True) if one not in words for name in (one, other)}
    return [row for row in rows if linked.isdisjoint({ones[row], others[row]} - NOBODY) and is_total_row(sheet, row)]


def _refuse_second_table(sheet: Sheet, layout: Layout) -> None:
    """Refuse headings such as `Site, Rent` after an empty row, since the rows under them would pass for links."""
    lines, ones, others = sheet.lines, sheet.columns[layout.one], sheet.columns[layout.other]
    after_gaps = (row for row in range(layout.first_row + 1, len(sheet) - 1) if lines[row] > lines[row - 1] + 1)
    gaps = itertools.chain.from_iterable((row, row + 1) for row in after_gaps)  # it may have a title
    for row in itertools.islice((row for row in gaps if is_heading_word(ones[row]) and others[row]), 20):
        has_gap = not any("\n" in cell for cell in sheet.row(row - 1) + sheet.row(row - 2))  # not just a tall cell
        if has_gap and _uses(sheet, layout, ones[row]) == _uses(sheet, layout, others[row]) == 1:
            message = f"another table seems to start at {shortened(ones[row])}; give it a file or a sheet of its own"
            raise sheet.error(f"{message}, or if this row is a link, delete the empty row above", row)
