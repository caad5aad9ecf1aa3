import itertools
import json
import multiprocessing
import os
import signal
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from distributed import LocalCluster
from flint import fmpz_poly

import fastkov
from benchmarks import families
from tests.batch.test_files import COMMAND, SLOW
from tests.support import x, y

MIXED = ["y'' + y", SLOW, "y'' = x*y", "y'' = (", (fmpz_poly([0, 1]), 2, "x"), y(x).diff(x, 2), lambda: 0]
STATUSES = ["solved", "unknown", "none", "error", "solved", "solved", "error"]


@pytest.mark.parametrize(
    "executor",
    [None, lambda: ThreadPoolExecutor(2), lambda: ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))],
    ids=["own", "threads", "processes"],
)
def test_results_come_in_order_on_any_executor(executor):
    pool = executor and executor()
    results = list(fastkov.solve_many(MIXED, timeout=2, jobs=2, executor=pool))
    assert [result.status for result in results] == [result.to_dict()["status"] for result in results] == STATUSES
    assert results[0].verify() and results[4].group.name == "G_m"
    assert "time limit" in results[1].message
    if pool:
        assert pool.submit(abs, -1).result() == 1
        pool.shutdown()


def test_other_tasks_and_limits_reach_the_workers():
    solved, none = fastkov.solve_many(["y'' = x", "y'' = x*y"], task="dsolve", jobs=1)
    assert (solved.solution, none.status) == (fastkov.dsolve("y'' = x"), "none")
    with fastkov.Limits(degree=3):
        results = fastkov.solve_many(["y'' = (x**2 - 41)*y"], jobs=1)
    assert "limit degree is 3" in next(results).message


def test_a_worker_past_its_memory_is_replaced():
    large, small = fastkov.solve_many([families.shifted("A5", 600).text, "y'' = y"], jobs=1, memory=100)
    assert (large.status, large.message, small.status) == (
        "unknown",
        "the memory limit of 100 MiB was reached",
        "solved",
    )


def test_the_input_is_read_as_it_is_needed():
    taken = itertools.count()
    results = fastkov.solve_many((f"y'' = {n}*y" for n in taken), jobs=1)
    assert [result.status for result in itertools.islice(results, 5)] == ["solved"] * 5
    results.close()
    assert next(taken) < 200


@pytest.mark.parametrize("options", [{"task": "other"}, {"jobs": 0}, {"timeout": -1}, {"executor": 2}, {"memory": 0.5}])
def test_bad_options(options):
    with pytest.raises(fastkov.InputError, match=next(iter(options))):
        fastkov.solve_many([], **options)


def test_dask_with_a_worker_killed_in_mid_run(tmp_path):
    (tmp_path / "in.txt").write_text("".join(f"y'' = (x**2 - {n % 20})*y\n" for n in range(400)))
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster,
        subprocess.Popen(
            [*COMMAND, tmp_path / "in.txt", "--scheduler", cluster.scheduler_address], stdout=subprocess.PIPE, text=True
        ) as process,
    ):
        lines = [process.stdout.readline() for _ in range(20)]
        os.kill(cluster.workers[0].pid, signal.SIGKILL)
        records = [json.loads(line) for line in [*lines, *process.stdout]]
    assert [(r["id"], r["status"]) for r in records] == [(n + 1, "solved" if n % 2 else "none") for n in range(400)]
    assert process.returncode == 0


def test_threads_may_share_the_library():
    equations = ["y'' + sqrt(2)*y = x", "y'' = 2**(1/3)*y", families.shifted("S4", 1).text, "x**2*y'' + a*y"] * 4
    expected = [fastkov.dsolve(equation) for equation in equations]
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(fastkov.dsolve, equations)) == expected
    finally:
        sys.setswitchinterval(interval)


def test_importing_and_solving_change_no_global_state():
    code = """
import copyreg, random, signal, sys, threading, flint
def state():
    return (flint.ctx.prec, flint.ctx.cap, flint.ctx.threads, sys.getrecursionlimit(), sys.get_int_max_str_digits(),
            random.getstate(), signal.getsignal(signal.SIGINT), threading.active_count(),
            flint.fmpq_poly in copyreg.dispatch_table)
before = state()
import fastkov
assert state() == before
fastkov.evaluate("y'' + sqrt(2)*y", [1, 2], constants=(1, 1))
assert state() == before
"""
    subprocess.run([sys.executable, "-c", code], check=True)
