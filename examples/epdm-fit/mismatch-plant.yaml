# The plant behind mismatch.csv and mismatch-grade.csv. The paper's own is proprietary, so this one is assumed. It has
# three reactions that the fitted model lacks: deactivation by propylene, termination by diene, transfer to cocatalyst.
#   python3 ../refill-data.py mismatch-plant.yaml mismatch.csv XM1=1% XM3=1% Pr=1% Mw=1%
#   python3 ../refill-data.py mismatch-plant.yaml mismatch-grade.csv XM1=1% XM3=1% Pr=1% Mw=1%
model: ../models/epdm.mo
set: {kx2: 300, kt3: 1000, ktr: 2000}
experiments:
- {data: mismatch.csv, start: steady}
