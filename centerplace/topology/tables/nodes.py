"""A table with a row for each node, which gives the nodes of any topology their attributes."""

import itertools
from collections.abc import Collection, Hashable, Mapping
from pathlib import Path

from centerplace.errors import listed
from centerplace.topology.content import Content, plain_name
from centerplace.topology.draft import Draft
from centerplace.topology.normalize.hostnames import longer_names
from centerplace.topology.options import ReadOptions
from centerplace.topology.parsing.vocabulary import pop_label, squeezed
from centerplace.topology.tables.delimited import read_delimited
from centerplace.topology.tables.headings import is_heading_word
from centerplace.topology.tables.layout import TOP_ROWS, column_named, first_full_row, no_such_column
from centerplace.topology.tables.rows import is_remark, is_total_row
from centerplace.topology.tables.sheet import Sheet
from centerplace.topology.tables.workbook import read_workbook

NODE_SHEETS = ("nodes", "node", "vertices", "devices", "sites", "routers", "pops", "locations", "knoten", "standorte")


def companion_path(links: Path) -> Path:
    """Return where the nodes of `links.csv` are kept: `links.nodes.csv`."""
    return links.with_name(f"{Path(plain_name(links)).stem}.nodes.csv")


def read_node_file(location: str | Path, options: ReadOptions) -> tuple[Sheet, list[str]]:
    """Return a file's table of nodes, and the notes on reading it."""
    content = Content.of(location, ReadOptions(encoding=options.encoding))
    if content.is_workbook:
        sheets = read_workbook(content)
        return next((sheets[name] for name in sheets if squeezed(name) in NODE_SHEETS), next(iter(sheets.values()))), []
    return read_delimited(content, one_column=True), [f"{content.source}: {note}" for note in content.notes]


def add_node_file(draft: Draft, location: str | Path, options: ReadOptions) -> None:
    """Add a file's attributes to the nodes that it names, by label or by id."""
    sheet, notes = read_node_file(location, options)
    draft.notes += notes
    draft.index_bulk_ids()
    _add_rows(draft, sheet, {str(node): node for node in draft.ids} | draft.ids_by_label(), options)


def add_node_sheet(draft: Draft, sheet: Sheet, linked: Collection[str], options: ReadOptions) -> None:
    """Add the nodes of a sheet, in its order, where `linked` are the names that the links use."""
    _add_rows(draft, sheet, {name: name for name in linked}, options)


def _add_rows(draft: Draft, sheet: Sheet, known: Mapping[str, Hashable], options: ReadOptions) -> None:
    if not sheet:
        raise sheet.error("the table of nodes is empty")
    draft.notes += sheet.notes
    draft.node_style = sheet.style
    header, key = _find_key(sheet, known, options.node_column)
    headings = sheet.headings(header)
    known = {**known, **_other_spellings(draft, sheet.columns[key], known)}
    if header is not None:
        sheet.check_widths(header)
    rows: dict[str, int] = {}
    skipped = []
    for row in range(0 if header is None else header + 1, len(sheet)):
        name = sheet.columns[key][row]
        if not name or name.startswith("# "):
            continue
        if name not in known and _is_no_node(sheet, row, key):
            skipped.append(f"line {sheet.lines[row]}")
            continue
        if (earlier := rows.setdefault(name, row)) != row and sheet.row(earlier) != sheet.row(row):
            raise sheet.error(f'"{name}" has another row on line {sheet.lines[earlier]}; keep one', row)
        values = dict(zip(headings, sheet.row(row), strict=True))
        del values[headings[key]]
        label = pop_label(values) if squeezed(headings[key]).endswith("id") else None
        draft.add_node(known.get(name, name), values, label)
        draft.declared.add(known.get(name, name))
    described = {known[name] for name in rows if name in known}
    draft.notes.append(f'Read the nodes from {sheet.source}, by the column "{headings[key]}".')
    draft.note_of("Skipped {} of totals or remarks in the table of nodes", "row", skipped)
    draft.note_of("Added {} that only the table of nodes names", "node", [name for name in rows if name not in known])
    missing = {node: name for name, node in known.items() if node not in described}
    draft.note_of("The table of nodes has no row for {}", "node", list(missing.values()))


def _is_no_node(sheet: Sheet, row: int, key: int) -> bool:
    """Whether a row that names no linked node is a total, a remark, or a repeat of the headings."""
    filled = sheet.filled(row)
    if is_total_row(sheet, row):
        return True
    is_repeat = is_heading_word(sheet.columns[key][row]) and sheet.row(row) in map(sheet.row, range(min(row, TOP_ROWS)))
    return not sheet.is_ours and (is_repeat or (len(filled) == 1 and is_remark(filled[0])))


def _other_spellings(draft: Draft, names: list[str], known: Mapping[str, Hashable]) -> dict[str, Hashable]:
    """Return the node for each of `names` that differs from its name in the links only by a domain."""
    given = set(names)
    found = {}
    for long, short in longer_names([*known, *given.difference(known)])[0].items():
        here, linked = (long, short) if long in given else (short, long)
        if here not in known and linked in known and linked not in given:
            found[here] = draft.aliases[here] = known[linked]
    draft.note_of("Matched {} in the table of nodes to a name with or without its domain", "name", sorted(found))
    return found


def _host(name: str) -> str:
    return name.partition(".")[0].lower()


def _find_key(sheet: Sheet, known: Mapping[str, Hashable], wanted: str | None) -> tuple[int | None, int]:
    """Return the row of headings, if any, and the column that names the nodes."""
    top_rows = range(min(len(sheet), TOP_ROWS))
    if wanted is not None:
        for row in top_rows:
            if (column := column_named(sheet, row, wanted)) is not None:
                return row, column
        raise no_such_column(sheet, wanted)
    top = first_full_row(sheet)
    matches = [len(known.keys() & set(column[top:])) for column in sheet.columns]
    if not any(matches):  # one of the two may give its hosts' domains
        hosts = set(map(_host, known))
        matches = [len(hosts & set(map(_host, column[top:]))) for column in sheet.columns]
        matches = [
            count if count and longer_names([*known, *column])[0] else 0
            for count, column in zip(matches, sheet.columns, strict=True)
        ]
    key = max(range(len(matches)), key=lambda column: (matches[column], is_heading_word(sheet.columns[column][top])))
    if known and not matches[key]:
        message = f"no column here holds the network's nodes, such as {listed(list(known), 3)}; check the spelling"
        raise sheet.error(message, top)
    names = sheet.columns[key]
    same = longer_names(list({*known, *names}))[0]
    listed_nodes = {same.get(name, name) for name in known}
    above = list(itertools.takewhile(lambda row: same.get(names[row], names[row]) not in listed_nodes, top_rows[top:]))
    if not above:  # the first row is a node's, unless a node is called what its column is
        return (top if names.count(names[top]) > 1 else None), key
    return next((row for row in above if is_heading_word(names[row])), top), key
