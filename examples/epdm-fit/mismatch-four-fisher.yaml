# A plant with other kinetics: the four parameters that the Fisher matrix chooses (Table VII of the paper).
model: ../models/epdm.mo
parameters:
  k12: {min: 0.01, max: 20, log: true}
  k13: {min: 0.01, max: 20, log: true}
  ktr1: {min: 0.01, max: 20, log: true}
  k11: {min: 0.01, max: 20, log: true}
experiments:
- {name: steps, data: mismatch.csv, start: steady}
- {name: grade change, data: mismatch-grade.csv, start: steady, validation: true}
fit: {objective: relative, starts: 10}
