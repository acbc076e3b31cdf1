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
