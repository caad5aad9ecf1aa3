"""A process that runs calls one at a time, and is replaced when it overruns or dies.

A running FLINT call cannot be interrupted, and may abort the process, so only a kill enforces a time limit.
"""

import contextlib
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from typing import Any, TypeVar

from fastkov._limits import GaveUp, OutOfTime
from fastkov._pickling import dumps

T = TypeVar("T")

# The solver stops by itself at the limit. The kill is for a FLINT call that does not return.
_GRACE = 1.0
_SERVE = "import sys; sys.path[:] = sys.argv[1:]; from fastkov._batch.child import serve; serve()"


class Worker:
    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()
        self._closed = False

    def call(self, timeout: float | None, function: Callable[..., T], *arguments: Any) -> T:
        """The function's result or exception. Raises GaveUp if the process overran or died."""
        process = self._started()
        assert process.stdin is not None and process.stdout is not None
        request, overran = dumps((function, arguments)), threading.Event()

        def kill() -> None:
            overran.set()
            process.kill()

        timer = threading.Timer(min((timeout or 0) + _GRACE, threading.TIMEOUT_MAX), kill)
        try:
            if timeout is not None:
                timer.start()
            process.stdin.write(request)
            process.stdin.flush()
            returned, value = pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            code = self._discard(process)
            if overran.is_set() and timeout is not None:
                raise OutOfTime(timeout) from None
            raise GaveUp(f"the worker process died (exit code {code})") from None
        finally:
            timer.cancel()
        if overran.is_set():
            self._discard(process)
        if not returned:
            raise value
        result: T = value
        return result

    def close(self) -> None:
        """Stop the process for good. Another thread may be inside `call`."""
        with self._lock:
            self._closed, process = True, self._process
        if process is not None:
            process.kill()
            self._discard(process)

    def _started(self) -> "subprocess.Popen[bytes]":
        with self._lock:
            if self._closed:
                raise GaveUp("the run was stopped")
            if self._process is not None:
                return self._process
            command = [sys.executable, "-c", _SERVE, *sys.path]
            process = self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert process.stdout is not None
        try:
            # The first message says that the imports are done, so that they cost no equation's time.
            pickle.load(process.stdout)
        except EOFError:
            raise GaveUp(f"a worker process could not start (exit code {self._discard(process)})") from None
        return process

    def _discard(self, process: "subprocess.Popen[bytes]") -> int:
        self._process = None
        try:
            process.wait(_GRACE)
        except subprocess.TimeoutExpired:
            process.kill()
        for pipe in (process.stdin, process.stdout):
            with contextlib.suppress(OSError):
                assert pipe is not None
                pipe.close()
        return process.wait()
