"""Whether two columns that were taken for the ends of links behave like them: as names, which recur."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from centerplace.errors import listed
from centerplace.topology.content import Content
from centerplace.topology.draft import Draft
from centerplace.topology.parsing.lines import shortened
from centerplace.topology.parsing.numerals import is_number, parse_number
from centerplace.topology.tables.column_words import names_an_attribute
from centerplace.topology.tables.evidence.text import kind_of_text, not_a_list, several_tables
from centerplace.topology.tables.headings import end_columns, plain_heading

_SAMPLE = 500  # rows whose names are looked at; how often names recur is counted over all rows
_FEW_SHARED = 0.2  # of a column's names that the other column has too; in a network it is most of them
_LEAST_ROWS = 5  # fewer links may well have no node in common

_AMOUNT = re.compile(
    r"[-+]?\d[\d.,]* ?(?:ms|us|µs|km|kg|min|sec|dBm?|[kMG](?:bps|B|Hz|Wh?)|%|°[CF]?|€)"
    r"|[-+]?\d+[.,]\d+ ?[msh]|[$€£] ?\d[\d.,]*"
)
_MOMENT = re.compile(
    r"(?:(?:19|20)\d\d[-/]\d\d?[-/]\d\d?|\d\d?[./]\d\d?[./](?:19|20)\d\d)(?:[T ].*)?"
    r"|\d\d?:[0-5]\d(?::[\d.]+)?(?: ?[AP]M)?"
)
_FRAGMENT = re.compile(r".*(?:[<>{}=\t]|:$|^[-*_~]{3})|[^(]*\)|[^\[]*\]|.*\([^)]*$|.*\[[^\]]*$|(?:\S+ ){7}", re.DOTALL)
_SECTION = re.compile(r"\W*(?:nodes|vertices|routers?|links?|edges|arcs)\W*", re.IGNORECASE)
_ANSWERS = {"yes", "no", "y", "n", "true", "false", "ja", "nein"}

_AS_MATRIX = (
    "set format to distances if it is a matrix, or head the columns lat and lon, or x and y, if they are points"
)
_AS_NODES = "give it as nodes beside a list of links, or add columns lat and lon to plan among points"


@dataclass
class _Ends:
    """The two columns: the distinct names in their first rows, and counts over all rows."""

    names: tuple[list[str], list[str]]
    rows: int
    sizes: tuple[int, int]  # distinct names in each column
    shared: int  # names in both columns

    @classmethod
    def of(cls, draft: Draft) -> "_Ends":
        ids, links = draft.ids, draft.links
        ones, others = ([str(ids[node]) for node in dict.fromkeys(end)] for end in links[:_SAMPLE].T.tolist())
        used = np.zeros((2, len(ids)), bool)
        used[0, links[:, 0]] = used[1, links[:, 1]] = True
        return cls((ones, others), len(links), (int(used[0].sum()), int(used[1].sum())), int(used.all(axis=0).sum()))

    @property
    def nodes(self) -> int:
        return sum(self.sizes) - self.shared

    @property
    def are_apart(self) -> bool:
        """Whether the columns have hardly a name in common."""
        return self.shared < _FEW_SHARED * min(self.sizes)

    def most_of_a_column(self, test: Callable[[str], object]) -> list[str]:
        """Return the names that pass `test`, if they are more than half of either column."""
        for names in self.names:
            if 2 * len(found := list(filter(test, names))) > len(names):
                return found
        return []

    def share(self, test: Callable[[str], object]) -> float:
        names = {*self.names[0], *self.names[1]}
        return sum(map(bool, map(test, names))) / len(names)


def check_links(draft: Draft, content: Content, headings: tuple[str, str] | None, further_columns: int) -> None:
    """Refuse a draft whose links were guessed from something else. `headings` are those of the two ends, if any."""
    is_named = headings is not None and plain_heading(headings)
    if not is_named and not content.is_workbook and (seems := kind_of_text(content)):
        raise not_a_list(draft.source, seems)
    if not draft.link_rows:
        return
    ends = _Ends.of(draft)
    _refuse_measurements(draft, ends, is_named)
    if ends.share(_FRAGMENT.match) > (0.5 if is_named else 0.25) and not (is_named and ends.nodes <= ends.rows + 1):
        example = next(filter(_FRAGMENT.match, ends.names[0] + ends.names[1]))
        raise not_a_list(draft.source, f"free text, as a node would be called {shortened(example)}")
    if is_named:
        return
    if headings is None or end_columns(headings) is None:
        _refuse_facts(draft, ends, headings)
        _refuse_numbers(draft, ends, further_columns)
    _refuse_loose_lines(draft, ends)


def _refuse_measurements(draft: Draft, ends: _Ends, is_named: bool) -> None:
    if found := ends.most_of_a_column(_MOMENT.fullmatch):
        seems = f"a log or a schedule, as its nodes would be dates or times ({listed(found, 2)})"
        raise not_a_list(draft.source, seems, "set source and target to the columns of nodes")
    found = ends.most_of_a_column(_AMOUNT.fullmatch)
    if not found and not is_named:
        found = ends.most_of_a_column(_is_fraction)
        are_dotted_ids = ends.share(re.compile(r"\d+\.\d+").fullmatch) > 0.9 and ends.nodes <= ends.rows + 1
        if are_dotted_ids or (not ends.are_apart and ends.share(is_number) < 0.7):
            return
    if found:
        raise not_a_list(draft.source, f"a table of measurements, as its nodes would be {listed(found, 3)}", _AS_MATRIX)


def _refuse_facts(draft: Draft, ends: _Ends, headings: tuple[str, str] | None) -> None:
    """Refuse a table that says something about each of its rows, such as a site's role or rent."""
    ones, others = ends.names
    for heading in filter(names_an_attribute, headings or ()):
        if ends.are_apart or ends.share(is_number) == 1:
            raise not_a_list(draft.source, f'a table of facts, as "{heading}" would hold nodes', _AS_NODES)
    if {name.lower() for name in others} <= _ANSWERS and max(map(len, others)) > 1:
        raise not_a_list(draft.source, f"a table of facts, as its nodes would be {listed(others)}", _AS_NODES)
    recur_little = ends.are_apart and min(ends.sizes) > 0.6 * ends.rows and ends.sizes[0] > 0.9 * ends.rows
    are_amounts = all(map(is_number, others)) and not any(map(is_number, ones))
    are_sentences = ends.share(lambda name: name.count(" ") > 2) >= 0.5
    if recur_little and ends.rows >= (2 if are_sentences else 3 if are_amounts else _LEAST_ROWS):
        shapes = [{re.sub(r"\d+", "0", name) for name in names} for names in ends.names]
        if shapes[0] != shapes[1]:
            pair = f"{shortened(ones[0])} and {shortened(others[0])}"
            raise not_a_list(draft.source, f"pairs of names and values that never join up, such as {pair}", _AS_NODES)


def _refuse_numbers(draft: Draft, ends: _Ends, further_columns: int) -> None:
    """Refuse whole numbers that are a matrix's cells or numbered points, which shows in their not recurring."""
    if not ends.are_apart or ends.share(is_number) < 1:
        return
    first = [int(name) for name in ends.names[0] if name.isdecimal() and len(name) < 19]
    is_numbered = ends.sizes[0] == ends.rows >= _LEAST_ROWS and first in (
        [*range(start, start + len(ends.names[0]))] for start in (0, 1)
    )
    is_scattered = 2 * ends.sizes[1] > ends.rows and (
        further_columns or 2 * ends.nodes < max(map(_size, ends.names[1]))
    )
    if (is_numbered and is_scattered) or (further_columns > 1 and ends.nodes > ends.rows + 1 and ends.rows > 1):
        raise not_a_list(draft.source, "a table of numbers, as its first two columns never join up", _AS_MATRIX)


def _refuse_loose_lines(draft: Draft, ends: _Ends) -> None:
    """Refuse a file in which many lines are no links, or some are the titles of sections."""
    ids, links = draft.ids, draft.links
    if len(ids) > ends.nodes:
        alone = [str(ids[node]) for node in np.setdiff1d(np.arange(len(ids)), links)[:_SAMPLE].tolist()]
        if titles := list(filter(_SECTION.fullmatch, alone)):
            raise several_tables(draft.source, None, shortened(titles[-1]))
        if len(ids) - ends.nodes > max(2 * ends.nodes, _LEAST_ROWS):
            raise not_a_list(draft.source, f"a list of single names, such as {listed(alone, 3)}")
    if ends.rows >= _LEAST_ROWS and 3 * np.count_nonzero(links[:, 0] == links[:, 1]) > 2 * ends.rows:
        raise not_a_list(draft.source, "a table whose two columns mostly repeat each other", "set source and target")


def _size(name: str) -> float:
    return abs(parse_number(name) or 0)


def _is_fraction(name: str) -> bool:
    return bool((parse_number(name) or parse_number(name, ",") or 0) % 1)
