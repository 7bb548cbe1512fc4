# The true values behind data.csv. To simulate it again, from this folder:
#   python3 ../refill-data.py plant.yaml data.csv cA=0.02 cB=0.02
model: reactor.mo
set: {k1: 2.4, k2: 0.6, cAf: 2}
experiments:
- data: data.csv
