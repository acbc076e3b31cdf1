"""A line in the registry of file formats."""

import importlib
from dataclasses import dataclass
from types import ModuleType
from typing import Any

from centerplace.topology.content import Content
from centerplace.topology.draft import Draft


@dataclass(frozen=True)
class Format:
    """A file format, how to recognise it, and the module whose `read(content)` returns its `Draft`."""

    name: str
    module: str  # below `centerplace.topology`; imported only when such a file is read
    suffixes: str = ""  # parted by spaces; they decide when no signature matches
    signature: str = ""  # a regular expression for how such a file starts, after any comments
    other_names: str = ""  # parted by spaces; the `format` option takes these too
    syntax: str = ""  # "json" or "yaml", if the module's `recognises(document)` tells it from others of that syntax

    def read(self, content: Content) -> Draft:
        return self._imported().read(content)

    def recognises(self, document: Any) -> bool:
        return self._imported().recognises(document)

    def _imported(self) -> ModuleType:
        return importlib.import_module(f"centerplace.topology.{self.module}")
