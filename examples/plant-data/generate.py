"""Simulates the stirred tank with k = 3 and h = 900, as a historian and a laboratory log it. Needs SciPy."""

from datetime import datetime, timedelta, timezone
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy
from scipy.integrate import solve_ivp

K, H = 3.0, 900.0
# The clocks go forward two hours into the run.
BEGIN = datetime(2024, 3, 30, 23, tzinfo=timezone.utc)
ROWS_AN_HOUR = 6


def rates(_, x, feed, coolant):
    """The equations of ../models/cstr.mo."""
    concentration, tank, jacket = x
    rate = K * numpy.exp(-255 / (tank + 273.15)) * concentration
    duty = 3.6 * H * 4.5 * (tank - jacket)
    return [
        feed / 0.2 * (2500 - concentration) - rate,
        feed / 0.2 * (20 - tank) + 160 / 1600 * rate - duty / (1600 * 0.2),
        coolant / 0.055 * (10 - jacket) + duty / (1200 * 0.055),
    ]


noise, state = numpy.random.default_rng(1), [1000, 20, 20]
log = ["Reactor R-1, simulated export", "", "Zeit;FI-100;FI-200;PI-300", ";L/h;m³/h;bar"]
lab = ["Date,Time,T [°C],Analyst"]
for row in range(6 * ROWS_AN_HOUR + 1):
    hours = row / ROWS_AN_HOUR
    clock = (BEGIN + timedelta(hours=hours)).astimezone(ZoneInfo("Europe/Berlin"))
    feed, coolant = (0.15 if hours < 3 else 0.05), (0.075 if hours < 1.5 else 0.25)
    shown = "Bad Input" if row == 5 else f"{1000 * feed:.1f}"
    log.append(f"{clock:%d.%m.%Y %H:%M};" + f"{shown};{coolant};1.2".replace(".", ","))
    if row % 2 == 1:
        lab.append(f"{clock:%Y-%m-%d,%H:%M},{state[1] + noise.normal(0, 0.2):.2f},{'AB'[row // 20]}")
    state = solve_ivp(rates, (0, 1 / ROWS_AN_HOUR), state, "Radau", args=(feed, coolant), rtol=1e-9).y[:, -1]

folder = Path(__file__).parent
(folder / "historian.csv").write_text("\n".join(log) + "\n", encoding="utf-8")
(folder / "lab.csv").write_text("\n".join(lab) + "\n", encoding="utf-8")
