# A historian's export and a laboratory's sheet, as one experiment. The data is simulated by generate.py,
# with k = 3 and h = 900. Run: estimable fit examples/plant-data/study.yaml
model: ../models/cstr.mo
parameters: [k, h]
outputs:
  T: {sd: 0.2}
experiments:
- data: [historian.csv, lab.csv]
  columns: {F: FI-100, Fc: FI-200}
  timeUnit: h
  timeZone: Europe/Berlin   # the clocks go forward during the run
