#!/usr/bin/env python3
"""Runs .ode files through XPPAUT and through modeldsl, and compares every state and aux quantity.

    compare.py [--tool COMMAND] [FILE.ode or FOLDER ...]

Without files it takes the examples of Debian's xppaut package. The exit status is 1 if fewer than 95% of the
files that can be compared agree. Only Python's standard library is needed.
"""
import argparse
import collections
import json
import math
import re
import shlex
import subprocess
import sys
from pathlib import Path

from runs import build_tool, ode_files, run_silent, statements

EXAMPLES = [Path("/usr/share/doc/xppaut/examples/ode"), Path("/usr/share/doc/xppaut/html/odes")]
AGREEMENT = 1e-4  # of each variable's range
SAMPLES = 997  # a prime, so that samples miss the round times at which stimuli jump
SINGLE_PRECISION, SMALLEST_FLOAT = 2.5e-7, 1.5e-45  # XPPAUT stores its output as floats
SECONDS = 120

# A method, its tolerance, and its steps between samples. XPPAUT finds a flag by linear interpolation
# within a step, so files with flags need short steps; they are tried only if the longer ones disagree.
RUNS = [("83dp", 1e-12, 1), ("cvode", 1e-12, 1), ("rungekutta", 0, 1000), ("rungekutta", 0, 4000)]


def run_modeldsl(tool, path):
    command = [*tool, "simulate", str(path), "--json", "--samples", str(SAMPLES), "--tolerance", "1e-13"]
    try:
        return json.loads(subprocess.run(command, capture_output=True, timeout=SECONDS, check=False).stdout)
    except subprocess.TimeoutExpired:
        return {"status": "timeout", "message": f"no answer in {SECONDS} s"}


def run_xppaut(text, names, total, method, tolerance, steps):
    """The columns by name, or None if XPPAUT did not reach the end."""
    body = statements(text)
    options = (f"@ meth={method},dt={total / SAMPLES / steps!r},nout={steps},total={total!r},trans=0\n"
               f"@ toler={tolerance or 1e-12},atoler={tolerance or 1e-12},maxstor={2 * SAMPLES}")
    log, rows = run_silent(body, options, SECONDS)
    if len(rows) < SAMPLES:
        return None

    # After the time come the states, in the file's order, and then the aux quantities.
    states = int(re.search(r"nvar=(\d+)", log)[1])
    auxiliaries = ["".join(name.split()) for name in re.findall(r"(?im)^\s*au[a-z]* +([^=\n]+)=", body)]
    headings = names[:states] + (auxiliaries if states + len(auxiliaries) + 1 == len(rows[0]) else [])
    columns = {}
    for name, column in zip(headings, list(zip(*rows[:SAMPLES]))[1:]):
        columns.setdefault(name.lower(), column)
    return columns


def differences(values, reference, periods):
    """At each sample, the largest difference as a share of its variable's range."""
    worst = [0.0] * SAMPLES
    for name, expected in reference.items():
        finite = [value for value in expected if math.isfinite(value)] or [0]
        scale = max(finite) - min(finite) or abs(finite[0]) or 1
        for k, (ours, theirs) in enumerate(zip(values[name], expected)):
            if ours is None or not math.isfinite(theirs):
                gap = 0 if ours is None and not abs(theirs) < 1e14 else math.inf  # XPPAUT's 1/0 is 4e14
            else:
                gap = abs(math.remainder(ours - theirs, periods[name]) if name in periods else ours - theirs)
                gap = max(0, gap - SINGLE_PRECISION * abs(theirs) - SMALLEST_FLOAT)
            worst[k] = max(worst[k], gap / scale)
    return worst


def circles(text):
    """The period of each folded state. XPPAUT does not fold them in a silent run."""
    options = "\n".join(re.findall(r"(?m)^@.*$", text.lower()))
    period = float((re.findall(r"tor_per=([^\s,]+)", options) or [math.tau])[-1])
    return dict.fromkeys(re.findall(r"fold=([^\s,]+)", options), period)


def compare(tool, path):
    """A verdict, and the figure or cause behind it."""
    answer = run_modeldsl(tool, path)
    if answer["status"] == "bad-input":
        cause = answer["diagnostics"][0] if answer["diagnostics"] else {"line": 0, "message": answer["message"]}
        return "refused", f"line {cause['line']}: {cause['message'].split(';')[0]}"
    if answer["status"] != "ok":
        return "no answer", f"{answer['status']}: {answer['message']}"

    text, times = path.read_text(encoding="latin-1"), answer["samples"]["time"]
    values = {name.lower(): column for name, column in answer["samples"]["values"].items()}
    periods, references, errors = circles(text), [], []
    for run in RUNS:
        if reference := run_xppaut(text, list(values), answer["time"] - times[0], *run):
            references.append(reference)
            errors.append(differences(values, reference, periods))
            if max(errors[-1]) <= AGREEMENT:
                return "agrees", f"{max(errors[-1]):.1e} ({run[0]})"
    if not references:
        return "no reference", "XPPAUT does not reach the end"

    # Where errors grow without bound, XPPAUT's own runs part company. We must stay with one for as long as any other does.
    def held(gaps):
        return next((k for k, gap in enumerate(gaps) if gap > AGREEMENT), SAMPLES)

    theirs = max((held(differences(a, b, periods)) for i, a in enumerate(references) for b in references[:i]), default=SAMPLES)
    ours = max(map(held, errors))
    detail = f"agrees until t = {times[ours]:.4g}"
    if theirs < SAMPLES and ours >= 0.9 * theirs:
        return "sensitive", f"{detail}; XPPAUT's methods agree with one another until t = {times[theirs]:.4g}"
    return "differs", f"{min(map(max, errors)):.1e}; {detail}"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("paths", nargs="*", type=Path, default=EXAMPLES)
    parser.add_argument("--tool", type=shlex.split, help="the modeldsl command; by default it is built from this clone")
    arguments = parser.parse_args()
    files = ode_files(arguments.paths)
    tool = arguments.tool or build_tool()

    counts = collections.Counter()
    for path in files:
        verdict, detail = compare(tool, path)
        counts[verdict] += 1
        print(f"{path.name:22} {verdict:13} {detail}", flush=True)

    comparable = counts["agrees"] + counts["differs"] + counts["no answer"]
    print(f"\n{sum(counts.values())} files: " + ", ".join(f"{count} {verdict}" for verdict, count in counts.most_common()))
    print(f"{counts['agrees']} of {comparable} that can be compared agree to {AGREEMENT:g} of each variable's range.")
    return counts["agrees"] < 0.95 * comparable


if __name__ == "__main__":
    sys.exit(main())
