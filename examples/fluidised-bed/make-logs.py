"""Regenerates this folder's logs: runs the built-in plant and adds the noise of Sirohi and Choi (1996), Table 6.

    python3 examples/fluidised-bed/make-logs.py [COMMAND…]      the command defaults to `estimable`
"""
import csv
import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).parent
ROW, CHANGE = 0.25, 5  # hours between rows; when catalyst B replaces A

# Table 6: half-widths of uniform errors.
FLOW_UPSETS = {"C1upset": 0.02, "C2upset": 0.05, "CHupset": 0.02}
ABSOLUTE = {"T": 1, "density": 0.001}
RELATIVE = {"Q": 0.03, "Mw": 0.03, "Mn": 0.03}

FEED = ["C1f", "C2f", "C3f", "CHf", "Tf"]
LABORATORY = ["Mw", "Mn", "density"]

# Table 5.
CASE_1 = {"phi11": 0.9, "phi12": 1.4, "phi21": 2.0, "phi22": 2.5, "phih": 0.8, "phid": 1.67}
CASE_2 = {"phi11": 1.1, "phi12": 0.7, "phi21": 9.0, "phi22": 0.1, "phih": 1.2, "phid": 0.71}


def simulate(experiment):
    study = {"model": "fluidised-bed", "parameters": [], "experiments": [experiment]}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "plant.yaml"
        path.write_text(json.dumps(study))
        command = [*(sys.argv[1:] or ["estimable"]), "simulate", str(path), "--json"]
        return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)["experiments"][0]


def measure(name, value, draws):
    error = draws.uniform(-1, 1)
    return value + error * ABSOLUTE[name] if name in ABSOLUTE else value * (1 + error * RELATIVE[name])


def write_log(name, seed, hours, new_catalyst=None, unreported_step=False):
    draws = random.Random(seed)
    inputs = {
        upset: {step / 2: draws.uniform(-size, size) for step in range(1, 2 * hours)}
        for upset, size in FLOW_UPSETS.items()
    }
    if new_catalyst:
        inputs |= {"qcA": {CHANGE: 0}, "qcB": {CHANGE: 10, 10: 12 if unreported_step else 10}}
    times = {"from": 0, "to": hours, "step": ROW}
    run = simulate({"start": "steady", "set": new_catalyst or {}, "inputs": inputs, "times": times})

    with open(HERE / name, "w", newline="") as file:
        log = csv.writer(file, lineterminator="\n")
        log.writerow(["time", "qcA", "qcB", *FEED, "T", "Q", *LABORATORY])
        for row, time in enumerate(run["times"]):
            true = {output: values[row] for output, values in run["outputs"].items()}
            changed = new_catalyst and time >= CHANGE
            sampled = time % (2 if new_catalyst and not changed else 0.5) == 0
            sensors = ["T", "Q", *(LABORATORY if sampled else [])]
            log.writerow(
                [f"{time:g}", *([0, 10] if changed else [10, 0])]
                + [f"{true[feed]:.6g}" for feed in FEED]
                + [f"{measure(sensor, true[sensor], draws):.5g}" for sensor in sensors]
                + [""] * (0 if sampled else len(LABORATORY))
            )


write_log("steady.csv", 1, 30)
write_log("case-1.csv", 2, 60, CASE_1)
write_log("case-2.csv", 3, 60, CASE_2)
write_log("unreported-step.csv", 2, 60, CASE_1, unreported_step=True)
