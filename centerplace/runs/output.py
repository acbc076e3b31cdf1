"""Where a run writes, and which files."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from centerplace.errors import InputError
from centerplace.report.exports import read_exports
from centerplace.runs.folder import Folder, folder_name
from centerplace.scenario.names_files import files_of
from centerplace.scenario.scenario import Scenario
from centerplace.scenario.sources import TopologyFile


@dataclass(frozen=True)
class Output:
    """A folder for the reports, or none, and the exports to put beside them."""

    folder: Folder | None = None
    exports: tuple[str, ...] = ()
    has_failover: bool = False  # whether clients are assigned by load, which takes one more table

    @classmethod
    def of(
        cls, scenario: Scenario, out: str | Path | None, export: str | Iterable[str], *inputs: str | Path
    ) -> "Output":
        """`inputs` are the files that were read besides the scenario's topologies."""
        exports = read_exports(export)
        if out is None and exports:
            raise InputError(
                "exports go beside the reports; name their folder with --out, or in Python with out=", "export"
            )
        if out is None:
            return cls()
        folder = Path(os.path.expanduser(out))  # noqa: PTH111 (it never raises)
        read = (*map(str, inputs), *_topology_files(scenario), *files_of(scenario))
        return cls(Folder(folder, read), exports, scenario.capacity is not None or "load" in scenario.objectives)

    @property
    def names(self) -> list[str]:
        tables = ["centers.csv", "coverage.csv", *["failover.csv"] * self.has_failover]
        return ["report.html", *tables, "report.json", *(f"report.{x}" for x in self.exports)]


def default_folder(scenario: Scenario, parent: str | Path = "results") -> Path:
    return Path(parent, folder_name(scenario.name or ""))


def _topology_files(scenario: Scenario) -> list[str]:
    sources = [scenario.topology, *(scenario.sweep.topology if scenario.sweep else ())]
    paths = [
        path for each in sources for path in ([each.path, each.nodes] if isinstance(each, TopologyFile) else [each])
    ]
    return [path for path in paths if isinstance(path, str)]
