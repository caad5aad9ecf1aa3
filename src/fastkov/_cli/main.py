"""The `fastkov` command: its arguments and exit codes."""

import argparse
import json
import math
import os
import sys
from collections.abc import Sequence
from contextlib import closing

from fastkov import __version__
from fastkov._batch.pool import records
from fastkov._batch.reading import read_jobs
from fastkov._batch.tasks import TASKS
from fastkov._cli import conditions, solve
from fastkov._cli.codes import BAD_INPUT, DONE, INTERRUPTED, PIPE_CLOSED
from fastkov.errors import FastkovError

_COMMANDS = {
    "solve": (solve, "solve one equation"),
    "conditions": (conditions, "find the parameter values for which an equation is solvable"),
}


def main(argv: Sequence[str] | None = None) -> int:
    # A space keeps argparse from taking an equation such as -y''+y for an option.
    words = [word + " " * (word[:1] == "-" and "'" in word) for word in (sys.argv[1:] if argv is None else argv)]
    arguments = _parser().parse_args(words)
    try:
        code: int = arguments.run(arguments)
        sys.stdout.flush()
    except BrokenPipeError:
        # Python flushes standard output once more on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED
    except (FastkovError, OSError) as error:
        print(f"fastkov: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    return code


def _batch(arguments: argparse.Namespace) -> int:
    # Not closed: the thread that reads it may still be waiting for a line when the run is stopped.
    source = open(0 if arguments.file == "-" else arguments.file, "rb")  # noqa: SIM115
    with closing(records(read_jobs(source), arguments.task, arguments.timeout, arguments.jobs)) as stream:
        for record in stream:
            print(json.dumps(record), flush=True)
    return DONE


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="fastkov",
        description="Solve differential equations in closed form, or prove that it cannot be done.",
    )
    parser.add_argument("--version", action="version", version=f"fastkov {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    for name, (module, summary) in _COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        module.add_arguments(command)
        command.add_argument("--timeout", type=_seconds, metavar="SECONDS", help="for each equation")
        command.set_defaults(run=module.run)

    batch = commands.add_parser("batch", help="decide a file of equations, and write one record a line")
    batch.add_argument("file", help='JSON Lines with "id" and "equation"; - is standard input')
    batch.add_argument("--task", choices=TASKS, default="kovacic", help="default: kovacic")
    batch.add_argument("--jobs", type=_count, default=1, metavar="N", help="worker processes (default: 1)")
    batch.set_defaults(run=_batch)

    for command in (batch,):
        command.add_argument("--timeout", type=_seconds, metavar="SECONDS", help="for each equation")
    return parser


def _count(text: str) -> int:
    if not (text.isdecimal() and int(text) > 0):
        raise argparse.ArgumentTypeError(f"a positive integer is needed, not {text!r}")
    return int(text)


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < math.inf:
        raise argparse.ArgumentTypeError(f"a positive number of seconds is needed, not {text!r}")
    return seconds
