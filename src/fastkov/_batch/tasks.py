"""What one job of a batch is, and how it becomes a record."""

import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from fastkov._conditions.api import conditions
from fastkov._dsolve.api import dsolve_record
from fastkov._records import Record, base_record
from fastkov._solve import kovacic
from fastkov.errors import FastkovError

TASKS: dict[str, Callable[[object, float | None], Record]] = {
    "kovacic": lambda equation, timeout: kovacic(equation, timeout=timeout).to_dict(),
    "dsolve": dsolve_record,
    "conditions": lambda equation, timeout: conditions(equation, timeout=timeout).to_dict(),
}


@dataclass(frozen=True)
class Job:
    id: object
    equation: object
    line: int | None = None
    fault: str | None = None
    """Why the job could not be read."""

    def failure(self, task: str, status: Literal["unknown", "error"], seconds: float, message: str) -> Record:
        record = base_record(status, seconds, message) | {"id": self.id, "task": task}
        if isinstance(self.equation, str):
            record["equation"] = self.equation
        if status == "error" and self.line is not None:
            record |= {"line": self.line, "message": f"line {self.line}: {message}"}
        return record


def run_job(job: Job, task: str, timeout: float | None) -> Record:
    start = time.perf_counter()
    try:
        return TASKS[task](job.equation, timeout) | {"id": job.id}
    except FastkovError as error:
        return job.failure(task, "error", time.perf_counter() - start, str(error))
    except MemoryError:
        return job.failure(task, "unknown", time.perf_counter() - start, "the memory ran out")
    except Exception as error:
        # A fault of ours costs this record, which is no verdict, and not the run.
        traceback.print_exc()
        return job.failure(task, "error", time.perf_counter() - start, f"internal error: {error!r}")
