"""Why a node is, or is not, a center, and how it is served."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np

from centerplace.analysis.cure import Cure
from centerplace.analysis.needs import Needs
from centerplace.analysis.plans import Plan
from centerplace.audit.capacity.findings import Overload
from centerplace.audit.result import Audit, Shortfall, Unprotected
from centerplace.planning.replanning import Replanned
from centerplace.scenario.model import Model
from centerplace.scenario.scenario import FORMAT_VERSION


@dataclass(frozen=True)
class Nearby:
    """A site, and a client's distance to it in the radius's unit."""

    site: Hashable
    distance: float


@dataclass(frozen=True, eq=False, repr=False)
class Explanation:
    """One node's part in a placement. Nodes are a graph's own objects if a graph was given, and otherwise names."""

    plan: Plan
    number: int  # the node's, in the topology
    served_by: tuple[Nearby, ...]  # its centers in reach, the primary first
    serves: tuple[Hashable, ...]  # the clients whose primary center it is
    needs: Needs | None = None  # for a center
    replanned: Replanned | None = None  # without this center, or with this other node
    obstacle: str | None = None  # why there is no such placement
    cure: Cure | None = None  # for a short client, the shortest new link that helps
    all_links_tried: bool = True
    next_candidate: Nearby | None = None  # for a short client, the nearest candidate out of reach

    @property
    def audit(self) -> Audit:
        """The audit of the whole placement."""
        return self.plan.audit

    @property
    def node(self) -> Hashable:
        return self.audit.model.nodes(np.array([self.number]))[0]

    @property
    def is_center(self) -> bool:
        return bool(self.audit.chosen[self.number])

    @property
    def needed_by(self) -> tuple[Unprotected, ...]:
        """The clients that only this center keeps protected, each with failures that it would not survive otherwise.

        With capacities these include the clients of `overload_without`.
        """
        stranded, overload = self.needs.stranded if self.needs else (), self.overload_without
        known = {client.node for client in stranded}
        crowd = (
            [Unprotected(node, overload.failures) for node in overload.clients if node not in known] if overload else []
        )
        return *stranded, *crowd

    @property
    def overload_without(self) -> Overload | None:
        """An overload that there would be without this center."""
        return self.needs.overload if self.needs else None

    @property
    def replacements(self) -> tuple[Hashable, ...]:
        """The sites that could each take this center's place, within any budget, while the other centers stay."""
        return self.audit.model.nodes(self.needs.replacements) if self.needs else ()

    @property
    def cost_without(self) -> float | None:
        """The least cost with this center forbidden. None if it is no center, or if no placement is left."""
        return self.replanned.cost if self.replanned and self.is_center else None

    @property
    def cost_with(self) -> float | None:
        """The least cost with this node forced in and paid for. None if it is a center, or cannot be one."""
        return self.replanned.cost if self.replanned and not self.is_center else None

    @property
    def shortfall(self) -> Shortfall | None:
        """What cuts this client off from every candidate, if it is short."""
        return next((each for each in self.audit.shortfall if each.node == self.node), None)

    @property
    def unprotected(self) -> Unprotected | None:
        """What strands this client, if the placement leaves it unprotected."""
        return next((each for each in self.audit.unprotected if each.node == self.node), None)

    @property
    def proved(self) -> dict[str, bool]:
        """For each figure, whether it is proved: a cost to be the least, a list to be whole, a link the shortest."""
        proved = {self._cost_key: bool(self.replanned and self.replanned.is_proved)}
        if self.needs:
            proved |= {"needed_by": self.needs.all_clients_checked, "replacements": self.needs.all_sites_tried}
        if self.shortfall and self.audit.model.topology.kind == "network":
            proved["cure"] = self.cure.is_shortest if self.cure else self.all_links_tried
        return proved

    @property
    def _cost_key(self) -> str:
        return "cost_without" if self.is_center else "cost_with"

    def to_dict(self) -> dict[str, Any]:
        """The JSON report of `explain`."""
        model = self.audit.model
        name_of = model.names.name_of

        def stranding(client: Unprotected | Shortfall) -> dict[str, Any]:
            return {"node": name_of(client.node), "failures": [failure.to_dict() for failure in client.failures]}

        def nearby(each: Nearby) -> dict[str, Any]:
            return {"site": name_of(each.site), "distance": each.distance}

        return {
            "format_version": FORMAT_VERSION,
            "node": name_of(self.node),
            "is_center": self.is_center,
            "is_client": bool(model.clients[self.number]),
            "is_candidate": bool(model.candidates[self.number]),
            "cost": self.audit.cost,
            self._cost_key: self.replanned and self.replanned.cost,
            "replanned": self.replanned and self.replanned.to_dict(),
            "obstacle": self.obstacle,
            "needed_by": list(map(stranding, self.needed_by)),
            "overload_without": self.overload_without and _overload_keys(self.overload_without, model),
            "replacements": list(map(name_of, self.replacements)),
            "serves": list(map(name_of, self.serves)),
            "served_by": list(map(nearby, self.served_by)),
            "unit": model.measure.unit,
            "unprotected": self.unprotected and stranding(self.unprotected),
            "short": self.shortfall and stranding(self.shortfall),
            "cure": self.cure and vars(self.cure) | {"link": list(map(name_of, self.cure.link))},
            "next_candidate": self.next_candidate and nearby(self.next_candidate),
            "proved": self.proved,
            "notes": list(self.plan.notes),
        }

    def __repr__(self) -> str:
        cost = f"{self._cost_key} {self.replanned.cost:,}" if self.replanned else self.obstacle
        return f"<Explanation of {self.node}: {'a' if self.is_center else 'not a'} center, {cost}>"


def _overload_keys(overload: Overload, model: Model) -> dict[str, Any]:
    names = {key: list(map(model.names.name_of, getattr(overload, key))) for key in ("clients", "centers")}
    return vars(overload) | names | {"failures": [failure.to_dict() for failure in overload.failures]}
