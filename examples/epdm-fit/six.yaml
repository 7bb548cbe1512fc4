# The first six (Li, Henson and Kurtz 2004, Table IX). kt acts much as ka does.
model: ../models/epdm.mo
parameters:
  ka: {min: 0.01, max: 20, log: true}
  ktr1: {min: 0.01, max: 20, log: true}
  k13: {min: 0.01, max: 20, log: true}
  k11: {min: 0.01, max: 20, log: true}
  k12: {min: 0.01, max: 20, log: true}
  kt: {min: 0.01, max: 20, log: true}
experiments:
- {data: data.csv, start: steady}
fit: {objective: relative, starts: 10, profile: true}
