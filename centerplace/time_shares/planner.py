"""How the planner divides a run's time limit. A share is of the time that is left, unless it says otherwise."""

# The audit and the reports repeat the work of finding reach and short clients about this many times, so the solver
# stops that much sooner. The caps, as shares of the whole limit, keep a slow audit from starving the solver.
REACH_REPEATS, AUDIT_REPEATS = 1, 5
MOST_FOR_AUDIT, MOST_FOR_AUDIT_AND_WRITING = 0.4, 0.8

# Where failures cut paths, the audit and the worst distance also take about as long as so many checks by the planner.
CHECK_REPEATS = 3

# Seconds past the limit, or past an interrupt, for a step without which the work so far would be worth less. The first
# repair and the audit have no limit, so for them these count only after an interrupt.
AUDIT_OVERRUN = 0.75
REPAIR_OVERRUN = 0.75
USAGE_OVERRUN = 0.3  # for each of the counts of who needs which center

# A run that ends later than its limit by both this share of it and these seconds says so.
NOTED_OVERRUN, NOTED_OVERRUN_SECONDS = 0.1, 1.5

# A try at a target may take this much of what is left of the whole limit for its first repair, even past its own time.
FIRST_REPAIR_OF_A_TRY = 0.4

# Listing likely rows before the first solve saves whole rounds. A budget needs more of its time for the search.
INITIAL_ROWS, INITIAL_ROWS_UNDER_BUDGET = 0.5, 0.1

# A round of row generation is short while it may still lack rows. A long one leaves time to repair its answer.
FIRST_ROUND, LONG_ROUND = 0.15, 0.7
ROUND_GROWTH = 1.5  # after a round that was too short to solve its rows
NEARBY_ROWS = 0.1  # for finding more rows, after a round that was not solved and whose answer broke some
REPAIR_CHECKS = 3  # checks of every client that a round's repair is taken to need, until one has been timed

# For a ceiling on the protected weight, where the LP is too large for a round.
CEILING = 0.12

# Before rationing a budget, the planner sees whether it buys full protection: first by the LP, then by a search that
# is long if a greedy cover fits the budget, and shorter if only the LP does.
FULL_PROTECTION_LP, FULL_PROTECTION_DOUBTFUL, FULL_PROTECTION_LIKELY = 0.1, 0.4, 0.8
