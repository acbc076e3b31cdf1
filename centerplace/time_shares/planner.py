"""How the planner divides a run's time limit. A share is of the time that is left, unless it says otherwise."""

# The audit and the reports repeat the work of finding reach and short clients about this many times, so the solver
# stops that much sooner. The caps, as shares of the whole limit, keep a slow audit from starving the solver.
REACH_REPEATS, AUDIT_REPEATS = 1, 5
MOST_FOR_AUDIT, MOST_FOR_AUDIT_AND_WRITING = 0.4, 0.8

# Seconds past the limit, or past an interrupt, for a step without which the work so far would be worth less.
AUDIT_OVERRUN = 0.75
REPAIR_OVERRUN = 0.75
USAGE_OVERRUN = 0.3  # for each of the counts of who needs which center

# Listing likely rows before the first solve saves whole rounds. A budget needs more of its time for the search.
INITIAL_ROWS, INITIAL_ROWS_UNDER_BUDGET = 0.5, 0.1

# A round of row generation is short while it may still lack rows. A long one leaves time to repair its answer.
FIRST_ROUND, LONG_ROUND = 0.15, 0.7
ROUND_GROWTH = 1.5  # after a round that was too short to solve its rows

# Before rationing a budget, the planner sees whether it buys full protection: first by the LP, then by a search that
# is long if a greedy cover fits the budget, and shorter if only the LP does.
FULL_PROTECTION_LP, FULL_PROTECTION_DOUBTFUL, FULL_PROTECTION_LIKELY = 0.1, 0.4, 0.8

# An objective that has others after it leaves them this much. One that is proved sooner leaves them more.
EARLIER_OBJECTIVE = 0.6

# Breaking ties is limited by work. The objectives leave it a little time, and it never takes more than a fifth of the
# whole limit, even if more is left.
TIE_BREAK_RESERVE, TIE_BREAK = 0.03, 0.2

# With limits from earlier objectives, the multicover solver first has the rows alone, and then the rows with the
# limited amounts as penalties. SCIP gets the rest, for the two together.
ROWS_ALONE, PENALISED_ROWS = 0.25, 0.5

# The first tries of a radius are short, since most are decided at once. When one is not, local search gets most of
# the time: it finds better placements for longer than branch and bound finds better bounds.
FIRST_RADIUS_TRY, RADIUS_FROM_ABOVE = 0.05, 0.7

# SCIP's try at a p-median problem that reduced costs have made small. If it fails, the swap search has the rest.
MEDIAN_BY_SCIP = 0.7
