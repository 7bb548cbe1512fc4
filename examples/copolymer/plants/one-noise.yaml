# The truth behind ../one-noise.yaml: noise on the temperature of the recycle gas.
# All levels are assumed. To simulate the record, from the root of the checkout:
#   estimable synthesize examples/copolymer/plants/one-noise.yaml --out examples/copolymer/records/one-noise
model: copolymer
seed: 1
outputs:
  TwIn: {sd: 0.5}
  TwOut: {sd: 0.2}
  Tmid: {sd: 0.2}
  Trec: {sd: 0.4}
  T: {sd: 0.02}
  Twall: {sd: 0.1}
  P: {sd: 1}
  yM1: {sd: 1.0e-3}
  yM2: {sd: 5.0e-4}
  yH2: {sd: 2.0e-4}
  yN2: {sd: 1.0e-3}
  FM1: {sd: 1}
  PR: {sd: 0.05}
  Bw: {sd: 0.05}
  ash: {sd: 5}
  MI: {sd: 0.02}
  density: {sd: 0.3}
processNoise:
  Tg4: {perSample: 0.25}
experiments:
- times: {from: 0, to: 359940, step: 60}
  # Four grade changes in 100 h. Hydrogen and butene overshoot first, as the gas is slow to follow.
  inputs:
    FH2: {0: 0.55, 54000: 1.6, 64800: 0.8, 198000: 0, 216000: 0.45, 288000: 1.0, 295200: 0.6}
    FM2: {0: 5.4, 126000: 10, 133200: 7, 198000: 2, 205200: 4.5, 288000: 5.4}
    FN2: {0: 3.5, 198000: 3.2, 288000: 3.5}
    Fcat: {0: 8.5, 54000: 9, 126000: 10, 198000: 8, 288000: 8.5}
    Tset: {0: 360, 126000: 359, 198000: 361, 288000: 360}
