"""The loads and the assignment of a placement, as the page's script takes them."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from centerplace.audit.capacity.assignment import Shares
from centerplace.audit.failures import Failure
from centerplace.audit.result import Audit
from centerplace.report.page.map.shown import Shown

_MOST_MOVES = 60_000  # rows of failover.csv; with more, the script works out a way to move the load by itself
_SHARE_DIGITS = 9


def loads_of(audit: Audit, shown: Shown) -> dict[str, Any]:
    """Return each center's figures and, where clients are assigned by load, what the what-if starts from."""
    needed = audit.by_load.capacity if audit.by_load else None
    centers = zip(shown.among(audit.chosen), audit.loads, strict=True)
    keys: dict[str, Any] = {
        "loads": {number: [each.normal, each.worst, _first(each.capacity, needed)] for number, each in centers},
        "overload": _overload(audit, shown),
    }
    if audit.by_load and not shown.is_sample:
        keys["assignment"] = _assignment(audit)
        keys["uncounted"] = shown.among(audit.model.clients & ~audit.by_load.carried)
    return keys


def _first(*values: float | None) -> float | None:
    return next((value for value in values if value is not None), None)


def _assignment(audit: Audit) -> dict[str, Any]:
    if audit.fitted is None:
        return {"normal": [], "failover": None}
    failover: dict[int, list[tuple[int, int, float]]] = defaultdict(list)
    is_small = len(audit.fitted.failed) <= _MOST_MOVES
    for failed, row in zip(audit.fitted.failed.tolist(), _rows(audit.fitted.failover), strict=True) if is_small else ():
        failover[failed].append(row)
    return {"normal": _rows(audit.fitted.normal), "failover": failover if is_small else None}


def _rows(shares: Shares) -> list[tuple[int, int, float]]:
    columns = shares.clients, shares.centers, np.round(shares.shares, _SHARE_DIGITS)
    return list(zip(*(column.tolist() for column in columns), strict=True))


def _overload(audit: Audit, shown: Shown) -> dict[str, Any] | None:
    found, model = audit.overload, audit.model
    if found is None or audit.fitted:
        return None
    centers = np.array([model.topology.index[model.names.name_of(center)] for center in found.centers], int)
    failures = None if shown.is_sample else _spelled(found.failures, shown)
    return {"centers": shown.among(centers), "load": found.load, "capacity": found.capacity, "failures": failures}


def _spelled(failures: Sequence[Failure], shown: Shown) -> list[str] | None:
    """Spell failures as the script does. Of parallel links, which share a name, the shortest fails first."""
    model, spelled = shown.model, []
    for failure in failures:
        if failure.kind == "group":
            numbers = [[group.name for group in model.groups].index(failure.names[0])]
        elif failure.kind == "link":
            ends = sorted(model.topology.index[name] for name in failure.names)
            numbers = np.flatnonzero((np.sort(shown.ends, axis=1) == ends).all(axis=1)).tolist()
            numbers.sort(key=lambda link: shown.rules["lengths"][link] or 0)
        else:
            numbers = [model.topology.index[failure.names[0]]]
        unused = [text for number in numbers if (text := f"{failure.kind}:{number}") not in spelled]
        if not unused:
            return None
        spelled.append(unused[0])
    return spelled
