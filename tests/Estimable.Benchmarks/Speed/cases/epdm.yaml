# 29 states, 14 parameters, 15 input steps, from a steady start.
model: ../../../../examples/models/epdm.mo
parameters: [ka, kx3, ki1, ki2, k11, k12, k13, k21, k22, k31, kt, kt2, ktr1, ktrM2]
experiments:
- times: {from: 0, to: 8, step: 0.1}
  inputs:
    M1f: {0.5: 0.6, 1.0: 1.0, 1.5: 0.8}
    M2f: {2.0: 0.27345, 2.5: 0.45575, 3.0: 0.3646}
    M3f: {3.5: 0.00507525, 4.0: 0.00845875, 4.5: 0.006767}
    C1f: {5.0: 2.6355e-05, 5.5: 4.3925e-05, 6.0: 3.514e-05}
    Alf: {5.0: 0.00075, 5.5: 0.00125, 6.0: 0.001}
    H2f: {6.5: 0.00015, 7.0: 0.00025, 7.5: 0.0002}
  start: steady
