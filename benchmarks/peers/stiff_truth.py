"""Writes stiff_truth.json, the true values for the stiff benchmark, by SciPy's Radau method.

    python3 stiff_truth.py > stiff_truth.json
"""
import json

import numpy as np
from scipy.integrate import solve_ivp

import reduce_scipy


def hodgkin_huxley(drive):
    return lambda t, x: np.add(reduce_scipy.field(t, x), [drive - reduce_scipy.I, 0, 0, 0])


def van_der_pol(mu):
    return lambda t, x: [x[1], mu * (1 - x[0] ** 2) * x[1] - x[0]]


def case(name, model, parameter, field, start, times):
    def solve(method):
        return solve_ivp(field(parameter), (0, times[-1]), start, method, times, rtol=1e-13, atol=1e-15).y[0]

    values = solve("Radau")
    return {"name": name, "model": model, "parameter": parameter, "times": times, "values": values.tolist(),
            "differenceFromLsoda": float(f"{np.abs(solve('LSODA') / values - 1).max():.1e}")}


cases = [case(f"Hodgkin-Huxley at -{rest} mV", "hodgkin-huxley", drive, hodgkin_huxley, [-65, 0.0529, 0.5961, 0.3177],
              [0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100, 200, 500, 1000])
         for drive, rest in [(0, 65), (-10, 88), (-20, 121), (-30, 154)]]
cases.append(case("van der Pol, mu = 1000", "van-der-pol", 1000, van_der_pol, [2, 0], list(range(250, 3001, 250))))
print('{"source": "stiff_truth.py", "cases": [\n' + ",\n".join(map(json.dumps, cases)) + "\n]}")
