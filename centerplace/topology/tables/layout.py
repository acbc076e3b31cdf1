"""Where a list of links is in a sheet: its header, if it has one, and the columns of its two ends."""

import itertools
import re
from dataclasses import dataclass

from centerplace.errors import InputError, did_you_mean, listed
from centerplace.topology.options import ReadOptions
from centerplace.topology.parsing.lines import shortened
from centerplace.topology.parsing.numerals import is_number
from centerplace.topology.parsing.vocabulary import squeezed
from centerplace.topology.tables.column_words import names_an_attribute, side_of
from centerplace.topology.tables.headings import end_columns, is_heading_word, paired_columns, plain_heading
from centerplace.topology.tables.sheet import Sheet

TOP_ROWS = 30  # a header is among these
_LONE_ENDS = ("from", "to", "source", "target")  # without its partner, such a heading shows that a column is lost
_SAMPLE = 2000
_MOST_COLUMNS = 40
_FULL = 0.8  # share of all pairs of two columns' names, from which the rows are measurements between them
PORT = re.compile(r"(?:[a-z-]*\d+(?:/\d+)+|(?:eth?|ethernet|swp|port|gi|te|ens|eno) ?\d+)(?:[.:]\d+)?", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    """The rows and columns of a sheet that hold a list of links."""

    header: int | None  # the row of headings, if there is one
    first_row: int  # of the links
    one: int  # the column of each link's first end
    other: int
    note: str = ""  # what was guessed


def find_layout(sheet: Sheet, options: ReadOptions) -> Layout:
    """Find the header and the two ends: by the options, else by the headings, else by which columns share names."""
    if (options.source is None) != (options.target is None):
        raise sheet.error("set both source and target, or neither")
    if options.source is not None and options.target is not None:
        return _given_layout(sheet, str(options.source), str(options.target), options.header)
    if options.header is not False and (layout := headed_layout(sheet, sure=bool(options.header))):
        return layout
    top = first_full_row(sheet)
    headed = _looks_like_header(sheet, top) if options.header is None else options.header
    if headed:
        _refuse_ports_only(sheet, top)
    one, other = _ends_by_content(sheet, top, bool(headed))
    cells = f"{shortened(sheet.columns[one][top])} and {shortened(sheet.columns[other][top])}"
    if headed:
        return Layout(top, top + 1, one, other, f"Took the columns {cells} as the ends; if not, set source and target.")
    note = f"Took {cells} as the first link; if they are headings, set header."
    return Layout(None, top, one, other, note if headed is None or (one, other) != (0, 1) else "")


def headed_layout(sheet: Sheet, *, sure: bool = False) -> Layout | None:
    """Return the layout under a header that names the ends in a usual way, if there is one."""
    found = []
    for row in range(min(len(sheet), TOP_ROWS)):
        cells = sheet.row(row)
        if not (ends := end_columns(cells)):
            continue
        is_ours = cells[:2] == ["source", "target"]
        heads_the_rest = row == first_full_row(sheet) and (sure or is_ours or _looks_like_header(sheet, row))
        if heads_the_rest or (plain_heading(cells) and not _is_among_links(sheet, row, ends.one, ends.other)):
            found.append((row, ends))
    if not found:
        return None
    row, ends = max(found, key=lambda header: len(sheet.filled(header[0])))  # not a banner that spans columns
    if ends.rank > 1:
        _refuse_ports_only(sheet, row)
    ones, others = sheet.columns[ends.one], sheet.columns[ends.other]
    obvious = ends.rank <= 1 and plain_heading(sheet.row(row))
    note = "" if obvious else f'Took the columns "{ones[row]}" and "{others[row]}" as the ends.'
    two_rows = row + 1 < len(sheet) and ones[row + 1] == others[row + 1] and is_heading_word(ones[row + 1])
    return Layout(row, row + 1 + two_rows, ends.one, ends.other, note)


def first_full_row(sheet: Sheet) -> int:
    """Return the first row that is neither a title nor a comment."""
    counts = [len(sheet.filled(row)) for row in range(min(len(sheet), TOP_ROWS))]
    least = max(2, (sorted(counts)[len(counts) // 2] + 1) // 2) if counts else 2
    rows = (row for row, count in enumerate(counts) if count >= least and not sheet.columns[0][row].startswith("# "))
    return next(rows, 0)


def column_named(sheet: Sheet, row: int, wanted: str) -> int | None:
    """Return the column whose cell in `row` is `wanted`, but for case and punctuation."""
    cells = sheet.row(row)
    if wanted in cells:
        return cells.index(wanted)
    return next((number for number, cell in enumerate(cells) if cell and squeezed(cell) == squeezed(wanted)), None)


def no_such_column(sheet: Sheet, wanted: str) -> InputError:
    top = first_full_row(sheet)
    hint = did_you_mean(wanted, sheet.filled(top)) or f"; the columns are {listed(sheet.filled(top), 20)}"
    return sheet.error(f'no column "{wanted}"{hint}', top)


def _given_layout(sheet: Sheet, source: str, target: str, header: bool | None) -> Layout:
    if source == target:
        raise sheet.error(f'source and target are both "{source}"; name two columns')
    numbers = [int(name) - 1 for name in (source, target) if name.isdecimal() and len(name) < 6]
    top = first_full_row(sheet)
    if len(numbers) == 2 and min(numbers) >= 0 and max(numbers) < len(sheet.columns):
        if header is None and (known := headed_layout(sheet)):
            return Layout(known.header, known.first_row, numbers[0], numbers[1])
        headed = bool(_looks_like_header(sheet, top) if header is None else header)
        return Layout(top if headed else None, top + headed, numbers[0], numbers[1])
    for row in range(min(len(sheet), TOP_ROWS)):
        one, other = column_named(sheet, row, source), column_named(sheet, row, target)
        if one is not None and other is not None:
            return Layout(row, row + 1, one, other)
    raise no_such_column(sheet, source if column_named(sheet, top, source) is None else target)


def _below(sheet: Sheet, row: int, column: int) -> set[str]:
    return set(sheet.columns[column][row + 1 : row + _SAMPLE]) - {""}


def _shape(cell: str) -> str:
    """Return a name's pattern, which is the same for `node7` and `node12`, or for `site-a` and `site-c`."""
    return re.sub(r"(?<![^\W_])[^\W\d_]$", "@", re.sub(r"\d+", "0", cell))


def _is_link(sheet: Sheet, row: int, one: int, other: int) -> bool:
    """Whether the two cells are, or are spelt like, nodes in the other rows."""
    pairs = set(zip(sheet.columns[one][: row + _SAMPLE], sheet.columns[other], strict=False))
    cells = sheet.columns[one][row], sheet.columns[other][row]
    shapes = {_shape(cell) for pair in pairs - {cells} for cell in pair if cell}
    return any(_shape(cell) in shapes for cell in cells) or (len(pairs) == 1 and _shape(cells[0]) == _shape(cells[1]))


def _is_among_links(sheet: Sheet, row: int, one: int, other: int) -> bool:
    """Whether a row that reads like headings is a link, as its names or those of the rows above it recur below."""
    ones, others = sheet.columns[one], sheet.columns[other]
    above = [pair for pair in zip(ones[:row], others, strict=False) if all(pair) and pair[0] != pair[1]]
    nodes = _below(sheet, row, one) | _below(sheet, row, other) | (set(ones[:row]) & set(others[:row]))
    nodes -= {ones[row], others[row]}
    linked = [pair for pair in above if nodes.intersection(pair)]
    are_captions = nodes.isdisjoint(first for first, _ in linked)  # as in "Hub, Oslo"
    return (len(linked) > max(1, len(above) / 2) and not are_captions) or _is_link(sheet, row, one, other)


def _looks_like_header(sheet: Sheet, row: int) -> bool | None:
    """Tell headings from a first link by the rows below, or return None if nothing tells."""
    cells = sheet.row(row)[:_MOST_COLUMNS]
    filled = [column for column, cell in enumerate(cells) if cell]
    if len(filled) < 2 or any(is_number(cells[column]) for column in filled):
        return False
    ends = end_columns(cells)
    one, other = (ends.one, ends.other) if ends else filled[:2]
    below = {column: _below(sheet, row, column) for column in filled}
    heads_numbers = any(sample and all(map(is_number, sample)) for sample in below.values())
    usual = ends is not None and ends.is_usual
    recurs = bool({cells[one], cells[other]} & (below[one] | below[other]))
    if heads_numbers and (usual or not recurs):
        return True
    if _is_link(sheet, row, one, other):
        return None if usual and not recurs else False
    if ends or any(is_heading_word(cells[column]) for column in filled) or any(paired_columns(cells)):
        return True
    return None


def _refuse_ports_only(sheet: Sheet, header: int) -> None:
    """Refuse a NetBox export without devices, whose ports would be taken for nodes."""
    headings = set(map(squeezed, sheet.row(header)))
    if headings & {"terminationa", "terminationaid"} or headings >= {"interface", "connection", "reachable"}:
        raise sheet.error(
            "this NetBox export names ports but not their devices; in NetBox add the columns Device A and Device B "
            "to the table of cables, and export the current view; or set source and target",
            header,
        )


def _origin_and_destination(sheet: Sheet, header: int, columns: list[int]) -> tuple[int, int] | None:
    """Return the ends of a table of measurements, by headings such as `Customer` and `Depot`, or by its full pairs."""
    headings = sheet.row(header)
    clients = [column for column in columns if side_of(headings[column]) == "client"]
    sites = [column for column in columns if side_of(headings[column]) in ("site", "destination")]
    if len(clients) == len(sites) == 1:
        return clients[0], sites[0]
    one, other = columns[:2]
    rows = list(zip(sheet.columns[one][header + 1 :], sheet.columns[other][header + 1 :], strict=True))
    sizes = [len(set(cells)) for cells in zip(*rows, strict=True)]
    is_full = min(sizes) > 1 and len(rows) == len(set(rows)) >= max(_FULL * sizes[0] * sizes[1], max(sizes) * 1.5, 6)
    return (one, other) if is_full and not any(names_an_attribute(headings[end]) for end in (one, other)) else None


def _ends_by_content(sheet: Sheet, top: int, headed: bool) -> tuple[int, int]:
    """Return the first two columns that share names, as a link's two ends do."""
    samples = {
        column: sample
        for column in range(min(len(sheet.columns), _MOST_COLUMNS))
        if (sample := _below(sheet, top if headed else top - 1, column)) and not all(map(PORT.fullmatch, sample))
    }
    if len(samples) < 2:
        raise sheet.error("a list of links needs two columns of nodes; if it has them, set the delimiter", top)
    if headed and (ends := _origin_and_destination(sheet, top, list(samples))):
        return ends
    worded = [column for column, sample in samples.items() if not all(map(is_number, sample))]
    first, second = list(samples)[:2]
    sharing = [(one, other) for one, other in itertools.combinations(worded, 2) if samples[one] & samples[other]]
    if samples[first] & samples[second] and (not headed or not worded or len(samples) == 2):
        return first, second
    if len(sharing) == 1 or (sharing and not headed):
        return sharing[0]
    if not headed:
        return first, second
    apart = worded or list(samples)  # as servers and their switches are
    if len(apart) == 2 and not any(squeezed(cell) in _LONE_ENDS for cell in sheet.row(top)):
        return apart[0], apart[1]
    columns = listed(sheet.filled(top), 20)
    others = "If it is a matrix, set format to distances; if it describes nodes, give it as nodes beside their links"
    message = f"it is unclear which columns hold a link's ends; set source and target to two of {columns}. {others}"
    raise sheet.error(message, top)
