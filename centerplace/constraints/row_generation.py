"""Row generation, for constraints with too many rows to write down: solve some, add those that break, and repeat.

Every round solves a relaxation, so its bound holds for the whole problem. Every round's answer is also checked, and
turned into one that holds, so the run can stop at any time.
"""

from typing import Protocol

from centerplace.clock import Clock
from centerplace.constraints.pool import RowPool
from centerplace.time_shares import planner as shares


class Master(Protocol):
    """An objective's problem over the rows that are known so far."""

    @property
    def is_finished(self) -> bool:
        """Whether its question is answered."""

    @property
    def rows_known(self) -> int:
        """How many rows and inequalities it has. A check that adds none has found nothing to learn."""

    def solve(self, clock: Clock) -> bool:
        """Solve the pool's rows, and return whether that was to optimality."""

    def check(self) -> bool:
        """Check that answer against the constraints, which adds rows to the pool, and update the incumbent.

        Return whether the rows that it broke cost enough to be worth another round.
        """


def generate_rows(master: Master, pool: RowPool, clock: Clock, *, timed: bool, check_seconds: float = 0) -> None:
    """Alternate `master.solve` and `master.check` until the master is finished or the time is used.

    If `timed`, rounds are short while rows are missing, and long once they seem complete. Otherwise no round is cut
    short. `check_seconds` is an estimate of the first check's time.
    """
    share = shares.FIRST_ROUND if timed and not pool.is_complete else 1.0
    while not master.is_finished and not clock.expired:
        known, seconds = master.rows_known, max(clock.remaining - check_seconds, clock.remaining / 2)
        solved = master.solve(clock.within(share * seconds) if timed else clock)
        began = clock.elapsed
        rows_matter = master.check()
        check_seconds, found_rows = clock.elapsed - began, master.rows_known > known
        if share == 1 and not (found_rows and rows_matter):
            return
        if timed and not found_rows:
            share = 1.0
        elif timed and not solved:
            share = min(shares.ROUND_GROWTH * share, shares.LONG_ROUND) if rows_matter else shares.LONG_ROUND
