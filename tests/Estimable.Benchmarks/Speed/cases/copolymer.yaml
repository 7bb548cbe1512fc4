# 41 states, 17 outputs, 8 parameters, 601 samples through grade changes.
model: copolymer
parameters: [kp11a, kp12b, kfHa, kfHb, kda, kdb, UA, dH]
experiments:
- times: {from: 0, to: 36000, step: 60}
  inputs:
    FH2: {3600: 1.6, 10800: 0.8}
    FM2: {14400: 7.0}
    Fcat: {21600: 10}
    Tset: {28800: 362}
