"""Two placements side by side."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from centerplace.analysis.plans import Plan
from centerplace.audit.auditor import Auditor
from centerplace.audit.result import Audit
from centerplace.errors import InputError, counted, listed
from centerplace.numeric import Integers, Mask
from centerplace.scenario.measures.measure import PLAIN_UNIT
from centerplace.scenario.model import Model
from centerplace.scenario.scenario import FORMAT_VERSION

_OF_THE_PROMISE = ("clients", "candidates", "failures", "loads", "capacities")


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """What changes from placement A to placement B. Each is audited against its own scenario.

    Nodes are a graph's own objects if a graph was given, and otherwise names. They come in the order of B's topology.
    """

    plans: tuple[Plan, Plan]
    shared: Mask  # the nodes of B's topology that A's has too
    centers_of_a: Mask  # among those

    @property
    def a(self) -> Audit:
        """The audit of A, with its `centers`, `cost`, `distances`, `loads` and `unprotected` clients."""
        return self.plans[0].audit

    @property
    def b(self) -> Audit:
        """The audit of B."""
        return self.plans[1].audit

    @property
    def added(self) -> list[Hashable]:
        """The centers that B has and A has not."""
        return list(self.b.model.nodes(self.changes["added"]))

    @property
    def removed(self) -> list[Hashable]:
        """The centers that A has and B has not."""
        return list(self.b.model.nodes(self.changes["removed"]))

    @property
    def kept(self) -> list[Hashable]:
        """The centers that both have."""
        return list(self.b.model.nodes(self.changes["kept"]))

    @cached_property
    def changes(self) -> dict[str, Integers]:
        """The numbers of the `added`, `removed` and `kept` centers in B's topology."""
        before, after = self.centers_of_a, self.b.chosen & self.shared
        masks = {"added": after & ~before, "removed": before & ~after, "kept": before & after}
        return {key: np.flatnonzero(mask) for key, mask in masks.items()}

    @cached_property
    def a_under_b(self) -> Audit:
        """The audit of A's centers against B's scenario."""
        return self.a if self.a.model is self.b.model else Auditor(self.b.model).check(self.centers_of_a)

    @cached_property
    def has_one_promise(self) -> bool:
        """Whether both scenarios make the same promise on the same network."""
        one, other = self.a.model, self.b.model
        rules = [
            (m.limit, m.measure.unit, m.scenario.survive, m.scenario.isolated, m.scenario.groups) for m in (one, other)
        ]
        arrays_agree = (np.array_equal(getattr(one, name), getattr(other, name)) for name in _OF_THE_PROMISE)
        return _is_same_network(one, other) and rules[0] == rules[1] and all(arrays_agree)

    @property
    def has_same_loads(self) -> bool:
        """Whether both scenarios count a client's load in the same way."""
        return self.a.model.scenario.load == self.b.model.scenario.load

    @property
    def notes(self) -> tuple[str, ...]:
        """What to bear in mind, such as that the networks differ."""
        own = [note for plan in self.plans for note in (*plan.notes, *plan.audit.remarks)]
        return *self._network_notes(), *dict.fromkeys(own)

    def _network_notes(self) -> Iterator[str]:
        one, other = self.a.model.topology, self.b.model.topology
        if one.node_count == other.node_count == self.shared.sum():
            if one.link_count != other.link_count:
                yield f"The networks have the same nodes, but {one.link_count:,} and {other.link_count:,} links."
            if not self.has_same_loads:
                yield "The two scenarios give clients different loads, so their loads cannot be compared."
            return
        yield (
            f"The networks differ, with {one.node_count:,} and {other.node_count:,} nodes, so centers are compared on "
            f"the {counted(int(self.shared.sum()), 'node')} that they share."
        )
        for letter, audit, rest in (("A", self.a, other), ("B", self.b, one)):
            names = audit.model.names_of(np.flatnonzero(audit.chosen))
            if alone := [name for name in names if name not in rest.index]:
                yield f"{letter} also has {counted(len(alone), 'center')} where the other has no node: {listed(alone)}."

    def to_dict(self) -> dict[str, Any]:
        """The JSON report of `compare`."""
        sides = {
            key: {"name": plan.label, "optimal": plan.gap == 0, "gap": plan.gap, **_findings(plan.audit)}
            for key, plan in zip("ab", self.plans, strict=True)
        }
        return {
            "format_version": FORMAT_VERSION,
            **{key: self.b.model.names_of(nodes) for key, nodes in self.changes.items()},
            "same_promise": self.has_one_promise,
            **sides,
            "notes": list(self.notes),
        }

    def __repr__(self) -> str:
        return f"<Comparison: {', '.join(f'{len(nodes):,} {key}' for key, nodes in self.changes.items())}>"


def compare_plans(a: Plan, b: Plan) -> Comparison:
    """Compare two plans on the nodes that their networks share, by name."""
    one, other = a.audit.model, b.audit.model
    numbers = np.array([one.topology.index.get(name, -1) for name in other.topology.names])
    if (numbers < 0).all():
        raise InputError(f"{a.label} and {b.label} have no node in common; give two plans for one network")
    if one.metric.unit != other.metric.unit and _is_same_network(one, other):
        a, b = (_measured_as(a, other), b) if one.metric.unit in ("hops", PLAIN_UNIT) else (a, _measured_as(b, one))
    return Comparison((a, b), numbers >= 0, a.audit.chosen[numbers] & (numbers >= 0))


def _is_same_network(one: Model, other: Model) -> bool:
    first, second = one.topology, other.topology
    same_nodes = first.kind == second.kind and list(first.names) == list(second.names)
    return (
        same_nodes
        and np.array_equal(first.links, second.links)
        and len(one.metric.lengths) == len(other.metric.lengths)
    )


def _measured_as(plan: Plan, model: Model) -> Plan:
    """Return the plan with its distances counted in the other model's metric, so that they can be compared."""
    own = plan.audit.model
    note = f"The distances of {plan.label} are given in {model.metric.unit} here; its report has {own.metric.unit}."
    audit = Auditor(replace(own, metric=model.metric)).check(plan.audit.chosen, plan.audit.remarks)
    return replace(plan, audit=audit, notes=(*plan.notes, note))


def _findings(audit: Audit) -> dict[str, Any]:
    return {key: value for key, value in audit.to_dict().items() if key not in ("format_version", "changes", "notes")}
