"""A progress bar on standard error, where that is a terminal."""

import sys
import time
from pathlib import Path

_WIDTH = 30
_ERASE = "\r\x1b[K"


class Progress:
    def __init__(self, file: str, shares_screen: bool) -> None:
        self._shown = sys.stderr.isatty()
        self._shares_screen = shares_screen
        self._lines = _count_lines(Path(file)) if self._shown and file != "-" and Path(file).is_file() else None
        self._done = 0
        self._drawn = 0.0

    def before_record(self) -> None:
        if self._shares_screen:
            self.erase()

    def after_record(self, line: int) -> None:
        self._done += 1
        if self._shown and (self._shares_screen or time.monotonic() - self._drawn > 0.1):
            self._drawn, bar = time.monotonic(), ""
            if self._lines:
                share = min(line / self._lines, 1)
                bar = f"[{'#' * round(share * _WIDTH):<{_WIDTH}}] {share:4.0%}  "
            print(f"{_ERASE}{bar}{self._done} done", end="", file=sys.stderr, flush=True)

    def erase(self) -> None:
        if self._shown:
            print(_ERASE, end="", file=sys.stderr, flush=True)


def _count_lines(path: Path) -> int:
    with path.open("rb") as file:
        return sum(block.count(b"\n") for block in iter(lambda: file.read(2**20), b""))
