# The truth behind record.csv, which is simulated:
#   estimable synthesize examples/tuning/plant.yaml --out FOLDER
model: ../models/tanks.mo
seed: 1
outputs:
  probe: {sd: 0.05}
  lab: {sd: 0.04}
processNoise:
  x1: {perSample: 4.0e-3}
  x3: {perSample: 1.0e-3}
experiments:
- times: {from: 0, to: 300, step: 0.25}
  inputs: {feed: {0: 0, 50: 1, 120: -1, 200: 0.5}}
