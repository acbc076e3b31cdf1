"""Tables of points: a row for each site, with `lat` and `lon` or `x` and `y`, and no links."""

from centerplace.topology.draft import Draft
from centerplace.topology.model import X
from centerplace.topology.normalize.joining import join_points
from centerplace.topology.options import ReadOptions
from centerplace.topology.parsing.numerals import is_number
from centerplace.topology.parsing.vocabulary import squeezed
from centerplace.topology.tables.column_words import coordinate_columns, names_an_attribute, side_of
from centerplace.topology.tables.coordinates import read_coordinates
from centerplace.topology.tables.headings import Pair, end_columns, is_heading_word, plain_heading
from centerplace.topology.tables.layout import TOP_ROWS, column_named, no_such_column
from centerplace.topology.tables.matrices.cells import unit_in
from centerplace.topology.tables.rows import NOBODY, is_remark, is_total_row
from centerplace.topology.tables.sheet import Sheet

__all__ = ["find_points", "join_points", "read_points"]

_SAMPLE = 20  # rows that show whether the coordinates are numbers


def find_points(sheet: Sheet, options: ReadOptions) -> int | None:
    """Return the row of headings if the sheet is a table of points."""
    is_forced = options.asks_for("points")
    if not is_forced and (options.source or options.header is False or options.asks_for("matrix", "distances")):
        return None
    for row in range(min(len(sheet), TOP_ROWS)):
        cells = sheet.row(row)
        ends = end_columns(cells)
        if not is_forced and ends and ends.is_usual and plain_heading(cells) and _hold_links(sheet, row, ends):
            return None
        if axes := coordinate_columns(cells):
            if not is_forced and axes[0].name == X and (_is_a_link(sheet, row) or _heads_a_matrix(sheet, row)):
                return None
            below = [cell for axis in axes for cell in sheet.columns[axis.column][row + 1 : row + _SAMPLE] if cell]
            if (
                is_forced
                or (not below and axes[0].name != X)
                or 2 * sum(cell.lstrip("-−+.NSEW ")[:1].isdigit() for cell in below) > len(below)
            ):
                return row
    if is_forced:
        raise sheet.error("a table of points needs columns headed lat and lon, or x and y; add a row of headings", 0)
    return None


def read_points(draft: Draft, sheet: Sheet, header: int, options: ReadOptions) -> None:
    """Add a node for each row under the headings, with the row's other cells as its attributes."""
    sheet.check_widths(header)
    headings = sheet.headings(header)
    axes = coordinate_columns(sheet.row(header))
    assert axes is not None
    rows = _rows_of_points(draft, sheet, header, [axis.column for axis in axes])
    if not rows:
        raise sheet.error("there are no points under the headings", header)
    columns = {
        number: list(map(column.__getitem__, rows))
        for number, column in enumerate(sheet.columns)
        if any(column[header + 1 :]) or number in (axes[0].column, axes[1].column)
    }
    draft.kind, draft.format, draft.node_style = "points", "points", sheet.style
    draft.notes += sheet.note_title(header)
    coordinates = read_coordinates(draft, sheet, header, rows, axes, options)
    for axis in axes:
        del columns[axis.column]
    by = _add_names(draft, sheet, header, rows, columns, options)
    for name, values in coordinates.items():
        draft.node_attributes.extend(name, 0, values)
    for number, column in columns.items():
        name = headings[number]
        draft.node_attributes.extend(f"{name} column {number + 1}" if name in coordinates else name, 0, column)
    placed = " and ".join(f'"{headings[axis.column]}"' for axis in axes)
    draft.notes.append(f"Read it as points without links, placed by {placed} and {by}.")


def _is_a_link(sheet: Sheet, row: int) -> bool:
    """Whether `x` and `y` are two nodes in a list of links: they have a weight, or follow rows of the same form."""
    cells = sheet.filled(row)
    return any(map(is_number, cells)) or (len(cells) == 2 and any(len(sheet.filled(above)) > 1 for above in range(row)))


def _heads_a_matrix(sheet: Sheet, header: int) -> bool:
    """Whether `X` and `Y` are two sites of a matrix: they name rows too, or stand beside a corner such as `ms`."""
    corner, *across = sheet.row(header)
    down = sheet.columns[0][header + 1 : header + _SAMPLE]
    if {"x", "y"} <= {name.lower() for name in down} or ("\\" in corner or unit_in(corner) == corner):
        return True
    are_letters = len(across) > 2 and all(len(name) == 1 for name in across)
    return not corner and are_letters and not any(map(is_number, down))


def _hold_links(sheet: Sheet, header: int, ends: Pair) -> bool:
    """Whether columns such as `From` and `To` are links' ends, rather than, say, each site's opening hours."""
    if not coordinate_columns(sheet.row(header)):
        return True
    ones, others = (set(sheet.columns[end][header + 1 : header + _SAMPLE]) - {""} for end in (ends.one, ends.other))
    are_first = min(ends.one, ends.other) <= (squeezed(sheet.columns[0][header]) in ("", "id"))
    return (are_first or not ones.isdisjoint(others)) and any(":" not in cell[:3] for cell in others)


def _rows_of_points(draft: Draft, sheet: Sheet, header: int, axes: list[int]) -> list[int]:
    """Return the rows under the header, without totals, remarks and repeats of the header."""
    first, second = (sheet.columns[axis] for axis in axes)
    body = range(header + 1, len(sheet))
    # Only a few rows can be anything but a point, and only those are looked at whole.
    suspects = {row for row in body if not (first[row][-1:].isdigit() and second[row][-1:].isdigit())}
    suspects.update(body[-3:], (row for row in body if sheet.columns[0][row].startswith("# ")))
    skipped = set()
    for row in suspects:
        filled = sheet.filled(row) or [""]
        is_unplaced = not any(is_number(column[row]) for column in (first, second))
        is_words = is_unplaced and (is_remark(filled[0]) or NOBODY.issuperset(filled))
        is_sum = (is_unplaced or row in body[-3:]) and is_total_row(sheet, row)
        if is_words or is_sum or filled[0].startswith("# ") or sheet.row(row) == sheet.row(header):
            skipped.add(row)
    draft.note_of("Skipped {} with no point", "row", [f"line {sheet.lines[row]}" for row in sorted(skipped)])
    return [row for row in body if row not in skipped]


def _add_names(
    draft: Draft, sheet: Sheet, header: int, rows: list[int], columns: dict[int, list[str]], options: ReadOptions
) -> str:
    """Add the nodes, take the columns that name them out of `columns`, and say how they are named."""
    headings = sheet.row(header)
    key, label = _name_columns(sheet, header, columns, options)
    if key is None:
        draft.bulk_ids = [str(number) for number in range(1, len(rows) + 1)]
        return "numbered from 1"
    names = columns.pop(key)
    if len(distinct := set(names)) < len(names) or "" in distinct:
        _refuse_names(sheet, rows, key, names)
    if label is None:
        draft.bulk_ids = names
        return f'named by "{headings[key]}"'
    for name, text in zip(names, columns.pop(label), strict=True):
        draft.add_node(name, label=text)
    return f'named by "{headings[label]}"'


def _name_columns(
    sheet: Sheet, header: int, columns: dict[int, list[str]], options: ReadOptions
) -> tuple[int | None, int | None]:
    """Return the column that tells the points apart and, if that is an id, any column of labels."""
    if options.node_column is not None:
        if (given := column_named(sheet, header, options.node_column)) not in columns:
            raise no_such_column(sheet, options.node_column)
        return given, None
    words = {number: squeezed(sheet.columns[number][header]) for number in columns}
    if sheet.is_ours and 0 in columns:
        return 0, None
    labels = [number for number, word in words.items() if word in ("name", "label")]
    labels += [number for number, word in words.items() if word.endswith("name")]
    ids = [number for number, word in words.items() if word in ("id", "code") or _is_id(sheet.columns[number][header])]
    ids = [number for number in ids if len(set(columns[number])) == len(columns[number]) or not labels]
    if ids and labels:
        return ids[0], labels[0]
    usable = [number for number in columns if not names_an_attribute(sheet.columns[number][header])]
    nouns = [number for number in usable if is_heading_word(words[number]) or side_of(words[number])]
    worded = [number for number in usable if not is_number(columns[number][0]) and _are_distinct(columns[number])]
    leading = [number for number in list(columns)[:1] if number in worded or number in nouns]
    return next(
        iter(labels or leading or ids or [number for number in worded if number in nouns] or worded), None
    ), None


def _is_id(heading: str) -> bool:
    return heading.lower().endswith(("_id", " id", "-id")) or heading.endswith(("ID", "Id"))


def _are_distinct(names: list[str]) -> bool:
    """Whether nearly all differ, as names do even where one is repeated by mistake."""
    return len(set(names)) >= 0.9 * len(names) - (len(names) > 2)


def _refuse_names(sheet: Sheet, rows: list[int], key: int, names: list[str]) -> None:
    seen: dict[str, int] = {}
    for row, name in zip(rows, names, strict=True):
        if not name:
            raise sheet.cell_error("this point has no name; add one, or set node_column to another column", row, key)
        if seen.setdefault(name, row) != row:
            message = f'"{name}" also names the point on line {sheet.lines[seen[name]]}'
            raise sheet.cell_error(f"{message}; rename one, or set node_column to another column", row, key)
