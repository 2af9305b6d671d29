"""What an .ode file settles into, by XPPAUT alone."""

import graphlib
import math
import operator
import os
import re
from collections.abc import Sequence
from typing import NamedTuple

from runs import run_silent, statements

SAMPLES = 99991  # in one window; a prime, so that samples miss the round times of a protocol
TOLERANCES = "toler=1e-9,atoler=1e-13"
AT_REST = 1e-6  # of a state's size: XPPAUT stores its output as floats, with 7 digits
NEGLIGIBLE = 1e-11  # a range that the absolute tolerance does not resolve
SAME_STATE = 0.02  # of a state's range; samples are interpolated linearly, and a spike spans only a few
RESOLVED = 0.2  # of a state's range: if it moves more between samples, they may miss its spikes
SAME_INTERVAL = 1e-3  # of the time between crossings, or else one sample
SAME_AMPLITUDE = 2e-3  # a spiral that loses less than this in half a window passes for a cycle
SETTLED = 2e-6  # the drift of the period at which a longer run is not needed
REPEATS = 4  # of a period, before it is believed
IRREGULAR = 40  # cycles without a pattern; fewer may be a transient or part of a long period
LONGEST = 2048  # times the file's own total
TIMEOUT = 1800  # seconds on the clock, for one run

NOT_AN_ODE = re.compile(r"(?im)^\s*(wiener|table|markov) |^[^#%\"\n]*\b(delay|ran|normal|sum|shift)\(")
RATE = re.compile(r"(?im)^ *(?:d([\w\[\].]+)/dt|([\w\[\].]+)')=")
AUXILIARY = re.compile(r"(?im)^ *au\w* +[^=\n]+=.*$")
FLAG = re.compile(r"(?im)^ *g\w* +[-+]?[01][ {].*$")
DEFINITION = re.compile(r"(?m)^ *(\w+)(\([A-Za-z][\w, ]*\))?=(.*)$")
NAME = re.compile(r"[A-Z_]\w*")

Columns = dict[str, Sequence[float]]


class Attractor(NamedTuple):
    """The verdict is periodic, rest, forced, aperiodic, drifting, out of scope or not run."""

    verdict: str
    period: float | None = None
    uncertainty: float = 0  # relative
    notes: str = ""


class Equations:
    """The states and what each formula reads, from XPPAUT's listing of a file."""

    def __init__(self, log: str) -> None:
        log = log.upper()
        rates = re.findall(r"(?m)^\d+:D(\w+)/DT=(.*)$", log)
        definitions = re.findall(r"(?m)^(\w+)(?:\((.*?)\))?\s*=(.*)$", log)
        self.states: list[str] = [name for name, _ in rates]
        self.definitions: dict[str, set[str]] = {
            name: set(NAME.findall(formula)) - set(NAME.findall(arguments)) for name, arguments, formula in definitions
        }
        self.read = self.names_in(" ".join(formula for _, formula in rates))

    def names_in(self, formula: str) -> set[str]:
        """All that a formula reads, through the definitions that it uses."""
        names = set(NAME.findall(formula.upper()))
        while more := {used for name in names for used in self.definitions.get(name, ())} - names:
            names |= more
        return names


def as_meant(text: str) -> str:
    """The file without its aux quantities, and rid of what XPPAUT 6.11b misreads.

    That is tabs, spaces round =, and a quantity used above its definition, which lags by one evaluation.
    """
    body = re.sub(r" *= *", "=", AUXILIARY.sub("", statements(text).replace("\t", " ")))
    lines = {line[1].upper(): line for line in DEFINITION.finditer(body)}
    uses = {
        name: set(NAME.findall(line[3].upper())) & lines.keys() - set(NAME.findall((line[2] or "").upper()))
        for name, line in lines.items()
    }
    ordered = [lines[name][0] for name in graphlib.TopologicalSorter(uses).static_order()]
    return DEFINITION.sub(lambda _: ordered.pop(0) if ordered else "", body)


def without_stopwatches(body: str, equations: Equations) -> tuple[str, set[str]]:
    """Drops the flags that assign only what nothing reads, since XPPAUT interpolates every state linearly at a flag.

    Also gives the names that the rates and the other flags read.
    """
    flags: list[str] = FLAG.findall(body)
    read = set(equations.read)
    while needed := [flag for flag in flags if read & set(re.findall(r"(\w+)=", flag.upper()))]:
        flags = [flag for flag in flags if flag not in needed]
        read |= equations.names_in(re.sub(r"\w+=", " ", " ".join(needed)))
    if not read & set(equations.states):
        return body, equations.names_in(body)
    return FLAG.sub(lambda flag: "" if flag[0] in flags else flag[0], body), read


def protocol_end(body: str, state: dict[str, float], horizon: float) -> float:
    """The last time at which the rates change while the state is held; infinity if they never stop changing."""

    def held(rate: re.Match[str]) -> str:
        name = rate[1] or rate[2]
        indices = "".join(name.partition("[")[1:])
        return f"{name}'=0\naux rate{indices}="

    start = "".join(f"init {name}={value}\n" for name, value in state.items())
    step = horizon / SAMPLES
    options = f"{start}@ meth=euler,dt={step!r},nout=1,total={horizon!r},trans=0,maxstor={2 * SAMPLES}"
    rows = run_silent(RATE.sub(held, body), options).rows
    last = max((k for k in range(1, len(rows)) if rows[k][1:] != rows[k - 1][1:]), default=0)
    return last * step if last < 0.75 * len(rows) else math.inf


def window(body: str, states: Sequence[str], start: float, before: Columns | None) -> Columns | None:
    """The run from start to twice start; None if neither an explicit nor a stiff method reaches the end.

    It goes on from the window before, unless flags may have changed parameters or an array would override the state.
    """
    t0, state = 0.0, ""
    if before and not FLAG.search(body) and "](0)" not in body:
        t0, state = start, "".join(f"init {name}={values[-1]}\n" for name, values in before.items())
    times = f"t0={t0!r},dt={start / SAMPLES!r},nout=1,total={2 * start - t0!r},trans={start!r}"
    for method in ("83dp", "cvode"):
        rows = run_silent(body, f"{state}@ meth={method},{times}\n@ {TOLERANCES},maxstor={2 * SAMPLES}", TIMEOUT).rows
        if len(rows) >= SAMPLES - 1 and all(map(math.isfinite, rows[-1])):
            return dict(zip(states, list(zip(*rows))[1:]))
    return None


def extent(values: Sequence[float]) -> float:
    return max(values) - min(values)


def crossings(values: Sequence[float]) -> list[float]:
    """Where a state rises through the middle of its range, having been in its lowest quarter; counted in samples."""
    low, middle = (min(values) + share * extent(values) for share in (0.25, 0.5))
    found, armed = [], False
    for k, value in enumerate(values):
        if armed and value >= middle:
            found.append(k - (value - middle) / (value - values[k - 1]))
        armed = value < low or (armed and value < middle)
    return found


def returns(times: Sequence[float], columns: Columns, ranges: dict[str, float], count: int) -> bool:
    """Whether the intervals between crossings, and the states at them, repeat after this many crossings."""
    intervals = [later - earlier for earlier, later in zip(times, times[1:])]
    if any(abs(a - b) > max(1, SAME_INTERVAL * a) for a, b in zip(intervals, intervals[count:])):
        return False
    for name, values in columns.items():
        pairs = [(values[math.ceil(time) - 1], values[math.ceil(time)]) for time in times]
        gaps = (max(min(a) - max(b), min(b) - max(a)) for a, b in zip(pairs, pairs[count:]))
        if any(gap > SAME_STATE * ranges[name] for gap in gaps):
            return False
    return True


def classify(columns: Columns, step: float) -> Attractor:
    """Periodic, rest, aperiodic or drifting, from evenly spaced samples."""
    ranges = {name: extent(values) for name, values in columns.items()}
    moving = {name: x for name, x in columns.items() if ranges[name] > max(NEGLIGIBLE, AT_REST * abs(x[-1]))}
    if not moving:
        return Attractor("rest")

    # Only the slow states of a burster may be resolved. That with the fewest crossings has one in a burst.
    resolved = {
        name: x for name, x in moving.items() if max(map(abs, map(operator.sub, x, x[1:]))) < RESOLVED * ranges[name]
    }
    moving = resolved or moving
    name, times = min(((name, crossings(values)) for name, values in moving.items()), key=lambda pair: len(pair[1]))
    if len(times) <= REPEATS:
        return Attractor("drifting", notes=f"{name} drifts or has too few cycles")
    count = next((k for k in range(1, (len(times) - 1) // REPEATS + 1) if returns(times, moving, ranges, k)), 0)
    if not count:
        verdict = "aperiodic" if len(times) > IRREGULAR else "drifting"
        return Attractor(verdict, notes=f"no pattern in {len(times)} cycles of {name}")
    values, half = moving[name], len(moving[name]) // 2
    if abs(extent(values[:half]) - extent(values[half:])) > SAME_AMPLITUDE * ranges[name]:
        return Attractor("drifting", notes=f"the amplitude of {name} still changes")

    periods = (len(times) - 1) // count // 2
    first, middle, last = (times[-1 - k * periods * count] for k in (2, 1, 0))
    drift = abs((last - middle) / (middle - first) - 1)
    return Attractor("periodic", (last - middle) / periods * step, drift, f"cycles of {name} in a period: {count}")


def find(text: str, seconds: float) -> Attractor:
    """Runs a file from its own start, in windows that double, until it has settled.

    No run is started after this many seconds of CPU, or after a third of them once there is a period.
    """
    if construct := NOT_AN_ODE.search(AUXILIARY.sub("", text)):
        return Attractor("out of scope", notes=construct[1] or construct[2])

    body = as_meant(text)
    total = float((re.findall(r"(?im)^@.*\btotal=([\d.e+]+)", body) or [20])[-1])
    log, rows = run_silent(body, f"@ meth=83dp,dt={total / 1000},nout=1,total={total / 10},trans=0,{TOLERANCES}")
    if not rows:
        return Attractor("not run", notes=" ".join(log.split()[-12:]))

    equations = Equations(log)
    body, read = without_stopwatches(body, equations)
    end = protocol_end(body, dict(zip(equations.states, rows[-1][1:])), 20 * total) if "T" in read else 0
    if end == math.inf:
        return Attractor("forced")

    found, columns = Attractor("not run", notes="XPPAUT does not reach the end"), None
    start, started = max(total, 2 * end), cpu()
    while start <= LONGEST * total and cpu() - started < seconds:
        columns = window(body, equations.states, start, columns)
        if columns is None:
            return found._replace(notes=f"{found.notes}; fails before t = {2 * start:g}")
        found = classify({name: values for name, values in columns.items() if name in read}, start / SAMPLES)
        notes = [found.notes, f"run to t = {2 * start:g}", f"the protocol ends at t = {end:.4g}" if end else ""]
        found = found._replace(notes="; ".join(filter(None, notes)))
        if found.verdict in ("periodic", "rest") and (found.uncertainty < SETTLED or cpu() - started > seconds / 3):
            break
        start *= 2
    return found


def cpu() -> float:
    return os.times().children_user
