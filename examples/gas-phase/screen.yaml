# Which three of six parameters should a filter keep updated? The study of Sandink, McAuley and McLellan (2001).
# The scales are their Table 3, except that of PR, where their Table 2 follows only from 1 t/h, and that of
# acat, which they do not give: 10% of its value is assumed.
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
  disturbances: [Fcat, acat, FM2, kp2, FH2, b]
