# Two steps that the model is not told of (see plant.yaml). These three parameters bring all three outputs back.
model: gas-phase
outputs:
  H2: {sd: 4.0e-5}
  PR: {sd: 0.02}
  M2: {sd: 1.0e-4}
processNoise:             # each parameter may wander by 5% in an hour
  g1: {perTime: 3.3e-4}
  kd: {perTime: 2.5e-11}
  kp2: {perTime: 0.285}
experiments:
- {data: data.csv, start: steady}
track:
  parameters: [g1, kd, kp2]
