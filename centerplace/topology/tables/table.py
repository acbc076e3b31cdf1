"""CSV, TSV and workbooks: a list of links, a matrix or points, and perhaps a table of nodes beside it."""

from pathlib import Path

from centerplace.errors import listed
from centerplace.topology.content import Content
from centerplace.topology.draft import Draft
from centerplace.topology.options import ReadOptions
from centerplace.topology.parsing.vocabulary import squeezed
from centerplace.topology.tables.delimited import read_delimited
from centerplace.topology.tables.evidence.text import explaining_errors
from centerplace.topology.tables.layout import TOP_ROWS, column_named, headed_layout
from centerplace.topology.tables.links import read_sheet
from centerplace.topology.tables.matrices.reading import holds_matrix
from centerplace.topology.tables.nodes import NODE_SHEETS, companion_path, read_node_file
from centerplace.topology.tables.points import find_points
from centerplace.topology.tables.sheet import Sheet
from centerplace.topology.tables.workbook import read_workbook, sheet_named

_LINK_SHEETS = ("links", "link", "edges", "cables", "connections", "circuits", "verbindungen")
_SAMPLE = 200  # rows


def read(content: Content) -> Draft:
    """Read a table from delimited text or from a workbook."""
    if content.is_workbook:
        return _read_workbook(content)
    nodes = content.options.nodes
    if nodes is None and content.path and companion_path(content.path).is_file():
        nodes = companion_path(content.path)
    with explaining_errors(content):
        return read_sheet(read_delimited(content), content, _node_file(nodes, content))


def _node_file(location: str | Path | None, content: Content) -> Sheet | None:
    if location is None:
        return None
    sheet, notes = read_node_file(location, content.options)
    content.notes += notes
    return sheet


def _read_workbook(content: Content) -> Draft:
    sheets, options = read_workbook(content), content.options
    links = sheet_named(sheets, options.sheet, content) if options.sheet else sheets[_links_name(sheets, content)]
    others = {name: sheet for name, sheet in sheets.items() if sheet is not links}
    nodes: Sheet | None
    if options.nodes is None and find_points(links, options) is not None:
        nodes = None  # a sheet of sites beside one of clients holds other points
    elif options.nodes is None:
        by_word = {squeezed(name): sheet for name, sheet in others.items()}
        nodes = next((by_word[word] for word in NODE_SHEETS if word in by_word), None)
    elif Path(options.nodes).name.casefold() in map(str.casefold, others) or not Path(options.nodes).suffix:
        nodes = sheet_named(others, Path(options.nodes).name, content)  # a scenario has put its folder in front
    else:
        nodes = _node_file(options.nodes, content)
    draft = read_sheet(links, content, nodes)
    unread = [name for name, sheet in others.items() if sheet is not nodes]
    draft.note_of("Did not read {}; set sheet or nodes to use one", "other sheet", unread)
    return draft


def _links_name(sheets: dict[str, Sheet], content: Content) -> str:
    if len(sheets) == 1:
        return next(iter(sheets))
    options = content.options
    fitting = [
        name for name, sheet in sheets.items() if not options.asks_for("points") and _holds_links(sheet, options)
    ]
    if not fitting:
        placed = [name for name, sheet in sheets.items() if find_points(sheet, ReadOptions()) is not None]
        others = [name for name in sheets if name not in placed and squeezed(name) not in NODE_SHEETS]
        if options.asks_for("points") or not any(_could_hold_links(sheets[name]) for name in others):
            fitting = placed
    fitting = fitting or [name for name in sheets if squeezed(name) not in NODE_SHEETS]
    fitting = [name for name in fitting if squeezed(name) in _LINK_SHEETS] or fitting
    if len(fitting) != 1:
        raise content.error(f"it is unclear which sheet to read; set sheet to one of {listed(fitting or [*sheets])}")
    return fitting[0]


def _could_hold_links(sheet: Sheet) -> bool:
    """Whether some name stands in two columns, as the ends of links do whatever their headings."""
    columns = [set(column[:_SAMPLE]) - {""} for column in sheet.columns[:TOP_ROWS]]
    return len(set().union(*columns)) < sum(map(len, columns))


def _holds_links(sheet: Sheet, options: ReadOptions) -> bool:
    source = options.source
    if source is not None and not str(source).isdecimal():
        return any(column_named(sheet, row, source) is not None for row in range(min(len(sheet), TOP_ROWS)))
    return find_points(sheet, options) is None and bool(holds_matrix(sheet, options) or headed_layout(sheet))
