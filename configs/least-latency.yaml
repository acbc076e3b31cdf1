# "I can afford five controllers: where?" These five keep the worst latency least, even after one of them fails.
# Among the placements that do as well, they give the least mean latency.
#
#   centerplace run configs/least-latency.yaml
#   centerplace run configs/least-latency.yaml --objective distance

topology: topohub:sndlib/germany50
objective: [radius, distance]
budget: 5                     # each center costs 1, unless `cost` says otherwise
failures: 1
metric: ms                    # the links state lengths, which are taken at 200 km per ms
