"""Failure sets, as the audit finds them and as reports name them."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from centerplace.numeric import Integers
from centerplace.scenario.model import Model


@dataclass(frozen=True)
class Failure:
    """One failure. `names` holds the node, the two ends of the link, or the name of the group."""

    kind: Literal["center", "node", "link", "group"]
    names: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        return {"kind": self.kind, "names": list(self.names)}

    def __str__(self) -> str:
        return f"{self.kind} {' - '.join(self.names)}"


class Numbering:
    """One number for everything that can fail: the centers by their node, then the nodes, links and groups."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.first_node = model.topology.node_count
        self.first_link = 2 * self.first_node
        self._is_points = model.topology.kind == "points"  # where a link is numbered by its site
        self.first_group = self.first_link + (self.first_node if self._is_points else len(model.topology.links))

    def failure(self, number: int, client: int | None = None) -> Failure:
        """Return the failure with this number. Among points, naming a link takes the `client` at its other end."""
        names = self.model.topology.names
        if number < self.first_node:
            return Failure("center", (names[number],))
        if number < self.first_link:
            return Failure("node", (names[number - self.first_node],))
        if number < self.first_group and self._is_points:
            site = names[number - self.first_link]
            return Failure("link", (site,) if client is None else (names[client], site))
        if number < self.first_group:
            return Failure("link", tuple(self.model.names_of(self.model.topology.links[number - self.first_link])))
        return Failure("group", (self.model.groups[number - self.first_group].name,))


@dataclass(frozen=True, eq=False)
class Cuts:
    """Some clients, in order, each with a smallest set of failures that cuts it off."""

    clients: Integers
    sizes: Integers
    numbers: Integers  # the sets, one after the other
    unsearched: Sequence[int] = ()  # the clients that there was no time for

    @classmethod
    def of(cls, sets: Mapping[int, Sequence[int]], unsearched: Sequence[int] = ()) -> "Cuts":
        numbers = np.fromiter(itertools.chain.from_iterable(map(sorted, sets.values())), int)
        return cls(np.fromiter(sets, int), np.fromiter(map(len, sets.values()), int), numbers, unsearched)

    def __len__(self) -> int:
        return len(self.clients)

    def failure_sets(self, model: Model) -> Iterator[tuple[Failure, ...]]:
        failures = map(Numbering(model).failure, self.numbers.tolist(), np.repeat(self.clients, self.sizes).tolist())
        return (tuple(itertools.islice(failures, size)) for size in self.sizes.tolist())
