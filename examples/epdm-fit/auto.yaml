# The reliability test on all 14 rate constants, ranked at the steady state as in Li, Henson and Kurtz (2004).
model: ../models/epdm.mo
experiments:
- {data: data.csv, start: steady}
rank: {at: steady}
fit: {parameters: auto, maxError: 10%, objective: relative, starts: 6}
