"""What an audit finds."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from centerplace.audit.capacity.assignment import Assignment, nearest_assignment
from centerplace.audit.capacity.findings import CenterLoad, Findings, Overload, examine, shares_load
from centerplace.audit.capacity.nearest_loads import loads_at, worst_loads
from centerplace.audit.capacity.pairs import pairs_of
from centerplace.audit.distances import Distances, assigned_distances, distances_of
from centerplace.audit.failures import Cuts, Failure
from centerplace.clock import Clock
from centerplace.errors import counted
from centerplace.numeric import Floats, Integers, Mask, plain_number, plain_numbers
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
        return not len(self.stranded) and not self.forbidden and not self.overload

    @cached_property
    def by_load(self) -> Findings | None:
        """The arrays behind `overload`, `loads` and `assignment`. None if clients simply go to their nearest center."""
        if not shares_load(self.model):
            return None
        stranded = np.zeros_like(self.chosen)
        stranded[self.stranded.clients] = True

        def least_radius() -> float:
            return distances_of(self.model, self.chosen, Clock()).worst_after_failures or 0

        return examine(self.model, self.chosen, stranded, least_radius, self.clock)

    @property
    def overload(self) -> Overload | None:
        """Failures after which some clients' load does not fit their centers, if there are any."""
        return self.by_load.overload if self.by_load else None

    @cached_property
    def uncarried(self) -> Integers:
        """Under `protected`, the clients that have their centers, but are left out so that the others' load fits."""
        if not self.by_load:
            return np.zeros(0, int)
        return np.setdiff1d(np.flatnonzero(self.model.clients & ~self.by_load.carried), self.stranded.clients)

    @property
    def fitted(self) -> Assignment | None:
        """The assignment by load, if there is one and it fits."""
        return self.by_load.assignment if self.by_load else None

    @cached_property
    def assignment(self) -> Assignment:
        """Who is served by whom: the nearest assignment that fits or, failing that, the nearest centers."""
        return self.fitted or nearest_assignment(pairs_of(self.model, self.chosen, Clock(), 2), self.model.measure.unit)

    @cached_property
    def load_columns(self) -> tuple[Floats, Floats | None]:
        """The normal and the worst load of each center, in order. The worst are None if too much work to find."""
        model, size = self.model, len(self.chosen)
        if self.by_load and self.fitted:
            rows, worst = self.fitted.normal, self.by_load.worst_loads
            normal = np.bincount(rows.centers, rows.shares * model.loads[rows.clients], size).astype(float)
        else:
            clock = self.clock.with_overrun(shares.USAGE_OVERRUN)
            count = 1 if model.cuts_paths else int(model.failures[model.clients].max(initial=0)) + 1
            pairs = pairs_of(model, self.chosen, clock, count)
            normal, worst = loads_at(pairs, model.loads, size), worst_loads(model, self.chosen, pairs, clock)
        return _tidied(normal[self.chosen]), None if worst is None else _tidied(worst[self.chosen])

    @cached_property
    def loads(self) -> tuple[CenterLoad, ...]:
        """Each center's `normal` and `worst` load, and its `capacity`."""
        return tuple(map(CenterLoad, self.centers, *self.load_lists()))

    def load_lists(self, most: int | None = None) -> list[list[Any]]:
        """Return the normal loads, worst loads and capacities of `loads`, or of its first `most`, as three lists."""
        centers = np.flatnonzero(self.chosen)[:most]
        capacities = None if self.model.capacities is None else self.model.capacities[centers]
        return [
            [None] * len(centers) if column is None else plain_numbers(column[:most]).tolist()
            for column in (*self.load_columns, capacities)
        ]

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
        searched = not len(self.stranded.unsearched) and not len(self.short.unsearched)
        return searched and (not self.by_load or self.by_load.is_finished)

    @cached_property
    def distances(self) -> Distances:
        """The mean and worst distances to a center."""
        nearest = distances_of(self.model, self.chosen, self.clock.with_overrun(shares.USAGE_OVERRUN))
        return assigned_distances(self.model, self.by_load, nearest) if self.by_load and self.fitted else nearest

    @property
    def distances_in_full(self) -> Distances:
        """The same, however long they take."""
        if self.distances.worst_after_failures is None and not self.fitted:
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
        if self.by_load and not self.by_load.is_finished:
            yield "There was no time to audit the load under every set of failures after planning; verify does."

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
            "overload": self._overload_keys(),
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
        centers = model.names_of(np.flatnonzero(self.chosen))
        return {
            "topology": {"nodes": model.topology.node_count, "links": model.topology.link_count},
            "scenario": model.scenario.to_dict(model.names),
            "centers": centers,
            "shortfall": shortfall,
            "audited": self.audited,
            "distances": self.distances.to_dict(),
            "loads": [
                {"site": site, "normal": normal, "worst": worst, "capacity": capacity}
                for site, normal, worst, capacity in zip(centers, *self.load_lists(), strict=True)
            ],
            **self._change_keys(),
        }

    def _overload_keys(self) -> dict[str, Any] | None:
        if (found := self.overload) is None:
            return None
        names = {key: list(map(self.model.names.name_of, getattr(found, key))) for key in ("clients", "centers")}
        return {**vars(found), "failures": _dicts(found.failures), **names}

    def _change_keys(self) -> dict[str, Any]:
        if self.changes is None:
            return {}
        name_of = self.model.names.name_of
        return {"changes": {key: list(map(name_of, nodes)) for key, nodes in vars(self.changes).items()}}

    def __repr__(self) -> str:
        findings = [f"{counted(len(self.stranded), 'client')} unprotected"] if len(self.stranded) else []
        findings += [f"{counted(len(self.forbidden), 'center')} on forbidden sites"] if self.forbidden else []
        findings += ["overloaded"] if self.overload else []
        short = f", {counted(len(self.short), 'short client')}" if len(self.short) else ""
        return f"<Audit of {counted(int(self.chosen.sum()), 'center')}: {', '.join(findings) or 'ok'}{short}>"


def _dicts(failures: tuple[Failure, ...]) -> list[dict[str, Any]]:
    return [failure.to_dict() for failure in failures]


def _tidied(loads: Floats) -> Floats:
    """Drop the digits that hold only round-off: those past the ninth of the greatest load."""
    return np.round(loads, 8 - int(np.floor(np.log10(loads.max())))) + 0.0 if loads.any() else loads
