"""Writes that lose nothing. The system may take only part of what it is given, and say so."""

import io
import os
import select
from typing import Any, TextIO


class WholeWriter(io.RawIOBase):
    """A file descriptor that takes all it is given, or raises. It is not closed with this."""

    def __init__(self, descriptor: int, name: str | None = None) -> None:
        self.name = name
        self._descriptor = descriptor
        self.written = 0

    def write(self, data: Any) -> int:
        left = memoryview(data).cast("B")
        size = len(left)
        while left:
            try:
                left = left[os.write(self._descriptor, left) :]
            except BlockingIOError:  # whoever shares the pipe has made it non-blocking
                waiting = select.poll()
                waiting.register(self._descriptor, select.POLLOUT)
                waiting.poll(1000)
            except OSError as error:
                error.filename = self.name
                raise
        self.written += size
        return size

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._descriptor

    def isatty(self) -> bool:
        return os.isatty(self._descriptor)


def whole_text_stream(stream: TextIO, name: str) -> TextIO:
    """In place of a standard stream, which drops the rest of a short write when unbuffered."""
    stream.flush()
    raw: Any = WholeWriter(stream.fileno(), name)
    return io.TextIOWrapper(
        raw,
        stream.encoding,
        "backslashreplace",
        line_buffering=bool(stream.line_buffering),
        write_through=getattr(stream, "write_through", False),
    )
