"""Matrix Market files, read as adjacency matrices."""

import re

from centerplace.topology.content import Content
from centerplace.topology.draft import Draft, Opposites
from centerplace.topology.formats.research.numbered import NumberedLinks
from centerplace.topology.parsing.lines import numbered_lines
from centerplace.topology.parsing.numerals import parse_number

_HEADER = re.compile(r"((?:\s++|[%#].*+)*+)(\d{1,18})[ \t]+(\d{1,18})(?:[ \t]+(\d{1,18}))?[ \t]*(?:\n|\Z)")


def read(content: Content) -> Draft:
    header = _HEADER.match(content.text)
    if header is None:
        raise content.error("after the comments there must be a line with the counts of rows, columns and entries")
    banner, size, line = header[1].lstrip().partition("\n")[0].lower(), int(header[2]), content.line_at(header.end(1))
    if size != int(header[3]):
        raise content.error(f"a network's matrix is square, but this one is {size:,} by {int(header[3]):,}", line)
    symmetric = "symmetric" in banner or "hermitian" in banner
    draft = Draft(content.source, opposites=Opposites.SAME if symmetric else Opposites.DIRECTIONS)
    body = NumberedLinks(content, draft, size, line, comments=("%", "#"))
    if header[4] is None:
        _read_dense(body, header.end(), skew="skew" in banner, symmetric=symmetric)
        return draft
    body.read(header.end(), int(header[4]))
    body.check_count(int(header[4]), "entries")
    weights = draft.link_attributes.filled(draft.link_rows).get("weight", ())
    if any(parse_number(weight) == 0 for weight in set(weights) if weight):
        draft.notes.append("Took entries that are listed with the value 0 as links too.")
    return draft


def _read_dense(body: NumberedLinks, start: int, *, skew: bool, symmetric: bool) -> None:
    """Read a value for every cell, column by column; of a symmetric matrix only the lower triangle is given."""
    content, size = body.content, body.nodes
    values = [(line, text.split()[0]) for line, text in numbered_lines(content.text, start) if text[0] != "%"]
    promised = size * (size + (-1 if skew else 1)) // 2 if symmetric else size * size
    if len(values) != promised:
        message = f"line {body.header_line} promises {promised:,} values, but there are {len(values):,}"
        raise content.error(f"{message}; the file may be cut off", content.last_line)
    for node in range(size):
        body.draft.add_node(node + 1)
    cells = ((row, column) for column in range(size) for row in range(column + skew if symmetric else 0, size))
    for (row, column), (line, text) in zip(cells, values, strict=True):
        if (weight := parse_number(text)) is None:
            raise content.error(f'"{text[:40]}" is not a number', line)
        if weight:
            body.draft.add_link(row + 1, column + 1, {"weight": weight})
