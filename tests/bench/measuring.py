"""Measures the time and memory of programs, and turns paired runs into rows of the table."""

import os
import statistics
import subprocess
import time
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Sequence

Arg = str | int | Path
Metrics = dict[str, list[float]]


class MissingInput(Exception):
    """Raised when a benchmark's input file is not on this machine."""


class ResultMismatch(Exception):
    """Raised when Kiln and the baseline disagree, which makes their ratio meaningless."""


def check_match(condition: bool, message: str) -> None:
    if not condition:
        raise ResultMismatch(message)


@dataclass
class Measurement:
    """The time, peak memory and output of one run of a program."""

    seconds: float
    megabytes: float
    output: str

    @property
    def metrics(self) -> Metrics:
        """Parses the `name value` lines that a program in programs/ printed."""
        found: Metrics = defaultdict(list)
        for name, value in map(str.split, self.output.splitlines()):
            found[name].append(float(value))
        return found


@dataclass
class Bench:
    """The folders and settings of a benchmark run, with helpers that run programs."""

    build: Path
    inputs: Path
    corpus: Path
    scratch: Path
    runs: int
    by_processor_time: bool

    def run(self, *args: Arg, track_memory: bool = False) -> Measurement:
        # Use GNU time, since a process that Python forks inherits Python's peak memory.
        peak = self.scratch / "peak"
        command = ["time", "--format=%M", f"--output={peak}"] * track_memory + list(map(str, args))
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        assert process.stdout
        output = process.stdout.read().decode(errors="replace")
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            raise SystemExit(f"{' '.join(command)} failed:\n{output[-2000:]}")
        if self.by_processor_time:
            seconds = usage.ru_utime + usage.ru_stime
        peak_megabytes = int(peak.read_text()) * 1024 / 1e6 if track_memory else 0
        return Measurement(seconds, peak_megabytes, output)

    def kiln(self, *args: Arg, track_memory: bool = False) -> Measurement:
        return self.run(self.build / "bin" / "kiln", *args, track_memory=track_memory)

    def program(self, name: str, *args: Arg, track_memory: bool = False) -> Measurement:
        return self.run(self.build / "bin" / f"bench-{name}", *args, track_memory=track_memory)

    def interleave(self, *sides: Callable[[], Measurement]) -> list[list[Measurement]]:
        """Runs the sides alternately, so that machine drift affects them equally, and returns each
        side's measurements."""
        rounds = [[side() for side in sides] for _ in range(self.runs)]
        return [list(side) for side in zip(*rounds)]

    def from_corpus(self, name: str) -> Path:
        if not (self.corpus / name).exists():
            raise MissingInput(f"there is no {name} in the corpus")
        return self.corpus / name


def seconds(runs: Sequence[Measurement]) -> list[float]:
    return [run.seconds for run in runs]


def megabytes(runs: Sequence[Measurement]) -> list[float]:
    return [run.megabytes for run in runs]


def rounded(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:#.3g}"


def with_unit(value: float, unit: str) -> str:
    return f"{rounded(value * 1e3)} ms" if unit == "s" and value < 1 else f"{rounded(value)} {unit}"


@dataclass
class Row:
    label: str
    ours: str
    theirs: str
    result: str
    target: str
    met: bool

    def __str__(self) -> str:
        target = self.target if self.met else f"{self.target}: **missed**"
        return f"| {' | '.join([self.label, self.ours, self.theirs, self.result, target])} |"


TABLE_HEADER = "| Work | Kiln | Against | Ratio (min to max) | Target |\n|---|---|---|---|---|"


def compare(
    label: str,
    unit: str,
    ours: Sequence[float],
    baseline: str,
    theirs: Sequence[float],
    *,
    at_most: float | None = None,
    times_as_fast: float | None = None,
) -> Row:
    """Returns a row with the median ratio of paired runs. A unit that ends in "/s" is a rate."""
    inverted = times_as_fast is not None and not unit.endswith("/s")
    ratios = [b / a if inverted else a / b for a, b in zip(ours, theirs, strict=True)]
    median = statistics.median(ratios)
    result = f"{rounded(median)}×" + " as fast" * (times_as_fast is not None)
    if len(ratios) > 1:
        result += f" ({rounded(min(ratios))} to {rounded(max(ratios))})"
    if times_as_fast is not None:
        target, met = f"≥ {times_as_fast:g}×", median >= times_as_fast
    elif at_most is not None:
        target, met = f"≤ {at_most:g}×", median <= at_most
    else:
        target, met = "", True
    own, other = (with_unit(statistics.median(side), unit) for side in (ours, theirs))
    return Row(label, own, f"{baseline}: {other}", result, target, met)


def limit_row(label: str, unit: str, value: float, maximum: float) -> Row:
    """Returns a row that checks a single value against an upper limit."""
    return Row(label, with_unit(value, unit), "", "", f"≤ {maximum:,g} {unit}", value <= maximum)
