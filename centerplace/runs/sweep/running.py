"""Run a sweep: reuse what is done, hand out the rest, and write each case as it comes in."""

import hashlib
import json
import pickle
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from centerplace.errors import CenterplaceError, InputError
from centerplace.report.exports import require_exportable
from centerplace.report.signature import SIGNATURE
from centerplace.report.sweep_summary import SWEEP_FILES, render_sweep
from centerplace.runs.folder import FINGERPRINT, Folder
from centerplace.runs.output import Output
from centerplace.runs.sweep.cases import Case, Outcome, cases_of
from centerplace.runs.sweep.work import Result, Task, Workers
from centerplace.scenario.names_files import files_of
from centerplace.scenario.scenario import Scenario
from centerplace.version import __version__


@dataclass(frozen=True)
class _Network:
    pickled: bytes
    digest: bytes


def run_sweep(
    scenario: Scenario, output: Output, workers: Workers, progress: Callable[[Sequence[Outcome]], None] | None = None
) -> list[Outcome]:
    """Return every case's outcome, in order. A sweep in which no case has a report writes nothing."""
    sweep = _Sweep(scenario, output)
    pending = sweep.find_pending()
    tell = progress or (lambda outcomes: None)
    tell(sweep.outcomes)
    if pending:
        with closing(workers([task for _, task, _ in pending])) as results:
            for position, result in results:
                number, _, fingerprint = pending[position]
                sweep.record(number, result, fingerprint)
                tell(sweep.outcomes)
    if any(outcome.report for outcome in sweep.outcomes):
        sweep.write_summary()
    return sweep.outcomes


class _Sweep:
    def __init__(self, scenario: Scenario, output: Output) -> None:
        assert output.folder is not None
        self.name, self.output, self.folder = scenario.name or "sweep", output, output.folder
        self.folder.check(SWEEP_FILES)
        self.cases = cases_of(scenario)
        self.outcomes = [Outcome(case.folder, case.settings) for case in self.cases]
        self._networks: dict[str, _Network | InputError] = {}
        self._has_summary = False

    def find_pending(self) -> list[tuple[int, Task, bytes]]:
        """Settle the cases that are done or cannot run, and give the others' numbers, tasks and fingerprints."""
        pending = []
        for number, case in enumerate(self.cases):
            try:
                network = self._network_of(case.scenario)
                fingerprint = _fingerprint(case.scenario, network)
                if report := self._earlier_report(case, fingerprint):
                    self._update(number, report=report, reused=True)
                    continue
                self._folder_of(case).check(self.output.names)
                pending.append((number, Task(case.scenario, network.pickled, self.output.exports), fingerprint))
            except InputError as error:
                self._update(number, error=error)
        return pending

    def record(self, number: int, result: Result, fingerprint: bytes) -> None:
        if isinstance(result, CenterplaceError):
            self._update(number, error=result)
            return
        if not self._has_summary:  # or a kill would leave the last sweep's summary over this one's cases
            self.write_summary()
        try:
            self._folder_of(self.cases[number]).write({**result, FINGERPRINT: fingerprint})
            self._update(number, report=json.loads(result["report.json"]))
        except InputError as error:
            self._update(number, error=error)

    def write_summary(self) -> None:
        self.folder.write(render_sweep(self.name, [outcome.to_dict() for outcome in self.outcomes]))
        self._has_summary = True

    def _update(self, number: int, **fields: Any) -> None:
        self.outcomes[number] = replace(self.outcomes[number], **fields)

    def _folder_of(self, case: Case) -> Folder:
        return replace(self.folder, path=self.folder.path / case.folder)

    def _network_of(self, scenario: Scenario) -> _Network:
        """Each topology is read once, however many cases use it."""
        key = repr((scenario.topology, scenario.paths))
        if key not in self._networks:
            try:
                self._networks[key] = _read_network(scenario, self.output.exports)
            except InputError as error:
                self._networks[key] = error
        if isinstance(network := self._networks[key], InputError):
            raise network.with_traceback(None)
        return network

    def _earlier_report(self, case: Case, fingerprint: bytes) -> dict[str, Any] | None:
        path = self._folder_of(case).path
        try:
            if (path / FINGERPRINT).read_bytes() == fingerprint and all(
                (path / n).is_file() for n in self.output.names
            ):
                report = json.loads((path / "report.json").read_bytes())
                return report if isinstance(report, dict) and report.get("interrupted") is False else None
        except (OSError, ValueError):
            pass
        return None


def _read_network(scenario: Scenario, exports: tuple[str, ...]) -> _Network:
    topology = scenario.load_topology()
    require_exportable(exports, topology)
    digest = hashlib.sha256(topology.links.tobytes())
    for columns in ({"": topology.names}, topology.node_attributes, topology.link_attributes):
        digest.update(json.dumps({name: list(column) for name, column in columns.items()}, default=repr).encode())
    if topology.pairs is not None:
        digest.update(topology.pairs.clients.tobytes() + topology.pairs.sites.tobytes())
        digest.update(b"".join(column.tobytes() for column in topology.pairs.values.values()))
    return _Network(pickle.dumps(topology), digest.digest())


def _fingerprint(scenario: Scenario, network: _Network) -> bytes:
    """It changes with the settings, the network's content and the release, but not with a file's date."""
    inputs = json.dumps([__version__, scenario.to_dict()]).encode() + network.digest
    previous = [scenario.previous] if isinstance(scenario.previous, str) else []
    for path in files_of(scenario) + previous:
        with suppress(OSError):  # the case itself says what is wrong with the file
            inputs += hashlib.sha256(Path(path).read_bytes()).digest()
    return b"%s from inputs %s\n" % (SIGNATURE, hashlib.sha256(inputs).hexdigest().encode())
