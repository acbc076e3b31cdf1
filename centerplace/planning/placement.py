"""The answer to a scenario."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from centerplace.analysis.alternatives import Alternative
from centerplace.analysis.coverage import Coverage, coverage_of
from centerplace.analysis.loads import unneeded_for_load
from centerplace.analysis.usage import Use, unneeded_existing, use_of
from centerplace.audit.capacity.assignment import Assignment
from centerplace.audit.capacity.findings import CenterLoad
from centerplace.audit.distances import Distances
from centerplace.audit.result import Audit, Changes, Shortfall
from centerplace.clock import Clock
from centerplace.errors import counted
from centerplace.multicover.solution import Solution, Status
from centerplace.numeric import Integers, Mask
from centerplace.objectives.base import Score
from centerplace.scenario.model import Model
from centerplace.scenario.scenario import FORMAT_VERSION, Scenario
from centerplace.time_shares import planner as shares
from centerplace.topology.model import Topology

_ENDLESS = Clock()


@dataclass(frozen=True)
class LeftOut:
    """A client that the budget does not protect, and how many failures it does survive: -1 if it is not served."""

    node: Hashable
    survives: int


@dataclass(frozen=True, eq=False, repr=False)
class Placement:
    """Centers that have passed the audit, and a proof of how good they are.

    Nodes are a graph's own objects if a graph was given, and otherwise names. The arrays `chosen`, `unneeded_mask`,
    `coverage` and `use` number nodes as `topology.names` does.
    """

    audit: Audit
    solution: Solution  # its `chosen` are the node numbers of the new centers
    scores: tuple[Score, ...]  # one for each objective, in rank
    clock: Clock = _ENDLESS  # the run's, which bounds the work on `use` and `unneeded`
    alternatives: tuple[Alternative, ...] = ()  # other placements, if the scenario asks for them; the best first

    @property
    def model(self) -> Model:
        return self.audit.model

    @property
    def scenario(self) -> Scenario:
        return self.model.scenario

    @property
    def topology(self) -> Topology:
        """The network that was planned: the one given, without its ignored nodes."""
        return self.model.topology

    @property
    def chosen(self) -> Mask:
        return self.audit.chosen

    @cached_property
    def centers(self) -> list[Hashable]:
        """All centers, existing ones included, in the topology's order."""
        return self._nodes(self.chosen)

    @cached_property
    def new(self) -> list[Hashable]:
        return self._nodes(self.chosen & ~self.model.existing)

    @cached_property
    def existing(self) -> list[Hashable]:
        return self._nodes(self.model.existing)

    @cached_property
    def unneeded(self) -> list[Hashable]:
        """Existing centers that could all be retired at once without breaking the promise."""
        return self._nodes(self.unneeded_mask)

    @cached_property
    def unneeded_mask(self) -> Mask:
        if not self.model.existing.any():
            return self.model.existing
        clock = self.clock.with_overrun(shares.USAGE_OVERRUN)
        return unneeded_for_load(self.audit, unneeded_existing(self.audit, self.coverage, clock), clock)

    @property
    def shared_centers(self) -> list[Hashable]:
        """The centers that this placement and all its alternatives have."""
        return self._nodes(self.shared_mask)

    @property
    def shared_mask(self) -> Mask:
        return np.logical_and.reduce([self.chosen, *(other.audit.chosen for other in self.alternatives)])

    @property
    def cost(self) -> float:
        """What the new centers cost."""
        return self.solution.cost

    @property
    def lower_bound(self) -> float:
        """No placement that keeps the promise, or under a budget protects as much, costs less."""
        return self.solution.lower_bound

    @property
    def status(self) -> Status:
        """`optimal` only when a bound proves it, and otherwise `feasible`."""
        return "optimal" if self.scores[0].optimal else "feasible"

    @property
    def gap(self) -> float:
        """The largest share by which a better placement could improve on the first objective."""
        return self.scores[0].gap

    @property
    def protected(self) -> float | None:
        """The weight of the protected clients, if that is the objective."""
        return next((score.value for score in self.scores if score.name == "protected"), None)

    @property
    def protected_bound(self) -> float | None:
        """No placement within the budget protects more weight than this."""
        return next((score.bound for score in self.scores if score.name == "protected"), None)

    @property
    def objectives(self) -> tuple[Score, ...]:
        """The score on each objective, in rank: its `name`, `value`, `bound`, `optimal` and `unit`."""
        return self.scores

    @property
    def distances(self) -> Distances:
        """The `mean`, `worst` and `worst_after_failures` distance to a center, and their `unit`."""
        return self.audit.distances

    @property
    def loads(self) -> tuple[CenterLoad, ...]:
        """Each center's `site`, its `normal` and `worst` load, and its `capacity`."""
        return self.audit.loads

    @property
    def assignment(self) -> Assignment:
        """Who is served by whom, while nothing has failed and after each center's failure."""
        return self.audit.assignment

    @property
    def changes(self) -> Changes | None:
        """The centers that are `added` to the previous ones, and those `removed`. None without `previous`."""
        return self.audit.changes

    @property
    def audited(self) -> bool:
        """Whether the audit checked every client against every failure."""
        return self.audit.audited

    @property
    def interrupted(self) -> bool:
        return self.solution.interrupted

    @property
    def shortfall(self) -> tuple[Shortfall, ...]:
        return self.audit.shortfall

    @cached_property
    def left_out(self) -> tuple[LeftOut, ...]:
        """The clients that are not protected, of which there are none without a budget."""
        clients, stranded = self._left_out, self.audit.stranded
        survives = [*(stranded.sizes - 1).tolist(), *[-1] * (len(clients) - len(stranded))]
        return tuple(map(LeftOut, self.model.nodes(clients), survives))

    @property
    def _left_out(self) -> Integers:
        unlinked = np.array(() if self.protected is None else self.model.unlinked, int)
        return np.concatenate([self.audit.stranded.clients, self.audit.uncarried, unlinked])

    @property
    def notes(self) -> tuple[str, ...]:
        """All that was assumed, or is not promised: from the topology, the scenario and the solver."""
        return *self.audit.notes, *self.solution.notes

    @cached_property
    def coverage(self) -> Coverage:
        return coverage_of(self.audit)

    @cached_property
    def use(self) -> Use:
        return use_of(self.audit, self.coverage, self.clock.with_overrun(shares.USAGE_OVERRUN))

    def to_dict(self) -> dict[str, Any]:
        """The JSON report."""
        return {
            "format_version": FORMAT_VERSION,
            **self.solution.solver_keys(),
            "status": self.status,
            "gap": self.gap,
            "objectives": [score.to_dict() for score in self.scores],
            **self._budget_keys(),
            **self.audit.shared_keys(),
            "existing": self.model.names_of(np.flatnonzero(self.model.existing)),
            "unneeded": self.model.names_of(np.flatnonzero(self.unneeded_mask)),
            **self._alternative_keys(),
            "notes": list(self.notes),
        }

    def _alternative_keys(self) -> dict[str, Any]:
        if not self.scenario.alternatives:
            return {}
        shared = self.model.names_of(np.flatnonzero(self.shared_mask))
        return {"alternatives": [other.to_dict() for other in self.alternatives], "shared_centers": shared}

    def _budget_keys(self) -> dict[str, Any]:
        if self.protected is None:
            return {}
        names = self.model.names_of(self._left_out)
        left_out = [{"node": name, "survives": out.survives} for name, out in zip(names, self.left_out, strict=True)]
        return {"protected": self.protected, "protected_bound": self.protected_bound, "left_out": left_out}

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "clock"}  # it means nothing elsewhere

    def _nodes(self, mask: Mask) -> list[Hashable]:
        return list(self.model.nodes(np.flatnonzero(mask)))

    def __repr__(self) -> str:
        parts = [counted(int(self.chosen.sum()), "center"), f"cost {self.cost:,}"]
        if self.protected is not None:
            parts.append(f"protects {self.protected:,} of at most {self.protected_bound:,}")
        if self.status == "optimal":
            parts.append("optimal")
        elif self.protected is None:
            parts.append(f"lower bound {self.lower_bound:,}, gap {self.gap:.2%}")
        if len(self.audit.short):
            parts.append(counted(len(self.audit.short), "short client"))
        return f"<Placement: {', '.join(parts)}>"
