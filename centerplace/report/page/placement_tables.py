"""The tables of a placement. Those of a very large network hold only their first rows."""

import itertools

import numpy as np

from centerplace.audit.failures import Cuts
from centerplace.errors import listed
from centerplace.numeric import Integers
from centerplace.planning.placement import Placement
from centerplace.report.page.tables import MOST_ROWS, Column, Table, cut_short, table_of
from centerplace.scenario.model import Model

_MOST_STANDBYS = 4


def tables_of(placement: Placement) -> list[Table]:
    tables = _centers(placement), _left_out(placement), _short(placement), _clients(placement)
    return [table for table in tables if table.rows]


def _centers(placement: Placement) -> Table:
    model, use = placement.model, placement.use
    centers = use.centers[:MOST_ROWS]
    kinds = np.array(["new", "existing", "existing, no longer needed"])
    kind = model.existing[centers].astype(int) + placement.unneeded_mask[centers]
    columns = [
        Column("Center", "node", model.names_of(centers)),
        Column("Kind", "text", kinds[kind].tolist()),
        Column("Cost", "number", model.costs[centers].tolist()),
        Column("Clients in reach", "number", use.clients_in_reach[:MOST_ROWS].tolist()),
        Column("Clients that need it", "number", use.clients_needing[:MOST_ROWS].tolist()),
    ]
    remark = "A client needs a center if it would no longer be protected without it."
    return table_of("centers", "Centers", columns, remark=remark + cut_short(len(use.centers), "centers.csv"))


def _left_out(placement: Placement) -> Table:
    model, stranded = placement.model, placement.audit.stranded
    clients = stranded.clients[:MOST_ROWS]
    columns = [
        Column("Client", "node", model.names_of(clients)),
        Column("Weight", "number", model.weights[clients].tolist()),
        *_exposure(model, stranded, "Stranded by"),
    ]
    remark = "The budget does not stretch to protecting these clients in full."
    return table_of("left-out", "Left out", columns, remark=remark + cut_short(len(stranded), "report.json"))


def _short(placement: Placement) -> Table:
    model, short = placement.model, placement.audit.short
    columns = [
        Column("Client", "node", model.names_of(short.clients[:MOST_ROWS])),
        *_exposure(model, short, "Cut off by"),
    ]
    remark = "No placement can protect these clients: the failures shown leave them no candidate in reach."
    return table_of("short", "Short clients", columns, remark=remark + cut_short(len(short), "report.json"))


def _exposure(model: Model, cuts: Cuts, label: str) -> list[Column]:
    sets = itertools.islice(cuts.failure_sets(model), MOST_ROWS)
    return [
        Column("Failures asked for", "number", model.failures[cuts.clients[:MOST_ROWS]].tolist()),
        _survived(cuts.sizes[:MOST_ROWS] - 1),
        Column(label, "text", [" and ".join(map(str, failures)) or "(no failure needed)" for failures in sets]),
    ]


def _survived(counts: Integers) -> Column:
    return Column("Failures survived", "number", [count if count >= 0 else None for count in counts.tolist()])


def _clients(placement: Placement) -> Table:
    model, coverage = placement.model, placement.coverage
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
    return table_of("clients", "Clients", columns, remark=remark + cut_short(len(coverage.clients), "coverage.csv"))
