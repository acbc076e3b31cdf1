"""`centerplace init`: a starter scenario."""

import os
import shlex
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from centerplace.cli import console
from centerplace.cli.commands.schema import scenario_schema
from centerplace.cli.options import ReadAloneFlags, TopologyArgument
from centerplace.errors import InputError

SCHEMA_FILE = "centerplace.schema.json"


def init(
    topology: TopologyArgument,
    *,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="FILE", help="By default it is named after the topology.")
    ] = None,
    reading: ReadAloneFlags,
) -> None:
    """Write a commented starter scenario for a topology.

    Its examples use the topology's own names and attributes. A schema beside it gives editors completion.

    \b
    Examples:
      centerplace init topohub:sndlib/germany50
      centerplace init links.csv --nodes sites.csv -o plans/backbone.yaml
    """
    from centerplace.files.writing import check_writable, write_file
    from centerplace.report.rendering import render_json
    from centerplace.report.starter import render_starter
    from centerplace.runs.folder import folder_name
    from centerplace.scenario.loading import scenario_from

    if topology == "-":
        raise InputError("a scenario must be able to find its topology again; save it as a file, and name that")
    scenario = scenario_from({"topology": replace(reading, paths=None).applied_to(topology), "paths": reading.paths})
    path = output or _default_path(topology)
    check_writable(path.parent, [path.name, SCHEMA_FILE])
    if os.path.lexists(path):
        raise InputError("this file is there already, and stays as it is; name another with -o", path)
    source = _seen_from(path.parent, scenario.to_dict()["topology"])
    network = scenario.load_topology()
    write_file(path.parent / SCHEMA_FILE, render_json(scenario_schema()))
    write_file(path, render_starter(folder_name(path.stem), source, network, SCHEMA_FILE, scenario.paths).encode())
    for note in network.notes:
        console.note(f"note: {note}")
    console.say(f"Wrote {path}, and {SCHEMA_FILE} for your editor.\nNext: centerplace run {shlex.quote(str(path))}")


def _default_path(topology: str) -> Path:
    from centerplace.runs.folder import folder_name

    name = Path(topology).name
    for suffix in (".gz", ".bz2", ".xz"):
        name = name.removesuffix(suffix)
    stem = folder_name(Path(name).stem)
    return Path(f"{stem}-scenario.yaml" if name == f"{stem}.yaml" else f"{stem}.yaml")


def _seen_from(folder: Path, source: Any) -> Any:
    """A scenario's paths start from its own folder."""
    if isinstance(source, dict):
        return {key: _seen_from(folder, value) if key in ("path", "nodes") else value for key, value in source.items()}
    if not Path(source).is_absolute() or Path(source).anchor != folder.resolve().anchor:
        return source
    relative = Path(os.path.relpath(source, folder.resolve())).as_posix()
    if relative.encode(errors="ignore").decode() != relative:
        raise InputError("this name is not UTF-8, so no scenario file can hold it; rename it", relative)
    return relative
