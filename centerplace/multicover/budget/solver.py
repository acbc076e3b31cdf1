"""The steps of a run under a budget."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from centerplace.background import in_background
from centerplace.clock import Clock
from centerplace.jit.compiler import preload
from centerplace.multicover.backends.scip import TOLERANCE_NOTE, is_too_fine_for_scip
from centerplace.multicover.budget import exact, lp
from centerplace.multicover.budget.greedy import cut_down, greedy
from centerplace.multicover.budget.record import Record
from centerplace.multicover.budget.search import Search
from centerplace.multicover.budget.upper_bound import bound_curve, even_share_duals
from centerplace.multicover.kernels.budget_anneal import budget_anneal
from centerplace.multicover.kernels.loading import is_available
from centerplace.multicover.settings import Settings
from centerplace.numeric import Mask
from centerplace.time_shares import solver as shares

METHODS = ("auto", "greedy", "search", "exact")

_MOST_GREEDY_PASSES = 4
_SMALL_COLUMNS = 200  # SCIP usually settles these before the search could be loaded
_MOST_EXACT_ENTRIES = 200_000  # beyond these SCIP does not get past its first LP
_LP_ENTRIES_PER_SECOND = 100_000  # of the time limit
_ITERATIONS_PER_NODE = 1000  # an iteration is one move of the search


def protect(record: Record, settings: Settings, start: Mask | None = None) -> None:
    """Fill `record` with the best choice that can be found in its time. `start` need not be within the budget."""
    steps, method = _Steps(record, settings), settings.method
    proves = method == "exact" or (method == "auto" and steps.suits_scip)
    steps.begin(start)
    if method in ("greedy", "exact"):
        steps.relax()
    elif proves and record.instance.cover.column_count <= _SMALL_COLUMNS:
        steps.solve_exactly(shares.BUDGET_SHORT_MIP)
    if method in ("auto", "search") and not steps.finished:
        preload(budget_anneal)  # it loads while the LP runs
        steps.relax()
        steps.search(proves)
    if proves:
        steps.solve_exactly(1)
        steps.relax()
        steps.economise()


class _Steps:
    def __init__(self, record: Record, settings: Settings) -> None:
        self.record, self.instance, self.clock, self.settings = record, record.instance, record.clock, settings
        self.is_timed = settings.iterations is None
        self.nodes = None if settings.iterations is None else 1 + settings.iterations // _ITERATIONS_PER_NODE
        self.suits_scip = self.instance.cover.matrix.nnz <= _MOST_EXACT_ENTRIES

    @property
    def finished(self) -> bool:
        return self.record.proved or self.clock.expired

    def share(self, share: float) -> Clock:
        """Return a clock for one step. A run that is to repeat exactly cuts no step short."""
        return self.clock.within(share * self.clock.remaining) if self.is_timed else self.clock

    def begin(self, start: Mask | None) -> None:
        record, instance = self.record, self.instance
        with record.stage("greedy"):
            record.add_bound_curve(bound_curve(instance, even_share_duals(instance)))
            clock = self.share(1 if self.settings.method == "greedy" else shares.BUDGET_GREEDY)
            if start is not None:
                record.update_incumbent(cut_down(instance, start))
            for _ in range(_MOST_GREEDY_PASSES):  # each spends what trimming the one before has saved
                before = record.weight
                record.update_incumbent(greedy(instance, record.best, clock))
                if record.weight == before or self.clock.expired:
                    break

    def relax(self) -> None:
        """Solve the LP, which bounds both the weight and its cost."""
        is_known = "ceiling" in self.record.stages or (self.record.proved and self.record.proved_cheapest)
        if not is_known and self.instance.cover.matrix.nnz < _LP_ENTRIES_PER_SECOND * self.clock.remaining:
            with self.record.stage("ceiling"), self.record.tolerating_backend_errors():
                self.record.add_bound_curve(lp.lp_bound_curve(self.instance, self.share(shares.BUDGET_LP)))

    def solve_exactly(self, share: float) -> None:
        if not self.finished:
            with self.record.stage("exact"), self.record.tolerating_backend_errors():
                self.accept(exact.most_weight(self.instance, self.record.best, self.share(share), self.nodes))

    def search(self, proves: bool) -> None:
        """Run the search. SCIP seldom finds more weight, but it tightens the bound, so it gets any spare thread."""
        if self.finished or not is_available(budget_anneal, self.clock, self.record.note):
            return
        search = Search(self.record, self.settings, merges=self.suits_scip)
        with self.record.stage("search"):
            if not proves or not self.is_timed:
                search.run(self.clock)
            elif self.settings.thread_count == 1:
                search.run(self.share(shares.BUDGET_SEARCH_BEFORE_MIP))
            else:
                search.step(self.share(shares.BUDGET_WARM_START))
                with self.scip_beside() as is_settled:
                    search.run(self.clock, is_settled)

    @contextmanager
    def scip_beside(self) -> Iterator[Callable[[], bool]]:
        """Run SCIP on another thread during the block, which is told whether it has come to an answer."""
        clock, start = Clock(0 if self.finished else self.clock.remaining), self.record.best
        future = in_background(lambda: exact.most_weight(self.instance, start, clock))
        try:
            yield lambda: future.done() and future.exception() is None
        finally:
            clock.interrupt()
        with self.record.tolerating_backend_errors():
            self.accept(future.result())

    def accept(self, answer: exact.Answer) -> None:
        self.record.update_incumbent(answer.chosen)
        self.record.tighten_upper_bound(max(answer.bound, self.record.weight))  # SCIP has tolerances
        self.admit_tolerance(self.record.weight, self.instance.weight_step)

    def economise(self) -> None:
        """Look for a cheaper way to protect as much weight."""
        record = self.record
        if not record.proved_cheapest and not self.clock.expired:
            with record.stage("economy"), record.tolerating_backend_errors():
                weight, answer = record.weight, exact.least_cost(self.instance, record.best, self.clock, self.nodes)
                record.update_incumbent(answer.chosen)
                record.add_cost_bound(weight, answer.bound)
                self.admit_tolerance(record.cost, self.instance.cover.cost_step)

    def admit_tolerance(self, total: float, step: float) -> None:
        if is_too_fine_for_scip(total, step):
            self.record.note(TOLERANCE_NOTE)
