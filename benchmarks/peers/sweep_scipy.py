"""The resonate-and-fire map with SciPy, on a coarse grid of the same region: the cycle, the adjoint and 64 values of H.

Prints the CPU time per point, and the largest error of a period, judged by the closed-form voltage.
"""
import json
import time

import numpy as np
from scipy.integrate import solve_ivp

LAMBDA, V_RESET, SPIKE_AREA, SIDE = 0.1, 1.0, 0.2, 10
JACOBIAN = np.array([[-LAMBDA, -1], [1, -LAMBDA]])
OPTIONS = dict(method="DOP853", rtol=1e-12, atol=1e-12, dense_output=True)
NODES, WEIGHTS = np.polynomial.legendre.leggauss(24)


def spike(t, x):
    return x[0]


spike.terminal, spike.direction = True, 1


def reduce(veq, w_reset):
    """The period and H, or None if the cell rests. The spiral shrinks, so a spike comes within two turns or never."""
    def field(t, x):
        return JACOBIAN @ (x - [veq, 0])

    for start in ([1, 1], [V_RESET, w_reset]):
        orbit = solve_ivp(field, (0, 4 * np.pi), start, events=spike, **OPTIONS)
        if orbit.status != 1:
            return None
    period = orbit.t[-1]
    adjoint = solve_ivp(lambda t, z: -JACOBIAN.T @ z, (period, 0), [1 / field(period, orbit.y[:, -1])[0], 0], **OPTIONS)

    # The integrand jumps when the sender resets, so each side has its own rule.
    lead = period * np.arange(64)[:, None] / 64
    h = SPIKE_AREA * adjoint.sol(period - lead[:, 0])[0]
    for begin, width, shift in ((0, period - lead, lead), (period - lead, lead, lead - period)):
        t = begin + width * (NODES + 1) / 2
        integrand = adjoint.sol(t.ravel())[0] * (orbit.sol((t + shift).ravel())[0] - orbit.sol(t.ravel())[0])
        h += width[:, 0] / 2 * (integrand.reshape(t.shape) @ WEIGHTS)
    return period, h / period


def period_error(veq, w_reset, period):
    z = complex(V_RESET - veq, w_reset) * np.exp(complex(-LAMBDA, 1) * period)
    return abs((veq + z.real) / (complex(-LAMBDA, 1) * z).real)


grid = [(veq, w_reset) for veq in np.linspace(-2, 1, SIDE) for w_reset in np.linspace(-1, 1, SIDE)]
begun = time.process_time()
results = [reduce(*point) for point in grid]
seconds = (time.process_time() - begun) / len(grid)
error = max(period_error(*point, result[0]) for point, result in zip(grid, results) if result)
print(json.dumps({"seconds": seconds, "error": error, "method": "DOP853"}))
