"""What all benchmarks share: the program, its inputs, a stopwatch and Markdown tables."""

import math
import os
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
Command = Sequence[str | Path]


@dataclass(frozen=True)
class Timing:
    seconds: float
    stopped: bool
    """Whether the run was ended at the cap, so that its time is a lower bound."""
    megabytes: float | None = None

    def __str__(self) -> str:
        return f"> {self.seconds:.0f}" if self.stopped else figure(self.seconds)

    def over(self, other: "Timing") -> str:
        return ("> " if self.stopped else "") + figure(self.seconds / other.seconds) + "×"


def figure(value: float) -> str:
    """Three significant digits, without an exponent."""
    return f"{value:,.{min(4, max(0, 2 - math.floor(math.log10(value))))}f}"


def summary(ratios: Sequence[float]) -> str:
    mean = statistics.geometric_mean(ratios)
    return f"{figure(mean)}× (from {figure(min(ratios))}× to {figure(max(ratios))}×)"


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints each row as soon as it is measured."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n| --- |{' ---: |' * (len(header) - 1)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def installed(*programs: str) -> bool:
    missing = [program for program in programs if not shutil.which(program)]
    if missing:
        print(f"\nSkipped, for lack of {', '.join(missing)}.")
    return not missing


@dataclass(frozen=True)
class Bench:
    monoslice: Path
    folder: Path
    seed: int
    cap: float

    def ideal(self, family: str) -> Path:
        """The output of `monoslice generate`, as a 4ti2 matrix."""
        name = "-".join(family.split())
        if family.startswith("frobenius"):
            name = f"frobenius-{len(family.split()) - 1}"
        path = self.folder / f"{name}.4ti2"
        if not path.exists():
            self.output("generate", *family.split(), f"--seed={self.seed}", "--to=4ti2", "-o", path)
        return path

    def converted(self, path: Path, to: str) -> Path:
        if path.suffix == f".{to}":
            return path
        target = self.folder / f"{path.stem}.{to}"
        source = ["--from=sets"] if path.suffix == ".dat" else []
        self.output("convert", path, *source, f"--to={to}", "-o", target)
        return target

    def output(self, *arguments: str | Path) -> str:
        run = subprocess.run(
            [self.monoslice, *arguments], capture_output=True, text=True, check=False
        )
        if run.returncode:
            sys.exit(run.stderr)
        return run.stdout

    def once(self, command: Command, stdin: Path | None, env: Mapping[str, str]) -> Timing:
        with open(stdin or os.devnull, "rb") as source, tempfile.TemporaryFile() as errors:
            start = time.perf_counter()
            process = subprocess.Popen(
                command,
                stdin=source,
                stdout=subprocess.DEVNULL,
                stderr=errors,
                env={**os.environ, **env},
                cwd=self.folder,
                start_new_session=True,
            )
            # Waiting with a timeout would poll, which is too coarse for runs of a millisecond.
            alarm = threading.Timer(self.cap, os.killpg, [process.pid, signal.SIGKILL])
            alarm.start()
            status = process.wait()
            seconds = time.perf_counter() - start
            alarm.cancel()
            if status and seconds < self.cap:
                errors.seek(0)
                sys.exit(f"{command}: exit {status}: {errors.read().decode()[-300:]}")
        return Timing(seconds, seconds >= self.cap)

    def time(self, command: Command, stdin: Path | None = None, **env: str) -> Timing:
        """The whole process, with its output discarded: the median of up to 9 runs, as many as
        take about a second."""
        runs = [self.once(command, stdin, env)]
        more = 2 * min(4, int(0.5 / runs[0].seconds + 0.5))
        runs += [self.once(command, stdin, env) for _ in range(more)]
        return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]

    def with_memory(self, command: Command, stdin: Path) -> Timing:
        """`time` under GNU time, which adds the peak memory and about a millisecond."""
        if not Path("/usr/bin/time").exists():
            return self.time(command, stdin)
        report = self.folder / "memory.txt"
        run = self.time(["/usr/bin/time", "-f%M", "-o", report, *command], stdin)
        kilobytes = report.read_text()
        return Timing(run.seconds, run.stopped, int(kilobytes) / 1024 if kilobytes else None)

    def ours(
        self, arguments: str, stdin: Path | None = None, threads: int = 1, **env: str
    ) -> Timing:
        return self.time([self.monoslice, *arguments.split(), f"--threads={threads}"], stdin, **env)
