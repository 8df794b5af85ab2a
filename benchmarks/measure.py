"""Times commands, and measures their memory."""

import os
import resource
import shutil
import statistics
import subprocess
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

# A run of this length evens out the machine's spells by itself.
LONG_SECONDS = 10


@dataclass(frozen=True)
class Setup:
    mipkit: Path
    tables: Path
    real: Path
    work: Path
    repeats: int


@dataclass(frozen=True)
class Side:
    """A command, and the folder that it writes, which is emptied before each run."""

    command: Sequence[str | Path]
    output: Path | None = None
    statuses: tuple[int, ...] = (0,)
    pause: float = 0

    def start(self, log: Path) -> subprocess.Popen[bytes]:
        with log.open("wb") as stream:
            return subprocess.Popen(self.command, stdout=stream, stderr=stream, cwd=log.parent)

    def prepare(self) -> None:
        if self.output:
            shutil.rmtree(self.output, ignore_errors=True)
            self.output.mkdir(parents=True)
        # Otherwise one side would pay for the other's unwritten pages.
        os.sync()
        time.sleep(self.pause)

    def verify(self, status: int, log: Path) -> None:
        if status not in self.statuses:
            raise SystemExit(f"{self.command} ended with {status}:\n{log.read_text(errors='replace')[-3000:]}")


@dataclass(frozen=True)
class Usage:
    """The time that a run took, and the CPU time of all its processes."""

    seconds: float
    cpu: float


def _cpu_of_children() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def usage(side: Side, log: Path) -> Usage:
    side.prepare()
    cpu_before, start = _cpu_of_children(), time.perf_counter()
    status = side.start(log).wait()
    elapsed = time.perf_counter() - start
    side.verify(status, log)
    return Usage(elapsed, _cpu_of_children() - cpu_before)


def medians(sides: Mapping[str, Side], setup: Setup, repeats: int | None = None) -> dict[str, float]:
    """Runs the sides in turn, so that a slow spell of the machine falls on all of them. A long one runs once."""
    times: dict[str, list[float]] = {name: [] for name in sides}
    for _ in range(repeats or setup.repeats):
        for name, side in sides.items():
            if min(times[name], default=0) < LONG_SECONDS:
                times[name].append(usage(side, setup.work / f"{name}.log").seconds)
    return {name: statistics.median(times[name]) for name in sides}


def peak_mib(side: Side, setup: Setup) -> float:
    """The sum of each process's peak resident memory, from a run that is not timed."""
    side.prepare()
    log = setup.work / "memory.log"
    process = side.start(log)
    peaks: dict[int, int] = {}
    while process.poll() is None:
        _record_peaks(process.pid, peaks)
        time.sleep(0.002)
    side.verify(process.returncode, log)
    return sum(peaks.values()) / 1024


def _record_peaks(pid: int, peaks: dict[int, int]) -> None:
    try:
        for line in Path(f"/proc/{pid}/status").read_text().splitlines():
            if line.startswith("VmHWM:"):
                peaks[pid] = int(line.split()[1])
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            for child in children.read_text().split():
                _record_peaks(int(child), peaks)
    except OSError:
        pass  # It has just ended.


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_headings(*cells: str) -> None:
    print()
    print_row(*cells)
    print("|---" * len(cells) + "|")
