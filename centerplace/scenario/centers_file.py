"""Read a list of centers back: from a report, a table with a column of sites, or a name on each line."""

import csv
import io
import json
import re
import unicodedata
from collections.abc import Container, Mapping
from pathlib import Path

from centerplace.errors import InputError, did_you_mean
from centerplace.files.spreadsheet import unguard
from centerplace.topology.content import Content
from centerplace.topology.options import ReadOptions
from centerplace.topology.parsing.lines import shortened

Rows = list[tuple[int, list[str]]]  # each row's line and cells
Entries = list[tuple[int | None, str]]  # each name's line, where there is one

_HEADINGS = (
    "site",
    "center",
    "centre",
    "node",
    "name",
    "host",
    "device",
    "client",
    "candidate",
    "id",
)  # the likeliest first
_TICKS = ("is_center", "is_centre", "chosen", "selected", "center", "centre")  # headings of a yes-or-no column
_YES, _NO = {"true", "yes", "y", "x", "1"}, {"false", "no", "n", "", "0"}
_JSON = re.compile(r'\s*(\{\s*["}]|\[\s*["\d\]])')
_ROWS_ABOVE_HEADINGS = 20


def read_names(location: str | Path, known: Container[str]) -> list[str]:
    """Return the names in a file. The `known` nodes help to find them, but others are returned too."""
    return [name for _, name in _entries(Content.of(location, ReadOptions()), known)]


def _entries(content: Content, known: Container[str]) -> Entries:
    if content.is_workbook:
        return _in_table([_workbook_rows(content)], known, content.source)
    return _in_text(content.text, known, content.source)


def read_centers(location: str | Path, known: Mapping[str, int]) -> list[str]:
    """Return the names in a file, each of which must be among the `known` nodes."""
    content = Content.of(location, ReadOptions())
    entries = _entries(content, known)
    for line, name in entries:
        if name not in known:
            hint = did_you_mean(name, known) or "; name nodes as the topology does"
            raise InputError(f"no node {shortened(name)}{hint}", content.source, line)
    return [name for _, name in entries]


def _in_text(text: str, known: Container[str], source: str) -> Entries:
    lines = ((number, _name_in(line, known)) for number, line in enumerate(text.split("\n"), 1) if line.strip())
    entries: Entries = [(number, name) for number, name in lines if name in known or not name.startswith("#")]
    found = sum(name in known for _, name in entries)
    if found == len(entries):
        return entries
    if _JSON.match(text):
        return [(None, _name_in(name, known)) for name in _in_json(text, source)]
    splits = [_csv_rows(text, mark, known, source) for mark in ",;\t|" if mark in text or mark == ","]
    return _in_table(splits, known, source, entries if 2 * found >= len(entries) else None)


def _in_json(text: str, source: str) -> list[str]:
    try:
        content = json.loads(text, parse_int=str, parse_float=str)
    except (ValueError, RecursionError) as error:
        message = f"this JSON is cut off or damaged ({getattr(error, 'msg', 'too deep')}); write the report again"
        raise InputError(message, source, getattr(error, "lineno", None)) from None
    names = content.get("centers", content.get("chosen")) if isinstance(content, dict) else content
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise InputError('there is no list of names under "centers"; give a report.json', source)
    return names


def _csv_rows(text: str, delimiter: str, known: Container[str], source: str) -> Rows:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter)
    try:
        rows = [(reader.line_num, list(map(unguard, cells))) for cells in reader if "".join(cells).strip()]
    except csv.Error:
        raise InputError("a quote is not closed, or a line is too long for a name", source, reader.line_num) from None
    return [(line, cells) for line, cells in rows if not cells[0].startswith("#") or cells[0].strip() in known]


def _workbook_rows(content: Content) -> Rows:
    from centerplace.topology.tables.workbook import read_workbook

    sheets = read_workbook(content)
    titles = [title for title in sheets if re.fullmatch(r"(?i)cent(er|re)s( \d+)?", title)] or list(sheets)[:1]
    return [(line, sheets[title].row(row)) for title in titles for row, line in enumerate(sheets[title].lines)]


def _in_table(splits: list[Rows], known: Container[str], source: str, plain: Entries | None = None) -> Entries:
    """`splits` are the ways to part the file into cells, and `plain` its lines if those look like names already."""
    for rows in splits:
        if (entries := _under_heading(rows, known)) is not None:
            return entries
    if plain:
        return plain
    rows = max(splits, key=lambda rows: sum(_name_in(cell, known) in known for _, cells in rows for cell in cells))
    filled = sorted({column for _, cells in rows for column, cell in enumerate(cells) if cell.strip()})
    if len(rows) > 1 and len(filled) > 1:
        raise InputError('no column is headed "site"; add that heading, or give a name on each line', source)
    return [entry for column in filled for entry in _column(rows, column, known)]


def _under_heading(rows: Rows, known: Container[str]) -> Entries | None:
    """The column with a heading such as `site`. Any rows above that are a title."""
    for position, (_, header) in enumerate(rows[:_ROWS_ABOVE_HEADINGS]):
        words = [re.sub(r"(?<=.)(s|_?name)$", "", "_".join(cell.lower().split())) for cell in header]
        if columns := [words.index(heading) for heading in _HEADINGS if heading in words]:
            body = [(line, cells) for line, cells in rows[position + 1 :] if cells != header or len(cells) == 1]
            for tick in (words.index(heading) for heading in _TICKS if heading in words):
                ticks = ["".join(cells[tick : tick + 1]).strip().lower() for _, cells in body]
                if set(columns) - {tick} and set(ticks) <= _YES | _NO:  # a list of all nodes, with the centers ticked
                    body = [row for row, mark in zip(body, ticks, strict=True) if mark in _YES]
                    columns = [column for column in columns if column != tick]
            return _column(body, columns[0], known)
        if any(cell.strip() in known for cell in header):
            break
    return None


def _column(rows: Rows, column: int, known: Container[str]) -> Entries:
    cells = ((line, row[column]) for line, row in rows if column < len(row))
    return [(line, _name_in(cell, known)) for line, cell in cells if cell.strip()]


def _name_in(text: str, known: Container[str]) -> str:
    if text in known:
        return text
    text = text.strip()
    if text.isascii() and not text.startswith(("'", '"')):
        return text
    accented = (unicodedata.normalize(form, text) for form in ("NFC", "NFD"))  # macOS spells ö as o and two dots
    return next((name for name in (text, unguard(text), text.strip('"'), *accented) if name in known), text)
