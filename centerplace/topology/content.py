"""A file's content, as every format's reader receives it."""

import os
import re
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from centerplace.errors import InputError
from centerplace.files.reading import STANDARD_INPUT, decode, read_bytes, source_name
from centerplace.topology.options import ReadOptions

_FENCE = re.compile(r"^```[\w-]*$", re.MULTILINE)  # around what was copied from a wiki or a chat
_COMPRESSION_SUFFIXES = (".gz", ".bz2", ".xz")


@dataclass
class Content:
    """The decompressed bytes of a file, with the user's options for reading them."""

    data: bytes
    source: str
    options: ReadOptions = field(default_factory=ReadOptions)
    path: Path | None = None
    notes: list[str] = field(default_factory=list)  # about its encoding
    parsed: dict[str, Any] = field(default_factory=dict)  # by syntax, so that detection and reading share one parse
    is_folder: bool = False  # then there is no data, and only the readers of device logs accept it

    @classmethod
    def of(cls, location: str | os.PathLike[str], options: ReadOptions) -> "Content":
        location = location if isinstance(location, str) else Path(location)
        path = None if location == STANDARD_INPUT else Path(location)
        if location and path and os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises on a name that is too long
            return cls(b"", source_name(location), options, path, is_folder=True)
        return cls(read_bytes(location), source_name(location), options, path)

    @cached_property
    def text(self) -> str:
        if self.is_folder:
            raise self.error("this is a folder; name a file in it")
        text, notes = decode(self.data, self.source, encoding=self.options.encoding or _declared_encoding(self.data))
        self.notes += notes
        self.data = self.data[:4]  # enough to tell a workbook; a large file is not held twice
        return _FENCE.sub("", text) if text.startswith("```") else text

    @property
    def is_workbook(self) -> bool:
        return self.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))  # a zip archive, or old Excel

    @property
    def suffix(self) -> str:
        """The file's extension in lower case, compression aside."""
        return Path(plain_name(self.path)).suffix.lower() if self.path else ""

    @cached_property
    def last_line(self) -> int:
        return self.line_at(len(self.text.rstrip()))

    def ends_within(self, line: int) -> bool:
        """Return whether this is the last line and has no line break, which is a sign that the file is cut off."""
        return not self.text.endswith("\n") and line == self.last_line

    def line_at(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1

    def error(self, message: str, line: int | None = None) -> InputError:
        return InputError(message, self.source, line)

    def cut_off(self, sign: str) -> InputError:
        """Return the error for a file that ends too soon, where `sign` is what shows it."""
        return self.error(f"the file looks cut off: {sign}; copy or export it again", self.last_line)


def plain_name(path: Path) -> str:
    """Return the file's name without its compression suffix."""
    return path.stem if path.suffix.lower() in _COMPRESSION_SUFFIXES else path.name


def _declared_encoding(data: bytes) -> str | None:
    """Return the encoding that an XML file declares, unless an editor has since saved it as UTF-8."""
    declared = re.match(rb"""\s*<\?xml[^>]{0,80}encoding\s*=\s*["'](?!utf|UTF)([\w.-]+)""", data)
    if declared:
        try:
            data.decode()
        except UnicodeDecodeError:
            return declared[1].decode()
    return None
