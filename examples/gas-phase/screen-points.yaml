# The three sets that Sandink, McAuley and McLellan (2001) compare, and a smaller one, at a low and a high
# production rate. The points and the disturbances' sizes are assumed.
model: gas-phase
parameters:
  acat: {scale: 0.0548}
  kH: {scale: 0.028}
  kp2: {scale: 1.068}
  kd: {scale: 8e-5}
  bm: {scale: 52}
  g1: {scale: 0.363}
outputs:
  H2: {scale: 0.04}
  PR: {scale: 1}
  M2: {scale: 0.086}
screen:
  sets:
  - [g1, kd, kp2]
  - [kH, kd, kp2]
  - [g1, kd, bm]
  - [g1, kd]
  points: [{Fcat: 8}, {Fcat: 15}]
  disturbances:
    Fcat: {size: -1}
    FM2: {size: 5%}
    FH2: {size: 30%}
