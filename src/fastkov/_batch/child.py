"""The loop of a worker process: calls come pickled on standard input, and results go back the same way."""

import os
import pickle
import signal
import sys
import threading
import time

from fastkov._pickling import dumps


def serve() -> None:
    # The parent handles Ctrl-C, and stops its workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_die_with_parent, args=(os.getppid(),), daemon=True).start()
    # FLINT writes to standard output before it aborts, which must not reach the channel.
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    reply = None
    while True:
        try:
            channel.write(dumps(reply))
            channel.flush()
            function, arguments = pickle.load(sys.stdin.buffer)
        except (EOFError, BrokenPipeError):
            os._exit(0)
        try:
            reply = True, function(*arguments)
        except Exception as error:
            reply = False, error


def _die_with_parent(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)
