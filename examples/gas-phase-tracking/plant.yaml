# The simulated plant behind data.csv: the catalyst feed falls at 4 h and the bleed rises at 6.5 h, as in Sandink,
# McAuley and McLellan (2001). The sizes of the steps are assumed. The log has neither them nor any noise. To remake it:
#   estimable simulate examples/gas-phase-tracking/plant.yaml --out made
#   cp made/simulate-outputs.csv examples/gas-phase-tracking/data.csv
model: gas-phase
parameters: []
experiments:
- start: steady
  times: {from: 0, to: 100, step: 0.5}
  inputs: {Fcat: {4: 10}, b: {6.5: 560}}
