"""A folder of results: which files in it are ours, and how one set of them replaces the last."""

import os
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path

from centerplace.errors import InputError
from centerplace.files.writing import check_writable, write_files
from centerplace.report.signature import SIGNATURE

FINGERPRINT = ".inputs"  # of a sweep's case

# Each file that we write, and what shows near its start or end that it is ours.
_REPORTS = {
    "report.json": b'"format_version": ',
    "centers.csv": b"site,clients_in_reach,",
    "coverage.csv": b"client,primary,standby,",
    "failover.csv": b"failed_center,client,",
    "report.html": SIGNATURE,
}
_RESULTS = {
    **_REPORTS,
    **dict.fromkeys(["report.xlsx", "report.geojson", "report.graphml", "summary.html", FINGERPRINT], SIGNATURE),
    "summary.csv": b",short_clients,",
}
_MARKS = {
    **_RESULTS,
    **dict.fromkeys(["audit.html", "comparison.html"], SIGNATURE),
    **dict.fromkeys(["audit.json", "comparison.json"], b'"format_version": '),
    "unprotected.csv": b"client,failures_survived,",
}
_PEEK = 1024
_LONGEST_NAME = 60  # characters, of up to four bytes each
_DEVICE = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?")


@dataclass(frozen=True)
class Folder:
    """Where a run's files go. Its `inputs`, and files that a user put there, are never replaced or removed."""

    path: Path
    inputs: tuple[str, ...] = ()

    def check(self, names: Collection[str]) -> None:
        """Refuse, without changing anything, a folder that cannot take files of these names."""
        check_writable(self.path, names, inputs=self.inputs)
        # Beside one of our reports the others are ours too, even if a spreadsheet has saved them since.
        has_reports = any(map(self._is_ours, _REPORTS))
        for name in names:
            if (self.path / name).exists() and not (self._is_ours(name) or (has_reports and name in _REPORTS)):
                message = "centerplace did not write this file, so it stays; move it, or choose another folder"
                raise InputError(message, self.path / name)

    def write(self, files: Mapping[str, bytes]) -> None:
        """Write `files` as one set. If they are results, no earlier result of ours stays beside them."""
        self.check(files)
        earlier = [name for name in _RESULTS if name not in files] if files.keys() & _RESULTS.keys() else []
        stale = [name for name in earlier if self._is_ours(name) and not self._is_input(name)]
        write_files(self.path, files, remove=stale)

    def _is_ours(self, name: str) -> bool:
        if not os.path.isfile(self.path / name):  # noqa: PTH113 (it never raises)
            return False
        try:
            with (self.path / name).open("rb") as file:
                start = file.read(_PEEK)
                file.seek(max(file.seek(0, os.SEEK_END) - _PEEK, 0))
                return _MARKS[name] in start + file.read()
        except OSError:
            return False

    def _is_input(self, name: str) -> bool:
        return os.path.realpath(self.path / name) in map(os.path.realpath, self.inputs)


def folder_name(name: str) -> str:
    """`name` as one part of a path, which leads nowhere else on any system."""
    safe = (
        re.sub(r'[\x00-\x1f\x7f-\x9f\ud800-\udfff/\\:*?"<>|]+', "-", name).lstrip(". -")[:_LONGEST_NAME].rstrip(". -")
    )
    return f"_{safe}" if _DEVICE.fullmatch(safe) else safe or "scenario"
