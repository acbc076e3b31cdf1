"""The commands as Python functions. They print nothing, and Ctrl-C stays a `KeyboardInterrupt`."""

import os
from collections.abc import Hashable, Iterable, Mapping
from pathlib import Path
from typing import Any

from centerplace.audit.auditor import audit
from centerplace.audit.result import Audit
from centerplace.clock import Clock
from centerplace.errors import InputError
from centerplace.multicover.run import ProgressCallback
from centerplace.planning.placement import Placement
from centerplace.runs.output import Output, default_folder
from centerplace.runs.pipeline import plan_and_write
from centerplace.runs.sweep.cases import Outcome, narrowed
from centerplace.runs.sweep.running import run_sweep
from centerplace.runs.sweep.work import in_turn
from centerplace.scenario.loading import load_scenario, scenario_from
from centerplace.scenario.scenario import Scenario
from centerplace.topology import Topology, load_topology
from centerplace.topology.sources.builtin import PREFIX

__all__ = ["Audit", "Placement", "place", "run", "verify"]


def place(
    topology: Any,
    *,
    out: str | Path | None = None,
    export: str | Iterable[str] = (),
    progress: ProgressCallback | None = None,
    **settings: Any,
) -> Placement:
    """Find cheap centers such that every client still has one in reach after any `failures` failures.

    `topology` is a networkx graph, a `Topology`, a path, a `topohub:` name, or a mapping as in a scenario file.
    `settings` are a scenario's keys, with the solver's flattened. Reports are written only to `out`, if it is given.

    >>> place({"links": [["a", "hub"], ["b", "hub"], ["c", "hub"]]}, failures=0).centers
    ['hub']
    """
    clock = Clock()
    scenario, network = _scenario_on(topology, settings)
    if scenario.sweep:
        raise InputError("place plans one case; put the sweep in a scenario file, and give that to run", "sweep")
    return plan_and_write(scenario, network, Output.of(scenario, out, export), clock, progress)


def verify(topology: Any, centers: Iterable[Hashable], **settings: Any) -> Audit:
    """Audit any `centers` against the promise that `settings` describe, which are as for `place`.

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
    **settings: Any,
) -> Placement | list[Outcome]:
    """Plan a scenario file, with `settings` in place of its own, and write the reports to `out` or `results/<name>`.

    A scenario with a `sweep` runs its cases in turn, and gives each one's `folder`, `settings`, `report` and `error`.
    """
    clock = Clock()
    loaded = narrowed(load_scenario(scenario, settings), settings)
    output = Output.of(loaded, default_folder(loaded) if out is None else out, export, scenario)
    if loaded.sweep:
        return run_sweep(loaded, output, lambda tasks: in_turn(tasks, progress))
    return plan_and_write(loaded, None, output, clock, progress)


def _scenario_on(topology: Any, settings: Mapping[str, Any]) -> tuple[Scenario, Topology | None]:
    """The scenario names the topology where it can, so that the report is enough to repeat the run."""
    if isinstance(topology, str | os.PathLike | dict):
        return scenario_from({**settings, "topology": topology}), None
    network = load_topology(topology)
    is_stored = network.source.startswith(PREFIX) or os.path.isfile(network.source)  # noqa: PTH113 (it never raises)
    return scenario_from({**settings, "topology": network.source if is_stored else None}), network
