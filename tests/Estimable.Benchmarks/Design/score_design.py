"""Scores a stirred-tank design with SciPy: other equations' code, another solver, other derivatives and other draws.

The argument is JSON: parameters, inputs, set, and ranges (name: [min, max]). It prints the mean of ln det F and its
standard error. Derivatives are complex steps through DOP853, with a batch of draws integrated as one system.
"""
import json
import sys

import numpy as np
from scipy.integrate import solve_ivp
from scipy.stats import qmc

NOMINAL = dict(Tf=20, cAf=2500, Cp=1600, dH=160, EoverR=255, k=2.5, Tcf=10, Cpc=1200, h=1000)
V, VC, AREA, SD = 0.2, 0.055, 4.5, 20
SAMPLES_IN_AN_HOUR = [0.25, 0.5, 0.75, 1]
STEP = 1e-20
BATCHES, DRAWS = 8, 128

# A trial step that is too long overflows, and the solver rejects it.
np.seterr(over="ignore", invalid="ignore")


def rates(_, states, p, feed, coolant):
    c, t, jacket = states.reshape(3, -1)
    reaction = p["k"] * np.exp(-p["EoverR"] / (t + 273.15)) * c
    duty = 3.6 * p["h"] * AREA * (t - jacket)
    return np.concatenate(
        [
            feed / V * (p["cAf"] - c) - reaction,
            feed / V * (p["Tf"] - t) + (p["dH"] * reaction - duty / V) / p["Cp"],
            coolant / VC * (p["Tcf"] - jacket) + duty / (p["Cpc"] * VC),
        ]
    )


def mean_criterion(design, seed):
    subset, ranges = design["parameters"], design["ranges"]
    drawn = qmc.scale(qmc.Sobol(len(ranges), seed=seed).random(DRAWS), *zip(*ranges.values()))
    p = {name: np.tile(values, len(subset)).astype(complex) for name, values in zip(ranges, drawn.T)}
    for place, name in enumerate(subset):
        p[name][place * DRAWS : (place + 1) * DRAWS] += 1j * STEP * NOMINAL[name]

    ones = np.ones_like(p["cA0"])
    states = np.concatenate([p["cA0"], design["set"]["T0"] * ones, design["set"]["Tc0"] * ones])
    rows = []
    for flows in zip(design["inputs"]["F"], design["inputs"]["Fc"]):
        hour = solve_ivp(rates, (0, 1), states, "DOP853", SAMPLES_IN_AN_HOUR, args=(p, *flows), rtol=1e-8, atol=1e-8)
        if not hour.success:
            sys.exit(hour.message)
        states = hour.y[:, -1]
        rows.append(hour.y.reshape(3, len(subset), DRAWS, -1)[1].imag / STEP / SD)

    singular_values = np.linalg.svd(np.concatenate(rows, axis=2).transpose(1, 2, 0), compute_uv=False)
    return 2 * np.log(singular_values).sum(axis=1).mean()


means = [mean_criterion(json.loads(sys.argv[1]), seed) for seed in range(BATCHES)]
print(np.mean(means), np.std(means, ddof=1) / np.sqrt(BATCHES))
