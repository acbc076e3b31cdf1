"""yEd's groups: boxes drawn around nodes, which its files list as if they were nodes themselves."""

from collections.abc import Mapping
from typing import Any

from centerplace.topology.draft import Draft

GROUP = "group"  # the attribute that names the box or cluster around a node


class Boxes:
    """Keeps boxes, and links drawn to them, out of a draft."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.names: dict[str, str] = {}
        self._linked: list[str] = []

    def add(self, box: str, label: object) -> None:
        self.names[box] = str(label or box)

    def admits(self, one: str, other: str, line: int) -> bool:
        """Return whether a link joins two nodes. One that ends at a box is remembered for the notes."""
        if box := self.names.get(one) or self.names.get(other):
            self._linked.append(f"{box} (line {line})")
        return not box

    def add_link(self, one: str, other: str, values: Mapping[str, Any], line: int) -> None:
        if self.admits(one, other, line):
            self.draft.add_link(one, other, values, line)

    def add_notes(self) -> None:
        self.draft.note_of(f'Took {{}} as the attribute "{GROUP}", not as nodes', "group", list(self.names.values()))
        self.draft.note_of("Left out {} drawn to a group instead of a node in it", "link", self._linked)
