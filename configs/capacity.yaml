# Controllers that each take at most ten switches, also after one of them has failed.
name: capacity
topology: topohub:sndlib/germany50
radius: 3
failures: 1
capacity: 10
