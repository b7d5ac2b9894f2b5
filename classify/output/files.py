"""Output that takes its name only once it is whole, so an earlier file survives any failure."""

import contextlib
import os
import re
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator

from classify.errors import ClassifyError, RunError
from classify.output.partial import SUFFIX, PartialFile
from classify.output.streams import WholeWriter
from classify.spec.loading import bundled_specs

Write = Callable[[bytes], None]
DATABASE, LOCK = "run.sqlite", "lock"  # the files of a run directory
_GZIP = 31  # zlib's code for gzip's header and the largest window


def refuse_overwriting(output: str, inputs: Iterable[str]) -> None:
    """The inputs are as the user named them: files, bundled specs, run directories or `-`."""
    if output == "-" or _is_stream(output):
        return
    written = (output, os.path.realpath(output) + SUFFIX)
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
    if path == "-" or _descriptor_named(path) is not None:
        return
    folder = os.path.dirname(os.path.realpath(path))
    if os.path.isdir(path):
        raise ClassifyError(f"cannot write {path}: it is a folder")
    if not os.path.isdir(folder) and not os.path.exists(path):
        raise ClassifyError(f"cannot write {path}: its folder does not exist")
    if not os.access(path if os.path.exists(path) else folder, os.W_OK):
        raise ClassifyError(f"cannot write {path}: permission denied")
    if os.path.isfile(path) and _is_same_file(path, "/dev/stdout"):
        raise ClassifyError(f"cannot write {path}: standard output goes there too; use -o -")


@contextlib.contextmanager
def output_file(path: str) -> Iterator[Write]:
    """Writes to PATH.partial and renames it. Devices, pipes and `-` are written directly."""
    check_writable(path)

    @contextlib.contextmanager
    def reporting() -> Iterator[None]:
        try:
            yield
        except BrokenPipeError:
            raise
        except OSError as error:
            shown = "standard output" if path == "-" else path
            raise RunError(f"cannot write {shown}: {error.strerror}") from None

    packer = zlib.compressobj(3, wbits=_GZIP) if path.lower().endswith(".gz") else None
    with contextlib.ExitStack() as stack:
        with reporting():
            put = stack.enter_context(_opened(path))

        def write(data: bytes) -> None:
            with reporting():
                put(packer.compress(data) if packer and data else data)

        yield write
        with reporting():
            if packer:
                put(packer.flush())
            stack.close()


@contextlib.contextmanager
def _opened(path: str) -> Iterator[Callable[[bytes], object]]:
    if path == "-":
        sys.stdout.flush()
        try:
            descriptor = sys.stdout.fileno()
        except OSError:  # the program has put something in memory in its place
            descriptor = None
        if descriptor is None:
            yield sys.stdout.buffer.write
            sys.stdout.flush()
            return
    else:
        descriptor = _descriptor_named(path)
    if descriptor is not None or _is_stream(path):
        own = os.open(path, os.O_WRONLY) if descriptor is None else os.dup(descriptor)
        try:
            yield WholeWriter(own).write
        finally:
            os.close(own)  # a network disk may report a failed write only now
        return
    with contextlib.closing(PartialFile(path)) as file:
        try:
            yield file.write
        except ClassifyError as error:
            if error.exit_status == 2:
                file.discard()
            raise
        file.finish()


def _descriptor_named(path: str) -> int | None:
    """A file behind /dev/stdout or /dev/fd/N is written where it stands, and not replaced."""
    path = os.path.abspath(path)
    if match := re.fullmatch(r"/(?:dev|proc/self)/fd/([0-9]{1,9})", path):
        return int(match[1])
    return {"/dev/stdout": 1, "/dev/stderr": 2}.get(path)
