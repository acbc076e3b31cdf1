"""Shared segments, such as an Ethernet LAN, on which every node reaches every other in one hop."""

import itertools
from collections.abc import Iterator, Sequence
from typing import TypeVar

from centerplace import limits
from centerplace.errors import counted, listed
from centerplace.topology.draft import Draft

_Member = TypeVar("_Member")

SEGMENT = "segment"  # the link attribute that names the shared segment


def pairs_on(members: Sequence[_Member], draft: Draft) -> Iterator[tuple[_Member, _Member]]:
    """Return every pair of a segment's members, unless the draft would then have too many links."""
    limits.LINKS.check(draft.link_rows + len(members) * (len(members) - 1) // 2, draft.source)
    return itertools.combinations(members, 2)


def note_segments(draft: Draft, names: Sequence[str]) -> None:
    """Warn that the links made of these segments do not fail one by one, as a plan assumes."""
    if names:
        draft.notes.append(
            f"Linked every pair of nodes on {counted(len(names), 'shared segment')}: {listed(names)}. A plan that "
            "survives link failures lets those links fail one at a time, so it does not cover the loss of a segment "
            "or of a node's one cable to it."
        )
