"""Lay out a summary: wrapped and coloured on a terminal, and a line for each statement in a pipe."""

import os
import sys
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from centerplace.cli import console

if TYPE_CHECKING:
    from centerplace.report.statements import Line

_BOLD, _YELLOW, _CYAN = 1, 33, 36
_NARROW = 50  # columns, below which a statement starts under its label


def show(headline: str, lines: Sequence["Line"], table: Sequence[Sequence[str]] = ()) -> None:
    width = console.width() if sys.stdout and sys.stdout.isatty() else sys.maxsize
    blocks = [
        [_styled(row, _BOLD) for row in _wrapped(_words(headline), width)],
        list(_table_rows(table)),
        list(_statements(lines, width)),
    ]
    console.say_defused("\n\n".join("\n".join(block) for block in blocks if block))


def _statements(lines: Sequence["Line"], width: int) -> Iterator[str]:
    margin = 2 if width < _NARROW else max((len(line.label) for line in lines), default=0) + 2
    for line, earlier in zip(lines, [None, *lines], strict=False):
        label = "" if earlier and earlier.label == line.label and width < sys.maxsize else line.label
        shown = _styled(label, _YELLOW if line.warns else _CYAN)
        rows = list(_wrapped([*_words(line.text), *map(_on_one_line, line.listing)], width - margin))
        if width >= _NARROW:
            yield shown + " " * (margin - len(label)) + rows.pop(0)
        elif label:
            yield shown
        yield from (" " * margin + row for row in rows)


def _table_rows(table: Sequence[Sequence[str]]) -> Iterator[str]:
    table = [list(map(_on_one_line, row)) for row in table]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for number, (first, *figures, last) in enumerate(table):
        row = "  ".join([first.ljust(widths[0]), *map(str.rjust, figures, widths[1:]), last]).rstrip()
        yield row if number else _styled(row, _CYAN)


def _wrapped(pieces: Sequence[str], width: int) -> Iterator[str]:
    """A piece is never parted, so that a name or a path can be copied."""
    row: list[str] = []
    used = 0
    for piece in pieces:
        if row and used + _columns(piece) > width:
            yield " ".join(row)
            row, used = [], 0
        row.append(piece)
        used += _columns(piece) + 1
    yield " ".join(row)


def _words(text: str) -> list[str]:
    return _on_one_line(text).split(" ") if text else []


def _on_one_line(text: str) -> str:
    return console.defuse(text).replace("\n", "\\n")


def _columns(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def _styled(text: str, code: int) -> str:
    in_colour = text and console.is_terminal(sys.stdout) and not os.environ.get("NO_COLOR")
    return f"\x1b[{code}m{text}\x1b[0m" if in_colour else text
