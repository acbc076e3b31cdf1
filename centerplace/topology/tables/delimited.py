"""Text parted by commas, semicolons, tabs, bars or spaces, read into a sheet."""

import csv
import itertools
import re
from collections import Counter
from collections.abc import Iterator

from centerplace.files.spreadsheet import unguard
from centerplace.topology.content import Content
from centerplace.topology.parsing.lines import blocks, numbered_lines
from centerplace.topology.tables.headings import plain_heading
from centerplace.topology.tables.sheet import Sheet

_DELIMITERS = "\t;|,"  # on a tie the earlier wins, as commas are common inside cells
_DECIMAL_MARKS = {";": ",", ",": "."}  # spreadsheets part cells by semicolons where the comma is the decimal mark
_DECLARATION = re.compile(r'\s*"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_SPACED_CELL = re.compile(r'"([^"]+)"|(\S+)')
_AFTER_THE_END = "\0"  # added as a last row; if it ends up inside a cell, a quote was not closed
_SAMPLE_LINES = 60
_SAMPLE_CELLS = 50  # of each line; a wide matrix's lines are cut short, and must still count as equally wide


def read_delimited(content: Content, *, one_column: bool = False) -> Sheet:
    """Read a table. Without any delimiter it is parted by spaces, unless it may have just `one_column`."""
    declared = _DECLARATION.match(content.text)
    start = declared.end() if declared else 0
    delimiter = content.options.delimiter or (declared[1] if declared else _find_delimiter(content))
    if one_column and content.text.startswith("node\n"):  # as we write it; its names may hold any mark
        delimiter = ","
    if delimiter in (" ", '"') or not (delimiter or one_column):
        return read_spaced(content)
    sheet = Sheet(content.source, decimal=_DECIMAL_MARKS.get(delimiter or ""))
    if '"' in content.text:
        sheet.add_rows(_rows(content, start, delimiter or ","))
    else:
        _add_unquoted(sheet, content.text, start, delimiter or ",")
    sheet.unify_spellings()
    if "'" in content.text:
        sheet.columns = [list(map(unguard, column)) for column in sheet.columns]
    if len(sheet) > 1 and content.ends_within(sheet.lines[-1]) and _stops_short(sheet):
        raise content.cut_off("its last row has fewer cells than the rest")
    return sheet


def read_spaced(content: Content) -> Sheet:
    """Read a table whose cells are parted by white space, without its comment lines."""
    rows = ((number, split_spaced(line)) for number, line in numbered_lines(content.text) if line[0] not in "#%")
    return Sheet.of(rows, content.source)


def split_spaced(line: str) -> list[str]:
    """Split at white space, but not inside quotes."""
    return [quoted or bare for quoted, bare in _SPACED_CELL.findall(line)] if '"' in line else line.split()


def _stops_short(sheet: Sheet) -> bool:
    """Whether the last row has fewer cells than those before it, and is no closing remark."""
    is_remark = sheet.widths[-1] == 1 and (sheet.columns[0][-1].startswith("#") or sheet.columns[0][-1].count(" ") > 1)
    return not is_remark and sheet.widths[-1] < min(sheet.widths[-6:-1])


def _add_unquoted(sheet: Sheet, text: str, start: int, delimiter: str) -> None:
    """Add text without quotes a block at a time, which is quicker than `csv` wherever all rows are equally wide."""
    for first, block in blocks(text, start):
        lines = block.removesuffix("\n").split("\n")
        width = lines[0].count(delimiter) + 1
        if set(map(str.count, lines, itertools.repeat(delimiter))) == {width - 1}:
            cells = delimiter.join(lines).split(delimiter)
            if all(map(str.strip, cells[::width])):  # so no row is empty
                columns = [cells[column::width] for column in range(width)]
                sheet.add_columns(columns, range(first, first + len(lines)), [width] * len(lines))
                continue
        sheet.add_rows((number, line.split(delimiter)) for number, line in enumerate(lines, first))


def _rows(content: Content, start: int, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Yield each row's line and cells, where quoted cells may hold delimiters and line breaks."""
    lines = (f"{line}\n" for _, block in blocks(content.text, start) for line in block.removesuffix("\n").split("\n"))
    reader = csv.reader(itertools.chain(lines, [_AFTER_THE_END]), delimiter=delimiter, skipinitialspace=True)
    line = first_line = content.line_at(start)
    try:
        for row in reader:
            if row and row[-1].endswith(_AFTER_THE_END):
                if row == [_AFTER_THE_END]:
                    return
                break
            yield line, row
            line = first_line + reader.line_num
    except csv.Error:
        pass  # a cell of over a hundred thousand characters has the same cause
    raise content.error("a quote that opens in this row is not closed, or the file is cut off", line)


def _find_delimiter(content: Content) -> str | None:
    """Return the delimiter that gives known headings, or else the most rows of one width."""
    lines = [line[:5000] for line in content.text[: 1 << 20].split("\n")]
    lines = [line for line in lines if line.strip(f' "{_DELIMITERS}') and not line.startswith("# ")][:_SAMPLE_LINES]

    def merit(delimiter: str) -> tuple[bool, int]:
        rows = [next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) for line in lines]
        widths = [min(len(row), _SAMPLE_CELLS) for row in rows if len(row) > 1]
        steps = sum(after == before + 1 for before, after in itertools.pairwise(widths))  # of a triangular matrix
        even = max(Counter(widths).values(), default=0)
        return any(map(plain_heading, rows[:10])), max(even, steps if steps >= max(len(rows) - 2, 2) else 0)

    merits = {delimiter: merit(delimiter) for delimiter in _DELIMITERS}
    best = max(merits, key=merits.__getitem__)
    has_headings, rows = merits[best]
    return best if has_headings or 3 * rows >= max(len(lines), 1) else None
