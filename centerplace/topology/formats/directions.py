"""Links of a file that says of each whether it is directed."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

from centerplace.topology.draft import Draft, Opposites


class Link(NamedTuple):
    one: Hashable
    other: Hashable
    values: Mapping[str, Any]
    directed: bool
    line: int | None = None


def add_links(draft: Draft, links: Sequence[Link]) -> None:
    """Add the links so that two opposite directed links become one, and every undirected link stays its own."""
    if any(link.directed for link in links):
        draft.opposites = Opposites.DIRECTIONS
        links = _with_undirected_last(links)
    for link in links:
        draft.add_link(link.one, link.other, link.values, link.line)


def _with_undirected_last(links: Sequence[Link]) -> list[Link]:
    """Return the directed links, then the undirected ones, each turned the way that most links of its pair run.

    The nth link from a to b is later joined with the nth from b to a, so no undirected link then has a partner.
    """
    ordered = sorted(links, key=lambda link: not link.directed)
    counts: Counter[tuple[Hashable, Hashable]] = Counter()
    for row, link in enumerate(ordered):
        if not link.directed and counts[link.other, link.one] > counts[link.one, link.other]:
            values = {_of_other_end(name): value for name, value in link.values.items()}
            link = ordered[row] = link._replace(one=link.other, other=link.one, values=values)
        counts[link.one, link.other] += 1
    return ordered


def _of_other_end(name: str) -> str:
    end, mark, rest = name.partition("_")
    return {"source": "target", "target": "source"}.get(end, end) + mark + rest
