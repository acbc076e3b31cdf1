"""Which centers a placement could do without, once their capacity counts."""

import numpy as np

from centerplace.audit.capacity.states import Service, Trial
from centerplace.audit.result import Audit
from centerplace.clock import Clock
from centerplace.numeric import Mask


def unneeded_for_load(audit: Audit, unneeded: Mask, clock: Clock) -> Mask:
    """Return those of the `unneeded` centers that can all go with the load still carried, as far as time tells."""
    model, retired = audit.model, np.zeros_like(unneeded)
    if model.capacities is None or audit.by_load is None:
        return unneeded
    for center in np.flatnonzero(unneeded).tolist():
        if clock.expired:
            break
        retired[center] = True
        trial = Trial(Service(model, audit.chosen & ~retired, clock), model.capacities, audit.by_load.carried)
        retired[center] = next(trial.overloads(clock), None) is None and trial.is_finished
    return retired
