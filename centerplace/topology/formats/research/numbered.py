"""Links between nodes numbered 1 to n, one to a line, as DIMACS, PACE and Matrix Market list them."""

import sys
from dataclasses import dataclass

import numpy as np

from centerplace import limits
from centerplace.topology.content import Content
from centerplace.topology.draft import Draft
from centerplace.topology.model import X, Y
from centerplace.topology.parsing.lines import blocks, even_columns, shortened


@dataclass(frozen=True)
class NumberedLinks:
    """The body of a file whose header has said how many nodes and links follow."""

    content: Content
    draft: Draft
    nodes: int
    header_line: int
    tags: tuple[str, ...] = ()  # words that may start a link's line
    comments: tuple[str, ...] = ("c", "%", "#")

    def read(self, start: int, promised_links: int) -> None:
        limits.NODES.check(self.nodes, self.content.source, self.header_line)
        limits.LINKS.check(promised_links, self.content.source, self.header_line)
        self.draft.bulk_ids = range(1, self.nodes + 1)
        for first_line, block in blocks(self.content.text, start):
            if not self._add_at_once(block):
                self._add_by_line(block, first_line)

    def check_count(self, promised: int, noun: str = "links") -> None:
        found = self.draft.link_rows
        disagreement = f"line {self.header_line} promises {promised:,} {noun}, but there are {found:,}"
        if found < promised:
            raise self.content.cut_off(disagreement)
        if found > promised:
            raise self.content.error(f"{disagreement}; correct the count", self.header_line)

    def _add_at_once(self, block: str) -> bool:
        columns = even_columns(block)
        if columns and columns[0][0] in self.tags and len(set(columns[0])) == 1:
            del columns[0]
        if not columns or len(columns) < 2:
            return False
        try:
            ends = np.column_stack([np.fromiter(map(int, column), np.int64) for column in columns[:2]])
        except (ValueError, OverflowError):
            return False
        if ends.min() < 1 or ends.max() > self.nodes:
            return False
        if len(columns) > 2:
            self.draft.link_attributes.extend("weight", self.draft.link_rows, map(sys.intern, columns[2]))
        self.draft.add_numbered_links(ends - 1)
        return True

    def _add_by_line(self, block: str, first_line: int) -> None:
        ends: list[int] = []
        for number, line in enumerate(block.split("\n"), first_line):
            words = line.split()
            if not words or words[0].lower().startswith(self.comments):
                continue
            if self.tags and words[0].lower() in ("n", "v") and len(words) > 1:
                values = dict(zip(("weight",) if len(words) == 3 else (X, Y), words[2:], strict=False))
                self.draft.node_attributes.set(self._node(words[1], number), values)
                continue
            words = words[1:] if words[0].lower() in self.tags else words
            if len(words) < 2:
                if number == self.content.last_line:
                    raise self.content.cut_off("its last link has one end")
                raise self.content.error(f"{shortened(line)} is no link; a link is two node numbers", number)
            if len(words) > 2:
                self.draft.link_attributes.set(self.draft.link_rows + len(ends) // 2, {"weight": words[2]})
            ends += self._node(words[0], number), self._node(words[1], number)
        self.draft.add_numbered_links(np.array(ends, np.int32))

    def _node(self, word: str, line: int) -> int:
        if not (word.isdecimal() and len(word) < 19 and 1 <= int(word) <= self.nodes):
            message = f"{shortened(word)} is no node: line {self.header_line} numbers them from 1 to {self.nodes:,}"
            raise self.content.error(message, line)
        return int(word) - 1
