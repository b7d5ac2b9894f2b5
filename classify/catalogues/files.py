"""A catalogue's bytes, whether compressed, piped or oddly encoded, as often as they are needed."""

import contextlib
import gzip
import io
import os
import shutil
import sys
import tempfile
import zlib
from collections.abc import Iterator
from typing import IO, Any

from classify.catalogues.batches import growing_sizes
from classify.errors import ClassifyError, Source, SpecError
from classify.spec.decoding import decode, encoding_of

_HEAD_BYTES = 1 << 16
_FIRST_BLOCK = 1 << 10


class CatalogueFile:
    """Only one pass over it may be under way at a time."""

    def __init__(self, path: str, raw: IO[bytes]) -> None:
        self.path, self._raw = path, raw
        self._size = raw.seek(0, os.SEEK_END)
        raw.seek(0)
        self._is_packed = raw.read(2) == b"\x1f\x8b"
        with self._stream() as stream:
            head = stream.read(_HEAD_BYTES)
        has_lone_returns = b"\r" in head.replace(b"\r\n", b"").rstrip(b"\r")
        if encoding_of(head) or has_lone_returns:
            data = self.text().encode()
            self._raw, self._size, self._is_packed = io.BytesIO(data), len(data), False

    @contextlib.contextmanager
    def _stream(self) -> Iterator[Any]:
        with _reporting(self.path):
            self._raw.seek(0)
            yield gzip.GzipFile(fileobj=self._raw, mode="rb") if self._is_packed else self._raw

    def text(self) -> str:
        with self._stream() as stream:
            return decode(stream.read(), self.path)

    def is_blank(self) -> bool:
        blocks = self.blocks(_HEAD_BYTES)
        return not any(block_text(self.path, first, data).strip() for first, data in blocks)

    def blocks(self, most: int) -> Iterator[tuple[int, bytes]]:
        """Whole lines, about `most` bytes at a time, each time with the first line's number."""
        line = 1
        with self._stream() as stream:
            for size in growing_sizes(_FIRST_BLOCK, most):
                if not (data := stream.read(size) + stream.readline()):
                    return
                yield line, data
                line += data.count(b"\n")

    def lines(self) -> Iterator[tuple[int, str]]:
        """Those that are neither blank nor comments."""
        for first, data in self.blocks(_HEAD_BYTES):
            yield from filled_lines(self.path, first, data)

    @property
    def fraction_read(self) -> float:
        return self._raw.tell() / self._size if self._size and not self._raw.closed else 1.0


def block_text(path: str, first_line: int, data: bytes) -> str:
    try:
        return decode(data, path)
    except SpecError as error:
        raise SpecError(error.cause, Source("", path, first_line + error.source.line - 1)) from None


def filled_lines(path: str, first_line: int, data: bytes) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(block_text(path, first_line, data).split("\n"), first_line):
        if (line := line.strip()) and line[0] != "#":
            yield number, line


@contextlib.contextmanager
def _reporting(path: str) -> Iterator[None]:
    try:
        yield
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise ClassifyError(f"{path} is a damaged or unfinished gzip file") from None
    except OSError as error:
        raise ClassifyError(f"cannot read {path}: {error.strerror}") from None


@contextlib.contextmanager
def open_catalogue(path: str) -> Iterator[CatalogueFile]:
    with contextlib.ExitStack() as stack:
        with _reporting(path):
            raw: IO[bytes]
            raw = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
            if path == "-" or not raw.seekable():
                copy = stack.enter_context(tempfile.TemporaryFile())
                shutil.copyfileobj(raw, copy)
                raw = copy
        yield CatalogueFile(path, raw)
