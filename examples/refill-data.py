"""Replaces the measurements in a data file by a study's simulated outputs with seeded normal noise.

    python3 refill-data.py STUDY DATA OUTPUT=SD ...

An SD is absolute (0.5) or relative (1%). Times, inputs and blank cells stay as they are.
The variable ESTIMABLE names the command to run, if that is not `estimable`.
"""
import csv
import json
import os
import random
import shlex
import subprocess
import sys
from pathlib import Path

study, data, *noises = sys.argv[1:]
command = [*shlex.split(os.environ.get("ESTIMABLE", "estimable")), "simulate", study, "--data", data, "--json"]
simulated = json.loads(subprocess.check_output(command))["experiments"][0]
sample_at = {time: sample for sample, time in enumerate(simulated["times"])}
draws = random.Random(Path(data).name)

with open(data, newline="") as file:
    rows = list(csv.DictReader(file))

for output, sd in (noise.split("=") for noise in noises):
    for row in (row for row in rows if row[output]):
        value = simulated["outputs"][output][sample_at[float(row["time"])]]
        spread = float(sd[:-1]) / 100 * abs(value) if sd.endswith("%") else float(sd)
        row[output] = f"{draws.gauss(value, spread):.5g}"

with open(data, "w", newline="") as file:
    writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
