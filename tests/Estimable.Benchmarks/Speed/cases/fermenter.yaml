# Nonlinear and not stiff: 3 states, 6 parameters, 3 input steps.
model: fermenter.mo
experiments:
- times: {from: 0, to: 48, step: 1}
  inputs:
    D: {12: 0.2, 36: 0.15}
    Sf: {24: 15}
