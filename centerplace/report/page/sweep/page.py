"""The one page of a sweep: a chart of its cases, the map of any one, and the sites that the plans agree on."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from centerplace.errors import counted
from centerplace.report.page.assembly import assemble, number
from centerplace.report.page.sweep.cases import Case, cases_from
from centerplace.report.page.sweep.chart import chart_of, report_address
from centerplace.report.page.tables import MOST_ROWS, Column, Table, cut_short, table_of
from centerplace.report.scores import percent

_MOST_PLAN_COLUMNS = 20
_RUNNERS_UP = 10


@dataclass(frozen=True)
class Agreement:
    """The plans for one topology, and how many of them use each site."""

    topology: str  # empty if the sweep has only one
    plans: list[tuple[int, Case]]  # each with its number in the table of cases
    uses: Counter[str]

    @property
    def common(self) -> list[str]:
        return [site for site, count in self.uses.items() if count == len(self.plans)]

    @property
    def runners_up(self) -> list[tuple[str, int]]:
        """The most used of the other sites."""
        return self.uses.most_common()[len(self.common) :][:_RUNNERS_UP]

    @property
    def existing(self) -> set[str]:
        return set(self.plans[0][1].report.get("existing", ()))


def render_sweep_page(name: str, cases: Sequence[Mapping[str, Any]]) -> str:
    """The page of a sweep. A case has its `folder`, its swept `settings`, and its JSON `report` or else an `error`."""
    every = cases_from(cases)
    plans = [case for case in every if case.report]
    agreements, chart = _agreements(every), chart_of(plans) if plans else None
    sites = [_sites(rank, each) for rank, each in enumerate(agreements) if each.uses]
    return assemble(
        "sweep.html",
        styles=["charts.css", "sweep.css"],
        script="sweep.js" if chart else "tables_only.js",
        tables=[_cases(every, chart["measures"] if chart else ()), *sites],
        data={"chart": chart} if chart else None,
        name=name,
        answer=_answer(plans, len(every) - len(plans)),
        failed=[case for case in every if not case.report],
        survive=plans[0].report["scenario"]["survive"] if plans else (),
        notes=list(dict.fromkeys(note for plan in plans for note in plan.report["notes"])),
        has_chart=chart is not None,
        agreements=agreements,
    )


def _answer(plans: list[Case], failed: int) -> str:
    trouble = f" {counted(failed, 'case')} gave no plan." if failed else ""
    if not plans:
        return "No case gave a plan."
    least, most = (number(pick(plan.report["cost"] for plan in plans)) for pick in (min, max))
    optimal = sum(plan.report["status"] == "optimal" for plan in plans)
    proved = "all" if optimal == len(plans) > 1 else f"{optimal:,}" if optimal else "none"
    costs = least if least == most else f"{least} to {most}"
    shorts = sum(bool(plan.report["shortfall"]) for plan in plans)
    short = f" Some clients are short in {counted(shorts, 'plan')}." if shorts else ""
    if partial := sum(bool(plan.report.get("left_out")) for plan in plans):
        short += f" The budget leaves clients out in {counted(partial, 'plan')}."
    return f"{counted(len(plans), 'plan')} at a cost of {costs}, {proved} proved optimal.{short}{trouble}"


def _agreements(cases: list[Case]) -> list[Agreement]:
    by_topology = defaultdict(list)
    for rank, case in enumerate(cases, 1):
        if case.report:
            by_topology[repr(case.settings.get("topology"))].append((rank, case))
    return [
        Agreement(
            plans[0][1].setting("topology") if "topology" in plans[0][1].settings else "",
            plans,
            Counter(site for _, plan in plans for site in plan.report["centers"]),
        )
        for plans in by_topology.values()
    ]


def _cases(cases: list[Case], measures: Sequence[Mapping[str, Any]]) -> Table:
    """The measures have a value for each case that gave a plan."""

    def figures(measure: Mapping[str, Any]) -> Column | None:
        values = iter(measure["values"])
        cells = [next(values) if case.report else None for case in cases]
        return Column(measure["title"], "number", cells) if any(cells) else None

    links = [{"text": "open", "href": report_address(case)} if case.report else None for case in cases]
    columns = [
        Column("Case", "number", range(1, len(cases) + 1)),
        *(_setting(key, cases) for key in dict.fromkeys(key for case in cases for key in case.settings)),
        *map(figures, measures),
        Column("Result", "text", map(_result, cases)),
        Column("Report", "link", links),
    ]
    return table_of("cases", "Cases", columns)


def _setting(key: str, cases: list[Case]) -> Column:
    values, label = [case.settings.get(key) for case in cases], key.replace("_", " ").capitalize()
    if key != "radius" and all(type(value) in (int, float) for value in values):
        return Column(label, "number", values)
    return Column(label, "text", [case.setting(key) for case in cases])


def _result(case: Case) -> str:
    if not case.report:
        return f"no plan: {case.error or 'not run'}"
    proof = "optimal" if case.report["status"] == "optimal" else f"gap of at most {percent(case.report['gap'])}"
    return f"{proof}, interrupted" if case.report["interrupted"] else proof


def _sites(rank: int, agreement: Agreement) -> Table:
    uses = dict(agreement.uses.most_common(MOST_ROWS))
    columns = [Column("Site", "node", uses), Column("Plans that use it", "number", uses.values())]
    if len(agreement.plans) <= _MOST_PLAN_COLUMNS:
        for case_number, plan in agreement.plans:
            centers = set(plan.report["centers"])
            columns.append(Column(f"Case {case_number}", "tick", ["●" if site in centers else None for site in uses]))
    title = f"Sites in {agreement.topology}" if agreement.topology else "Sites"
    remark = "Every site that some plan uses." + cut_short(len(agreement.uses), "each case's centers.csv")
    return table_of(f"sites-{rank}", title, columns, remark=remark)
