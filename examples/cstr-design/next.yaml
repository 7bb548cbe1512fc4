# One run has been made. Which next, with gentle steps and the reactor below 85 degC? Ranges and limits are assumed.
#   estimable design examples/cstr-design/next.yaml --out results
# first-run.csv is simulated at the model's values. To simulate it again, from this folder:
#   python3 ../refill-data.py next.yaml first-run.csv T=0.5
model: ../models/cstr.mo
parameters: [cAf, Cp, dH, k, h]
outputs:
  T: {sd: 0.5}
experiments:
- data: first-run.csv
- times: {from: 0.25, to: 6, step: 0.25}
design:
  size: 4
  keep: 3
  starts: 8
  interval: 1
  adjust:
    F: {min: 0.05, max: 0.15, maxStep: 0.05}
    Fc: {min: 0.075, max: 0.225}
    T0: {min: 10, max: 30}
  uncertain:
    cAf: {sd: 5%}
    dH: {sd: 10}
    k: {min: 1, max: 6, log: true}
    h: {min: 700, max: 1300}
  limits:
    T: {max: 85, probability: 95%}
