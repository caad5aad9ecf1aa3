"""Other systems, each timed by its own clock, so without its start-up."""

import re
import subprocess
import tempfile
from dataclasses import dataclass

from benchmarks.families import poly_text

TIMEOUT = 60


@dataclass(frozen=True)
class Run:
    seconds: float | None
    note: str = ""
    """Empty if the answer has the expected shape."""


def _run(command, stdin=None):
    with tempfile.TemporaryDirectory() as folder:
        return subprocess.run(command, input=stdin, capture_output=True, text=True, timeout=TIMEOUT, cwd=folder)


def _polynomials(problem):
    return [poly_text(poly).replace("**", "^") for poly in problem.polynomials]


def giac(problem):
    call = f"kovacicsols([{','.join(_polynomials(problem))}],x)"
    try:
        done = _run(["giac", call])
        printed = re.search(r"// Time ([\d.e+-]+)", done.stderr + done.stdout)
        if done.returncode or not printed:
            return Run(None, "crashed")
        if done.stdout.startswith('"'):
            return Run(None, "error")
        seconds = float(printed[1])
        if seconds < 0.5:
            # The printed time has steps of 10 ms. time() repeats the call until the clock can resolve it.
            seconds = float(re.findall(r"\d[\d.]*(?:e-?\d+)?", _run(["giac", f"time({call})"]).stdout)[0])
    except subprocess.TimeoutExpired:
        return Run(None, "time-out")
    answer = done.stdout.strip()
    if answer == "[]":
        return Run(seconds, "" if problem.degree is None else "wrong: none")
    powers = [int(n) for n in re.findall(r"omega_\^(\d+)", answer)]
    if problem.degree and problem.degree > 2 and max(powers, default=0) < problem.degree:
        return Run(seconds, f"wrong: degree {max(powers, default=0)}")
    return Run(seconds)
