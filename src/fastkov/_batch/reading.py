"""Jobs from a file of JSON Lines."""

import json
from collections.abc import Iterable, Iterator

from fastkov._batch.tasks import Job


def read_jobs(lines: Iterable[bytes]) -> Iterator[Job]:
    for number, line in enumerate(lines, 1):
        if line.strip():
            yield _job(line, number)


def _job(line: bytes, number: int) -> Job:
    try:
        problem = json.loads(line.decode("utf-8-sig"))
    except (ValueError, RecursionError) as error:
        return Job(number, None, number, f"this is not JSON in UTF-8: {error}")
    if not isinstance(problem, dict):
        return Job(number, None, number, 'a JSON object with "id" and "equation" is needed')
    if "equation" not in problem:
        return Job(problem.get("id", number), None, number, 'the key "equation" is missing')
    return Job(problem.get("id", number), problem["equation"], number)
