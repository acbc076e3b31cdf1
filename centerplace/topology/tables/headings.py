"""Which headings name a link's two ends, and which describe them: `From`, `Device A`, `z_end_site`, `Source Lat`."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from centerplace.topology.parsing.vocabulary import SIDES, squeezed, words_of

# What stands beside the side's word, best first. A table with both devices and sites links devices.
_NODE_WORDS = (
    "device hostname host router switch node vertex system sysname ne equipment knoten gerät nodo",
    "",
    "id",
    "site pop city town location loc station bus junction building office standort ort as asn",
)
_RANKS = {word: rank for rank, words in enumerate(_NODE_WORDS) for word in words.split() or [""]}
_UNKNOWN = len(_NODE_WORDS)
_FILLERS = re.compile(r"^(?:endpoint|end|side|point)|(?:endpoint|end|side|point)$")
_SUFFIXES = re.compile(r"(?<=.)(?:name|id|code|label|number|no)$")
_NEVER_NODES = re.compile(r"port|int(er)?f|iface|^if|^int$|termination|type|rack|slot|date|time|^lat|^lon|^lng|^[xy]$")
_NEIGHBOURS = ("neighbor", "neighbour", "peer", "remote", "connectedto", "connectsto", "linkedto", "uplink", "parent")
_MOST_COLUMNS = 300


class Pair(NamedTuple):
    """Two columns such as `Site A` and `Site B`, which give one thing, the `stem`, for each end of a link."""

    rank: int  # how likely the stem is to name nodes; lower is likelier
    one: int
    other: int
    stem: str
    terse: bool  # whether only a letter or digit tells the two apart, as it does many nodes' names

    @property
    def is_usual(self) -> bool:
        return self.rank < _UNKNOWN


def end_columns(row: Sequence[str]) -> Pair | None:
    """Return the columns that, if this row is a header, hold the nodes at each link's ends."""
    if tuple(row[:2]) in (
        ("source", "target"),
        ("client", "candidate"),
    ):  # as we write them, whatever attributes follow
        return Pair(0, 0, 1, "", terse=False)
    usable = [pair for pair in paired_columns(row) if not _NEVER_NODES.search(pair.stem)]
    return min(usable, key=lambda pair: (pair.rank, pair.terse and not pair.stem), default=None)


def plain_heading(row: Sequence[str]) -> bool:
    """Whether this row has headings such as `From` and `To`, which cannot be mistaken for the names of nodes."""
    pair = end_columns(row)
    if pair is None:
        return False
    return not pair.terse or (pair.is_usual and len(squeezed(row[pair.one])) > 1)


def is_heading_word(cell: str) -> bool:
    """Whether a cell is a usual heading, such as `Name`, `Site` or `Device ID`."""
    word = squeezed(cell)
    return bool(word) and (word in ("name", "label", "link", "weight") or _stem(word) in _RANKS)


def names_a_neighbour(heading: str) -> bool:
    """Whether a heading such as `Neighbor` or `Remote device` shows that each device lists what it sees."""
    return not {"neighbor", "neighbour", "remote"}.isdisjoint(words_of(heading))


def is_plural_end(heading: str) -> bool:
    return squeezed(heading) in ("neighbors", "neighbours", "peers", "uplinks", "targets", "destinations")


def paired_columns(row: Sequence[str]) -> Iterator[Pair]:
    """Yield each two headings that differ only in the end that they name."""
    readings: dict[str, list[tuple[int, str]]] = {}
    for column, cell in enumerate(row[:_MOST_COLUMNS]):
        for side, stem in _readings(cell[:80]):
            readings.setdefault(side, []).append((column, stem))
    for first, second in (*SIDES, ("f", "t"), *(("", word) for word in _NEIGHBOURS)):
        for one, stem in readings.get(first, ()):
            for other, other_stem in readings.get(second, ()):
                known = stem in _RANKS and other_stem in _RANKS and (len(first) != 1 or stem == other_stem)
                if one != other and (known or stem == other_stem) and (first or known):
                    rank = max(_RANKS.get(stem, _UNKNOWN), _RANKS.get(other_stem, _UNKNOWN))
                    yield Pair(rank, one, other, stem, len(first) == 1)


_SIDE_WORDS = {word for pair in SIDES for word in pair} | {"f", "t", *_NEIGHBOURS}


@lru_cache(maxsize=1024)
def _readings(heading: str) -> set[tuple[str, str]]:
    """Return each way to part a heading into a side and a stem."""
    words = words_of(heading)
    whole = "".join(words)
    readings = {
        (word, _stem("".join(words[:place] + words[place + 1 :])))
        for place, word in enumerate(words)
        if word in _SIDE_WORDS
    }
    for side in _SIDE_WORDS:  # run together, as in "fromnode" and "AEND"
        for rest in (whole.removeprefix(side), whole.removesuffix(side)):
            if rest != whole and _stem(rest) in _RANKS:
                readings.add((side, _stem(rest)))
    if whole and _RANKS.get(_stem(whole)) in (0, 3):  # "Device", beside "Neighbor"
        readings.add(("", _stem(whole)))
    return readings


def _stem(rest: str) -> str:
    stem = _SUFFIXES.sub("", _FILLERS.sub("", rest)) if rest not in _RANKS else rest
    return "" if rest == "name" else stem
