"""Makes links two-way, drops self-loops, and tells one link listed twice from two parallel links."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from centerplace.errors import counted, listed
from centerplace.topology.draft import Draft, Opposites
from centerplace.topology.model import Value, take
from centerplace.topology.normalize.ports import Cables, match_cables, port_columns

_Rows = NDArray[np.intp]

_LABEL = re.compile(r"(?<!trans)port|interface|id$", re.IGNORECASE)


def two_way_links(
    draft: Draft, names: Sequence[str], attributes: dict[str, list[Value]], *, by_ports: bool = True
) -> tuple[NDArray[np.int32], dict[str, list[Value]]]:
    """Return the links and their attributes, with each link's two directions joined.

    With `by_ports`, rows that name their ports are joined if those are the same, and never if they differ.
    """
    links = draft.links
    keep = links[:, 0] != links[:, 1]
    if loops := len(links) - int(keep.sum()):
        at = [names[node] for node in np.unique(links[~keep, 0])]
        draft.notes.append(f"Dropped {counted(loops, 'self-loop')}, at {listed(at)}.")
    repeated = _repeated_rows(links, keep)
    ports = port_columns(attributes) if by_ports and draft.opposites is not Opposites.DIRECTIONS else []
    measures = {name: column for name, column in attributes.items() if name not in ports}
    if ports:
        first, second = _join_cables(draft, match_cables(links, repeated.tolist(), attributes), keep, measures)
    else:
        first, second = _opposite_rows(links, repeated)
    unclear = draft.opposites is Opposites.UNCLEAR
    if 2 * len(first) == keep.sum() if unclear else draft.opposites is not Opposites.PARALLEL:
        keep[second] = False
        _note_joining(draft, len(first), _join_attributes(measures, first, second))
    elif unclear and len(first):
        example = " - ".join(names[node] for node in links[first[0]])
        draft.notes.append(
            f"Took {counted(len(first), 'link')} listed both ways, such as {example}, as two parallel links each. "
            "If those are one link's two directions, set directed."
        )
    still_repeated = repeated[keep[repeated]]
    if parallel := len(still_repeated) - len(np.unique(_pair_keys(links[still_repeated]))):
        draft.notes.append(f"Kept {counted(parallel, 'parallel link')}; they count only when links can fail.")
    if keep.all():
        return links, attributes
    return links[keep], {name: take(column, keep) for name, column in attributes.items()}


def is_label(attribute: str) -> bool:
    """Whether an attribute's numbers name something, such as a port, rather than measure it."""
    return bool(_LABEL.search(attribute))


def _join_cables(
    draft: Draft, cables: Cables, keep: NDArray[np.bool_], attributes: dict[str, list[Value]]
) -> tuple[_Rows, _Rows]:
    """Clear `keep` for the later rows of each cable. Return the opposite rows of which the ports tell nothing."""
    first, second = np.array(cables.same, np.intp).reshape(-1, 2).T
    if draft.opposites is Opposites.PARALLEL:  # there a row in the same direction is a cable of its own
        opposite = draft.links[first, 0] != draft.links[second, 0]
        first, second = first[opposite], second[opposite]
    if len(first):
        keep[second] = False
        note = (
            f"Found {counted(len(set(first.tolist())), 'cable')} listed again with the same ports, and kept each once."
        )
        disputed = _join_attributes(attributes, first, second)
        draft.notes.append(note + f" Where the rows differ, kept {listed(disputed)}." * bool(disputed))
        if draft.opposites is Opposites.UNCLEAR:
            draft.opposites = Opposites.SAME
    first, second = np.array(cables.possible, np.intp).reshape(-1, 2).T
    return first, second


def _pair_keys(links: NDArray[np.int32]) -> NDArray[np.int64]:
    keys = np.minimum(links[:, 0], links[:, 1], dtype=np.int64)
    keys <<= 32
    keys |= np.maximum(links[:, 0], links[:, 1])
    return keys


def _repeated_rows(links: NDArray[np.int32], keep: NDArray[np.bool_]) -> _Rows:
    """Return the kept rows between nodes that have a repeated link: all rows that repeat a pair, and few others."""
    keys = _pair_keys(links)
    keys.sort()
    twice = keys[1:][keys[1:] == keys[:-1]]
    suspect = np.zeros(links.max(initial=0) + 1, bool)  # sorting the rows too would take thrice the memory
    suspect[twice >> 32] = suspect[twice & 0xFFFFFFFF] = True
    return np.flatnonzero(keep & suspect[links[:, 0]] & suspect[links[:, 1]])


def _opposite_rows(links: NDArray[np.int32], rows: _Rows) -> tuple[_Rows, _Rows]:
    """Match the nth row from a to b with the nth from b to a. Return the earlier and the later of each match."""
    rising = links[rows, 0] < links[rows, 1]
    up, down = rows[rising], rows[~rising]
    up, down = (side[np.argsort(_pair_keys(links[side]), kind="stable")] for side in (up, down))
    up_keys, down_keys = _pair_keys(links[up]), _pair_keys(links[down])
    partner = np.searchsorted(down_keys, up_keys) + np.arange(len(up)) - np.searchsorted(up_keys, up_keys)
    matched = partner < np.searchsorted(down_keys, up_keys, "right")
    up, down = up[matched], down[partner[matched]]
    return np.minimum(up, down), np.maximum(up, down)


def _join_attributes(attributes: dict[str, list[Value]], first: _Rows, second: _Rows) -> list[str]:
    """Give each `first` row what only its `second` has. Return the attributes on which the two disagree."""
    disputed = {}
    for name, column in attributes.items():
        for kept, dropped in zip(first.tolist(), second.tolist(), strict=True):
            one, other = column[kept], column[dropped]
            if one is None:
                column[kept] = other
            elif other is not None and one != other:
                disputed[name] = "first"
                if isinstance(one, int | float) and isinstance(other, int | float) and not is_label(name):
                    column[kept], disputed[name] = max(one, other), "larger"  # so that reach is never overstated
    return [f"the {which} {name}" for name, which in disputed.items()]


def _note_joining(draft: Draft, joined: int, disputed: list[str]) -> None:
    directed = draft.opposites is Opposites.DIRECTIONS
    if joined:
        note = f"Took links as two-way, and joined the two directions of {counted(joined, 'link')}."
        note += f" Where the directions differ, kept {listed(disputed)}." if disputed else ""
        note += "" if directed else " If they are parallel links, set directed to false (--undirected)."
        draft.notes.append(note)
    elif directed and draft.link_rows:
        draft.notes.append("Took directed links as two-way.")
