# The feed steps in Table VI of Li, Henson and Kurtz (2004), sampled every six minutes.
# A transient can tell more parameters apart than there are outputs. The 1% noise is assumed.
model: epdm
outputs:
  XM1: {sd: 1%}
  XM3: {sd: 1%}
  Pr: {sd: 1%}
  Mw: {sd: 1%}
experiments:
- start: steady
  times: {from: 0, to: 8, step: 0.1}
  inputs:
    M1f: {0.5: 0.6, 1: 1.0, 1.5: 0.8}
    M2f: {2: 0.27345, 2.5: 0.45575, 3: 0.3646}
    M3f: {3.5: 0.00507525, 4: 0.00845875, 4.5: 0.006767}
    C1f: {5: 2.6355e-5, 5.5: 4.3925e-5, 6: 3.514e-5}
    Alf: {5: 0.00075, 5.5: 0.00125, 6: 0.001}
    H2f: {6.5: 0.00015, 7: 0.00025, 7.5: 0.0002}
rank: {size: 5}
