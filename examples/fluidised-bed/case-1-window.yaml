# The change of case-1-ekf.yaml, by least squares over a window that opens when catalyst B comes in.
model: stirred-bed
set: {phi11A: 1.0, phi12A: 1.0, phihA: 1.0, hw: 180}   # where customise.yaml ends
outputs:
  T: {sd: 0.58}
  Q: {sd: 1.73%}
  Mw: {sd: 1.73%, delay: 2}
  Mn: {sd: 1.73%, delay: 2}
  density: {sd: 0.00058, delay: 2}
processNoise:
  phi11: {perTime: 1.0e-4}
  phi12: {perTime: 1.0e-4}
  phih: {perTime: 1.0e-4}
experiments:
- {data: case-1.csv, start: steady}
track:
  method: window
  from: 5
  parameters: [phi11, phi12, phih]
  initialSd: {phi11: 0.2, phi12: 0.3, phih: 0.2}
