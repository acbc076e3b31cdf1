"""What an audit finds."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from centerplace.audit.distances import Distances, distances_of
from centerplace.audit.failures import Cuts, Failure
from centerplace.clock import Clock
from centerplace.errors import counted
from centerplace.numeric import Integers, Mask, plain_number
from centerplace.scenario.model import Model
from centerplace.scenario.scenario import FORMAT_VERSION
from centerplace.time_shares import planner as shares


@dataclass(frozen=True)
class Unprotected:
    """A client, and a smallest set of failures that leaves it a candidate in reach but no center."""

    node: Hashable
    failures: tuple[Failure, ...]  # empty if it has no center even when nothing fails


@dataclass(frozen=True)
class Shortfall:
    """A client that no placement can protect: `possible` failures, fewer than `needed`, cut it off from every site.

    If only centers fail, those two are the candidates in its reach and the centers that it should have.
    """

    node: Hashable
    needed: int
    possible: int
    failures: tuple[Failure, ...]


@dataclass(frozen=True)
class Changes:
    """The centers that a placement has beyond the previous ones, and the previous ones that it does without."""

    added: tuple[Hashable, ...]
    removed: tuple[Hashable, ...]


@dataclass(frozen=True, eq=False, repr=False)
class Audit:
    """What the audit found. Nodes are a graph's own objects if a graph was given, and otherwise names."""

    model: Model
    chosen: Mask  # the centers, existing ones included
    stranded: Cuts  # the arrays behind `unprotected`
    short: Cuts  # and behind `shortfall`
    remarks: tuple[str, ...] = ()
    clock: Clock = field(default_factory=Clock)  # bounds the work on `distances`

    @property
    def ok(self) -> bool:
        """Whether the promise is kept, with every center on a site that may host one."""
        return not len(self.stranded) and not self.forbidden

    @cached_property
    def centers(self) -> tuple[Hashable, ...]:
        return self.model.nodes(np.flatnonzero(self.chosen))

    @cached_property
    def forbidden(self) -> tuple[Hashable, ...]:
        """The centers on sites that are forbidden, or are not candidates."""
        return self.model.nodes(self._misplaced)

    @property
    def cost(self) -> float:
        return plain_number(self.model.costs[self.chosen].sum())

    @cached_property
    def unprotected(self) -> tuple[Unprotected, ...]:
        return tuple(map(Unprotected, self.model.nodes(self.stranded.clients), self.stranded.failure_sets(self.model)))

    @cached_property
    def shortfall(self) -> tuple[Shortfall, ...]:
        model, short = self.model, self.short
        needed = (model.failures[short.clients] + 1).tolist()
        return tuple(
            map(Shortfall, model.nodes(short.clients), needed, short.sizes.tolist(), short.failure_sets(model))
        )

    @property
    def audited(self) -> bool:
        """Whether every client was checked against every failure."""
        return not len(self.stranded.unsearched) and not len(self.short.unsearched)

    @cached_property
    def distances(self) -> Distances:
        """The mean and worst distances to a center."""
        return distances_of(self.model, self.chosen, self.clock.with_overrun(shares.USAGE_OVERRUN))

    @property
    def distances_in_full(self) -> Distances:
        """The same, however long they take."""
        if self.distances.worst_after_failures is None:
            vars(self)["distances"] = distances_of(self.model, self.chosen, Clock())
        return self.distances

    @cached_property
    def changes(self) -> Changes | None:
        """The differences from the scenario's `previous` centers, if it has any."""
        previous, nodes = self.model.previous, self.model.nodes
        if previous is None:
            return None
        return Changes(nodes(np.flatnonzero(self.chosen & ~previous)), nodes(np.flatnonzero(previous & ~self.chosen)))

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "clock"}  # it means nothing elsewhere

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, clock=Clock())

    @property
    def notes(self) -> tuple[str, ...]:
        return *self.model.topology.notes, *self.model.notes, *self.remarks, *self._unfinished()

    def _unfinished(self) -> Iterator[str]:
        if count := len(self.short.unsearched):
            yield f"There was no time to tell whether {counted(count, 'more client')} could be short; verify tells."
        if count := len(self.stranded.unsearched):
            yield f"There was no time to audit {counted(count, 'client')} after planning; verify does."

    @property
    def _misplaced(self) -> Integers:
        return np.flatnonzero(self.chosen & ~self.model.candidates)

    def to_dict(self) -> dict[str, Any]:
        """The JSON report of `verify`."""
        names, sets = self.model.names_of(self.stranded.clients), self.stranded.failure_sets(self.model)
        return {
            "format_version": FORMAT_VERSION,
            "ok": self.ok,
            "cost": self.cost,
            **self.shared_keys(),
            "unprotected": [{"node": name, "failures": _dicts(cut)} for name, cut in zip(names, sets, strict=True)],
            "forbidden": self.model.names_of(self._misplaced),
            "notes": list(self.notes),
        }

    def shared_keys(self) -> dict[str, Any]:
        """The keys that the reports of an audit and of a placement have in common."""
        model, short = self.model, self.short
        columns = model.names_of(short.clients), (model.failures[short.clients] + 1).tolist(), short.sizes.tolist()
        shortfall: list[dict[str, Any]] = [
            {"node": name, "needed": needed, "possible": possible}
            for name, needed, possible in zip(*columns, strict=True)
        ]
        if model.cuts_paths:
            for entry, cut in zip(shortfall, short.failure_sets(model), strict=True):
                entry["failures"] = _dicts(cut)
        return {
            "topology": {"nodes": model.topology.node_count, "links": model.topology.link_count},
            "scenario": model.scenario.to_dict(model.names),
            "centers": model.names_of(np.flatnonzero(self.chosen)),
            "shortfall": shortfall,
            "audited": self.audited,
            "distances": self.distances.to_dict(),
            **self._change_keys(),
        }

    def _change_keys(self) -> dict[str, Any]:
        if self.changes is None:
            return {}
        name_of = self.model.names.name_of
        return {"changes": {key: list(map(name_of, nodes)) for key, nodes in vars(self.changes).items()}}

    def __repr__(self) -> str:
        findings = [f"{counted(len(self.stranded), 'client')} unprotected"] if len(self.stranded) else []
        findings += [f"{counted(len(self.forbidden), 'center')} on forbidden sites"] if self.forbidden else []
        short = f", {counted(len(self.short), 'short client')}" if len(self.short) else ""
        return f"<Audit of {counted(int(self.chosen.sum()), 'center')}: {', '.join(findings) or 'ok'}{short}>"


def _dicts(failures: tuple[Failure, ...]) -> list[dict[str, Any]]:
    return [failure.to_dict() for failure in failures]
