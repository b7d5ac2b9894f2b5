"""The file in which output grows until it is whole."""

import contextlib
import fcntl
import os
import stat

from classify.errors import ClassifyError, RunError
from classify.output.streams import WholeWriter

SUFFIX = ".partial"


class PartialFile:
    """FILE.partial, for one process at a time.

    A lock refuses a second writer. Where locks do not hold, each writer still has a file of its
    own, and the one whose file has lost its name fails. What an earlier run left is replaced only
    once there is something to write.
    """

    def __init__(self, shown: str) -> None:
        self._shown = shown
        self._final = os.path.realpath(shown)
        self._path = self._final + SUFFIX
        self._held: list[int] = []
        self._writer: WholeWriter | None = None
        try:
            self._hold(os.O_NONBLOCK)
        except (FileNotFoundError, PermissionError):
            self._begin()

    def write(self, data: bytes) -> int:
        return (self._writer or self._begin()).write(data) if data else 0

    def finish(self) -> None:
        writer = self._writer or self._begin()
        os.fsync(writer.fileno())
        with contextlib.suppress(FileNotFoundError, PermissionError):  # some disks have no modes
            os.fchmod(writer.fileno(), stat.S_IMODE(os.stat(self._final).st_mode))
        if self._is_own(self._path) and os.fstat(writer.fileno()).st_size == writer.written:
            os.replace(self._path, self._final)
            if self._is_own(self._final):
                return
        raise RunError(
            f"cannot write {self._shown}: another process removed or changed {self._path}"
        )

    def discard(self) -> None:
        if self._is_own(self._path):
            with contextlib.suppress(OSError):
                os.unlink(self._path)

    def close(self) -> None:
        if self._writer and not self._writer.written:
            self.discard()
        while self._held:
            with contextlib.suppress(OSError):
                os.close(self._held.pop())

    def _begin(self) -> WholeWriter:
        if os.path.lexists(self._path) and (self._held or not os.access(self._path, os.W_OK)):
            if self._held and not _is_at(self._held[0], self._path):
                raise self._busy()
            os.unlink(self._path)
        try:
            self._writer = WholeWriter(self._hold(os.O_CREAT | os.O_EXCL))
        except FileExistsError:
            raise self._busy() from None
        return self._writer

    def _hold(self, flags: int) -> int:
        descriptor = os.open(self._path, os.O_WRONLY | flags, 0o666)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            os.close(descriptor)
            raise self._busy() from None
        except OSError:
            pass  # this file system has no locks
        self._held.append(descriptor)
        return descriptor

    def _is_own(self, path: str) -> bool:
        return self._writer is not None and _is_at(self._writer.fileno(), path)

    def _busy(self) -> ClassifyError:
        return ClassifyError(f"another process is writing {self._shown}")


def _is_at(descriptor: int, path: str) -> bool:
    try:
        return os.path.samestat(os.fstat(descriptor), os.stat(path))
    except OSError:
        return False
