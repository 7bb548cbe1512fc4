# Five uncertain parameters, and a start-up with two steps of the feed. The data is simulated: see plant.yaml.
#   estimable run examples/quick-start/study.yaml
model: reactor.mo
outputs:
  cA: {sd: 0.02}
  cB: {sd: 0.02}
experiments:
- data: data.csv
