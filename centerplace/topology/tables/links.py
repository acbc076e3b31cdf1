"""A sheet's links, and what its other columns say of them and of their ends."""

import itertools
import re
from collections.abc import Sequence

from centerplace.topology.content import Content
from centerplace.topology.draft import Draft, Opposites
from centerplace.topology.formats.netbox import cables as netbox
from centerplace.topology.parsing.lines import shortened
from centerplace.topology.parsing.numerals import is_number
from centerplace.topology.tables.evidence.ends import SAMPLE
from centerplace.topology.tables.evidence.links import check_links
from centerplace.topology.tables.evidence.sections import refuse_later_table
from centerplace.topology.tables.evidence.text import is_guess
from centerplace.topology.tables.headings import is_plural_end, names_a_neighbour, paired_columns
from centerplace.topology.tables.layout import PORT, Layout, find_layout
from centerplace.topology.tables.matrices import pairs
from centerplace.topology.tables.matrices.reading import read_matrix
from centerplace.topology.tables.nodes import add_node_sheet
from centerplace.topology.tables.points import find_points, read_points
from centerplace.topology.tables.rows import NOBODY, sort_rows
from centerplace.topology.tables.sheet import Sheet, usual_spelling

_Columns = dict[str, list[str]]

_OF_NODES: tuple[str, ...] = ("site", "rack", "location", "city", "country", "region", "role", "x", "y")
_OF_NODES += ("lat", "latitude", "lon", "lng", "long", "longitude")


def read_sheet(sheet: Sheet, content: Content, nodes: Sheet | None = None) -> Draft:
    """Read a list of links, a matrix or a table of points, with the sheet of its nodes if there is one."""
    options = content.options
    if not sheet:
        raise content.error("the table is empty")
    draft = Draft(content.source, opposites=Opposites.UNCLEAR)
    draft.notes += sheet.notes
    draft.link_style = sheet.style
    is_list = pairs.starts_with_roles(sheet) and not options.asks_for("matrix", "points")
    if not is_list and (header := find_points(sheet, options)) is not None:
        if is_guess(options):
            refuse_later_table(sheet, header + 1)
        read_points(draft, sheet, header, options)
    elif is_list or not read_matrix(draft, sheet, options):
        _add_list(draft, sheet, find_layout(sheet, options), nodes, content)
        return draft
    if nodes:
        draft.index_bulk_ids()
        add_node_sheet(draft, nodes, list(map(str, draft.ids)), options)
    return draft


def fits_a_cell(name: str) -> bool:
    """Whether a node of this name would be read back unchanged from a table."""
    taken_for_else = name in NOBODY or name.startswith("# ") or PORT.fullmatch(name.partition(":")[2])
    return not taken_for_else and name == usual_spelling(name) and {"\r", "\0"}.isdisjoint(name)


def _add_list(draft: Draft, sheet: Sheet, layout: Layout, nodes: Sheet | None, content: Content) -> None:
    """Add a link for each row, or a direct distance where the options or the headings say so."""
    options = content.options
    draft.is_list = True
    draft.notes += sheet.note_title(layout.first_row if layout.header is None else layout.header)
    draft.notes += [layout.note] if layout.note else []
    if is_guess(options):
        refuse_later_table(sheet, layout.first_row)
    if layout.header is not None:
        sheet.check_widths(layout.header)
    headings = sheet.headings(layout.header)
    ends = headings[layout.one], headings[layout.other]
    if is_netbox := netbox.is_cable_list(headings):
        netbox.name_circuits(headings, sheet.columns, (layout.one, layout.other))
    rows, lone = sort_rows(draft, sheet, layout)
    has_roles = pairs.has_role_headings(sheet, layout) and options.paths != "shortest"
    if has_roles or options.paths == "direct" or options.asks_for("distances"):
        if not rows and not has_roles:
            raise sheet.error("no row has both an origin and a destination; check those two columns", layout.header)
        draft.kind = "distances"
        pairs.clean_measures(sheet, layout, rows)
    columns = {name: [column[row] for row in rows] for name, column in zip(headings, sheet.columns, strict=True)}
    columns = netbox.adapt(draft, columns, ends, options) if is_netbox else _split_lists(draft, columns, ends)
    _split_ports(draft, columns, ends)
    draft.opposites = _opposites(draft, columns, ends)
    ones, others = columns.pop(ends[0]), columns.pop(ends[1])
    if nodes:
        add_node_sheet(draft, nodes, dict.fromkeys(itertools.chain(ones, others, lone)), options)
    draft.add_links(ones, others)
    for name in lone:
        draft.add_node(name)
    if has_roles:
        pairs.set_roles(draft, sheet, layout)
    if options.source is None:  # else nothing says which of the given ends is side A
        _move_to_nodes(draft, columns, ones, others)
    _add_attributes(draft, columns, is_headed=layout.header is not None)
    if is_guess(options) and not is_netbox:
        widths = [sheet.widths[row] for row in rows[:SAMPLE]]
        check_links(draft, content, None if layout.header is None else ends, widths)


def _opposites(draft: Draft, columns: _Columns, ends: tuple[str, str]) -> Opposites:
    """Return what a row from a to b and one from b to a are, where the table's columns tell."""
    if (kinds := set(columns.get("Type", ()))) and kinds <= {"Directed", "Undirected"}:  # Gephi's column
        return Opposites.of("Directed" in kinds)
    is_unclear = draft.opposites is Opposites.UNCLEAR
    return Opposites.SAME if is_unclear and names_a_neighbour(ends[1]) else draft.opposites


def _add_attributes(draft: Draft, columns: _Columns, *, is_headed: bool) -> None:
    """Add the columns that are not empty. Without headings, a single column of numbers is the weight."""
    columns = {name: column for name, column in columns.items() if any(column)}
    if not is_headed and len(columns) == 1 and all(map(is_number, set().union(*columns.values()) - {""})):
        columns = {"weight": columns.popitem()[1]}
    for name, column in columns.items():
        draft.link_attributes.extend(name, 0, column)


def _split_lists(draft: Draft, columns: _Columns, ends: tuple[str, str]) -> _Columns:
    """Split a cell such as `b, c` into a link to each, if the heading or the other cells show that they are nodes."""
    ones, others = columns[ends[0]], columns[ends[1]]
    lists = {cell: re.split(r"\s*[,;\n]\s*", cell) for cell in set(others) if re.search(r"[,;\n]", cell)}
    if not lists or ends == ("source", "target") or not lists.keys().isdisjoint(ones):
        return columns
    known = {*ones, *others}
    if not (is_plural_end(ends[1]) or all(len(known.intersection(parts)) > 1 for parts in lists.values())):
        return columns
    links = [(row, other) for row, cell in enumerate(others) for other in lists.get(cell, [cell]) if other]
    draft.opposites = Opposites.SAME
    draft.note_of("Took {} as a list of neighbours", "cell", sorted(map(shortened, lists)))
    spread = {heading: [column[row] for row, _ in links] for heading, column in columns.items()}
    return spread | {ends[1]: [other for _, other in links]}


def _split_ports(draft: Draft, columns: _Columns, ends: tuple[str, str]) -> None:
    """Where every end is written as `r1:eth0`, the node is `r1`."""
    cells = itertools.chain(*(columns[end] for end in ends))
    if columns[ends[0]] and all(cell[0] != ":" and PORT.fullmatch(cell.partition(":")[2]) for cell in cells):
        draft.notes.append(f'Took the part after the colon in ends such as "{columns[ends[0]][0]}" as a port.')
        for end, heading in zip(ends, ("source_port", "target_port"), strict=True):
            parts = [cell.partition(":") for cell in columns[end]]
            columns[end], columns[heading] = [part[0] for part in parts], [part[2] for part in parts]


def _move_to_nodes(draft: Draft, columns: _Columns, ones: Sequence[str], others: Sequence[str]) -> None:
    """Make a pair of columns such as `Site A` and `Site B` a node attribute, if it gives each node one value."""
    headings = list(columns)
    for pair in paired_columns(headings):
        names = headings[pair.one], headings[pair.other]
        if pair.stem not in _OF_NODES or not all(name in columns for name in names):
            continue
        cells = zip([*ones, *others], columns[names[0]] + columns[names[1]], strict=True)
        facts = {(node, value) for node, value in cells if value}
        if len(facts) == len(dict(facts)) and pair.stem not in draft.node_attributes:
            for node, value in facts:
                draft.add_node(node, {pair.stem: value})
            del columns[names[0]], columns[names[1]]
            draft.notes.append(f'Read "{names[0]}" and "{names[1]}" as the nodes\' {pair.stem}.')
