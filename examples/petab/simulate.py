"""Writes measurements.tsv from the model's closed form at the nominal values, with seeded noise.

    python3 examples/petab/simulate.py
"""
import math
import random
from pathlib import Path

BASAL, K_ON, K_OFF, K_MAKE, K_DECAY, SD_BLOT = 0.02, 0.3, 0.25, 2, 0.08, 0.04
RUNS = [("low", 0.3, "gel1", 40), ("high", 3, "gel2", 65)]


def solve(ligand, time):
    """The active receptor and the product, a time after the ligand is added to resting cells."""
    rate = BASAL + K_ON * ligand + K_OFF
    first, last = BASAL / (BASAL + K_OFF), 1 - K_OFF / rate
    fast, slow = math.exp(-rate * time), math.exp(-K_DECAY * time)
    lag = (K_DECAY * fast - rate * slow) / (K_DECAY - rate)
    return last + (first - last) * fast, K_MAKE / K_DECAY * (last + (first - last) * lag)


def rows(noise):
    yield (
        "observableId",
        "preequilibrationConditionId",
        "simulationConditionId",
        "time",
        "measurement",
        "observableParameters",
        "noiseParameters",
    )
    for condition, ligand, gel, gain in RUNS:
        for time in (0, 0.5, 1, 2, 4, 8, 16):
            band = gain * solve(ligand, time)[0] * 10 ** noise.gauss(0, SD_BLOT)
            yield "blot", "rest", condition, time, f"{band:.4g}", gel, ""
        for time in (0, 4, 8, 16, 32, math.inf):
            product = solve(ligand, time)[1]
            sd = round(0.1 + 0.02 * product, 2)
            yield "assay", "rest", condition, time, f"{noise.gauss(product, sd):.4g}", "", sd


table = "".join("\t".join(map(str, row)) + "\n" for row in rows(random.Random(1)))
Path(__file__).with_name("measurements.tsv").write_text(table)
