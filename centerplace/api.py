"""The commands as Python functions. They print nothing, and Ctrl-C stays a `KeyboardInterrupt`."""

import os
from collections.abc import Hashable, Iterable, Mapping
from pathlib import Path
from typing import Any, Unpack

from centerplace.analysis.alternatives import Alternative
from centerplace.analysis.comparison import Comparison
from centerplace.audit.auditor import audit
from centerplace.audit.result import Audit
from centerplace.clock import Clock
from centerplace.errors import InputError
from centerplace.keywords import Keywords, RunKeywords
from centerplace.multicover.run import ProgressCallback
from centerplace.planning.explanation import Explanation
from centerplace.planning.placement import Placement
from centerplace.runs.output import Output, default_folder
from centerplace.runs.pipeline import compare_and_write, explain_report, plan_and_write
from centerplace.runs.plans import Centers, Report
from centerplace.runs.sweep.cases import Outcome, narrowed
from centerplace.runs.sweep.running import run_sweep
from centerplace.runs.sweep.work import in_turn
from centerplace.scenario.loading import load_scenario, scenario_from
from centerplace.scenario.scenario import Scenario
from centerplace.topology import Topology, load_topology
from centerplace.topology.sources.builtin import PREFIX

__all__ = [
    "Alternative",
    "Audit",
    "Comparison",
    "Explanation",
    "Placement",
    "compare",
    "explain",
    "place",
    "run",
    "verify",
]


def place(
    topology: Any,
    *,
    out: str | Path | None = None,
    export: str | Iterable[str] = (),
    progress: ProgressCallback | None = None,
    **settings: Unpack[Keywords],
) -> Placement:
    """Find the best centers such that every client still has one in reach after any `failures` failures.

    Args:
        topology: A networkx graph, a `Topology`, a path, a `topohub:` name, or a mapping as in a scenario file.
        out: The folder to write the reports to. Nothing is written without it.
        export: Any of "xlsx", "geojson" and "graphml", to write beside the reports.
        progress: Called with a `Progress` whenever the run moves on, perhaps from another thread.

    The promise:
        failures: How many failures every client must survive; 1 by default.
        radius: Hops, "400 km", "5 ms" or {"attribute": ..., "max": ...}. One hop by default, or no limit when the
            first objective is "radius" or "distance".
        paths: "direct" if no third node may relay a client's path, or "shortest". The topology decides by default.
        survive: What can fail: any of "centers" (the default), "nodes", "links" and "groups".
        groups: What fails together, such as {"by": "duct"}.
        critical: Clients that must survive more, such as {"nodes": ["noc"], "failures": 2}.
        shortfall: For a client that no placement can protect, "cap" gives it all it can reach, and "error" refuses.
        isolated: Whether a client with no link left needs a center: "serve" (the default) or "excuse".
        capacity: The most load that a center can carry. It takes the forms of `cost`.
        load: What each client puts on its center, in the same forms; 1 by default.

    The sites, each given by names, globs, {attribute: value} or {"file": path}:
        clients: The nodes that need a center; all by default.
        candidates: The nodes that may host one; all by default.
        existing: Centers that are there already. They stay, and cost nothing.
        forbidden: Nodes that may not host a center.
        ignore: Nodes to drop from the topology.

    The question:
        objective: One of "cost", "protected", "radius", "distance", "load" and "changes", or a list in rank. The
            default is "cost", or "protected" under a budget.
        budget: The most to spend.
        cost: What a center costs: a number, a node attribute's name, or {"attribute": ..., "default": ...}.
        weight: What a client counts for under a budget and in the mean distance, in the same forms.
        metric: What distances are counted in: "hops", "km", "ms" or {"attribute": ...}. The radius's unit by default.
        previous: Today's centers: a list of nodes, or the path of a report or of a list of names.
        alternatives: How many other placements to look for, within the time limit. They are the result's
            `alternatives`: equally good where such exist, and else the next best.
        name: The title of the reports.

    The solver, also accepted together as `solver`:
        method: "auto" (the default), "search", "exact", or one of the paper's, such as "rnd".
        time_limit: Seconds for the whole run; 10 by default.
        seed: For the random choices; 0 by default.
        threads: One for each core by default.
        iterations: Stop after this much work rather than by the clock, so that the run repeats exactly.
        tie_break: Whether to prefer fewer changes, and then nearer centers, among equal placements. True by default.
        gamma: RND's safety probability.
        variant: Of RND; "paper" by default.

    Returns:
        A `Placement` that has passed the audit, with a proved bound on each objective.

    Raises:
        InputError: A file or a setting is wrong. `LimitError`, a kind of it, if the input is too large.
        InfeasibleError: The budget or the capacities cannot keep the promise, or a client is short and `shortfall`
            is "error".

    >>> place({"links": [["a", "hub"], ["b", "hub"], ["c", "hub"]]}, failures=0).centers
    ['hub']
    """
    clock = Clock()
    scenario, network = _scenario_on(topology, settings)
    if scenario.sweep:
        raise InputError("place plans one case; put the sweep in a scenario file, and give that to run", "sweep")
    return plan_and_write(scenario, network, Output.of(scenario, out, export), clock, progress)


def verify(topology: Any, centers: Iterable[Hashable], **settings: Unpack[Keywords]) -> Audit:
    """Audit any centers against a promise.

    Args:
        topology: As for `place`.
        centers: Names, or a graph's own nodes. Existing centers count whether or not they are listed.
        settings: The promise and the sites, as for `place`. The solver's settings have no effect.

    Returns:
        An `Audit`. Its `ok` says whether the promise is kept, and `unprotected` names each client that some failures
        strand, with a smallest set of such failures.

    Raises:
        InputError: A file or a setting is wrong, or a center is not a node.
        InfeasibleError: A client is short, and `shortfall` is "error".

    >>> [client.node for client in verify({"links": [["a", "b"], ["b", "c"]]}, ["a", "b"], failures=1).unprotected]
    ['c']
    """
    return audit(*_scenario_on(topology, settings), centers)


def run(
    scenario: str | Path,
    *,
    out: str | Path | None = None,
    export: str | Iterable[str] = (),
    progress: ProgressCallback | None = None,
    **settings: Unpack[RunKeywords],
) -> Placement | list[Outcome]:
    """Plan a scenario file, or repeat the run of a `report.json`, and write the reports.

    Args:
        scenario: The file's path.
        out: The folder to write to; `results/<name>` by default.
        export: As for `place`.
        progress: As for `place`.
        settings: Any keyword of `place`, or `topology` or `sweep`, in place of the file's own. None restores a default.

    Returns:
        A `Placement`. A scenario with a `sweep` runs its cases in turn, and gives a list with each one's `folder`,
        `settings`, and `report` or else `error`.

    Raises:
        InputError: The file or a setting is wrong. The error names the file and the line.
        InfeasibleError: As for `place`. In a sweep, it is that case's `error` instead.
    """
    clock = Clock()
    loaded = narrowed(load_scenario(scenario, settings), settings)
    output = Output.of(loaded, default_folder(loaded) if out is None else out, export, scenario)
    if loaded.sweep:
        return run_sweep(loaded, output, lambda tasks: in_turn(tasks, progress))
    return plan_and_write(loaded, None, output, clock, progress)


def explain(report: Report, node: Hashable, *, time_limit: float | None = None) -> Explanation:
    """Say why a node is, or is not, a center, and how it is served.

    Args:
        report: A `Placement` or an `Audit`, or the path of a `report.json` or of its folder.
        node: A name, or a graph's own node.
        time_limit: Seconds for the whole answer; the scenario's own by default.

    Returns:
        An `Explanation`. For a center it has `needed_by`, `replacements` and `cost_without`; for another node,
        `served_by` and `cost_with`; and for a short client, a `cure`. Its `proved` says which of these are proved.

    Raises:
        InputError: There is no such node, or the report or its topology cannot be read. A report that was planned on
            a graph in memory has no topology to read, so pass its `Placement`.

    >>> star = place({"links": [["a", "hub"], ["b", "hub"], ["c", "hub"]]}, failures=0)
    >>> explain(star, "hub").cost_without, explain(star, "a").cost_with
    (3, 2)
    """
    return explain_report(report, node, time_limit, Clock())


def compare(a: Centers, b: Centers, *, out: str | Path | None = None) -> Comparison:
    """Set two placements side by side, and say what changes from `a` to `b`.

    Args:
        a: A `Placement` or an `Audit`, or the path of a `report.json` or of its folder.
        b: Likewise. One of the two may be just centers: a list of nodes, or a file of names. Those are audited
            against the other's scenario.
        out: The folder to write `comparison.html` and `comparison.json` to. Nothing is written without it.

    Returns:
        A `Comparison`, with the `added`, `removed` and `kept` centers, and the audits `a` and `b`. Different networks
        are compared on the nodes that they share, and its `notes` say so.

    Raises:
        InputError: A file cannot be read, a center is not a node, or the networks share no node.

    >>> star = place({"links": [["a", "hub"], ["b", "hub"], ["c", "hub"]]}, failures=0)
    >>> changes = compare(["a", "b"], star)
    >>> changes.added, changes.removed, len(changes.a.unprotected)
    (['hub'], ['a', 'b'], 1)
    """
    return compare_and_write(a, b, out)


def _scenario_on(topology: Any, settings: Mapping[str, Any]) -> tuple[Scenario, Topology | None]:
    """The scenario names the topology where it can, so that the report is enough to repeat the run."""
    if isinstance(topology, str | os.PathLike | dict):
        return scenario_from({**settings, "topology": topology}), None
    network = load_topology(topology, **scenario_from({"paths": settings.get("paths")}).reading_options)
    is_stored = network.source.startswith(PREFIX) or os.path.isfile(network.source)  # noqa: PTH113 (it never raises)
    return scenario_from({**settings, "topology": network.source if is_stored else None}), network
