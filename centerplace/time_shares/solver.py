"""The solver's shares of the time limit.

Each is a share of the time that is left when its step begins, unless it says otherwise. A step that ends early leaves
its time to the next.
"""

# The methods auto, search and exact, in the order of their steps.

PRESOLVE = 0.4  # It usually ends far sooner. On a huge instance, the LP and the search must still get a turn.
LP_PLANNED = 0.08  # Of the whole limit, turned into a count of iterations so that runs repeat. More barely helps.
LP_MOST = 0.6  # Where the clock stops an LP that is slower than planned, leaving time to round it.
SHORT_MIP = 0.6  # Real networks are proved here. One that is not still needs time for the search.

# Rounds of search that are measured in work repeat exactly, and show which heuristic suits each subproblem.
MEASURED_ROUNDS_SMALL = 0.35  # A small instance is often proved in them.
MEASURED_ROUNDS_LARGE = 0.12  # A large one gains more from one long cooling afterwards.

# When SCIP has no thread of its own, the search waits for it.
LONG_MIP_ON_ALL = 0.5  # It has a chance with every subproblem, and so could end the run.
LONG_MIP_ON_SOME = 0.15  # The other subproblems need the search in any case.

LNS = 0.65  # Where it suits, large neighbourhood search finds savings that the local search misses.
LEAST_ROUND = 0.03  # Of the time spent so far. A shorter last round would not beat those before it.
EXACT_METHOD_MIP = 0.7  # `exact` gives the rest to large neighbourhood search, in case SCIP's answer is poor.
FINISH_SECONDS_PER_ENTRY = 3e-7  # Kept back for each matrix entry, to repair, merge and check the last answer.

# The paper's methods.

CLASSIC_LP = 0.9  # They only round afterwards, which is quick.
DERANDOMIZED_SCALES = 0.5  # For choosing δ. Fixing the columns at that δ takes about as long.

# Under a budget.

BUDGET_GREEDY = 0.3  # It usually ends far sooner, and the search improves on it in any case.
BUDGET_SHORT_MIP = 0.2  # SCIP often settles a small instance before the search could be loaded.
BUDGET_LP = 0.25  # The LP gives only the upper bound, so most of the time goes to the answer.
BUDGET_SEARCH_BEFORE_MIP = 0.6  # On one thread. The search finds the answer, and SCIP then tightens the bound.
BUDGET_WARM_START = 0.1  # On several threads. A good start saves SCIP much, and the two then run side by side.
BUDGET_COOLING = 0.85  # The rest is for merging the cooling's result with earlier ones.
BUDGET_COOLING_BY_MOVES = 0.02  # Of a cooling's time. Until then set-up distorts the pace, so only moves set it.
