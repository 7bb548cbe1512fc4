# Three process noises and the whole of R: 156 unknowns. Leave out `full` to compare.
# No noise level is given, so the first guess comes from the data. The record is simulated:
#   estimable synthesize examples/copolymer/plants/correlated.yaml --out examples/copolymer/records/correlated
#   estimable tune examples/copolymer/correlated.yaml
model: copolymer
processNoise: [H2, T, TwIn]
experiments:
- data: records/correlated/record.csv
track: {method: reduced}
tune: {lags: 15, skip: 200, full: measurement}
