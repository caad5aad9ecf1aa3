"""Other systems, each timed by its own clock, so without its start-up."""

import json
import os
import re
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from benchmarks.families import poly_text

PACKAGES = {"Giac": ("giac", "xcas"), "Maxima": ("maxima", "maxima-share"), "FriCAS": ("fricas", "fricas")}
# Maxima's and FriCAS's clocks have steps of 10 ms, so a short call is repeated.
REPEATS = 20


@dataclass(frozen=True)
class Run:
    seconds: float | None
    note: str = ""
    """Empty if the answer has the expected shape."""


def absence(peer):
    command, package = PACKAGES.get(peer, (sys.executable, None))
    return None if shutil.which(command) else f"{peer} is not installed (Debian package {package})"


def _run(command, timeout, stdin="", **options):
    """Standard output and error; None after the time-out."""
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(
            command, -1, None, *[subprocess.PIPE] * 3, text=True, cwd=folder, start_new_session=True, **options
        ) as process,
    ):
        try:
            return process.communicate(stdin, timeout)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            return None


def _polynomials(problem):
    return [poly_text(poly).replace("**", "^") for poly in problem.polynomials]


def _judged(problem, seconds, found, absent="wrong: none"):
    if found == (problem.degree is not None):
        return Run(seconds)
    return Run(seconds, "wrong: solved" if found else absent)


def pure(problem, timeout):
    request = json.dumps([[str(c) for c in poly.coeffs()] for poly in problem.polynomials])
    # Otherwise SymPy would itself compute on FLINT.
    environment = os.environ | {"SYMPY_GROUND_TYPES": "python"}
    command = [sys.executable, Path(__file__).with_name("pure.py")]
    done = _run(command, timeout + 1, request, env=environment, preexec_fn=_cap_memory)
    if done is None or not done[0]:
        return Run(None, "time-out" if done is None else "out of memory" if "MemoryError" in done[1] else "error")
    degree, seconds = json.loads(done[0])
    return Run(seconds, "" if degree == problem.degree else f"wrong: degree {degree}")


def _cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (2**33, 2**33))


def giac(problem, timeout):
    call = f"kovacicsols([{','.join(_polynomials(problem))}],x)"
    if (done := _run(["giac", call], timeout, preexec_fn=_cap_memory)) is None:
        return Run(None, "time-out")
    answer, printed = done[0].strip(), re.search(r"// Time ([\d.e+-]+)", done[1] + done[0])
    if not printed or answer.startswith('"'):
        return Run(None, "error")
    seconds = float(printed[1])
    if seconds < 0.5:
        # The printed time has steps of 10 ms. time() repeats the call until the clock can resolve it.
        seconds = float(re.findall(r"\d[\d.]*(?:e-?\d+)?", _run(["giac", f"time({call})"], 60)[0])[0])
    degree = max(map(int, re.findall(r"omega_\^(\d+)", answer)), default=0)
    if answer != "[]" and problem.degree and problem.degree > max(degree, 2):
        return Run(seconds, f"wrong: degree {degree}")
    return _judged(problem, seconds, answer != "[]")


def maxima(problem, timeout):
    A, B, C = _polynomials(problem)
    call = f"r: errcatch(kovacicODE(({A})*'diff(y,x,2) + ({B})*'diff(y,x) + ({C})*y = 0, y, x))"
    script = f"""display2d: false$ load("kovacicODE")$ kovacicODE('diff(y,x,2) = y, y, x)$
        t: elapsed_real_time()$ n: 0$
        while n < {REPEATS} and elapsed_real_time() - t < 0.3 do ({call}, n: n + 1)$
        print("@@", (elapsed_real_time() - t)/n, if r = [] then "error" else freeof(%k1, r))$"""
    if (done := _run(["maxima", "--very-quiet"], timeout + 1, script)) is None:
        return Run(None, "time-out")
    printed = re.search(r"@@ (\S+) (true|false)", done[0])
    return _judged(problem, float(printed[1]), printed[2] == "false") if printed else Run(None, "error")


def fricas(problem, timeout):
    A, B, C = _polynomials(problem)
    call = f"r := solve(({A})*D(y x, x, 2) + ({B})*D(y x, x) + ({C})*y x = 0, y, x)"
    start = ")set messages time on\ny := operator 'y\nsolve(D(y x, x, 2) + x*D(y x, x) + y x = 0, y, x);\n"
    for repeats in (1, REPEATS):
        timed = f'output "@start"\nfor i in 1..{repeats} repeat {call}\n'
        script = start + timed + 'output("@@", (#(r.basis))::OutputForm)\n)quit\n'
        if (done := _run(["fricas", "-nosman"], timeout + 1, script)) is None:
            return Run(None, "time-out")
        if not (printed := re.search(r"@start(.*)@@ (\d)", done[0], re.DOTALL)):
            return Run(None, "error")
        # Only the evaluation counts, not the interpreter's share.
        seconds = sum(map(float, re.findall(r"([\d.]+) \(EV\)", printed[1]))) / repeats
        if seconds > 0.1:
            break
    # An empty basis is no claim that there is no solution.
    return _judged(problem, max(seconds, 0.001), printed[2] != "0", absent="not solved")


PEERS = {"pure": pure, "Giac": giac, "Maxima": maxima, "FriCAS": fricas}
