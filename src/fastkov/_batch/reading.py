"""Jobs from a file as people save it: JSON Lines or plain text, in UTF-8, UTF-16 or UTF-32."""

import codecs
import io
import json
import re
from collections.abc import Iterator
from typing import NoReturn

from fastkov._batch.tasks import Job

_MARKS = [
    *((mark, "utf-32") for mark in (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)),
    *((mark, "utf-16") for mark in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)),
]
_JSON = re.compile(r'\{\s*(["\'}]|$)|\[\s*([{"]|$)|\{\s*\w+\s*:')


def text_lines(source: io.BufferedReader, longest: int) -> Iterator[tuple[int, str | None]]:
    """The lines with their numbers, but for empty ones and comments. None stands for one that is too long."""
    start = source.peek(4)[:4]
    encoding = next((name for mark, name in _MARKS if start.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in start[:2]:
        encoding = "utf-16-le" if start[0] else "utf-16-be"
    stream, number = io.TextIOWrapper(source, encoding, errors="replace"), 0
    while line := stream.readline(longest + 1):
        number += 1
        if len(line) > longest and line[-1] != "\n":
            while line and line[-1] != "\n":
                line = stream.readline(2**20)
            yield number, None
        elif (content := line.replace("\ufeff", "").strip().rstrip("\x1a")) and not content.startswith("#"):
            yield number, content


def read_jobs(source: io.BufferedReader, text_length: int) -> Iterator[Job]:
    # JSON may spend six characters on one.
    for number, line in text_lines(source, 6 * text_length + 2**20):
        if line is None:
            yield Job(number, None, number, f"the line passes the limit text_length of {text_length}")
        else:
            yield _json_job(line, number) if _JSON.match(line) else _plain_job(line, number)


def _plain_job(line: str, number: int) -> Job:
    equation = line.partition("#")[0].rstrip()
    return Job(number, equation, number, _undecodable(equation))


def _undecodable(equation: object) -> str | None:
    broken = "\ufffd" in str(equation)
    return "the equation has bytes that are not UTF-8; save the file as UTF-8" if broken else None


def _refuse(constant: str) -> NoReturn:
    raise ValueError(f"{constant} is not JSON")


def _json_job(line: str, number: int) -> Job:
    try:
        problem = json.loads(line, parse_constant=_refuse)
    except (ValueError, RecursionError) as error:
        return Job(number, None, number, f"this is not one JSON object on one line: {error}")
    if not isinstance(problem, dict):
        return Job(number, None, number, 'a JSON object with "id" and "equation" is needed')
    if "equation" not in problem:
        return Job(problem.get("id", number), None, number, 'the key "equation" is missing')
    return Job(problem.get("id", number), problem["equation"], number, _undecodable(problem["equation"]))
