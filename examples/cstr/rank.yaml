# The best five of the stirred tank's nine parameters from one thermometer, after Chu and Hahn.
# The paper gives neither its sample times nor its inputs, so these are assumed.
model: cstr
parameters: [Tf, cAf, Cp, dH, EoverR, k, Tcf, Cpc, h]
outputs:
  T: {sd: 20}    # the nominal temperature, by which the paper scales
experiments:
- times: {from: 0.25, to: 8, step: 0.25}
  inputs:
    F: {0: 0.15, 1: 0.05, 2: 0.15, 3: 0.05, 4: 0.15, 5: 0.05, 6: 0.15, 7: 0.05}
    Fc: {0: 0.075, 2: 0.225, 4: 0.075, 6: 0.225}
rank: {method: determinant, size: 5}
