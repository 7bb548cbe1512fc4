# The same log with acat in place of kp2. It acts just as kd does, so the tracker warns and M2 keeps an offset.
model: gas-phase
outputs:
  H2: {sd: 4.0e-5}
  PR: {sd: 0.02}
  M2: {sd: 1.0e-4}
processNoise:             # each parameter may wander by 5% in an hour
  g1: {perTime: 3.3e-4}
  kd: {perTime: 2.5e-11}
  acat: {perTime: 7.5e-4}
experiments:
- {data: data.csv, start: steady}
track:
  parameters: [g1, kd, acat]
