"""All printing. Names come out as typed, and nothing in a user's file can steer the terminal."""

import os
import re
import shutil
import sys
from contextlib import suppress
from typing import Any, TextIO

from centerplace.errors import InputError
from centerplace.files.json_text import indented_json

# Control characters but the line end, the marks that reorder or break a line, and halves of characters.
_UNSAFE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_WIDEST = 110  # longer lines are hard to read


def defuse(text: str) -> str:
    """Spell out control characters, such as `\\x1b`. Line ends stay."""
    return _UNSAFE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def say(text: str) -> None:
    """Print a result on standard output."""
    say_defused(defuse(text))


def say_defused(text: str) -> None:
    """`say` for text whose only control characters are our own."""
    try:
        _write(sys.stdout, text)
    except BrokenPipeError:
        pass  # the reader, such as `head`, has all that it wants
    except OSError as error:
        raise InputError(f"cannot be written ({error.strerror})", "standard output") from None


def say_json(report: Any) -> None:
    """Print a report as JSON on standard output."""
    say_defused(indented_json(report).decode())


def note(text: str) -> None:
    """Print a remark or an error on standard error."""
    with suppress(OSError):
        _write(sys.stderr, defuse(text))


def is_terminal(stream: TextIO | None) -> bool:
    """Whether `stream` is a terminal that can redraw a line."""
    return stream is not None and stream.isatty() and os.environ.get("TERM") != "dumb"


def width() -> int:
    """The columns to wrap a summary to."""
    return min(shutil.get_terminal_size((_WIDEST, 24)).columns, _WIDEST)


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None:
        return
    encoding = stream.encoding or "utf-8"
    try:
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding) + "\n")
        stream.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())  # or Python fails again as it exits
        raise
