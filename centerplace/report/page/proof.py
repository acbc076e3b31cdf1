"""The small chart that shows how far the answer is from the best possible."""

from dataclasses import dataclass
from typing import Literal

from centerplace.planning.placement import Placement
from centerplace.report.scores import words_for

_STAGE_LABELS = {"rnd": "RND", "failures": "All failures met"}


@dataclass(frozen=True)
class Bar:
    label: str
    value: float
    kind: Literal["bound", "step", "final"]
    seconds: float | None = None


@dataclass(frozen=True)
class Proof:
    caption: str
    bars: list[Bar]
    bound: float  # where the dashed line runs

    @property
    def timed(self) -> bool:
        return any(bar.seconds is not None for bar in self.bars)

    def percent(self, value: float) -> float:
        """How much of the chart's width `value` takes."""
        return round(100 * value / (max(bar.value for bar in self.bars) or 1), 2)


def proof_of(placement: Placement) -> Proof:
    """Chart the first score beside its bound, and the solver's steps if they lead up to those very figures."""
    score = placement.scores[0]
    if score.maximised or (score.value, score.bound) != (placement.cost, placement.lower_bound):
        bars = [Bar("Proved bound", score.bound, "bound"), Bar("This placement", score.value, "final")]
        unit = f" ({score.unit})" if score.unit else ""
        return Proof(
            f"{words_for(score.name).label.capitalize()}{unit}. The dashed line is the proved bound.", bars, score.bound
        )
    return _of_steps(placement)


def _of_steps(placement: Placement) -> Proof:
    solution, bars = placement.solution, []
    if solution.lp_bound is not None:
        seconds = next((stage.seconds for stage in solution.stages if stage.name == "lp"), None)
        bars.append(Bar("LP bound", solution.lp_bound, "bound", seconds))
    bars.append(Bar("Proved bound", placement.lower_bound, "bound"))
    for stage in solution.stages:
        if stage.name != "lp":
            bars.append(Bar(_STAGE_LABELS.get(stage.name, stage.name.capitalize()), stage.cost, "step", stage.seconds))
    bars.append(Bar("Final cost", placement.cost, "final"))
    caption = "The cost after each step. The dashed line is the proved bound."
    if any(bar.kind == "step" and bar.value < placement.lower_bound for bar in bars):
        caption += " A step below it had not yet met every failure."
    return Proof(caption, bars, placement.lower_bound)
