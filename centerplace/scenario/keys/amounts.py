"""A number for every node, such as what a center costs there or what a client counts for."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from centerplace.errors import counted, listed
from centerplace.numeric import Floats, Mask
from centerplace.scenario.keys.selectors import Names, Node, column_of
from centerplace.scenario.keys.values import Amount, Section, Text, WrongValue, at, read_amount
from centerplace.topology.model import Value

_MOST_UNITS = 2**40  # in all loads together: twelve digits, and far from overflow in any sum
_MOST_DECIMALS = 6
_MARKED_NUMBER = re.compile(r"\d+([.,]\d+)+")
_DECIMAL_HINT = "; or say which mark is the decimal one, with --decimal or decimal under topology"


class Amounts(Section):
    """A node's own entry under `nodes` comes first, then its attribute, then the default."""

    attribute: Text | None = Field(default=None, description="The node attribute that holds the number.")
    default: Amount | None = Field(
        default=None, description="For nodes that have no number; 1 unless there is an attribute."
    )
    nodes: dict[Node, Amount] = Field(default={}, description="Numbers for single nodes, by name or glob.")

    @classmethod
    def spelled_out(cls, typed: Any) -> Any:
        if isinstance(typed, dict):
            return typed
        is_name = isinstance(typed, str) and typed[:1].isalpha()
        return {"attribute": typed} if is_name else {"default": read_amount(typed)}

    @classmethod
    def hint_for(cls, key: str) -> str:
        hint = super().hint_for(key)
        return hint if hint.endswith("?") else f"{hint}; a node's own number goes under nodes"

    def per_node(self, names: Names, needed: Mask) -> tuple[Floats, int]:
        """The numbers of the `needed` nodes, with 0 for the rest, and how many took the default for lack of one."""
        numbers = self._from_attribute(names, needed & ~self._overridden(names))
        for key in sorted(self.nodes, key=lambda key: names.find(key) is not None):  # exact names last, so they win
            numbers[names.matching(key)] = self.nodes[key]
        missing = np.flatnonzero(np.isnan(numbers) & needed)
        if missing.size and self.attribute and self.default is None:
            lacking = listed([names.topology.names[node] for node in missing.tolist()])
            raise WrongValue(
                f"no {self.attribute} for {counted(missing.size, 'node')} ({lacking}); add it to the topology, "
                f"or give a default, as in {{attribute: {self.attribute}, default: 1}}"
            )
        numbers[missing] = 1 if self.default is None else self.default
        return np.where(needed, numbers, 0.0), missing.size if self.attribute else 0

    def _overridden(self, names: Names) -> Mask:
        overridden = np.zeros(names.topology.node_count, bool)
        for key in self.nodes:
            with at("nodes", str(key)):
                overridden[names.matching(key)] = True
        return overridden

    def _from_attribute(self, names: Names, needed: Mask) -> Floats:
        if self.attribute is None:
            return np.full(len(needed), np.nan)
        column = column_of(self.attribute, names.topology.node_attributes, "node", "attribute")
        values = [value if is_needed else None for value, is_needed in zip(column, needed.tolist(), strict=True)]
        return numbers_of(values, lambda node: f"{self.attribute} of {names.topology.names[node]}")


def numbers_of(column: Sequence[Value], describe: Callable[[int], str]) -> Floats:
    """An attribute as numbers, with NaN where it is empty."""
    numbers: dict[Value, float] = {}
    for value in dict.fromkeys(column):
        empty = value is None or value != value or (isinstance(value, str) and not value.strip())
        try:
            numbers[value] = np.nan if empty else read_amount(value)
        except WrongValue as wrong:
            hint = _DECIMAL_HINT if _MARKED_NUMBER.fullmatch(str(value).strip()) else ""
            raise WrongValue(f"the {describe(list(column).index(value))}: {wrong}{hint}") from None
    return np.fromiter((numbers.get(value, np.nan) for value in column), float, len(column))


@dataclass(frozen=True, eq=False)
class WholeUnits:
    """Loads and capacities as whole multiples of one unit, so that flows are exact. No capacity is above all load."""

    loads: NDArray[np.int64]
    capacities: NDArray[np.int64]
    unit: float

    @classmethod
    def of(cls, loads: Floats, capacities: Floats) -> "WholeUnits":
        """Use the largest unit that divides them all. If there is none, compare them to twelve digits."""
        total = float(loads.sum())
        if not total:
            return cls(np.zeros(len(loads), np.int64), np.zeros(len(loads), np.int64), 1.0)
        amounts = np.append(loads, np.where(capacities < total, capacities, 0))
        for unit in (float(loads[loads > 0].min()), *(10.0**-digits for digits in range(_MOST_DECIMALS + 1))):
            if total / unit <= _MOST_UNITS and np.allclose(amounts / unit, np.round(amounts / unit), 1e-14, 0):
                whole = np.round(amounts / unit).astype(np.int64)
                divisor = int(np.gcd.reduce(whole))
                whole, unit = whole // divisor, unit * divisor
                break
        else:
            unit = total / _MOST_UNITS
            whole = (amounts / unit).astype(np.int64)
            whole[len(loads) :] += 2 * (capacities > 0)  # so that round-off never makes an exact fit an overload
        whole_loads = whole[: len(loads)]
        return cls(whole_loads, np.where(capacities < total, whole[len(loads) :], whole_loads.sum()), unit)
