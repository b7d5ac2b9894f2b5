"""The entry point: picks the command, and turns failures into messages and exit statuses."""

import contextlib
import gc
import importlib
import io
import os
import sys
from collections.abc import Sequence

from classify.errors import ClassifyError

_HOMES = {
    "run": "classifying",
    "merge": "classifying",
    "specs": "inspecting",
    "schema": "inspecting",
    "explain": "inspecting",
    "seeds": "inspecting",
    "export": "inspecting",
    "estimate": "estimating",
    "verify": "catalogues",
    "canon": "catalogues",
    "report": "reporting",
}
_BROKEN_PIPE = 141  # what a shell reports for a program that SIGPIPE ended


def main(words: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if words is None else words) or ["--help"]
    sys.set_int_max_str_digits(0)  # group orders can be long; the spec's integers have a limit
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        from classify.cli.arguments import parse_arguments

        arguments = parse_arguments(words)
        module = importlib.import_module(f"classify.cli.{_HOMES[arguments.command]}")
        status: int = getattr(module, f"{arguments.command}_command")(arguments)
        sys.stdout.flush()
    except ClassifyError as error:
        return _fail(f"error: {error}", error.exit_status)
    except KeyboardInterrupt:
        return _fail(f"interrupted; {_how_to_resume(words)}", 130)
    except MemoryError:
        return _fail("error: out of memory", 1)
    except BrokenPipeError:
        _drop_output()
        return _BROKEN_PIPE
    except OSError as error:
        _drop_output()
        return _fail(f"error: {error}", 1)
    return status


def console() -> int:
    """As a program. Start-up makes many lasting objects, and collecting them only costs time."""
    gc.set_threshold(100_000)
    status = main()
    gc.freeze()
    return status


def _how_to_resume(words: Sequence[str]) -> str:
    if any(word.startswith("--run-dir") for word in words):
        return "progress is saved, so run the same command to resume"
    if words[0] in _HOMES and words[0] != "run":
        return "there is no result"
    return "there is no result. To be able to resume a run, give it --run-dir DIR"


def _fail(message: str, status: int) -> int:
    from classify.output.escaping import printable

    with contextlib.suppress(OSError):
        print(f"classify: {printable(message)}", file=sys.stderr)
    try:
        sys.stdout.flush()
    except OSError:
        _drop_output()
    return status


def _drop_output() -> None:
    """Python would try the failed write again as it exits, and complain."""
    with contextlib.suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
