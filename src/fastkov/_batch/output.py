"""A file of records that a later run can carry on."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import TextIO

from fastkov._batch.tasks import Job
from fastkov.errors import InputError


def open_output(path: Path, jobs: Iterator[Job], task: str, resume: bool) -> TextIO:
    """For appending. With `resume`, the jobs that have their records already are taken from the iterator."""
    if path.is_file() and path.stat().st_size:
        if not resume:
            raise InputError(f"{path} is not empty; add --resume to carry it on, or remove it")
        _skip_done(path, jobs, task)
    return path.open("a", encoding="utf-8", newline="\n")


def _skip_done(path: Path, jobs: Iterator[Job], task: str) -> None:
    """Records are in input order, so the whole lines of the file answer the first jobs."""
    with path.open("r+b") as file:
        size = 0
        for number, line in enumerate(file, 1):
            if not line.endswith(b"\n") and b'{"schema": '.startswith(line[:11]):
                # The kill came in the middle of this record.
                file.truncate(size)
                return
            if not _answers(line, next(jobs, None), task):
                raise InputError(f"line {number} of {path} is not a record of this input and task; nothing was changed")
            size += len(line)


def _answers(line: bytes, job: Job | None, task: str) -> bool:
    try:
        record = json.loads(line)
    except ValueError:
        return False
    if job is None or not isinstance(record, dict) or (record.get("id"), record.get("task")) != (job.id, task):
        return False
    return "status" in record and (not isinstance(job.equation, str) or record.get("equation") == job.equation)
