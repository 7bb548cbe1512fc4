# The first four parameters by effect and distance (Li, Henson and Kurtz 2004, Table V).
model: ../models/epdm.mo
parameters:
  ka: {min: 0.01, max: 20, log: true}
  ktr1: {min: 0.01, max: 20, log: true}
  k13: {min: 0.01, max: 20, log: true}
  k11: {min: 0.01, max: 20, log: true}
experiments:
- {data: data.csv, start: steady}
fit: {objective: relative, starts: 10}
