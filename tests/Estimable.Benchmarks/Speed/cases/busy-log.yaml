# A log whose input changes at every one of its 300 rows. The input is made up: 50 + 40 sin(row^2 / 200).
model: ../../../../examples/models/heater.mo
experiments:
- data: busy-log.csv
