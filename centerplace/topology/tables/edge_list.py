"""Edge lists parted by white space, as SNAP, KONECT, networkx and Rocketfuel's weights have them."""

import ast
import itertools
import re
import sys
from collections.abc import Mapping

import numpy as np

from centerplace.topology.content import Content
from centerplace.topology.draft import Draft, Opposites
from centerplace.topology.parsing.lines import blocks, even_columns, numbered_lines, shortened
from centerplace.topology.parsing.numbering import Numbering
from centerplace.topology.parsing.numerals import is_number
from centerplace.topology.parsing.plain import flatten
from centerplace.topology.tables import delimited, links
from centerplace.topology.tables.evidence.links import check_links
from centerplace.topology.tables.evidence.text import explaining_errors, is_guess, several_tables
from centerplace.topology.tables.headings import plain_heading
from centerplace.topology.tables.matrices.cells import is_entry
from centerplace.topology.tables.matrices.finding import find_grid
from centerplace.topology.tables.points import find_points
from centerplace.topology.tables.sheet import Sheet

_PREAMBLE = re.compile(r"(?:\s++|(?:[#%]|//).*+)*+")
_COMMENT = re.compile(r"^(?:[#%]|//).*|\s#.*")
_SNAP_COUNTS = re.compile(r"#\s*Nodes:\s*(\d{1,18})\s*Edges:\s*(\d{1,18})", re.IGNORECASE)
_TITLE = re.compile(r"(.{1,200})\n\s*\n(?=.+\n.)")
_ARROWS = ("-", "--", "->", "<->", "<-")
_SAMPLE = 200


def read(content: Content) -> Draft:
    """Read two names a line, or hand a text with headings or a matrix to the reader of tables."""
    with explaining_errors(content):
        return _read(content)


def _read(content: Content) -> Draft:
    preamble = _PREAMBLE.match(content.text)
    start = preamble.end() if preamble else 0
    sample = [_words(line) for _, line in itertools.islice(numbered_lines(content.text, start), _SAMPLE)]
    if re.match(r"%\s*bip\b", content.text):
        raise content.error(
            "this network is bipartite, and numbers both of its sides from 1; give them distinct names", 1
        )
    if _is_table(content, [words for words in sample if words]):
        return links.read_sheet(delimited.read_spaced(content), content)
    if is_guess(content.options) and _counts_nodes_and_links(content, start, sample):
        raise several_tables(content.source, content.line_at(start))
    reader = _Reader(content, _further_headings(content, content.text[:start]))
    if (title := _TITLE.match(content.text, start)) and _is_title(sample):
        reader.draft.notes.append(f"Skipped the title {shortened(title[1])}; if it is a link, delete the empty line.")
        start = title.end()
    elif _starts_with_counts(content, start, sample):
        reader.draft.notes.append(f'Took the first line, "{" ".join(sample[0])}", as the counts of nodes and links.')
        start = content.text.index("\n", start)
    for first_line, block in blocks(content.text, start):
        if not reader.add_at_once(block):
            reader.add_by_line(block, first_line)
    if not reader.draft.link_rows:
        raise content.error("there are no links in it; if it is not a list of links, set its format")
    if is_guess(content.options):
        check_links(reader.draft, content, None, widths=())  # which the reader has checked line by line
    reader.draft.note_of("Took {} with one name as a node without a link", "line", reader.lone_names)
    if reader.worded:
        reader.draft.notes.append("Took each line's third word as an attribute; put quotes around names with spaces.")
    if counts := _SNAP_COUNTS.search(content.text, 0, start):
        _check_counts(content, reader.draft, int(counts[2]), content.line_at(counts.start()))
    return reader.draft


def _words(line: str) -> list[str]:
    line = line.strip()
    if "{" in line and line.endswith("}") and len(words := line.split(maxsplit=2)) == 3 and words[2][0] == "{":
        return words
    line = _COMMENT.sub("", line)
    words = delimited.split_spaced(line)
    return [words[0], *words[2:]] if len(words) > 2 and words[1] in _ARROWS else words


def _is_table(content: Content, sample: list[list[str]]) -> bool:
    """Whether the lines start with headings or a title, or form a matrix: cases for the slower reader of tables."""
    options = content.options
    if options.header or options.source or options.target:
        return True
    if options.header is False or len(sample) < 2:
        return False
    if any(map(plain_heading, sample[:5])):
        return True
    if _is_matrix_or_points(content, sample):
        return True
    first, second = sample[:2]
    if all(map(is_number, second[:2])) and len(first) > 1 and not any(map(is_number, first)):
        return all(is_number(word) for words in sample[1:] for word in words[:2])
    if len(second) > 3 and {word for words in sample for word in words} == {"0", "1"}:
        return True
    even = all(len(words) == len(second) for words in sample[1:-1])
    square = even and len(second) > 2 and min(len(second) - 1, _SAMPLE) <= len(sample) <= len(second) + 1
    return square and all(is_entry(word) for words in sample[1:] for word in words[1:])


def _is_matrix_or_points(content: Content, sample: list[list[str]]) -> bool:
    options = content.options
    sheet = Sheet.of(enumerate(sample, 1), content.source)
    if find_points(sheet, options) is not None:
        return True
    hinted = bool(options.paths == "direct" or options.transpose)
    return len(sheet.columns) > 2 and find_grid(sheet, sure=False, hinted=hinted) is not None


def _is_title(sample: list[list[str]]) -> bool:
    """Whether the first line, which an empty one follows, is words that name no node of the others."""
    first = sample[0]
    return bool(first) and first[0].isalpha() and {word for words in sample[1:] for word in words}.isdisjoint(first)


def _starts_with_counts(content: Content, start: int, sample: list[list[str]]) -> bool:
    """Whether the first line, such as `50 88`, gives the numbers of nodes and links rather than being a link."""
    if len(sample) < 2 or len(sample[0]) != 2 or not all(word.isdecimal() and len(word) < 19 for word in sample[0]):
        return False
    nodes, links = map(int, sample[0])
    if links != content.last_line - content.line_at(start) or (links <= nodes and len(sample[1]) == 2):
        return False
    return all(word.isdecimal() and len(word) < 19 and int(word) <= nodes for words in sample[1:] for word in words[:2])


def _counts_nodes_and_links(content: Content, start: int, sample: list[list[str]]) -> bool:
    """Whether a first line such as `50 88` is followed by 50 numbered lines of nodes and then 88 of links."""
    if len(sample) < 4 or len(sample[0]) != 2 or not all(word.isdecimal() and len(word) < 19 for word in sample[0]):
        return False
    nodes, links = map(int, sample[0])
    numbers = [words[0] for words in sample[1 : nodes + 1] if words]
    is_numbered = numbers in ([str(first + place) for place in range(len(numbers))] for first in (0, 1))
    if nodes < 3 or not links or not is_numbered:
        return False
    return sum(1 for _ in numbered_lines(content.text, start)) == 1 + nodes + links


def _further_headings(content: Content, preamble: str) -> list[str]:
    """Return what the columns after the two ends are called, which the last comment above them may say."""
    if content.path and "latencies.intra" in content.path.name:
        return ["latency (ms)"]  # Rocketfuel's
    words = preamble.rstrip().rpartition("\n")[2].lstrip("#%/").split()
    return words[2:] if plain_heading(words[:2]) and len(set(words)) == len(words) > 2 else ["weight"]


class _Reader:
    def __init__(self, content: Content, headings: list[str]) -> None:
        self.content, self.headings = content, dict(enumerate(headings, 3))
        # Nothing in such a list tells a second cable from the same link seen from its other end.
        self.draft = Draft(content.source, opposites=Opposites.SAME)
        self.draft.is_list = True
        self.numbering = Numbering()
        self.draft.bulk_ids = self.numbering.names
        self.lone_names: list[str] = []
        self.width = 0  # of the first link's line
        self.worded = False  # whether a third column holds words

    def add_at_once(self, block: str) -> bool:
        """Add a block of lines without a loop over them. Return False, adding nothing, unless all are plain."""
        if any(mark in block for mark in ("#", "%", "//", '"')):
            return False
        columns = even_columns(block.replace(" {}\n", "\n"))  # networkx writes {} for no attributes
        if not columns or len(columns) < 2 or (self.width or len(columns)) != len(columns):
            return False
        if columns[1][0] in _ARROWS or not all(map(is_number, {word for column in columns[2:] for word in column})):
            return False
        self.width = len(columns)
        for number, column in enumerate(columns[2:], 3):
            self.draft.link_attributes.extend(self.heading(number), self.draft.link_rows, map(sys.intern, column))
        ends = [""] * (2 * len(columns[0]))
        ends[::2], ends[1::2] = columns[:2]
        self.draft.add_numbered_links(self.numbering.number(ends))
        return True

    def add_by_line(self, block: str, first_line: int) -> None:
        ends: list[str] = []
        lone_before = len(self.lone_names)
        for number, line in enumerate(block.split("\n"), first_line):
            words = _words(line)
            if 0 < len(words) < max(self.width, 2) and self.width and self.content.ends_within(number):
                raise self.content.cut_off("its last line is shorter than the first")
            if len(words) > 1:
                self.draft.link_attributes.set(self.draft.link_rows + len(ends) // 2, self.values(words, number))
                ends += words[:2]
            else:
                self.lone_names += words
        self.draft.add_numbered_links(self.numbering.number(ends + self.lone_names[lone_before:])[: len(ends)])

    def values(self, words: list[str], number: int) -> Mapping[str, object]:
        if len(words) == 3 and words[2].startswith("{"):
            self.width = self.width or 2
            return self.dictionary(words[2], number)
        self.check_width(words, number)
        return {self.heading(column): word for column, word in enumerate(words[2:], 3)}

    def check_width(self, words: list[str], number: int) -> None:
        """Refuse a line with more or fewer words than the others, apart from a weight, which may be left out."""
        self.width = self.width or len(words)
        weighted = len(words) == 2 or is_number(words[2])
        if len(words) == self.width and (weighted or len(words) == 3):
            self.worded = self.worded or not weighted
        elif not (weighted and max(len(words), self.width) == 3 and not self.worded):
            raise self.content.error(
                f"{shortened(' '.join(words))} does not fit a list of links, which has two names and perhaps a "
                "weight on each line; put quotes around names with spaces, or set the file's format",
                number,
            )

    def heading(self, column: int) -> str:
        return self.headings.get(column, f"column {column}")

    def dictionary(self, text: str, number: int) -> Mapping[str, object]:
        try:
            return flatten(dict(ast.literal_eval(text)))
        except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
            raise self.content.error(f"{shortened(text)} is no complete set of attributes", number) from None


def _check_counts(content: Content, draft: Draft, promised: int, line: int) -> None:
    """Refuse a file with other than the `promised` links. SNAP counts a link that is listed both ways once or twice."""
    rows = draft.link_rows
    if promised in (rows, rows // 2):
        return
    pairs = np.unique(np.sort(draft.links, axis=1), axis=0)
    if not np.count_nonzero(pairs[:, 0] != pairs[:, 1]) <= promised <= len(pairs):
        raise content.error(
            f"line {line} promises {promised:,} links, but {rows:,} are listed; "
            "if the file is not cut off, correct or delete that line",
            content.last_line,
        )
