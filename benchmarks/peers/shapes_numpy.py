"""The eigenvalues of a gap junction with NumPy: `shapes_numpy.py map`, or `shapes_numpy.py Z.csv V.csv`."""
import json
import sys

import numpy as np

WIDTH, HEIGHT = 0.075, 0.2234


def eigenvalues(response, voltage):
    """-2 * integral of Z dV, by the trapezoid rule between the corners of both, which is exact for straight lines."""
    result = []
    for lag in (0, 0.5):
        grid = np.unique(np.concatenate([[0, 1], response[0], (voltage[0] + lag) % 1]))
        z, v = np.interp(grid, *response, period=1), np.interp(grid - lag, *voltage, period=1)
        result.append(-float((z[1:] + z[:-1]) @ np.diff(v)))
    return result


def stability_map():
    voltage = np.array([[0, 2 * WIDTH, 1 - WIDTH / 2], [1, 0, HEIGHT]])
    values = np.array([[eigenvalues(np.array([[0, a / 2, a, (a + 1) / 2, 1 - WIDTH / 2], [0, 0, b, 1, 0]]), voltage)
                        for b in np.linspace(-2, 2, 200)] for a in np.linspace(0, 0.9, 200)])
    return {"map": {"synchrony": values[..., 0].tolist(), "antiphase": values[..., 1].tolist()}}


def tables(*paths):
    return dict(zip(("synchrony", "antiphase"), eigenvalues(*(np.loadtxt(path, delimiter=",", skiprows=1).T for path in paths))))


if __name__ == "__main__":
    print(json.dumps(stability_map() if sys.argv[1:] == ["map"] else tables(*sys.argv[1:])))
