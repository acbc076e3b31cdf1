"""Excel and OpenDocument workbooks, read into sheets."""

import datetime
import io
import re
import zipfile
import zlib
from typing import Any

from centerplace import limits
from centerplace.errors import CenterplaceError, did_you_mean, listed
from centerplace.topology.content import Content
from centerplace.topology.parsing.numerals import is_number
from centerplace.topology.tables.sheet import Sheet

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,9})"[^<>]*(?<!/)>')


def read_workbook(content: Content) -> dict[str, Sheet]:
    """Return the sheets that hold anything, by name. A hidden one is read only if an option names it."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    asked_for = {str(name).casefold() for name in (content.options.sheet, content.options.nodes)}
    _check_size(content)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content.data))
        sheets = {
            about.name: _sheet(book.get_sheet_by_name(about.name), f"{content.source}[{about.name}]")
            for about in book.sheets_metadata
            if about.visible == SheetVisibleEnum.Visible or about.name.casefold() in asked_for
        }
    except (CenterplaceError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the library's Rust code is no Exception
        raise content.error(f"cannot be opened as a workbook ({error}); save it again, without a password") from None
    if not any(sheets.values()):
        raise content.error("the workbook is empty")
    return {name: sheet for name, sheet in sheets.items() if sheet}


def sheet_named(sheets: dict[str, Sheet], name: str, content: Content) -> Sheet:
    for known, sheet in sheets.items():
        if known.casefold() == name.casefold():
            return sheet
    raise content.error(f'no sheet "{name}" with anything in it{did_you_mean(name, sheets) or _choices(sheets)}')


def _choices(sheets: dict[str, Sheet]) -> str:
    return f"; there are {listed(list(sheets))}"


def _check_size(content: Content) -> None:
    """The library unpacks each sheet whole, into a rectangle that reaches its farthest cell."""
    if not content.data.startswith(b"PK"):
        return
    try:
        with zipfile.ZipFile(io.BytesIO(content.data)) as archive:
            names = archive.namelist()
            if not {"[Content_Types].xml", "content.xml"} & set(names):
                raise content.error(f"this is a zip archive of {listed(names, 3)}; unpack it first")
            limits.BYTES.check(sum(member.file_size for member in archive.infolist()), content.source)
            for name in names:
                if re.fullmatch(r"xl/worksheets/[^/]*\.xml", name):
                    limits.ENTRIES.check(_area(archive.read(name)), content.source)
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError):
        raise content.error("the workbook is cut off or damaged; copy or save it again") from None


def _area(sheet_xml: bytes) -> int:
    rows, columns = 0, set()
    for cell in _FILLED_CELL.finditer(sheet_xml):
        columns.add(cell[1])
        rows = max(rows, int(cell[2]))
    numbers = (sum((letter - 64) * 26**place for place, letter in enumerate(column[::-1])) for column in columns)
    return rows * max(numbers, default=0)


def _sheet(cells: Any, source: str) -> Sheet:
    values = cells.to_python(skip_empty_area=False)
    rows = [list(map(_text, row)) for row in values]
    # Where some numbers were typed as text with a decimal comma, the true number 1.234 must not pass for 1234.
    with_commas = {column for row in rows for column, text in enumerate(row) if "," in text and is_number(text)}
    for row, row_values in zip(rows, values, strict=True):
        for column in with_commas:
            row[column] += "0" * (isinstance(row_values[column], float) and row[column][-4:-3] == ".")
    for (top, left), (bottom, _) in cells.merged_cell_ranges or ():  # a node written once beside all of its links
        for row in rows[top + 1 : bottom + 1]:
            if left < len(row):
                row[left] = rows[top][left]
    sheet = Sheet.of(enumerate(rows, 1), source)
    numbers = {_text(value) for row in values for value in row if isinstance(value, float) and value % 1}
    sheet.exact = frozenset(text for text in numbers if text[-4:-3] == ".")
    return sheet


def _text(cell: object) -> str:
    """Return a cell as a spreadsheet shows it: the number 7 is 7, not 7.0."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime.time) and not cell.second:
        return cell.strftime("%H:%M")
    return str(cell)
