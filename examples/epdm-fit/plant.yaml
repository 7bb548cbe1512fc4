# The plant behind data.csv: the model itself, under the feed steps of the paper's Table VI. The noise is assumed.
#   python3 ../refill-data.py plant.yaml data.csv XM1=1% XM3=1% Pr=1% Mw=1%
model: ../models/epdm.mo
experiments:
- {data: data.csv, start: steady}
