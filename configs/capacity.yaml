# Where must controllers go so that each of 50 German cities has one within three links, and no controller
# has more than ten cities, even after any one of them stops?
#
#   centerplace run configs/capacity.yaml

topology: topohub:sndlib/germany50
radius: 3
failures: 1
capacity: 10   # or, for each site its own, {attribute: max_users, default: 10}
load: 1        # what each city puts on its controller; or {attribute: users}
