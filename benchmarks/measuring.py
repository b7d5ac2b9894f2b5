"""Times whole processes."""

import importlib.util
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

CLASSIFY = str(Path(sys.executable).with_name("classify"))


@dataclass(frozen=True)
class Measured:
    seconds: float
    megabytes: float
    output: str  # standard output and standard error

    @property
    def summary(self) -> Any:
        """Of `classify --json`. A long run prints a notice before it."""
        return json.loads(next(line for line in self.output.splitlines() if line.startswith("{")))


def measure(command: str, stdin: str = "") -> Measured:
    """Runs a shell command with nauty's programs on the path."""
    environment = dict(os.environ)
    found = importlib.util.find_spec("sage_wheels")
    for folder in (found and found.submodule_search_locations) or ():
        environment["PATH"] += os.pathsep + str(Path(folder, "bin"))
    with tempfile.TemporaryFile("w+") as given, tempfile.TemporaryFile("w+") as printed:
        given.write(stdin)
        given.seek(0)
        start = time.perf_counter()
        process = subprocess.Popen(
            command, shell=True, stdin=given, stdout=printed, stderr=printed, env=environment
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = status
        printed.seek(0)
        output = printed.read()
    if status:
        raise SystemExit(f"{command} failed:\n{output}")
    return Measured(seconds, usage.ru_maxrss / 1024, output)


def median(runs: Sequence[Measured]) -> Measured:
    seconds = statistics.median(run.seconds for run in runs)
    return Measured(seconds, max(run.megabytes for run in runs), runs[0].output)


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
