# "How many do I need?" The least worst-case distance for each number of centers. Open summary.html for the curve.
#
#   centerplace run configs/how-many.yaml

topology: topohub:sndlib/germany50
objective: radius
failures: 1
sweep: {budget: [2, 4, 6, 8, 12]}
