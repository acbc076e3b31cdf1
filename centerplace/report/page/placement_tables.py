"""The tables of a placement. Those of a very large network hold only their first rows."""

import itertools

import numpy as np
from numpy.typing import NDArray

from centerplace.analysis.coverage import Coverage, coverage_of
from centerplace.analysis.usage import Use, use_of
from centerplace.audit.failures import Cuts
from centerplace.audit.result import Audit
from centerplace.errors import listed
from centerplace.numeric import Integers, Mask
from centerplace.planning.placement import Placement
from centerplace.report.page.tables import MOST_ROWS, Column, Table, cut_short, table_of
from centerplace.scenario.model import Model
from centerplace.time_shares import planner as shares

_MOST_STANDBYS = 4


def tables_of(placement: Placement) -> list[Table]:
    audit = placement.audit
    left_out = _unprotected(audit, "Left out", "The budget does not stretch to protecting these clients in full.")
    tables = [_centers(audit, placement.use, placement.unneeded_mask), left_out, _uncarried(audit), _short(audit)]
    return [table for table in (*tables, _clients(audit, placement.coverage, "coverage.csv")) if table.rows]


def audit_tables(audit: Audit) -> list[Table]:
    """Return the tables of an audit, the weak spots first."""
    coverage = coverage_of(audit)
    use = use_of(audit, coverage, audit.clock.within(shares.USAGE_OVERRUN))
    unprotected = _unprotected(audit, "Unprotected", "The failures shown leave these clients no center in reach.")
    tables = unprotected, _short(audit), _centers(audit, use, np.zeros_like(audit.chosen)), _clients(audit, coverage)
    return [table for table in tables if table.rows]


def _centers(audit: Audit, use: Use, unneeded: Mask) -> Table:
    model, centers = audit.model, use.centers[:MOST_ROWS]
    normal, worst, capacities = audit.load_lists(MOST_ROWS)
    columns = [
        Column("Center", "node", model.names_of(centers)),
        Column("Kind", "text", _kinds(model, unneeded)[centers].tolist()),
        Column("Cost", "number", model.costs[centers].tolist()),
        Column("Clients in reach", "number", use.clients_in_reach[:MOST_ROWS].tolist()),
        Column("Clients that need it", "number", use.clients_needing[:MOST_ROWS].tolist()),
        Column("Normal load", "number", normal),
        Column("Worst load", "number", worst),
        None if model.capacities is None else Column("Capacity", "number", capacities),
    ]
    remark = "A client needs a center if it would no longer be protected without it."
    if model.capacities is not None and not audit.fitted:
        remark += " The load does not always fit, so these are the loads if each client goes to its nearest center."
    return table_of("centers", "Centers", columns, remark=remark + cut_short(len(use.centers), "the JSON report"))


def _kinds(model: Model, unneeded: Mask) -> NDArray[np.str_]:
    kinds = {
        "on a forbidden site": ~model.candidates,
        "existing, no longer needed": unneeded,
        "existing": model.existing,
        "kept": np.zeros_like(unneeded) if model.previous is None else model.previous,
    }
    return np.array([*kinds, "new"])[np.select(list(kinds.values()), list(range(len(kinds))), len(kinds))]


def _unprotected(audit: Audit, title: str, remark: str) -> Table:
    model, stranded = audit.model, audit.stranded
    clients = stranded.clients[:MOST_ROWS]
    columns = [
        Column("Client", "node", model.names_of(clients)),
        Column("Weight", "number", model.weights[clients].tolist()),
        *_exposure(model, stranded, "Stranded by"),
    ]
    remark += cut_short(len(stranded), "the JSON report")
    return table_of(title.lower().replace(" ", "-"), title, columns, remark=remark)


def _uncarried(audit: Audit) -> Table:
    model, clients = audit.model, audit.uncarried[:MOST_ROWS]
    columns = [
        Column("Client", "node", model.names_of(clients)),
        Column("Load", "number", model.loads[clients].tolist()),
    ]
    remark = "These clients have their centers, but are left out so that the load of the others fits."
    return table_of(
        "uncarried", "Not carried", columns, remark=remark + cut_short(len(audit.uncarried), "the JSON report")
    )


def _short(audit: Audit) -> Table:
    model, short = audit.model, audit.short
    columns = [
        Column("Client", "node", model.names_of(short.clients[:MOST_ROWS])),
        *_exposure(model, short, "Cut off by"),
    ]
    remark = "No placement can protect these clients: the failures shown leave them no candidate in reach."
    return table_of("short", "Short clients", columns, remark=remark + cut_short(len(short), "the JSON report"))


def _exposure(model: Model, cuts: Cuts, label: str) -> list[Column]:
    sets = itertools.islice(cuts.failure_sets(model), MOST_ROWS)
    return [
        Column("Failures asked for", "number", model.failures[cuts.clients[:MOST_ROWS]].tolist()),
        _survived(cuts.sizes[:MOST_ROWS] - 1),
        Column(label, "text", [" and ".join(map(str, failures)) or "(no failure needed)" for failures in sets]),
    ]


def _survived(counts: Integers) -> Column:
    return Column("Failures survived", "number", [count if count >= 0 else None for count in counts.tolist()])


def _clients(audit: Audit, coverage: Coverage, file: str | None = None) -> Table:
    model = audit.model
    clients, starts = coverage.clients[:MOST_ROWS], coverage.starts[: MOST_ROWS + 1].tolist()
    spans = list(itertools.pairwise(starts))
    centers = model.names_of(coverage.centers[: starts[-1]])
    measure = model.measure.unit
    standbys = [listed(centers[start + 1 : end], _MOST_STANDBYS) or None for start, end in spans]
    columns = [
        Column("Client", "node", model.names_of(clients)),
        Column("Primary center", "node", [centers[start] if start < end else None for start, end in spans]),
        Column(f"Distance ({measure})", "number", [float(coverage.distances[s]) if s < e else None for s, e in spans]),
        Column("Standby centers, nearest first", "text", standbys),
        _survived(coverage.survives[:MOST_ROWS]),
        Column("Weight", "number", model.weights[clients].tolist()) if model.scenario.weight else None,
    ]
    remark = "Who serves whom while nothing has failed."
    if model.cuts_paths:
        remark += " Failures survived are counted only up to the number asked for."
    return table_of("clients", "Clients", columns, remark=remark + cut_short(len(coverage.clients), file))
