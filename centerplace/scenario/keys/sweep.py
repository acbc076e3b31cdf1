"""The key `sweep`."""

import math
from typing import Annotated, Any

from centerplace import limits
from centerplace.scenario.keys.amounts import Amounts
from centerplace.scenario.keys.fields import (
    AmountsField,
    MetricField,
    PathsField,
    PreviousField,
    RadiusField,
    RankingField,
)
from centerplace.scenario.keys.metric import Metric
from centerplace.scenario.keys.radius import Radius
from centerplace.scenario.keys.sources import TopologySource
from centerplace.scenario.keys.values import (
    Amount,
    Failures,
    Section,
    Whole,
    one_or_many,
)


class Sweep(Section):
    """Values to try in place of the scenario's own, in every combination. An empty list is not swept."""

    topology: Annotated[tuple[TopologySource, ...], one_or_many(TopologySource)] = ()
    failures: Annotated[tuple[Failures, ...], one_or_many(Whole)] = ()
    radius: Annotated[tuple[Radius, ...], one_or_many(RadiusField)] = ()
    budget: Annotated[tuple[Amount, ...], one_or_many(Amount)] = ()
    seed: Annotated[tuple[Whole, ...], one_or_many(Whole)] = ()
    objective: Annotated[tuple[RankingField, ...], one_or_many(RankingField)] = ()
    metric: Annotated[tuple[Metric, ...], one_or_many(MetricField)] = ()
    previous: Annotated[tuple[PreviousField, ...], one_or_many(PreviousField)] = ()
    paths: Annotated[tuple[PathsField, ...], one_or_many(PathsField)] = ()
    capacity: Annotated[tuple[Amounts, ...], one_or_many(AmountsField)] = ()
    load: Annotated[tuple[Amounts, ...], one_or_many(AmountsField)] = ()
    tie_break: Annotated[tuple[bool, ...], one_or_many(bool)] = ()

    @classmethod
    def spelled_out(cls, typed: Any) -> Any:
        for values in typed.values() if isinstance(typed, dict) else ():
            if isinstance(values, range):  # refused before it is written out
                limits.SWEEP_CASES.check(len(values), "sweep")
        return typed

    @property
    def case_count(self) -> int:
        return math.prod(len(values) or 1 for _, values in self)
