"""One job of a batch, and its result."""

from __future__ import annotations

import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from fastkov._conditions.api import conditions
from fastkov._dsolve.result import dsolve_result
from fastkov._integrals.solve import first_integrals
from fastkov._kummer.api import reduce
from fastkov._limits import Limits
from fastkov._pickling import Immutable
from fastkov._records import Record, base_record
from fastkov._solve import kovacic
from fastkov.errors import FastkovError, UndecidedError

TASKS: dict[str, Callable[..., Any]] = {
    "kovacic": kovacic,
    "dsolve": dsolve_result,
    "reduce": reduce,
    "conditions": conditions,
    "first-integrals": first_integrals,
}


class Failure(Immutable):
    """In a run of many equations, one that got no result: it was bad input (`error`), or its worker was stopped
    (`unknown`)."""

    _state: Record

    @property
    def status(self) -> str:
        return str(self._state["status"])

    @property
    def message(self) -> str:
        return str(self._state["message"])

    def to_dict(self) -> Record:
        return dict(self._state)

    def __repr__(self) -> str:
        return f"<Failure {self.status}: {self.message}>"


@dataclass(frozen=True)
class Settings:
    """What all jobs of a run share."""

    task: str
    timeout: float | None
    memory: int | None
    """In MiB, for each worker."""
    limits: Limits
    records: bool
    """Whether workers send back records in place of results."""


@dataclass(frozen=True)
class Job:
    id: object
    equation: object
    line: int | None = None
    fault: str | None = None
    """Why the job could not be read."""

    def failure(self, settings: Settings, status: Literal["unknown", "error"], seconds: float, message: str) -> Any:
        record = base_record(status, seconds, message) | {"id": self.id, "task": settings.task}
        if isinstance(self.equation, str):
            record["equation"] = self.equation
        if status == "error" and self.line is not None:
            record |= {"line": self.line, "message": f"line {self.line}: {message}"}
        return record if settings.records else Failure(record)


def run_job(job: Job, settings: Settings) -> Any:
    start = time.perf_counter()
    try:
        with settings.limits:
            result = TASKS[settings.task](job.equation, timeout=settings.timeout)
            return result.to_dict() | {"id": job.id} if settings.records else result
    except FastkovError as error:
        status: Literal["unknown", "error"] = "unknown" if isinstance(error, UndecidedError) else "error"
        return job.failure(settings, status, time.perf_counter() - start, str(error))
    except MemoryError:
        raise
    except Exception as error:
        # A fault of ours costs this record, which is no verdict, and not the run.
        traceback.print_exc()
        return job.failure(settings, "error", time.perf_counter() - start, f"internal error: {error!r}")


def warm_up(task: str) -> None:
    """Import what the task needs, so that no equation's time limit pays for it."""
    if task != "kovacic":
        TASKS[task]("y'' + y")
