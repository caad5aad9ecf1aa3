"""Jobs spread over worker processes, with their records in input order."""

import queue
import threading
import time
from collections.abc import Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor

from fastkov._batch.tasks import Job, run_job
from fastkov._batch.worker import Worker
from fastkov._limits import GaveUp
from fastkov._records import Record

# How far the workers may run ahead of a slow equation. It bounds the memory, whatever the input's length.
_AHEAD = 64


def records(jobs: Iterable[Job], task: str, timeout: float | None, processes: int) -> Generator[Record, None, None]:
    workers = [Worker() for _ in range(processes)]
    idle: queue.LifoQueue[Worker] = queue.LifoQueue()
    for worker in workers:
        idle.put(worker)

    def run(job: Job) -> Record:
        if job.fault is not None:
            return job.failure(task, "error", 0, job.fault)
        worker, start = idle.get(), time.perf_counter()
        try:
            return worker.call(timeout, run_job, job, task, timeout)
        except GaveUp as reason:
            return job.failure(task, "unknown", time.perf_counter() - start, str(reason))
        finally:
            idle.put(worker)

    threads = ThreadPoolExecutor(processes)
    pending: queue.SimpleQueue[Future[Record] | Exception | None] = queue.SimpleQueue()
    room = threading.Semaphore(_AHEAD * processes)

    def feed() -> None:
        # In a thread of its own, so that a record never waits for the next line of input.
        try:
            for job in jobs:
                room.acquire()
                pending.put(threads.submit(run, job))
            pending.put(None)
        except Exception as error:
            pending.put(error)

    threading.Thread(target=feed, daemon=True).start()
    try:
        while (item := pending.get()) is not None:
            if isinstance(item, Exception):
                raise item
            yield item.result()
            room.release()
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        room.release()
        for worker in workers:
            worker.close()
