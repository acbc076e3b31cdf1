"""What a planner asks for. `Scenario.model_json_schema()` describes the file to editors."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any, Literal

from pydantic import (
    BeforeValidator,
    Field,
    PrivateAttr,
)

from centerplace.errors import InputError, did_you_mean
from centerplace.scenario.keys.fields import (
    AmountsField,
    MetricField,
    PathsField,
    PreviousField,
    RadiusField,
    RankingField,
)
from centerplace.scenario.keys.groups import Groups
from centerplace.scenario.keys.objective import NEEDS
from centerplace.scenario.keys.radius import ONE_HOP, Radius
from centerplace.scenario.keys.selectors import Selector
from centerplace.scenario.keys.solver import Solver
from centerplace.scenario.keys.sources import TopologyFile, TopologySource
from centerplace.scenario.keys.sweep import Sweep
from centerplace.scenario.keys.values import (
    Amount,
    Failures,
    KeyPath,
    Section,
    Text,
    Whole,
    WrongValue,
    as_list,
    number_in,
    one_of,
    one_or_many,
    read_choice,
    will_not_do,
)
from centerplace.scenario.origin import Origin
from centerplace.topology import Topology, load_topology
from centerplace.topology.normalize.assembly import assemble
from centerplace.topology.options import ReadOptions
from centerplace.topology.parsing.records import draft_of_mapping

FORMAT_VERSION = 1
FAILURE_KINDS = ("centers", "nodes", "links", "groups")

Kind = Literal["centers", "nodes", "links", "groups"]


def _read_kinds(typed: Any) -> tuple[str, ...]:
    words = typed.replace(",", " ").split() if isinstance(typed, str) else as_list(typed)
    kinds = {read_choice(word, FAILURE_KINDS, position) for position, word in enumerate(words)}
    if not kinds:
        raise WrongValue(f"name what can fail, from {', '.join(FAILURE_KINDS)}; for no failures, set failures to 0")
    return tuple(kind for kind in FAILURE_KINDS if kind in kinds)


def _read_version(typed: Any) -> int:
    if number_in(typed) != FORMAT_VERSION:
        raise will_not_do(typed, f"{FORMAT_VERSION}, the version that this release reads, or upgrade centerplace")
    return FORMAT_VERSION


class Critical(Section):
    """Clients that must survive more failures than the rest."""

    nodes: Selector
    failures: Failures


class Scenario(Section):
    """A network, the promise to keep on it, and how to solve. Make one with `load_scenario` or `scenario_from`."""

    format_version: Annotated[Literal[1], BeforeValidator(_read_version)] = 1
    name: Text | None = Field(default=None, description="Names the results folder; the file's name if left out.")
    topology: TopologySource = Field(
        default=None, description="A file, a topohub: name, or nodes and links written out."
    )
    failures: Failures = Field(default=1, description="How many failures every client must survive.")
    shortfall: Annotated[Literal["cap", "error"], one_of("cap", "error")] = Field(
        "cap", description="For a client that no placement can protect: give it all that it can reach, or refuse."
    )
    radius: RadiusField | None = Field(
        default=None,
        description='Hops, "400 km", "5 ms", or {attribute: metric, max: 30}. If left out, one hop; or no limit when '
        "the first objective is radius or distance.",
    )
    paths: PathsField | None = Field(
        default=None, description="Whether a distance is the one given for a pair, or may be relayed by other nodes."
    )
    survive: Annotated[tuple[Kind, ...], BeforeValidator(_read_kinds, json_schema_input_type=list[Kind] | str)] = Field(
        ("centers",), description="What can fail."
    )
    isolated: Annotated[Literal["serve", "excuse"], one_of("serve", "excuse")] = Field(
        "serve", description="Whether a client needs a center while it has no link left."
    )
    groups: Groups | None = Field(default=None, description="Nodes and links that fail together.")
    ignore: Selector = Field(default=(), description="Nodes to drop from the topology.")
    clients: Selector | None = Field(default=None, description="The nodes that need a center; all if left out.")
    candidates: Selector | None = Field(default=None, description="The nodes that may host a center; all if left out.")
    forbidden: Selector = Field(default=(), description="Nodes that may not host a center.")
    existing: Selector = Field(
        default=(), description="Centers that are there already. They stay, and cost nothing more."
    )
    cost: AmountsField | None = Field(default=None, description="What a center costs at each site; 1 if left out.")
    critical: Annotated[tuple[Critical, ...], one_or_many(Critical)] = ()
    budget: Amount | None = Field(default=None, description="Spend at most this.")
    weight: AmountsField | None = Field(
        default=None, description="What a client counts for under a budget and in the mean distance; 1 if left out."
    )
    capacity: AmountsField | None = Field(
        default=None, description="The most load that a center can carry at each site."
    )
    load: AmountsField | None = Field(default=None, description="What a client puts on its center; 1 if left out.")
    objective: RankingField = Field(
        default=(), description="What to optimise, in rank: cost if left out, or under a budget protected."
    )
    metric: MetricField | None = Field(
        default=None, description="What distances are counted in; the radius's unit if left out."
    )
    previous: PreviousField | None = Field(
        default=None, description="Today's centers: a report.json, a centers.csv, or a list of names."
    )
    alternatives: Whole = Field(default=0, description="How many other placements to look for.")
    solver: Solver = Solver()
    sweep: Sweep | None = None

    _origin: Origin = PrivateAttr(Origin())

    @classmethod
    def hint_for(cls, key: str) -> str:
        if key in Solver.model_fields:
            return f"; it belongs under solver, as in solver: {{{key}: ...}}"
        return did_you_mean(key, [*cls.model_fields, *Solver.model_fields]) or super().hint_for(key)

    @property
    def objectives(self) -> tuple[str, ...]:
        """The names of the objectives, in rank."""
        return self.objective or (("cost",) if self.budget is None else ("protected",))

    @property
    def promised_radius(self) -> Radius | None:
        """The radius, with its default. None stands for no limit."""
        return self.radius or (None if NEEDS[self.objectives[0]].sets_reach else ONE_HOP)

    @property
    def reading_options(self) -> dict[str, Any]:
        """The scenario's own keys that bear on how its topology is read."""
        return {"paths": self.paths} if self.paths else {}

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed in reading the file."""
        return self._origin.notes

    def to_dict(self, names: object = None) -> dict[str, Any]:
        """Return every setting, in a form that reads back as this scenario. `names` spells a graph's own nodes."""
        spelled = self if self.sweep else self.model_copy(update={"radius": self.promised_radius})
        return spelled.model_dump(mode="json", context=names)

    def error(self, path: KeyPath, message: str, kind: type[InputError] = InputError) -> InputError:
        """An error about the value at `path`, such as `("existing", 2)`, with its file and line."""
        return self._origin.error(path, message, kind)

    @contextmanager
    def located(self) -> Iterator[None]:
        """Turn a `WrongValue` into an error with this scenario's file and line."""
        try:
            yield
        except WrongValue as wrong:
            raise self.error(wrong.below, str(wrong)) from None

    def load_topology(self) -> Topology:
        if self.topology is None:
            raise self.error(
                ("topology",), "this is missing; name a file, or a network such as topohub:sndlib/germany50"
            )
        if isinstance(self.topology, dict):
            origin = self._origin
            source = origin.source if origin.line_of(("topology",)) else "topology"
            draft = draft_of_mapping(
                self.topology, source or "", typed=False, line_of=lambda place: origin.line_of(("topology", *place))
            )
            return assemble(draft, "inline", ReadOptions(**self.reading_options))
        file = self.topology if isinstance(self.topology, TopologyFile) else None
        try:
            options = (file.options if file else {}) | self.reading_options
            return load_topology(file.path if file else self.topology, **options)
        except InputError as error:
            if error.line is not None or self._origin.line_of(("topology",)) is None:
                raise
            raise self.error(("topology",), str(error), type(error)) from None
