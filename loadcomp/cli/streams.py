"""Standard output and error, alike on every system."""

import errno
import io
import sys
from typing import Any


class _Outlasting(io.FileIO):
    """What is written after the reader has left is dropped. Any other failure is raised, once."""

    _failed = False

    def write(self, data: Any) -> int:
        if not self._failed:
            try:
                return super().write(data)
            except OSError as error:
                self._failed = True
                if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows gives the second for a closed pipe
                    raise
        return len(data)


def at_a_terminal() -> bool:
    return all(stream and stream.isatty() for stream in (sys.stdin, sys.stdout))


def use_utf8() -> None:
    """Windows gives a pipe or a file its old code page, which has no ✔ and few users' names."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")


def outlast_readers() -> None:
    """So that under `| head` a command still writes its files, and its exit status is still its verdict."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream and stream is getattr(sys, f"__{name}__") and not stream.isatty():
            stream.flush()
            raw = _Outlasting(stream.fileno(), "w", closefd=False)
            setattr(sys, name, io.TextIOWrapper(io.BufferedWriter(raw), "utf-8", "replace", line_buffering=True))
