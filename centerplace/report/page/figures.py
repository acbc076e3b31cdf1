"""The headline figures under the answer."""

from dataclasses import dataclass
from typing import Literal

from centerplace.errors import counted
from centerplace.planning.placement import Placement
from centerplace.report.page.assembly import number
from centerplace.report.scores import percent


@dataclass(frozen=True)
class Figure:
    label: str
    value: str
    remark: str
    tone: Literal["", "good", "warning"] = ""


def figures_of(placement: Placement) -> list[Figure]:
    topology = placement.topology
    network = Figure("Nodes", number(topology.node_count), f"and {counted(topology.link_count, 'link')}")
    middle = _of_cost(placement) if placement.protected is None else _of_budget(placement)
    return [_centers(placement), *middle, _survival(placement), _short(placement), network]


def _centers(placement: Placement) -> Figure:
    total, existing = int(placement.chosen.sum()), int(placement.model.existing.sum())
    clients = counted(int(placement.model.clients.sum()), "client")
    return Figure(
        "Centers", number(total), f"{total - existing:,} new, {existing:,} existing" if existing else f"for {clients}"
    )


def _of_cost(placement: Placement) -> list[Figure]:
    if placement.status == "optimal":
        return [Figure("Cost", number(placement.cost), "proved optimal", "good")]
    return [Figure("Cost", number(placement.cost), f"gap of at most {percent(placement.gap)}")]


def _of_budget(placement: Placement) -> list[Figure]:
    label = "Protected weight" if placement.scenario.weight else "Protected clients"
    left_out = len(placement.audit.stranded)
    remark = f"of {number(placement.model.weights.sum())}; {counted(left_out, 'client')} left out"
    return [
        Figure("Cost", number(placement.cost), f"of a budget of {number(placement.scenario.budget or 0)}"),
        Figure(label, number(placement.protected or 0), remark, "warning" if left_out else "good"),
    ]


def _survival(placement: Placement) -> Figure:
    scenario = placement.scenario
    return Figure("Planned for", counted(scenario.failures, "failure"), f"of {', '.join(scenario.survive)}")


def _short(placement: Placement) -> Figure:
    count = len(placement.audit.short)
    remark = f"at a radius of {placement.model.radius}" if placement.model.radius else "at any distance"
    return Figure("Short clients", number(count), remark, "warning" if count else "")
