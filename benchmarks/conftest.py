"""Gathers the times of one run, and prints the ratios that the targets are stated in."""

import time
from collections import defaultdict

import pytest

from benchmarks.report import report

TIMES = defaultdict(dict)


@pytest.fixture
def measure(benchmark):
    """measure(row, column, function, *arguments) benchmarks a call and files its least time."""

    def run(row, column, function, *arguments):
        benchmark.group = row
        start = time.perf_counter()
        function(*arguments)
        rounds = max(1, min(200, int(1 / (time.perf_counter() - start))))
        value = benchmark.pedantic(function, arguments, rounds=rounds)
        if benchmark.stats:
            TIMES[row][column] = benchmark.stats.stats.min
        return value

    return run


@pytest.fixture
def times():
    return TIMES


def pytest_terminal_summary(terminalreporter):
    if TIMES:
        terminalreporter.section("ratios")
        terminalreporter.write_line(report(TIMES))
