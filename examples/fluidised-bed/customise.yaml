# Customises the stirred-bed model to the two-phase plant, from a simulated log of steady operation.
# The three rate constants start 6 to 8% wrong. As in the paper, this run is off-line, so nothing is late.
model: stirred-bed
set: {phi11A: 1.08, phi12A: 0.92, phihA: 1.06}
outputs:                  # a uniform error of ±a has the sd a/√3
  T: {sd: 0.58}
  Q: {sd: 1.73%}
  Mw: {sd: 1.73%}
  Mn: {sd: 1.73%}
  density: {sd: 0.00058}
processNoise:
  phi11A: {perTime: 1.0e-7}
  phi12A: {perTime: 1.0e-7}
  phihA: {perTime: 1.0e-7}
  hw: {perTime: 0.01}
experiments:
- {data: steady.csv, start: steady}
track:
  parameters: [phi11A, phi12A, phihA, hw]
  initialSd: {phi11A: 0.1, phi12A: 0.1, phihA: 0.1, hw: 40}
