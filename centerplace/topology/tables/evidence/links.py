"""Whether two columns that were taken for the ends of links behave like them: as names, which recur."""

import re
import statistics
from collections import Counter
from collections.abc import Sequence

import numpy as np

from centerplace.errors import listed
from centerplace.topology.components import number_components
from centerplace.topology.content import Content
from centerplace.topology.draft import Draft
from centerplace.topology.parsing.lines import shortened
from centerplace.topology.parsing.numerals import is_number, parse_number
from centerplace.topology.tables.column_words import names_an_attribute, side_of
from centerplace.topology.tables.evidence.ends import SAMPLE, Ends
from centerplace.topology.tables.evidence.text import kind_of_text, not_a_list, several_tables
from centerplace.topology.tables.headings import end_columns, is_heading_word, plain_heading

_LEAST_ROWS = 5  # fewer links may well have no node in common
_LEAST_REGULAR = 0.8  # share of the rows that have the usual number of cells
# Nodes in the average component. Columns with no name in common, as servers and switches have, need more evidence.
_LEAST_COMPONENT, _LEAST_COMPONENT_APART = 2.5, 4
_LONG_NAME = 30  # characters; most names that are longer are phrases
_MOST_SPREAD = 3  # between the medians of a matrix's columns

_AMOUNT = re.compile(
    r"[-+]?\d[\d.,]* ?(?:ms|us|µs|km|kg|min|sec|dBm?|[kMG](?:bps|B|Hz|Wh?)|%|°[CF]?|€)"
    r"|[-+]?\d+[.,]\d+ ?[msh]|[$€£] ?\d[\d.,]*"
)
_MOMENT = re.compile(
    r"(?:(?:19|20)\d\d[-/]\d\d?[-/]\d\d?|\d\d?[./]\d\d?[./](?:19|20)\d\d)(?:[T ].*)?"
    r"|\d\d?:[0-5]\d(?::[\d.]+)?(?: ?[AP]M)?"
)
_FRAGMENT = re.compile(
    r".*(?:[<>{}=\t$`\\]|[:;,]$|\(\)|^[-*_~]{3}|^[\"'*@/])|[^(]*\)|[^\[]*\]|.*\([^)]*$|.*\[[^\]]*$|(?:\S+ ){7}",
    re.DOTALL,
)
_PLAIN_NAME = re.compile(r"\w[\w./:-]{0,24}(?: [\w.()-]{1,24}){0,2}")
_SECTION = re.compile(r"\W*(?:nodes|vertices|routers?|links?|edges|arcs)\W*", re.IGNORECASE)
_ANSWERS = {"yes", "no", "y", "n", "true", "false", "ja", "nein"}

_AS_MATRIX = (
    "set format to distances if it is a matrix, or head the columns lat and lon, or x and y, if they are points"
)
_AS_NODES = "give it as nodes beside a list of links, or add columns lat and lon to plan among points"


def check_links(draft: Draft, content: Content, headings: tuple[str, str] | None, widths: Sequence[int]) -> None:
    """Refuse a draft whose links were guessed from something else.

    `headings` are those of the two ends, if any, and `widths` the numbers of cells in the first rows that are links.
    Headings such as `From` and `To` are evidence enough. Without them the rows must be regular, and must join up.
    """
    is_named = headings is not None and plain_heading(headings)
    if not is_named:
        if not content.is_workbook and (seems := kind_of_text(content)):
            raise not_a_list(draft.source, seems)
        _refuse_irregular(draft, widths)
    if not draft.link_rows:
        return
    ends = Ends.of(draft)
    _refuse_measurements(draft, ends, is_named)
    if ends.share(_FRAGMENT.match) > (0.5 if is_named else 0.25) and not (is_named and ends.nodes <= ends.rows + 1):
        example = next(filter(_FRAGMENT.match, ends.names[0] + ends.names[1]))
        raise not_a_list(draft.source, f"free text, as a node would be called {shortened(example)}")
    if is_named:
        return
    _refuse_loose_lines(draft, ends)
    pair = end_columns(headings) if headings else None
    if not (pair and pair.is_usual):
        _refuse_numbers(draft, ends, is_headed=headings is not None)
    if pair is None:
        _refuse_facts(draft, ends, headings)
        _refuse_unconnected(draft, ends)


def _refuse_irregular(draft: Draft, widths: Sequence[int]) -> None:
    """Refuse rows of many lengths. A list may leave out its last column, such as a weight, in some rows."""
    counts = Counter(widths)
    usual = max((counts[width] + counts[width + 1] for width in counts), default=0)
    if (draft.ids and not draft.link_rows) or usual < _LEAST_REGULAR * len(widths):
        raise not_a_list(draft.source, "text without regular columns")


def _refuse_measurements(draft: Draft, ends: Ends, is_named: bool) -> None:
    """Refuse nodes that would be named by dates, by amounts or by fractions."""
    if found := ends.most_of_a_column(_MOMENT.fullmatch):
        seems = f"a log or a schedule, as its nodes would be dates or times ({listed(found, 2)})"
        raise not_a_list(draft.source, seems, "set source and target to the columns of nodes")
    found = ends.most_of_a_column(_AMOUNT.fullmatch)
    if not found and not is_named:
        found = ends.most_of_a_column(_is_fraction)
        are_dotted_ids = ends.share(re.compile(r"\d+\.\d+").fullmatch) > 0.9
        are_dotted_ids &= ends.nodes <= ends.rows + 1 and (ends.shared > 1 or len(_medians(draft)) < 2)
        if are_dotted_ids or (not ends.are_apart and ends.share(_is_fraction) < 0.5):
            return
    if found:
        raise not_a_list(draft.source, f"a table of measurements, as its nodes would be {listed(found, 3)}", _AS_MATRIX)


def _refuse_loose_lines(draft: Draft, ends: Ends) -> None:
    """Refuse a file in which many lines are no links, or some are the titles of sections."""
    ids, links = draft.ids, draft.links
    if len(ids) > ends.nodes:
        alone = np.flatnonzero(np.bincount(links.ravel(), minlength=len(ids)) == 0)[:SAMPLE]
        names = [str(ids[node]) for node in alone.tolist() if ids[node] not in draft.declared]
        if titles := list(filter(_SECTION.fullmatch, names)):
            raise several_tables(draft.source, None, shortened(titles[-1]))
        if (
            len(names) > max(2 * ends.nodes, _LEAST_ROWS)
            or 2 * sum(map(bool, map(_FRAGMENT.match, names))) > ends.nodes
        ):
            raise not_a_list(draft.source, f"mostly lines that are no links, such as {shortened(names[0])}")
    if ends.rows >= _LEAST_ROWS and 3 * np.count_nonzero(links[:, 0] == links[:, 1]) > 2 * ends.rows:
        raise not_a_list(draft.source, "a table whose two columns mostly repeat each other", "set source and target")


def _refuse_facts(draft: Draft, ends: Ends, headings: tuple[str, str] | None) -> None:
    """Refuse a table that says something about each of its rows, such as a site's role or rent."""
    ones, others = ends.names
    for heading in filter(names_an_attribute, headings or ()):
        if ends.are_apart or ends.share(is_number) == 1:
            raise not_a_list(draft.source, f'a table of facts, as "{heading}" would hold nodes', _AS_NODES)
    if (
        headings is None
        and ends.rows == 1
        and (side_of(ones[0]) or is_heading_word(ones[0]))
        and draft.link_attributes.values()
    ):
        raise not_a_list(draft.source, "a row of headings with nothing under it", "export it again")
    are_answers = {name.lower() for name in others} <= _ANSWERS and max(map(len, others)) > 1
    are_amounts = all(map(is_number, others)) and not any(map(is_number, ones))
    if are_answers or (are_amounts and ends.sizes[0] == ends.rows > 2 and 2 * ends.sizes[1] > ends.rows):
        raise not_a_list(draft.source, f"a table of facts, as its nodes would be {listed(others, 3)}", _AS_NODES)


def _refuse_numbers(draft: Draft, ends: Ends, *, is_headed: bool) -> None:
    """Refuse whole numbers that are a matrix's cells or numbered points, rather than the numbers of nodes."""
    if ends.share(is_number) < 1:
        return
    ones, others = ([abs(parse_number(name) or 0) for name in names] for names in ends.names)
    further = _medians(draft)
    are_dense = ends.nodes >= 0.8 * max(ones + others)  # as the numbers of nodes mostly are
    is_numbered = ends.sizes[0] == ends.rows >= _LEAST_ROWS and ones == [ones[0] + n for n in range(len(ones))]
    are_points = is_numbered and ends.are_apart and not are_dense and further and 2 * ends.sizes[1] > ends.rows
    medians = [statistics.median(ones), statistics.median(others), *further]
    are_cells = len(further) > (3 if are_dense else 1) and max(medians) <= _MOST_SPREAD * min(medians)
    are_values = is_headed and ends.are_apart and not are_dense and ends.nodes > ends.rows + 1
    if are_points or are_cells or are_values:
        raise not_a_list(draft.source, "a table of numbers in which no column holds nodes", _AS_MATRIX)


def _refuse_unconnected(draft: Draft, ends: Ends) -> None:
    """Refuse pairs that hardly join up, unless they are few or all of their names follow one pattern."""
    if ends.nodes <= ends.rows or (ends.rows < _LEAST_ROWS and ends.share(_PLAIN_NAME.fullmatch) == 1):
        return
    components = int(number_components(len(draft.ids), draft.links).max()) + 1 - (len(draft.ids) - ends.nodes)
    least = _LEAST_COMPONENT_APART if ends.are_apart else _LEAST_COMPONENT
    if ends.nodes >= least * components or (components == 1 and ends.share(lambda name: len(name) > _LONG_NAME) < 0.5):
        return
    ones, others = ends.names
    patterns = {re.sub(r"(?<![^\W_])[^\W\d_]$", "@", re.sub(r"\d+", "0", name)) for name in ones + others}
    are_alike = len(patterns) <= 2 and all("0" in pattern or "@" in pattern for pattern in patterns)
    if patterns == {"0"}:  # numbers of nodes are of one size in both columns
        lengths = [statistics.median(map(len, names)) for names in ends.names]
        are_alike = abs(lengths[0] - lengths[1]) <= 1 and len(_medians(draft)) < 2
    if not are_alike:
        pair = f"{shortened(ones[0])} and {shortened(others[0])}"
        raise not_a_list(draft.source, f"pairs of names and values that do not join up, such as {pair}", _AS_NODES)


def _medians(draft: Draft) -> list[float]:
    """Return the median of each further column that starts with numbers."""
    columns = ([parse_number(str(cell)) for cell in column[:SAMPLE]] for column in draft.link_attributes.values())
    numeric = ([number for number in column if number is not None] for column in columns)
    return [statistics.median(column) for column in numeric if column]


def _is_fraction(name: str) -> bool:
    return bool((parse_number(name) or parse_number(name, ",") or 0) % 1)
