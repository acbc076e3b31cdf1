"""`centerplace import`: describe a topology, or write it as a clean file."""

import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from centerplace.cli import console
from centerplace.cli.options import Json, Quiet, ReadAloneFlags
from centerplace.errors import InputError, counted


def import_topology(
    location: Annotated[
        str, Argument(metavar="SOURCE", help="A file, - for standard input, or topohub:NAME; topohub: lists the names.")
    ],
    *,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="FILE", help="Write it as .graphml, .json or .csv.")
    ] = None,
    as_json: Json = False,
    quiet: Quiet = False,
    reading: ReadAloneFlags,
) -> None:
    """Describe a topology, or turn it into a clean file.

    It says what it found, and all that it decided about the file.

    \b
    Examples:
      centerplace import links.xlsx
      centerplace import links.csv --nodes sites.csv --source From --target To -o net.graphml
      centerplace import rtt.csv --transpose -o distances.csv
      centerplace import topohub:
    """
    from centerplace.topology import load_topology
    from centerplace.topology.description import describe, render_description
    from centerplace.topology.sources import builtin
    from centerplace.topology.writing import check_output, render_files

    if output is None and (names := builtin.listing(location)):
        if as_json:
            console.say_json({"networks": names})
        else:
            console.say("\n".join(names))
        return
    if output is not None:
        check_output(output)
    topology = load_topology(location, **reading.given())
    if not quiet:
        for note in topology.notes:
            console.note(f"note: {note}")
    files = {} if output is None else render_files(topology, output)
    _write(files, _inputs(location, reading.nodes, topology.format))
    description: dict[str, Any] = describe(topology) | {"files": list(map(str, files))}
    if as_json:
        console.say_json(description)
    elif files and not quiet:
        joins = counted(len(topology.pairs), "distance") if topology.pairs else counted(topology.link_count, "link")
        size = f"{counted(topology.node_count, 'node')} and {joins}"
        if topology.kind == "points":
            size = counted(topology.node_count, "point")
        console.say(f"Wrote {size} to {' and '.join(map(str, files))}")
    elif not quiet:
        console.say(render_description(description))


def _inputs(location: str, nodes: str | None, format_name: str) -> list[os.stat_result]:
    """Return the identity of each file that was read, so that no link or other spelling of its path hides it."""
    from centerplace.topology.formats import TABLES
    from centerplace.topology.tables.nodes import companion_path

    paths = [location, nodes or (str(companion_path(Path(location))) if format_name in TABLES else location)]
    found = []
    for path in paths:
        with suppress(OSError, ValueError):
            found.append(os.fstat(sys.stdin.fileno()) if path == "-" else Path(path).stat())
    return found


def _write(files: dict[Path, bytes], inputs: Iterable[os.stat_result]) -> None:
    from centerplace.files.writing import write_file, write_files

    for read in inputs:
        for path in files:
            with suppress(OSError):
                if os.path.samestat(read, path.stat()):
                    raise InputError("this file is an input, and would be overwritten; write to another", path)
    if len(files) == 1:
        write_file(*next(iter(files.items())))
    elif files:
        write_files(next(iter(files)).parent, {path.name: data for path, data in files.items()})
