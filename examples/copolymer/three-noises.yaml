# Three process noises and 17 sensors, with the reduced filter.
# No noise level is given, so the first guess comes from the data. The record is simulated:
#   estimable synthesize examples/copolymer/plants/three-noises.yaml --out examples/copolymer/records/three-noises
#   estimable tune examples/copolymer/three-noises.yaml
model: copolymer
processNoise: [H2, T, TwIn]
experiments:
- data: records/three-noises/record.csv
track: {method: reduced}
tune: {lags: 15, skip: 200}
