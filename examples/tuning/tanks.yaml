# Three tanks with two sensors. The study says where noise enters, and `estimable tune` finds how much.
model: ../models/tanks.mo
processNoise: [x1, x3]
experiments:
- data: record.csv
tune: {lags: 15, skip: 50}
