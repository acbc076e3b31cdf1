"""The tokens of Graphviz's DOT language."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from centerplace.topology.content import Content
from centerplace.topology.parsing.lines import shortened

NAME, HTML, END = "name", "html", "the end of the file"

_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_SKIP = re.compile(r"(?:\s++|(?://|#).*+|/\*(?s:.*?)\*/)*+")
# Bare names may hold dots, hyphens and slashes here, though not in Graphviz: people write r1-a and 10.0.0.1.
_TOKEN = re.compile(
    r'(--|->|[{}\[\];,=:+])|"((?:[^"\\]++|\\(?s:.))*+)"|((?:[\w.\x80-\U0010ffff]|-(?![->])|/(?![/*]))++)'
)
_ANGLE = re.compile("[<>]")


class Token(NamedTuple):
    kind: str  # NAME, HTML, END, or the keyword or mark itself
    text: str
    offset: int


def tokens(content: Content) -> Iterator[Token]:
    """Yield the file's tokens, and then END on every further request."""
    text, position = content.text, 0
    while (skipped := _SKIP.match(text, position)) and (start := skipped.end()) < len(text):
        if found := _TOKEN.match(text, start):
            mark, quoted, word = found.groups()
            position = found.end()
            if quoted is not None:
                yield Token(NAME, quoted.replace("\\\n", "").replace('\\"', '"'), start)
            else:
                yield Token(mark or (word.lower() if word.lower() in _KEYWORDS else NAME), found[0], start)
        elif text[start] == "<":
            position = _end_of_html(content, start)
            yield Token(HTML, text[start + 1 : position - 1], start)
        elif text.startswith(('"', "/*"), start):
            raise content.cut_off(f"the quote or comment on line {content.line_at(start)} is not closed")
        else:
            message = f"not valid DOT at {shortened(text[start:])}; put quotes around such a name"
            raise content.error(message, content.line_at(start))
    while True:
        yield Token(END, "", len(text))


def _end_of_html(content: Content, start: int) -> int:
    depth = 0
    for angle in _ANGLE.finditer(content.text, start):
        depth += 1 if angle[0] == "<" else -1
        if depth == 0:
            return angle.end()
    raise content.cut_off(f"the < on line {content.line_at(start)} is not closed")
