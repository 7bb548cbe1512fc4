# One process noise and 17 sensors, with the full filter.
# No noise level is given, so the first guess comes from the data. The record is simulated:
#   estimable synthesize examples/copolymer/plants/one-noise.yaml --out examples/copolymer/records/one-noise
#   estimable tune examples/copolymer/one-noise.yaml
model: copolymer
processNoise: [Tg4]
experiments:
- data: records/one-noise/record.csv
tune: {lags: 15, skip: 200}
