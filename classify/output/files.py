"""Output that takes its name only once it is whole, so an earlier file survives any failure."""

import contextlib
import gzip
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from typing import BinaryIO

from classify.errors import ClassifyError, RunError
from classify.spec.loading import bundled_specs

Write = Callable[[bytes], None]
DATABASE, LOCK = "run.sqlite", "lock"  # the files of a run directory
_PARTIAL = ".partial"


def refuse_overwriting(output: str, inputs: Iterable[str]) -> None:
    """The inputs are as the user named them: files, bundled specs, run directories or `-`."""
    if output == "-" or _is_stream(output):
        return
    written = (output, os.path.realpath(output) + _PARTIAL)
    for name in inputs:
        if any(_is_same_file(old, new) for old in _files_of(name) for new in written):
            shown = "standard input" if name == "-" else f"the input {name}"
            raise ClassifyError(f"writing {output} would overwrite {shown}")


def _files_of(name: str) -> Iterator[str]:
    yield "/dev/stdin" if name == "-" else name
    for file in (DATABASE, f"{DATABASE}-journal", LOCK):
        yield os.path.join(name, file)
    if bundled := bundled_specs().get(name.removesuffix(".yaml")):
        yield str(bundled)


def _is_same_file(one: str, other: str) -> bool:
    try:
        return os.path.samefile(one, other)
    except OSError:  # one is yet to be made
        return os.path.realpath(one) == os.path.realpath(other)


def _is_stream(path: str) -> bool:
    return os.path.exists(path) and not os.path.isfile(path)


def check_writable(path: str) -> None:
    """Refuse before the search what would fail after it."""
    if path == "-":
        return
    folder = os.path.dirname(os.path.realpath(path))
    if os.path.isdir(path):
        raise ClassifyError(f"cannot write {path}: it is a folder")
    if not os.path.isdir(folder) and not os.path.exists(path):
        raise ClassifyError(f"cannot write {path}: its folder does not exist")
    if not os.access(path if os.path.exists(path) else folder, os.W_OK):
        raise ClassifyError(f"cannot write {path}: permission denied")


@contextlib.contextmanager
def output_file(path: str) -> Iterator[Write]:
    """Writes to PATH.partial and renames it. Devices, pipes and `-` are written directly."""
    check_writable(path)
    is_stream = path == "-" or (os.path.exists(path) and not os.path.isfile(path))
    final = os.path.realpath(path)
    written = path if is_stream else final + ".partial"

    @contextlib.contextmanager
    def reporting() -> Iterator[None]:
        try:
            yield
        except BrokenPipeError:
            raise
        except OSError as error:
            shown = "standard output" if path == "-" else path
            raise RunError(f"cannot write {shown}: {error.strerror}") from None

    with reporting():
        raw: BinaryIO = sys.stdout.buffer if path == "-" else open(written, "wb")  # noqa: SIM115
    packed = gzip.GzipFile("", "wb", 3, raw, mtime=0) if path.lower().endswith(".gz") else None
    is_empty = True

    def write(data: bytes) -> None:
        nonlocal is_empty
        is_empty &= not data
        with reporting():
            (packed or raw).write(data)
            raw.flush()

    try:
        yield write
        with reporting():
            if packed:
                packed.close()
            raw.flush()
            if not is_stream:
                os.fsync(raw.fileno())
                if os.path.exists(final):
                    os.chmod(written, os.stat(final).st_mode)
                os.replace(written, final)
    except BaseException as error:
        if not is_stream and (is_empty or getattr(error, "exit_status", 1) == 2):
            with contextlib.suppress(OSError):
                os.unlink(written)
        raise
    finally:
        for stream in (packed, None if path == "-" else raw):
            with contextlib.suppress(OSError, ValueError):
                stream.close() if stream else None
