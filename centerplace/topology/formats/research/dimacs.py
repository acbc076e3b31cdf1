"""DIMACS graphs (`p edge`, `p sp`) and PACE's shorter form of them (`p ds`, `p tw`)."""

import re

import numpy as np

from centerplace.topology.content import Content
from centerplace.topology.draft import Draft, Opposites
from centerplace.topology.formats.research.numbered import NumberedLinks
from centerplace.topology.parsing.lines import numbered_lines

_HEADER = re.compile(r"^[ \t]*+p[ \t]+(\w+)[ \t]+(\d{1,18})[ \t]+(\d{1,18})\b.*\n?", re.IGNORECASE | re.MULTILINE)
_DIRECTED = ("sp", "max", "min", "asn")
_NOT_GRAPHS = {"hs": "a hitting set problem; use centerplace solve", "cnf": "a formula"}


def read(content: Content) -> Draft:
    header = _HEADER.search(content.text)
    if header is None:
        raise content.error('there is no header such as "p ds 5 4"; for a plain list of links, set format to edgelist')
    kind, nodes, links, line = header[1].lower(), int(header[2]), int(header[3]), content.line_at(header.start())
    if kind in _NOT_GRAPHS:
        raise content.error(f"this is not a network but {_NOT_GRAPHS[kind]}", line)
    for number, text in numbered_lines(content.text[: header.start()]):
        if text[0] not in "cC#%":
            raise content.error(f"only comments may come before the header on line {line}", number)
    colouring = kind in ("edge", "edges", "col")  # these may list each edge from both ends, and count it once
    draft = Draft(content.source, opposites=Opposites.UNCLEAR if colouring else Opposites.of(kind in _DIRECTED))
    body = NumberedLinks(content, draft, nodes, line, tags=("e", "a"))
    body.read(header.end(), links)
    if not (colouring and draft.link_rows == 2 * links and _is_listed_both_ways(draft)):
        body.check_count(links)
    return draft


def _is_listed_both_ways(draft: Draft) -> bool:
    links = draft.links
    return bool((np.sort(links[:, 0]) == np.sort(links[:, 1])).all())
