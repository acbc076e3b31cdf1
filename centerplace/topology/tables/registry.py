"""The formats of tables and edge lists, and the choice among them for a file that has no other format's signature."""

import re

from centerplace.topology.content import Content
from centerplace.topology.file_format import Format

_NO_CELLS = re.compile(r"\{.*|\s#.*|(?<=\S)\s\S++\s-?\d++,\d++$")  # attributes, a comment, a weight with a comma
_HEAD = 1 << 16  # characters

FORMATS = (
    Format("netbox", "tables.table"),
    Format("matrix", "tables.table"),
    Format("distances", "tables.table"),
    Format("points", "tables.table"),
    Format("xlsx", "tables.table", ".xlsx .xlsm .xlsb .xls .ods", other_names="excel"),
    Format("csv", "tables.table", ".csv"),
    Format("tsv", "tables.table", ".tsv .tab"),
    Format("adjlist", "tables.adjacency_list", ".adjlist"),
    Format("rocketfuel-weights", "tables.edge_list", ".intra"),
    Format("edgelist", "tables.edge_list", other_names="snap edge-list edges"),
)
TABLES = frozenset(known.name for known in FORMATS if known.module == "tables.table")
_BY_NAME = {known.name: known for known in FORMATS}


def detect(content: Content, head: str) -> Format:
    """Choose the reader for a text file that no other format claims. `head` is its start, after any comments."""
    from centerplace.topology.tables.evidence.text import is_guess, refuse_other_text

    if is_guess(content.options):
        refuse_other_text(content)
    for known in FORMATS:
        if content.suffix in known.suffixes.split():
            return known
    return _BY_NAME["csv" if _is_table(content, head) else "edgelist"]


def _is_table(content: Content, head: str) -> bool:
    options = content.options
    if options.delimiter or options.source or options.target or options.header is not None:
        return True
    lines = [line for line in head.split("\n", 50)[:50] if line.strip() and line[0] not in "#%"]
    if any("\t" in line and " " in line.strip() for line in lines):  # names with spaces, parted by tabs
        return True
    if _has_empty_cells(content.text[:_HEAD]):
        return True
    parted = [line for line in lines if re.search(r"[,;|](?!\+)", _NO_CELLS.sub("", line))]
    return 2 * len(parted) >= max(len(lines), 1)  # Rocketfuel's "Perth,+Australia" is one name


def _has_empty_cells(head: str) -> bool:
    """Whether tabs part a grid with gaps, whose cells would shift if a run of white space counted as one."""
    lines = [line for line in head.split("\n", 50)[:-1] if "\t" in line.strip() and line[0] not in "#%"]
    gaps = {tuple(not cell for cell in line.rstrip().split("\t")) for line in lines}
    tabs = {line.count("\t") for line in lines}
    return len(tabs) == 1 and tabs != {1} and len(gaps) > 1 and any(map(any, gaps))
