"""The three problems on a collection of sets."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import sparse

from centerplace import limits
from centerplace.errors import InputError, counted
from centerplace.multicover import Multicover
from centerplace.numeric import Floats
from centerplace.problems.problem import Problem, costs_by_label, demanding

Sets = Mapping[Any, Iterable[Hashable]] | Iterable[Iterable[Hashable]]
Costs = Mapping[Any, float] | None


@dataclass(frozen=True)
class SetSystem:
    """Named sets of elements. `members` has a row for each set and a column for each element."""

    members: sparse.csr_array
    sets: Sequence[Hashable]
    elements: Sequence[Hashable]
    set_costs: Floats | None = None
    set_noun: str = "set"  # what a file's format calls them
    element_noun: str = "element"


def set_cover(
    sets: Sets | SetSystem, *, demand: int = 1, costs: Costs = None, elements: Iterable[Hashable] | None = None
) -> Problem:
    """Pose a set cover: choose the cheapest sets so that each element is in `demand` of them.

    Args:
        sets: A mapping from names to members, or a list, whose sets are named by position.
        demand: How many chosen sets must hold each element.
        costs: A mapping from the sets' names to costs. A set that is left out costs 1.
        elements: The elements to cover; all members of the sets if None.

    Returns:
        A `Problem` to solve or to export.

    Raises:
        InputError: An argument is not of the kind described.
        InfeasibleError: An element is in fewer than `demand` sets.

    >>> set_cover({"odd": [1, 3], "low": [1, 2], "high": [3, 4]}).solve().chosen
    ('low', 'high')
    """
    system = _system(sets, elements)

    def explain(row: int, size: int) -> str:
        return f"{system.element_noun} {system.elements[row]!r} is in {counted(size, system.set_noun)}"

    instance = demanding(system.members.T.tocsr(), demand, _set_costs(system, costs), explain)
    return Problem("set-cover", instance, system.sets, system.set_noun)


def hitting_set(sets: Sets | SetSystem, *, demand: int = 1, costs: Costs = None) -> Problem:
    """Pose a hitting set: choose the cheapest elements so that each set holds `demand` of them.

    Args:
        sets: A mapping from names to members, or a list, whose sets are named by position.
        demand: How many chosen elements each set must hold.
        costs: A mapping from elements to costs. An element that is left out costs 1.

    Returns:
        A `Problem` to solve or to export.

    Raises:
        InputError: An argument is not of the kind described.
        InfeasibleError: A set has fewer than `demand` elements.

    >>> hitting_set([[1, 2], [2, 3]], costs={2: 5}).solve().chosen
    (1, 3)
    """
    system = _system(sets, None)

    def explain(row: int, size: int) -> str:
        return f"{system.set_noun} {system.sets[row]!r} has {counted(size, system.element_noun)}"

    instance = demanding(system.members, demand, costs_by_label(costs, system.elements, system.element_noun), explain)
    return Problem("hitting-set", instance, system.elements, system.element_noun)


def test_set(
    sets: Sets | SetSystem, *, demand: int = 1, costs: Costs = None, elements: Iterable[Hashable] | None = None
) -> Problem:
    """Pose a test set: choose the cheapest sets that tell every two elements apart, by holding just one of them.

    Args:
        sets: A mapping from names to members, or a list, whose sets are named by position.
        demand: How many chosen sets must tell each pair apart.
        costs: A mapping from the sets' names to costs. A set that is left out costs 1.
        elements: The elements to tell apart; all members of the sets if None.

    Returns:
        A `Problem` to solve or to export.

    Raises:
        InputError: An argument is not of the kind described.
        InfeasibleError: Fewer than `demand` sets tell some pair apart.
        LimitError: There are too many pairs.

    >>> test_set({"flies": ["bat", "owl"], "furry": ["bat", "cat"], "hoots": ["owl"]}, costs={"hoots": 2}).solve().cost
    2
    """
    system = _system(sets, elements)
    count, sizes = len(system.elements), np.diff(system.members.indptr).astype(float)
    pairs = count * (count - 1) // 2
    limits.ENTRIES.check(max(pairs, (sizes * (count - sizes)).sum()), f"{pairs:,} pairs to tell apart")
    first, second = np.triu_indices(count, 1)

    def explain(row: int, size: int) -> str:
        pair = f"{system.element_noun}s {system.elements[first[row]]!r} and {system.elements[second[row]]!r}"
        return f"{pair} are told apart by {counted(size, system.set_noun)}"

    marks = _smaller_sides(system.members, sizes > count / 2).T.tocsr()
    instance = demanding(marks[first] != marks[second], demand, _set_costs(system, costs), explain)
    return Problem("test-set", instance, system.sets, system.set_noun)


test_set.__test__ = False  # type: ignore[attr-defined]  # or pytest runs it, in any module that imports it


def _smaller_sides(members: sparse.csr_array, large: np.ndarray) -> sparse.csr_array:
    """Swap each large set for its complement, which tells the same pairs apart and keeps the work within the limit."""
    everything = sparse.csr_array(large[:, None]) @ sparse.csr_array(np.ones((1, members.shape[1]), bool))
    return members.astype(bool) != everything


def _set_costs(system: SetSystem, costs: Costs) -> Floats:
    if costs is None and system.set_costs is not None:
        return system.set_costs
    return costs_by_label(costs, system.sets, system.set_noun)


def _system(sets: Sets | SetSystem, elements: Iterable[Hashable] | None) -> SetSystem:
    if isinstance(sets, SetSystem):
        return sets
    if isinstance(sets, str) or not isinstance(sets, Iterable):
        raise InputError("give a list of sets, or a mapping from names to sets; read_problem reads files", "sets")
    named = dict(sets.items() if isinstance(sets, Mapping) else enumerate(sets))
    wanted = {} if elements is None else dict.fromkeys(_members("elements", elements))
    numbers = {element: number for number, element in enumerate(wanted)}
    rows = [
        [numbers.setdefault(member, len(numbers)) for member in _members(f"set {name!r}", members)]
        for name, members in named.items()
    ]
    system = SetSystem(Multicover.from_rows(rows, columns=len(numbers)).matrix, list(named), list(numbers))
    if elements is None:
        return system
    return replace(system, members=system.members[:, : len(wanted)], elements=list(wanted))


def _members(owner: str, given: Any) -> list[Hashable]:
    """List the members. A Python set is sorted, as its order differs between processes and would spoil a seed."""
    try:
        if not isinstance(given, str):
            return sorted(given, key=repr) if isinstance(given, set | frozenset) else list(dict.fromkeys(given))
    except TypeError:
        pass
    raise InputError(f"give a list or set of hashable members, not {given!r:.60}", owner)
