"""An independent subproblem, with its own incumbent and bound."""

import math
import threading
from dataclasses import dataclass, field

from centerplace.multicover.bounds import proves_optimal, reduced_costs, round_up, undecided_columns
from centerplace.multicover.instance import Multicover
from centerplace.multicover.restriction import (
    Restriction,
    partition_crossover,
    restrict,
)
from centerplace.numeric import Floats, Integers, Mask


@dataclass(eq=False)
class Subproblem:
    """One connected component, or a group of small ones. Only the run's own thread changes it."""

    number: int
    instance: Multicover
    columns: Integers  # their numbers in the whole instance
    component_of_row: Integers
    component_of_column: Integers
    best: Mask
    values: Floats = field(init=False)  # x* and the duals, once the LP has run
    duals: Floats = field(init=False)
    bound: float = 0.0
    cutoff: float = math.inf  # a dearer cover misses the run's target, whatever the other subproblems come to
    goal: float = -math.inf  # a cover this cheap meets the run's target, with the other subproblems as they are
    done: threading.Event = field(default_factory=threading.Event)

    @property
    def cost(self) -> float:
        return self.instance.cost_of(self.best)

    @property
    def size(self) -> int:
        return self.instance.matrix.nnz

    @property
    def is_solved(self) -> bool:
        return self.done.is_set()

    def update_incumbent(self, chosen: Mask) -> None:
        """Improve the best cover with every region in which `chosen` is cheaper."""
        if not self.is_solved:
            self.best = partition_crossover(self.instance, self.best, chosen)
            self.raise_bound(self.bound)

    def raise_bound(self, bound: float) -> None:
        self.bound = max(self.bound, round_up(bound, self.instance.cost_step))
        if proves_optimal(self.bound, self.cost, self.instance.cost_step):
            self.done.set()

    def core(self) -> Restriction:
        """Apply reduced-cost fixing. Every cover as cheap as the best agrees with it on the columns left out."""
        return restrict(self.instance, undecided_columns(self.instance, self.duals, self.cost), self.best)

    def exact_core(self) -> tuple[Restriction, Mask]:
        """Return the columns that an exact solver must decide, and the values of the others.

        Under a cutoff more columns can be fixed than in `core`, but the best cover need not agree with them.
        """
        if self.cutoff >= self.cost:
            return self.core(), self.best
        fixed = reduced_costs(self.instance, self.duals) < 0
        return restrict(self.instance, undecided_columns(self.instance, self.duals, self.cutoff), fixed), fixed
