"""The tables of a placement and of an audit. CSV files and exports all draw on these."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from centerplace.audit.result import Audit
from centerplace.files.controls import spell_controls
from centerplace.files.spreadsheet import Cells, render_columns
from centerplace.numeric import Integers, Mask, plain_numbers
from centerplace.planning.placement import Placement

_LONGEST_CELL = 32_000  # a spreadsheet's cell holds 32,767 characters
_SHARE_DIGITS = 9

Objects = NDArray[np.object_]


@dataclass(frozen=True, eq=False)
class Table:
    """None is an empty cell."""

    header: tuple[str, ...]
    columns: tuple[Cells, ...]

    @classmethod
    def of(cls, **columns: Cells) -> "Table":
        return cls(tuple(columns), tuple(columns.values()))

    @property
    def rows(self) -> Iterator[tuple[Any, ...]]:
        return zip(*(each.tolist() if isinstance(each, np.ndarray) else each for each in self.columns), strict=True)

    def to_csv(self) -> bytes:
        return spell_controls(render_columns(self.header, self.columns))


def centers_table(placement: Placement) -> Table:
    model, use = placement.model, placement.use
    age = model.existing[use.centers].astype(int) + placement.unneeded_mask[use.centers]
    normal, worst = placement.audit.load_columns
    empty = [None] * len(normal)
    return Table.of(
        site=model.names_of(use.centers),
        clients_in_reach=use.clients_in_reach,
        clients_that_need_it=use.clients_needing,
        status=_objects(["new", "existing", "unneeded"])[age],
        cost=plain_numbers(model.costs[use.centers]),
        normal_load=plain_numbers(normal),
        worst_load=empty if worst is None else plain_numbers(worst),
        capacity=empty if model.capacities is None else plain_numbers(model.capacities[use.centers]),
        **({} if model.previous is None else {"change": _objects(["added", "kept"])[model.previous[use.centers] * 1]}),
    )


def coverage_table(placement: Placement) -> Table:
    model, coverage, audit = placement.model, placement.coverage, placement.audit
    state = np.zeros(len(model.clients), int)
    state[audit.short.clients], state[audit.stranded.clients], state[audit.uncarried] = 1, 2, 2
    counts = coverage.counts
    served = counts > 0
    nearest = coverage.starts[:-1][served]
    names = _objects(model.topology.names)
    lengths = np.unique(coverage.distances)
    length_numbers = np.searchsorted(lengths, coverage.distances)
    return Table.of(
        client=names[coverage.clients],
        primary=_where(served, names[coverage.centers[nearest]]),
        standby=_others(_listable(names), coverage.centers, coverage.starts),
        failures_survived=coverage.survives,
        failures_required=model.failures[coverage.clients],
        status=_objects(["protected", "short", "left out"])[state[coverage.clients]],
        centers_in_reach=counts,
        primary_distance=_where(served, plain_numbers(coverage.distances[nearest])),
        standby_distances=_others(_objects(list(map(str, plain_numbers(lengths)))), length_numbers, coverage.starts),
        unit=[model.measure.unit] * len(counts),
        **_shares_of_load(placement, served, nearest),
    )


def _shares_of_load(placement: Placement, served: Mask, nearest: Integers) -> dict[str, Cells]:
    coverage = placement.coverage
    if coverage.shares is None:
        return {}
    shares, numbers = np.unique(np.round(coverage.shares, _SHARE_DIGITS), return_inverse=True)
    return {
        "load": plain_numbers(placement.model.loads[coverage.clients]),
        "primary_share": _where(served, plain_numbers(shares)[numbers[nearest]]),
        "standby_shares": _others(_objects(list(map(str, plain_numbers(shares)))), numbers, coverage.starts),
    }


def failover_table(placement: Placement) -> Table:
    model, assignment = placement.model, placement.assignment
    moves, names = assignment.failover, _objects(model.topology.names)
    served = moves.centers >= 0
    return Table.of(
        failed_center=names[assignment.failed],
        client=names[moves.clients],
        center=_where(served, names[moves.centers[served]]),
        share=plain_numbers(np.round(moves.shares, _SHARE_DIGITS)),
        load=plain_numbers(np.round(moves.shares, _SHARE_DIGITS) * model.loads[moves.clients]),
        distance=_where(served, plain_numbers(np.round(moves.distances[served], 9))),
        unit=[assignment.unit] * len(served),
    )


def unprotected_table(audit: Audit) -> Table:
    model, stranded = audit.model, audit.stranded
    return Table.of(
        client=model.names_of(stranded.clients),
        failures_survived=stranded.sizes - 1,
        failures_required=model.failures[stranded.clients],
        stranded_by=[_cell([_quoted(str(part)) for part in cut]) for cut in stranded.failure_sets(model)],
    )


def _objects(values: Sequence[object]) -> Objects:
    return np.array(values, object)


def _where(present: Mask, values: NDArray[Any]) -> NDArray[Any]:
    if present.all():
        return values
    cells = np.full(len(present), None)
    cells[present] = values
    return cells


def _listable(names: Objects) -> Objects:
    together = "".join(names.tolist())
    return names if _quoted(together) == together else _objects(list(map(_quoted, names)))


def _others(texts: Objects, numbers: Integers, starts: Integers) -> Objects:
    """For each client, a cell that lists the texts of all its numbers but the first."""
    counts = np.diff(starts)
    cells = np.full(len(counts), None)
    for count in np.unique(counts[counts > 1]).tolist():
        clients = np.flatnonzero(counts == count)
        columns = texts[numbers[starts[clients] + np.arange(1, count)[:, None]]].tolist()
        joined = list(map("; ".join, zip(*columns, strict=True)))
        fits = max(map(len, joined)) <= _LONGEST_CELL
        cells[clients] = _objects(joined if fits else list(map(_cell, zip(*columns, strict=True))))
    return cells


def _cell(texts: Sequence[str]) -> str | None:
    cell = "; ".join(texts)
    if len(cell) <= _LONGEST_CELL:
        return cell or None
    fitting = sum(end <= _LONGEST_CELL for end in itertools.accumulate(len(text) + 2 for text in texts))
    return "; ".join([*texts[:fitting], f"and {len(texts) - fitting:,} more"])


def _quoted(text: str) -> str:
    """Quoted as in CSV, if a list with `;` between its items would otherwise be ambiguous."""
    return '"' + text.replace('"', '""') + '"' if ";" in text or '"' in text else text
