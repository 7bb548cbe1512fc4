# Five rate constants from simulated data with 1% noise.
model: ../../../../examples/models/epdm.mo
solver: {rtol: 1.0e-08, atol: 1.0e-14}
set: {ka: 0.0366, k11: 0.0542, k12: 0.5842, k13: 2.2236, ktr1: 3.1604}
parameters:
  ka: {min: 0.01221, max: 10.989, log: true}
  k11: {min: 0.01404, max: 12.636, log: true}
  k12: {min: 0.02295333333, max: 20.658, log: true}
  k13: {min: 0.01379666667, max: 12.417, log: true}
  ktr1: {min: 0.05860666667, max: 52.746, log: true}
experiments:
- {data: data.csv, start: steady}
fit:
  parameters: [ka, k11, k12, k13, ktr1]
  starts: 8
  objective: relative
