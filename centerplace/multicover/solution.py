"""The solver's results: `Progress` while it runs, and a `Solution` at the end."""

from dataclasses import asdict, dataclass
from typing import Any, Literal

from centerplace.numeric import relative_gap

Status = Literal["optimal", "feasible"]


@dataclass(frozen=True)
class Progress:
    """One moment of a run. `cost` is None until there is an answer, and under a budget, where `protected` counts."""

    stage: str
    cost: float | None
    lower_bound: float
    seconds: float
    protected: float | None = None
    protected_bound: float | None = None
    score: Any = None  # while another objective is optimised, its `name`, `value`, `bound` and `unit` so far

    @property
    def gap(self) -> float | None:
        return None if self.cost is None else relative_gap(self.cost, self.lower_bound)


@dataclass(frozen=True)
class Stage:
    """What one step achieved, and how long it took. The cost of the `lp` stage is a bound, not an answer's."""

    name: str
    cost: float
    seconds: float

    def after(self, earlier: "Stage | None") -> "Stage":
        """Return this stage with the time of an earlier step of the same name added."""
        return Stage(self.name, self.cost, round(self.seconds + (earlier.seconds if earlier else 0), 4))


@dataclass(frozen=True)
class RndRecord:
    """How RND ran, in the paper's letters: rows hold at most `k` columns, demand at least `b`, and number `m`."""

    k: int
    b: int
    m: int
    gamma: float
    delta: float
    trials: int
    accepted: bool
    theorem_applies: bool


@dataclass(frozen=True, repr=False)
class Solution:
    """A cover, and a proof of how good it is. `status` is `optimal` only when `lower_bound` has reached `cost`."""

    chosen: tuple[Any, ...]  # column numbers in order; a problem maps them to its own objects
    cost: float
    lower_bound: float
    status: Status
    lp_bound: float | None = None
    stages: tuple[Stage, ...] = ()
    rnd: RndRecord | None = None
    ratio: float | None = None  # the method's proven worst case of cost over optimum, on this instance
    notes: tuple[str, ...] = ()
    interrupted: bool = False  # by Ctrl-C or `Clock.interrupt`; reaching the time limit is no interruption

    @property
    def gap(self) -> float:
        return relative_gap(self.cost, self.lower_bound)

    def solver_keys(self) -> dict[str, Any]:
        """Return the keys that every JSON report shares."""
        return {
            "status": self.status,
            "cost": self.cost,
            "lower_bound": self.lower_bound,
            "gap": self.gap,
            "lp_bound": self.lp_bound,
            "ratio": self.ratio,
            "stages": [asdict(stage) for stage in self.stages],
            **({"rnd": asdict(self.rnd)} if self.rnd else {}),
            "interrupted": self.interrupted,
        }

    def __repr__(self) -> str:
        proof = "optimal" if self.status == "optimal" else f"lower bound {self.lower_bound:,}, gap {self.gap:.2%}"
        return f"<Solution: {len(self.chosen):,} chosen, cost {self.cost:,}, {proof}>"
