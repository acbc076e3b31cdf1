"""What a text that is no list of links seems to be: a terminal session, a log, settings, a program or prose."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from centerplace.errors import InputError, LimitError
from centerplace.topology.content import Content
from centerplace.topology.options import ReadOptions
from centerplace.topology.tables.column_words import coordinate_columns
from centerplace.topology.tables.headings import plain_heading

_HEAD = 1 << 15  # characters that are looked at
_MOST_LINES, _LINE_LENGTH = 200, 400
_HEADING_LINES = 30
_MOST_SPACED_HEADINGS = 7  # a longer line with "from" and "to" in it is a sentence
_EXPORT = "export the network as CSV or GraphML"
_FORCE = "If it is a list of links after all, set its format to csv or edgelist"

_SESSION = re.compile(
    r"^(?:[<\[]?[\w.@:/()~-]{1,80} ?[#>$\]] ?|\$ )(?:sh|show|display|terminal|ping|traceroute|sudo|ip|cat|get) [\w-]"
    r"|^=~=~=~|^Script started",
    re.MULTILINE,
)
_COMMENTED_SECTIONS = re.compile(
    r"^[#%]+ *(?:nodes|vertices|routers|sites)\W*?\n(?:[#%].*\n)*+[^\s,;]+[ \t,;]+\S"
    r"(?s:.*?)^[#%]+ *(?:links|edges|arcs)\W*$",
    re.MULTILINE | re.IGNORECASE,
)
# What a text seems to be, the least share of its lines that show it, and how such a line starts.
_KINDS = (
    (
        "a log",
        0.5,
        r"\W?(?:\d{2,4}[-/]\d\d[-/]\d{2,4}[T ]|(?:\w{3} +){1,2}\d+ |)\d\d:\d\d:\d\d(?:[.,]\d+)?[\w:+-]*\]? "
        r"|\S+ \S+ \S+ \[\d|\[? *\d+\.\d{6}\] |\[?(?:INFO|WARN|WARNING|ERROR|DEBUG)\b",
    ),
    ("the output of ping or traceroute", 0.4, r"\d+ bytes from |Reply from |\d+ +\S.* [\d.]+ ms +[\d.]+ ms"),
    (
        "a device's configuration",
        0.4,
        r"!$|(?:hostname|interface|description|switchport|ip|ipv6|no|vlan) \S"
        r"|router (?:ospf|bgp|isis)|set [a-z-]+ \S+ ",
    ),
    (
        "a program",
        0.3,
        r"(?:import|def|class|function|return|var|let|const|SELECT|INSERT|CREATE) "
        r"|.*(?:\);|\{|\):)$|\}$",
    ),
    ("a list of settings or a report", 0.6, r"\[[\w .-]+\]$|[-\w .()/\"]{1,40}(?: ?= ?[^\s>]|: +\S|:$)"),
    ("a Markdown or LaTeX document", 0.4, r"[-*] \S+ \S|\\[a-z]{3,}|.*\]\(\S+\)"),
)
_SENTENCE = re.compile(r"(?:[^\W\d_]{1,20}[,;:.!?]? ){6}")


def is_guess(options: ReadOptions) -> bool:
    """Whether no option says that the file is a table or a list."""
    return options.format is None and options.source is None and options.header is None


def not_a_list(source: str, seems: str, cure: str = _EXPORT, line: int | None = None) -> InputError:
    """Return the error for a file that `seems` to be something else."""
    return InputError(f"the file does not fit a list of links, and seems to be {seems}; {cure}. {_FORCE}", source, line)


def refuse_other_text(content: Content) -> None:
    """Refuse a terminal session or a file of several sections, even if a part of it looks like a list of links."""
    head = content.text[:_HEAD]
    if session := _SESSION.search(head):
        cure = "give the output of a command that can be read, such as show lldp neighbors"
        raise not_a_list(content.source, "a terminal session", cure, content.line_at(session.start()))
    if _COMMENTED_SECTIONS.search(head):
        raise several_tables(content.source, None)


def several_tables(source: str, line: int | None, start: str = "") -> InputError:
    """Return the error for a file with more than one table, where the second may be known by its `start`."""
    what = f"another table seems to start at {start}" if start else "this seems to be a table of nodes and one of links"
    cure = "give each table a file or a sheet of its own, and any table of nodes as nodes (--nodes)"
    return InputError(f"{what}; {cure}. {_FORCE}", source, line)


@contextmanager
def explaining_errors(content: Content) -> Iterator[None]:
    """Replace a reader's complaint about one line by what the whole file seems to be, if that is no table."""
    try:
        yield
    except LimitError:
        raise
    except InputError as error:
        is_ours = error.source == content.source and is_guess(content.options) and not content.is_workbook
        if is_ours and (seems := kind_of_text(content, lenient=True)):
            raise not_a_list(content.source, seems) from None
        raise


def kind_of_text(content: Content, *, lenient: bool = False) -> str | None:
    """Return what a text without a table's headings seems to be. `lenient` adds the kinds that a table can resemble."""
    lines = [line.strip()[:_LINE_LENGTH] for line in content.text[:_HEAD].split("\n")]
    lines = [line for line in lines if line and line[0] not in "#%"][:_MOST_LINES]
    if any(map(_is_heading, lines[:_HEADING_LINES])):
        return None
    for kind, share, start in _KINDS:
        if sum(bool(re.match(start, line)) for line in lines) >= max(share * len(lines), 2):
            return kind
    if not lenient:
        return None
    if 2 * sum(bool(_SENTENCE.search(line)) for line in lines) >= max(len(lines), 1):
        return "prose"
    widths = Counter(len(re.split(r"\s*[,;|]\s*|\s+", line)) for line in lines)
    has_numbers_only = all(re.fullmatch(r"[\d\s,;.]+", line) for line in lines)
    if len(widths) > 3 and 2 * max(widths.values()) < len(lines) and not has_numbers_only and not _has_delimiter(lines):
        return "text without regular columns"
    return None


def _is_heading(line: str) -> bool:
    if _SENTENCE.search(line) and not re.search(r"[,;|\t]\S", line):
        return False
    splits = [[cell.strip(' "') for cell in re.split(r"[,;|\t]", line)]]
    if len(words := line.split()) < _MOST_SPACED_HEADINGS:
        splits.append(words)
    return any(coordinate_columns(cells) or plain_heading(cells) for cells in splits if len(cells) > 1)


def _has_delimiter(lines: list[str]) -> bool:
    return any(sum(mark in line for line in lines) >= 0.8 * len(lines) for mark in ",;|\t")
