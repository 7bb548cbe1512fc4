"""The peer of the `fit` benchmark: SciPy's least_squares over solve_ivp on the EPDM model.

Takes the problem as one JSON argument, and prints each start's estimate and objective, and the seconds of all.
"""
import json
import re
import sys
import time
from pathlib import Path

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import least_squares

problem = json.loads(sys.argv[1])
data = np.genfromtxt(problem["data"], delimiter=",", names=True)
states, inputs, outputs = problem["states"], problem["inputs"], problem["outputs"]
start = np.array([problem["values"][name] for name in states])
scope = dict(problem["values"])

# The model's equations stand in the order of their use, so they are Python but for der() and ^.
text = Path(problem["model"]).read_text().split("\nequation\n")[1].replace("^", "**")
equations = re.findall(r"(\S+) = (.*);", text)
rates = {name[4:-1]: formula for name, formula in equations if name.startswith("der(")}
for function, results, skipped in ("rates", [rates[name] for name in states], outputs), ("observe", outputs, []):
    lines = [f"{name} = {formula}" for name, formula in equations if "(" not in name and name not in skipped]
    body = [f"{', '.join(states)} = x.tolist()", *lines, f"return [{', '.join(results)}]"]
    exec(f"def {function}(t, x):\n    " + "\n    ".join(body), scope)

feeds = np.column_stack([data[name] for name in inputs])
measured = np.column_stack([data[name] for name in outputs])
edges = [0, *(i for i in range(1, len(data) - 1) if (feeds[i] != feeds[i - 1]).any()), len(data) - 1]


def advance(x, feed, times):
    scope.update(zip(inputs, feed.tolist()))
    tolerances = {"rtol": problem["rtol"], "atol": 1e-2 * problem["rtol"] * start}
    return solve_ivp(scope["rates"], (times[0], times[-1]), x, "LSODA", times[1:], **tolerances).y.T


def residuals(logarithms):
    scope.update(zip(problem["unknowns"], np.exp(logarithms).tolist()))
    path = [*advance(start, feeds[0], [0, 15])]  # Thirty residence times reach the steady state.
    for first, last in zip(edges, edges[1:]):
        path.extend(advance(path[-1], feeds[first], data["time"][first : last + 1]))
    return (np.array([scope["observe"](0, x) for x in path]) / measured - 1).ravel()


began = time.process_time()
bounds = np.log(problem["lower"]), np.log(problem["upper"])
fits = [least_squares(residuals, np.log(x), bounds=bounds, diff_step=1e-4, ftol=1e-6) for x in problem["starts"]]
print(
    json.dumps(
        {
            "seconds": time.process_time() - began,
            "objectives": [2 * fit.cost / len(data) for fit in fits],
            "estimates": [np.exp(fit.x).tolist() for fit in fits],
        }
    )
)
