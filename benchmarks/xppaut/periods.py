#!/usr/bin/env python3
"""Compares what `modeldsl reduce` says of .ode files with what XPPAUT settles into.

    periods.py [--tool COMMAND] [--cache FOLDER] [--cached-only] [--xppaut-only] [--patience S] FILE.ode or FOLDER ...

For example: periods.py --tool "dotnet ModelDsl.Cli.dll" --cache verdicts models/a.ode more-models

XPPAUT's verdict is periodic, rest, forced, aperiodic or drifting; the last means that its longest run had not settled,
and is no reference. A run of `reduce` may take 30 s of CPU. The exit status is 1 if any file within scope disagrees.
Only Python's standard library is needed.
"""

import argparse
import collections
import hashlib
import json
import os
import resource
import shlex
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from attractor import Attractor, cpu, find
from runs import build_tool, ode_files

SECONDS = 30
AGREEMENT = 1e-5  # of the period, beyond our stated error and three times the drift that XPPAUT's run still had


class Reduced(NamedTuple):
    status: str
    period: float | None = None
    message: str = ""
    error: float = 0  # of the period, relative


def cache_entry(path: Path, cache: Path) -> Path:
    """The cache has a file for each text, so a file that changes is run again."""
    return cache / f"{path.stem}-{hashlib.sha256(path.read_bytes()).hexdigest()[:12]}.json"


def cached_attractor(path: Path, cache: Path | None, seconds: float) -> Attractor:
    text = path.read_text(encoding="latin-1")
    if cache is None:
        return find(text, seconds)
    entry = cache_entry(path, cache)
    if not entry.exists():
        cache.mkdir(parents=True, exist_ok=True)
        entry.write_text(json.dumps(find(text, seconds)._asdict()))
    return Attractor(**json.loads(entry.read_text()))


def reduce(tool: Sequence[str], path: Path) -> Reduced:
    done = subprocess.run(
        [*tool, "reduce", str(path), "--json"],
        capture_output=True,
        check=False,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS)),
    )
    if done.returncode < 0 or not done.stdout:
        return Reduced("no answer", message=f"exit status {done.returncode}, with a limit of {SECONDS} s of CPU")
    answer = json.loads(done.stdout)
    cause = (answer.get("diagnostics") or [answer])[0] if answer["status"] == "bad-input" else answer
    error = answer.get("error", {}).get("period", 0)
    return Reduced(answer["status"], answer.get("period"), cause.get("message", ""), error)


def outcome(theirs: Attractor, ours: Reduced) -> str:
    if ours.status == "bad-input":
        return "out of scope" if "is not supported" in ours.message else "differs"
    if theirs.verdict in ("not run", "out of scope", "drifting"):
        return "no reference"
    if theirs.period is not None:
        allowed = AGREEMENT + ours.error + 3 * theirs.uncertainty
        agrees = ours.period is not None and abs(ours.period / theirs.period - 1) <= allowed
    elif theirs.verdict == "forced":
        agrees = "forced" in ours.status + ours.message
    elif theirs.verdict == "rest":
        agrees = ours.status == "equilibrium"
    else:
        agrees = ours.status in ("aperiodic", "diverged") or "no period can be given" in ours.message
    return "agrees" if agrees else "differs"


def shown(period: float | None) -> str:
    return "" if period is None else f"{period:.8g}"


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("paths", nargs="+", type=Path)
    parser.add_argument("--tool", type=shlex.split, help="the modeldsl command; by default it is built from this clone")
    parser.add_argument("--cache", type=Path, help="a folder that keeps XPPAUT's verdicts")
    parser.add_argument("--xppaut-only", action="store_true", help="print file, scope, verdict, period and notes")
    parser.add_argument("--cached-only", action="store_true", help="skip the files that the cache lacks")
    parser.add_argument("--patience", type=float, default=60, help="XPPAUT's seconds of CPU for a file to settle")
    arguments = parser.parse_args()
    files = ode_files(arguments.paths)
    root = Path(os.path.commonpath([path.resolve().parent for path in files] or [Path()]))
    if arguments.cached_only:
        files = [path for path in files if arguments.cache and cache_entry(path, arguments.cache).exists()]
    tool = None if arguments.xppaut_only else arguments.tool or build_tool()

    counts: collections.Counter[tuple[str, str]] = collections.Counter()
    for path in files:
        name = str(path.resolve().relative_to(root))
        theirs = cached_attractor(path, arguments.cache, arguments.patience)
        if tool is None:
            drift = f"; drift {theirs.uncertainty:.0e}" if theirs.period else ""
            scope = "no" if theirs.verdict == "out of scope" else "yes"
            print(name, scope, theirs.verdict, shown(theirs.period), theirs.notes + drift, sep="\t", flush=True)
            continue

        started = cpu()
        ours = reduce(tool, path)
        result = outcome(theirs, ours)
        counts[result, "" if result == "out of scope" else theirs.verdict] += 1
        print(
            f"{name:48} {result:12} {theirs.verdict:12} {shown(theirs.period):>11}",
            f"{ours.status:11} {shown(ours.period):>11} {cpu() - started:5.1f} s",
            f"{theirs.notes} | {ours.message}" if result in ("differs", "no reference") else "",
            flush=True,
        )

    for (result, verdict), count in sorted(counts.items()):
        print(f"{count:4} {result}{f', where XPPAUT finds: {verdict}' if verdict else ''}")
    return any(result == "differs" for result, _ in counts)


if __name__ == "__main__":
    sys.exit(main())
