"""Runs XPPAUT and finds modeldsl, for compare.py and periods.py."""

import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

PROJECT = Path(__file__).resolve().parents[2] / "src" / "ModelDsl.Cli"


class Output(NamedTuple):
    """What XPPAUT printed, and its table: the time, the states in the file's order, then the aux quantities."""

    log: str
    rows: list[list[float]]


def ode_files(paths: Sequence[Path]) -> list[Path]:
    """The files, and those anywhere in the folders."""
    if not shutil.which("xppaut") or not all(path.exists() for path in paths):
        sys.exit("XPPAUT or the files are missing. On Debian: apt-get install xppaut")
    return [file for path in paths for file in (sorted(path.rglob("*.ode")) if path.is_dir() else [path])]


def build_tool() -> list[str]:
    """The modeldsl command of this clone."""
    subprocess.run(["dotnet", "build", str(PROJECT), "-v", "quiet", "--nologo"], check=True)
    return ["dotnet", str(PROJECT / "bin" / "Debug" / "net10.0" / "ModelDsl.Cli.dll")]


def statements(text: str) -> str:
    """A file up to its `done`. Named sets would each be run in turn, and `only` would hide columns."""
    body = re.split(r"(?im)^\s*d(?:one)?\s*$", text.replace("\\\n", ""))[0]
    body = re.sub(r"(?i)\bbell=(?:on|off)", "bell=0", body)  # 6.11b stops at these words
    return re.sub(r"(?im)^\s*(?:set|only) +[^=\s].*$", "", body)


def run_silent(body: str, options: str, seconds: float | None = None) -> Output:
    """The table is empty if XPPAUT refuses the file or runs out of time."""
    with tempfile.TemporaryDirectory() as folder:
        model = f"{body}\n{options}\n@ bound=1e30,output=output.dat\ndone\n"
        Path(folder, "model.ode").write_text(model, encoding="latin-1")
        command = ["xppaut", "model.ode", "-silent"]
        try:
            done = subprocess.run(
                command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, timeout=seconds, check=False
            )
        except subprocess.TimeoutExpired:
            return Output("", [])
        table = Path(folder, "output.dat")
        lines = table.read_text().splitlines() if table.exists() else []
        return Output(done.stdout.decode("latin-1"), [list(map(float, line.split())) for line in lines])
