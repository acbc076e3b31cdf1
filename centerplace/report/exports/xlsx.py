"""One workbook with the summary, the tables and the settings. Names are text cells, so 010 and =1+1 stay as typed."""

import io
import itertools
import json
import zipfile
from typing import Any

from xlsxwriter import Workbook

from centerplace.planning.placement import Placement
from centerplace.report.signature import SIGNATURE
from centerplace.report.summary import summarize
from centerplace.report.tables import Table, centers_table, coverage_table, failover_table

ROWS_PER_SHEET = 1_048_575  # Excel's most, less the headings
_ROWS_MEASURED = 200
_WIDEST_COLUMN = 60


def render(placement: Placement) -> bytes:
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True, "use_zip64": True}) as workbook:
        _add_summary(workbook, placement)
        _add_table(workbook, "Centers", centers_table(placement))
        _add_table(workbook, "Coverage", coverage_table(placement))
        if placement.audit.fitted:
            _add_table(workbook, "Failover", failover_table(placement))
        _add_table(workbook, "Settings", _settings_table(placement))
    with zipfile.ZipFile(content, "a") as archive:
        archive.comment = SIGNATURE  # gone once a user saves the workbook, which makes it theirs
    return content.getvalue()


def _add_summary(workbook: Any, placement: Placement) -> None:
    summary, sheet = summarize(placement), workbook.add_worksheet("Summary")
    sheet.set_column(0, 0, 12, workbook.add_format({"bold": True, "valign": "top"}))
    sheet.set_column(1, 1, 110, workbook.add_format({"text_wrap": True, "valign": "top"}))
    sheet.write_string(0, 0, _encodable(summary.headline), workbook.add_format({"bold": True, "font_size": 14}))
    lines = [(line.label, str(line)) for line in summary.lines] + [("Note", note) for note in placement.topology.notes]
    for number, line in enumerate(lines, 2):
        _write_row(sheet, number, line)


def _settings_table(placement: Placement) -> Table:
    settings = placement.scenario.to_dict(placement.model.names)
    settings |= settings.pop("solver")
    given = {key: value for key, value in settings.items() if value not in (None, [])}
    texts = [json.dumps(each, ensure_ascii=False) if isinstance(each, list | dict) else each for each in given.values()]
    return Table.of(setting=list(given), value=list(map(str, texts)))


def _add_table(workbook: Any, title: str, table: Table) -> None:
    rows, heading = table.rows, workbook.add_format({"bold": True, "bottom": 1})
    for part in itertools.count(1):
        page = list(itertools.islice(rows, ROWS_PER_SHEET))
        if not page and part > 1:
            return
        sheet = workbook.add_worksheet(title if part == 1 else f"{title} {part}")
        sheet.write_row(0, 0, table.header, heading)
        for number, row in enumerate(page, 1):
            _write_row(sheet, number, row)
        for column, cells in enumerate(zip(table.header, *page[:_ROWS_MEASURED], strict=True)):
            sheet.set_column(column, column, min(max(len(str(cell)) for cell in cells) + 4, _WIDEST_COLUMN))
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, len(page), len(table.header) - 1)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})


def _write_row(sheet: Any, number: int, row: tuple[Any, ...]) -> None:
    for column, cell in enumerate(row):
        if isinstance(cell, str):
            _write_text(sheet, number, column, _encodable(cell))
        elif cell is not None:
            sheet.write_number(number, column, cell)


def _encodable(text: str) -> str:
    """A file name that is not UTF-8 has its odd bytes spelled out."""
    return text.encode(errors="backslashreplace").decode()


def _write_text(sheet: Any, number: int, column: int, text: str) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would pass this on as markup
        sheet.write_rich_string(number, column, text[0], text[1], text[2:])
    else:
        sheet.write_string(number, column, text)
