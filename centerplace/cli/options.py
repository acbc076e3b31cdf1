"""The flags that several commands share.

A command takes a whole group as one parameter, such as `solver: SolverFlags`, and `spread` turns that into its flags.
"""

import copy
import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass, is_dataclass
from pathlib import Path
from typing import Annotated, Any, ClassVar, get_args

from typer import Argument, Option

TopologyArgument = Annotated[
    str, Argument(metavar="TOPOLOGY", help="A file, - for standard input, or a name such as topohub:sndlib/germany50.")
]
Out = Annotated[Path | None, Option("--out", "-o", metavar="DIR", help="The folder to write the reports to.")]
Export = Annotated[
    list[str] | None, Option("--export", metavar="KINDS", help="Also write these, with commas: xlsx, geojson, graphml.")
]
Json = Annotated[bool, Option("--json", help="Print the report as JSON, and nothing else, on standard output.")]
Quiet = Annotated[bool, Option("--quiet", "-q", help="Print no summary, progress or notes.")]


@dataclass(frozen=True)
class Flags:
    """A group of flags, each None unless it was typed."""

    heading: ClassVar[str | None] = None  # in the help, which leaves out a group without one

    def given(self) -> dict[str, Any]:
        """The flags that were typed, as keywords."""
        return {name: value for name, value in vars(self).items() if value is not None}


@dataclass(frozen=True)
class SolverFlags(Flags):
    """The keywords of the solver's `Settings`."""

    heading: ClassVar[str | None] = "Solver"

    method: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="auto (the default), rnd, derandomized, greedy, threshold, gavril, primal-dual, search or exact.",
        ),
    ] = None
    time_limit: Annotated[float | None, Option(metavar="SECONDS", help="For the whole run; 10 by default.")] = None
    seed: Annotated[int | None, Option(metavar="N", help="For the random choices; 0 by default.")] = None
    threads: Annotated[int | None, Option(metavar="N", help="One for each core by default.")] = None
    iterations: Annotated[
        int | None, Option(metavar="N", help="Stop after this much work, so that the run repeats exactly.")
    ] = None
    gamma: Annotated[float | None, Option(metavar="P", help="RND's safety probability; 0.25 by default.")] = None
    variant: Annotated[
        str | None,
        Option(metavar="NAME", help="Of RND: paper (the default), small-demand, logarithmic, padded or vertex-cover."),
    ] = None


@dataclass(frozen=True)
class ReadFlags(Flags):
    """The keywords of `load_topology`."""

    heading = "Reading a topology (needed only where the file is unclear)"

    format: Annotated[str | None, Option(metavar="NAME", help="The topology's format, if it is not recognised.")] = None
    nodes: Annotated[str | None, Option(metavar="FILE", help="A table of node attributes: a file or a sheet.")] = None
    node_column: Annotated[str | None, Option(metavar="COLUMN", help="That table's column of node names.")] = None
    source: Annotated[str | None, Option(metavar="COLUMN", help="One end of each link, by heading or number.")] = None
    target: Annotated[str | None, Option(metavar="COLUMN", help="The other end of each link.")] = None
    sheet: Annotated[str | None, Option(metavar="NAME", help="The workbook's sheet of links.")] = None
    header: Annotated[bool | None, Option("--header/--no-header", help="Whether a table starts with headings.")] = None
    delimiter: Annotated[str | None, Option(metavar="MARK", help="What parts the cells, such as ; or tab.")] = None
    decimal: Annotated[str | None, Option(metavar="MARK", help="The decimal mark: a point or a comma.")] = None
    encoding: Annotated[str | None, Option(metavar="NAME", help="The text's encoding, such as cp1250.")] = None
    directed: Annotated[
        bool | None, Option("--directed/--undirected", help="Whether a-b and b-a are one link, or two parallel ones.")
    ] = None
    length_unit: Annotated[str | None, Option(metavar="UNIT", help="Of lengths that name none: km, m, mi, ft.")] = None
    latency_unit: Annotated[str | None, Option(metavar="UNIT", help="Of latencies that name none: s, ms, us.")] = None
    transpose: Annotated[
        bool | None, Option("--transpose", help="Take a table of distances the other way round: a row for each site.")
    ] = None
    trace_panels: Annotated[
        bool | None, Option("--trace-panels", help="Follow NetBox cables through patch panels, and drop the panels.")
    ] = None

    def applied_to(self, location: str) -> str | dict[str, Any]:
        """The value of a scenario's `topology` key."""
        return {"path": location, **self.given()} if self.given() else location


@dataclass(frozen=True)
class ReadAloneFlags(ReadFlags):
    """For commands without a scenario, whose key `paths` would say this."""

    paths: Annotated[
        str | None, Option(metavar="direct|shortest", help="Whether other nodes may relay a client's path.")
    ] = None


def spread(command: Callable[..., None]) -> Callable[..., None]:
    """Return `command` with each of its groups of flags replaced by the flags in it, as Typer needs them."""
    declared = inspect.signature(command, eval_str=True).parameters
    groups = [name for name, each in declared.items() if is_dataclass(each.annotation)]
    members = {name: _members(declared[name].annotation) for name in groups}

    @functools.wraps(command)
    def gathered(**values: Any) -> None:
        flags = {name: {flag: values.pop(flag) for flag in members[name]} for name in groups}
        command(**values, **{name: declared[name].annotation(**flags[name]) for name in groups})

    flat = [
        parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY)
        for name, each in declared.items()
        for parameter in (members[name].values() if name in groups else [each])
    ]
    gathered.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    gathered.__annotations__ = {parameter.name: parameter.annotation for parameter in flat}
    return gathered


def _members(group: type[Flags]) -> dict[str, inspect.Parameter]:
    members = {}
    for name, parameter in inspect.signature(group).parameters.items():
        kind, shared = get_args(parameter.annotation)
        option = copy.copy(shared)
        option.rich_help_panel, option.hidden = group.heading, group.heading is None
        members[name] = parameter.replace(annotation=Annotated[kind, option])
    return members
