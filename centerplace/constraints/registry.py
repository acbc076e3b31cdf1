"""The constraints, each with the test for whether a model has it."""

from collections.abc import Callable

from centerplace.clock import Clock
from centerplace.constraints.base import Constraint
from centerplace.constraints.center_failures import CenterFailures
from centerplace.constraints.path_failures.constraint import PathFailures
from centerplace.scenario.model import Model

_CONSTRAINTS: dict[Callable[[Model, Clock], Constraint], Callable[[Model], bool]] = {
    CenterFailures: lambda model: not model.cuts_paths,
    PathFailures: lambda model: model.cuts_paths,
}


def constraints_of(model: Model, clock: Clock) -> list[Constraint]:
    """Return the constraints that make up the model's promise. Raises `Interrupted`."""
    return [make(model, clock) for make, applies in _CONSTRAINTS.items() if applies(model)]
