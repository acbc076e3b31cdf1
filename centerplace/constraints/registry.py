"""The constraints, each with the test for whether a model has it."""

from collections.abc import Callable

from centerplace.clock import Clock
from centerplace.constraints.base import Constraint, RowPolicy
from centerplace.constraints.capacity.constraint import Capacity
from centerplace.constraints.center_failures import CenterFailures
from centerplace.constraints.path_failures.constraint import PathFailures
from centerplace.numeric import Mask
from centerplace.scenario.model import Model

_CONSTRAINTS: dict[type[Constraint], Callable[[Model], bool]] = {
    CenterFailures: lambda model: not model.cuts_paths,
    PathFailures: lambda model: model.cuts_paths,
    Capacity: lambda model: model.capacities is not None,  # last, as its repair needs the others' done
}


def constraints_of(model: Model, clock: Clock, policy: RowPolicy) -> list[Constraint]:
    """Return the constraints that make up the model's promise. Raises `Interrupted`."""
    return [kind(model, clock, policy) for kind, applies in _CONSTRAINTS.items() if applies(model)]


def least_radius(model: Model, chosen: Mask, clock: Clock) -> float | None:
    """Return the least radius, in the metric, at which `chosen` keeps the promise with no client let off as short.

    It is infinite if failures can leave a client a path to some candidate but none to a center, and None if the
    clock ends first.
    """
    unlimited = model.at_radius()
    radii = [kind.least_radius(unlimited, chosen, clock) for kind, applies in _CONSTRAINTS.items() if applies(model)]
    return None if None in radii else max(radius or 0.0 for radius in radii)
