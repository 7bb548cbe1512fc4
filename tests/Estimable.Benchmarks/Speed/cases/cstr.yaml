# 3 states, 11 parameters, 7 input steps.
model: ../../../../examples/models/cstr.mo
parameters: [Tf, cAf, Cp, dH, EoverR, k, Tcf, Cpc, h, cA0, T0]
experiments:
- times: {from: 0, to: 8, step: 0.25}
  inputs:
    F: {0: 0.15, 1: 0.05, 2: 0.15, 3: 0.05, 4: 0.15, 5: 0.05, 6: 0.15, 7: 0.05}
    Fc: {0: 0.075, 1: 0.075, 2: 0.225, 3: 0.225, 4: 0.075, 5: 0.075, 6: 0.225, 7: 0.225}
