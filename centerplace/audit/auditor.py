"""Check any placement against a scenario's promise. Nothing here is shared with the solver or its rows."""

from collections.abc import Callable, Hashable, Iterable

import numpy as np

from centerplace.audit import center_failures, path_failures
from centerplace.audit.failures import Cuts
from centerplace.audit.result import Audit
from centerplace.clock import Clock
from centerplace.errors import InfeasibleError, InputError, counted, listed
from centerplace.numeric import Mask
from centerplace.scenario.keys.selectors import Names
from centerplace.scenario.keys.values import WrongValue
from centerplace.scenario.model import Model
from centerplace.scenario.resolving import resolve
from centerplace.scenario.scenario import Scenario
from centerplace.topology.model import Topology


def audit(scenario: Scenario, topology: Topology | None, centers: Iterable[Hashable]) -> Audit:
    """Audit `centers`, given as names or as a graph's own nodes. The existing centers count, listed or not."""
    return audit_model(resolve(scenario, topology), centers)


def audit_model(
    model: Model, centers: Iterable[Hashable], clock: Clock | None = None, report: Callable[[str], None] | None = None
) -> Audit:
    """Audit `centers` on a scenario that is resolved already. `report` is told how far the searches have got."""
    given = _mask_of(centers, model)
    left_off = model.names_of(np.flatnonzero(model.existing & ~given))
    remarks = (f"These existing centers were not listed, but count: {listed(left_off)}.",) if left_off else ()
    return Auditor(model, clock, report).check(given | model.existing, remarks, clock)


class Auditor:
    """Audits placements on one model. Making one finds the short clients, and refuses them if the scenario says so.

    Where failures cut paths, a `clock` can end a search early. The audit's notes then say so.
    """

    def __init__(self, model: Model, clock: Clock | None = None, report: Callable[[str], None] | None = None) -> None:
        self.model, self._report = model, report
        refuses = model.scenario.shortfall == "error"
        self.short = self._cuts(model.candidates, None, None if refuses else clock)
        if len(self.short) and refuses:
            raise InfeasibleError(self._refusal())

    def check(self, chosen: Mask, remarks: tuple[str, ...] = (), clock: Clock | None = None) -> Audit:
        """Return the audit of the centers in `chosen`, which include the existing ones."""
        unused = self.model.candidates & ~chosen
        stranded = self._cuts(chosen, unused, clock) if unused.any() else Cuts.of({})
        return Audit(self.model, chosen, stranded, self.short, remarks, clock or Clock())

    def _cuts(self, sites: Mask, spare_sites: Mask | None, clock: Clock | None) -> Cuts:
        if not self.model.cuts_paths:
            return center_failures.too_few(self.model, sites, spare_sites, clock)

        def tell(done: int, count: int) -> None:
            if self._report:
                task = "looking for short clients" if spare_sites is None else "auditing"
                self._report(f"{task}: {done:,} of {counted(count, 'client')}")

        return path_failures.Search(self.model, sites, spare_sites, clock or Clock(), tell).smallest_cuts()

    def _refusal(self) -> str:
        names = self.model.names_of(self.short.clients)
        cut = " and ".join(map(str, next(self.short.failure_sets(self.model))))
        why = (
            f"loses every site when {cut} {'fails' if self.short.sizes[0] == 1 else 'fail'}"
            if cut
            else "has no site in reach"
        )
        return (
            f"no placement protects {counted(len(names), 'short client')}: {listed(names, 20)} ({names[0]} {why}); "
            "widen the radius, add candidates, lower failures, or set shortfall to cap to give them all they can reach"
        )


def _mask_of(centers: Iterable[Hashable], model: Model) -> Mask:
    if isinstance(centers, str) or not isinstance(centers, Iterable):
        raise InputError("give a list of nodes", "centers")
    names, given = Names(model.topology), np.zeros(model.topology.node_count, bool)
    for center in centers:
        if not isinstance(center, Hashable):
            raise InputError(f"{center!r} is not a node; give a list of nodes", "centers")
        if names.find(center) is None and model.names.find(center) is not None:
            raise InputError(f'"{center}" is ignored by the scenario; take it out of one of the two', "centers")
        try:
            given[names.one(center)] = True
        except WrongValue as wrong:
            raise InputError(str(wrong), "centers") from None
    return given
