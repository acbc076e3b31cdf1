"""Where a run writes, and which files."""

import json
import os
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from centerplace.errors import InputError
from centerplace.files.writing import check_writable, write_files
from centerplace.report.exports import EXPORTS, read_exports
from centerplace.runs.folder import Folder, folder_name
from centerplace.scenario.keys.sources import TopologyFile
from centerplace.scenario.names_files import files_of
from centerplace.scenario.scenario import Scenario

_KEPT = "before-interrupt"  # the subfolder for a finished result that an interrupted one replaces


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

    def keep_finished(self) -> Path | None:
        """Copy the folder's result to a subfolder if its run was finished. Return the subfolder if it holds one."""
        if self.folder is None:
            return None
        here, kept, names = self.folder.path, self.folder.path / _KEPT, Output(None, tuple(EXPORTS), True).names
        if _holds_finished_result(here):
            check_writable(kept, names, inputs=self.folder.inputs)
            try:
                files = {name: (here / name).read_bytes() for name in names if (here / name).is_file()}
            except OSError as error:
                message = f"cannot be read ({error.strerror}), so the finished result stays; write to another folder"
                raise InputError(message, error.filename) from None
            write_files(kept, files, remove=[name for name in names if name not in files])
        return kept if _holds_finished_result(kept) else None


def _holds_finished_result(folder: Path) -> bool:
    with suppress(OSError, ValueError, AttributeError):
        return not json.loads((folder / "report.json").read_bytes()).get("interrupted")
    return False


def default_folder(scenario: Scenario, parent: str | Path = "results") -> Path:
    return Path(parent, folder_name(scenario.name or ""))


def _topology_files(scenario: Scenario) -> list[str]:
    sources = [scenario.topology, *(scenario.sweep.topology if scenario.sweep else ())]
    paths = [
        path for each in sources for path in ([each.path, each.nodes] if isinstance(each, TopologyFile) else [each])
    ]
    return [path for path in paths if isinstance(path, str)]
