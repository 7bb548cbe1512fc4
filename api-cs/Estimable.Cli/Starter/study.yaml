# yaml-language-server: $schema=study.schema.json
# Try `estimable run study.yaml`, or one step: simulate, rank, fit.
version: 1
model: model.mo

parameters: [k1, k2, kBack]   # the candidates; their first guesses and bounds are in the model

outputs:                      # what is measured, and how well
  cA: {sd: 0.01}
  cB: {sd: 0.01}

experiments:
# Time first, then inputs and outputs by name; a blank is "not measured".
# This file is simulated, with k1 = 1.2, k2 = 0.35 and kBack = 0.001. Put your own in its place.
- data: data.csv

# To plan the next experiment, add this and run `estimable design study.yaml`:
# design: {size: 2, interval: 2, adjust: {F: {min: 0.1, max: 2}}}

# To follow a drifting k1 through the data, add the fitted values and these, and run `estimable track study.yaml`:
# set: {k1: 1.2, k2: 0.35}
# processNoise: {k1: {perTime: 0.001}}
# track: {parameters: [k1], initialSd: {k1: 0.1}}
