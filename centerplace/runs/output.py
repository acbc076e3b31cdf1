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
        return cls(Folder(folder, (*map(str, inputs), *_topology_files(scenario), *files_of(scenario))), exports)

    @property
    def names(self) -> list[str]:
        return ["report.html", "centers.csv", "coverage.csv", "report.json", *(f"report.{x}" for x in self.exports)]


def default_folder(scenario: Scenario, parent: str | Path = "results") -> Path:
    return Path(parent, folder_name(scenario.name or ""))


def _topology_files(scenario: Scenario) -> list[str]:
    sources = [scenario.topology, *(scenario.sweep.topology if scenario.sweep else ())]
    paths = [
        path for each in sources for path in ([each.path, each.nodes] if isinstance(each, TopologyFile) else [each])
    ]
    return [path for path in paths if isinstance(path, str)]
