"""The peer of the `track` benchmark: extended Kalman filters in NumPy over SciPy's solve_ivp.

Reads the problem from the JSON file named on the command line, and prints each filter's processor time per step with
its last estimates. The model's equations are turned into plain Python with an exact, sparse Jacobian beforehand.

  table-4    integrates dP/dt = J P + P J' + Q with the states (Sirohi and Choi 1996), as Estimable's filter does
  shortcut   integrates the states alone, takes exp(J h) for the transition, and adds Q h at the end
"""
import ast
import json
import re
import sys
import time

import numpy as np
from scipy import linalg, sparse
from scipy.integrate import solve_ivp

problem = json.load(open(sys.argv[1]))
tracked, outputs = problem["tracked"], problem["outputs"]
size, states = len(tracked), problem["states"]


def slope(node, name, known):
    """The derivative of a formula by `name` as text, or None where it is zero."""
    if isinstance(node, ast.Name):
        return "1.0" if node.id == name else known.get((node.id, name))
    if isinstance(node, ast.UnaryOp):
        inner = slope(node.operand, name, known)
        return inner and f"(-{inner})"
    if not isinstance(node, ast.BinOp):
        return None
    x, y = f"({ast.unparse(node.left)})", f"({ast.unparse(node.right)})"
    left, right = {
        ast.Add: ("{}", "{}"),
        ast.Sub: ("{}", "-{}"),
        ast.Mult: (f"{{}}*{y}", f"{x}*{{}}"),
        ast.Div: (f"{{}}/{y}", f"-{x}*{{}}/{y}**2"),
        ast.Pow: (f"{y}*{x}**({y}-1)*{{}}", None),
    }[type(node.op)]
    parts = [(left, slope(node.left, name, known)), (right, slope(node.right, name, known))]
    terms = [form.format(part) for form, part in parts if part]
    return f"({'+'.join(terms)})" if terms else None


def compile_model():
    """Functions of z for the rates and the outputs, and for their Jacobians."""
    text = open(problem["model"]).read().split("\nequation\n")[1].replace("^", "**")
    equations = re.findall(r"(\w+) = (.*);", re.sub(r"der\((\w+)\)", r"rate_\1", text))
    known, scope = {}, {**problem["values"], "np": np}
    values = [f"{', '.join(tracked)} = z.tolist()", *(f"{target} = {formula}" for target, formula in equations)]
    slopes = []
    for target, formula in equations:
        for name in tracked:
            if found := slope(ast.parse(formula, mode="eval").body, name, known):
                known[target, name] = f"d_{target}_{name}"
                slopes.append(f"d_{target}_{name} = {found}")

    def define(lines):
        exec("def function(z):\n    " + "\n    ".join(lines), scope)
        return scope["function"]

    def pair(rows):
        cells = [
            (i * size + j, known[r, c]) for i, r in enumerate(rows) for j, c in enumerate(tracked) if (r, c) in known
        ]
        places = f"places{len(rows)}"
        scope[places] = np.array([place for place, _ in cells])
        fill = [
            f"J = np.zeros(({len(rows)}, {size}))",
            f"J.flat[{places}] = {', '.join(c for _, c in cells)}",
            "return J",
        ]
        return define([*values, f"return np.array([{', '.join(rows)}])"]), define([*values, *slopes, *fill])

    return *pair([f"rate_{name}" for name in tracked[:states]] + ["0.0"] * (size - states)), *pair(outputs)


rates, rate_slopes, observe, output_slopes = compile_model()
scale, rtol, span = np.array(problem["start"]), problem["rtol"], problem["interval"]
noise = np.diag(np.array(problem["perTime"]) / scale**2)


# Both filters work on z divided by its start values.
def scaled_rates(z):
    return rates(z * scale) / scale


def scaled_slopes(z):
    return rate_slopes(z * scale) * scale / scale[:, None]


def table_4(z, covariance):
    def right_side(_, y):
        half = scaled_slopes(y[:size]) @ y[size:].reshape(size, size)
        return np.concatenate([scaled_rates(y[:size]), (half + half.T + noise).ravel()])

    def jacobian(_, y):
        slopes = sparse.csc_matrix(scaled_slopes(y[:size]))
        return sparse.block_diag([slopes, sparse.kronsum(slopes, slopes)], format="csc")

    # Ten times looser, the standard deviations come out 4% wrong.
    sd = np.sqrt(np.diag(covariance)) + rtol
    atol = np.concatenate([np.full(size, 1e-12), 1e-4 * np.outer(sd, sd).ravel()])
    start = np.concatenate([z, covariance.ravel()])
    end = solve_ivp(right_side, (0, span), start, "BDF", jac=jacobian, rtol=rtol, atol=atol).y[:, -1]
    return end[:size], end[size:].reshape(size, size)


def shortcut(z, covariance):
    run = solve_ivp(
        lambda _, y: scaled_rates(y), (0, span), z, "LSODA", jac=lambda _, y: scaled_slopes(y), rtol=rtol, atol=1e-12
    )
    transition = linalg.expm(scaled_slopes(run.y[:, -1]) * span)
    return run.y[:, -1], transition @ covariance @ transition.T + noise * span


def replay(predict):
    z, covariance = np.ones(size), np.diag((np.array(problem["initialSd"]) / scale) ** 2)
    began = time.process_time()
    for row in problem["rows"]:
        z, covariance = predict(z, covariance)
        sd = problem["relativeSd"] * np.abs(row)
        seen = output_slopes(z * scale) * scale / sd[:, None]
        gain = np.linalg.solve(seen @ covariance @ seen.T + np.eye(len(row)), seen @ covariance).T
        z = z + gain @ ((row - observe(z * scale)) / sd)
        kept = np.eye(size) - gain @ seen
        covariance = kept @ covariance @ kept.T + gain @ gain.T
    seconds = (time.process_time() - began) / len(problem["rows"])
    return {"seconds": seconds, "values": (z * scale).tolist(), "sd": (np.sqrt(np.diag(covariance)) * scale).tolist()}


print(json.dumps({"table-4": replay(table_4), "shortcut": replay(shortcut)}))
