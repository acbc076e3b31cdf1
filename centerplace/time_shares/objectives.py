"""How objectives divide their time. A share is of the time that is left, unless it says otherwise."""

# An objective that has others after it leaves them this much. One that is proved sooner leaves them more.
EARLIER_OBJECTIVE = 0.6

# Breaking ties is limited by work. The objectives leave it a little time, and it never takes more than a fifth of the
# whole limit, even if more is left.
TIE_BREAK_RESERVE, TIE_BREAK = 0.03, 0.2
TIE_BREAK_RESERVE_FOR_CHANGES = 0.12  # whoever names previous centers cares, and that takes a MIP

# Mixing a placement with the previous one. It usually ends far sooner.
RECOMBINING = 0.5

# With limits from earlier objectives, the multicover solver first has the rows alone, and then the rows with the
# limited amounts as penalties. SCIP gets the rest, for the two together.
ROWS_ALONE, PENALISED_ROWS = 0.25, 0.5

# The first tries of a radius are short, since most are decided at once. When one is not, local search gets most of
# the time: it finds better placements for longer than branch and bound finds better bounds.
FIRST_RADIUS_TRY, RADIUS_FROM_ABOVE = 0.05, 0.7
RADIUS_TRY_GROWTH = 1.5  # after a try that decided nothing

# SCIP's try at a p-median problem that reduced costs have made small. If it fails, the swap search has the rest.
MEDIAN_BY_SCIP = 0.7

# Listing likely rows before the first solve saves whole rounds, but the swap search needs most of the time.
MEDIAN_INITIAL_ROWS = 0.1

# Seconds past the limit in which a placement of the swap search may still be checked against the constraints.
CHECK_OVERRUN = 0.5
