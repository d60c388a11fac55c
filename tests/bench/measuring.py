"""Running programs for their time and memory, and turning pairs of runs into rows of the table."""

import os
import statistics
import subprocess
import time
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Sequence

Word = str | int | Path
Figures = dict[str, list[float]]


class Missing(Exception):
    """An input that is not on this machine."""


class Disagreement(Exception):
    """The two sides did not do the same work, so their ratio would mean nothing."""


def agree(condition: bool, complaint: str) -> None:
    if not condition:
        raise Disagreement(complaint)


@dataclass
class Cost:
    seconds: float
    megabytes: float
    output: str

    @property
    def figures(self) -> Figures:
        """What one of the programs in programs/ has reported."""
        found: Figures = defaultdict(list)
        for name, value in map(str.split, self.output.splitlines()):
            found[name].append(float(value))
        return found


@dataclass
class Bench:
    build: Path
    inputs: Path
    corpus: Path
    scratch: Path
    runs: int
    by_processor_time: bool

    def run(self, *words: Word, weigh: bool = False) -> Cost:
        # GNU time, since a process that Python forks starts with Python's peak of memory.
        peak = self.scratch / "peak"
        command = ["time", "--format=%M", f"--output={peak}"] * weigh + list(map(str, words))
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
        return Cost(seconds, int(peak.read_text()) * 1024 / 1e6 if weigh else 0, output)

    def kiln(self, *words: Word, weigh: bool = False) -> Cost:
        return self.run(self.build / "bin" / "kiln", *words, weigh=weigh)

    def program(self, name: str, *words: Word, weigh: bool = False) -> Cost:
        return self.run(self.build / "bin" / f"bench-{name}", *words, weigh=weigh)

    def in_turn(self, *sides: Callable[[], Cost]) -> list[list[Cost]]:
        """Each side's runs. They alternate, so that a drift in the machine touches all alike."""
        rounds = [[side() for side in sides] for _ in range(self.runs)]
        return [list(side) for side in zip(*rounds)]

    def from_corpus(self, name: str) -> Path:
        if not (self.corpus / name).exists():
            raise Missing(f"there is no {name} in the corpus")
        return self.corpus / name


def seconds(costs: Sequence[Cost]) -> list[float]:
    return [cost.seconds for cost in costs]


def megabytes(costs: Sequence[Cost]) -> list[float]:
    return [cost.megabytes for cost in costs]


def rounded(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:#.3g}"


def with_unit(value: float, unit: str) -> str:
    return f"{rounded(value * 1e3)} ms" if unit == "s" and value < 1 else f"{rounded(value)} {unit}"


@dataclass
class Row:
    work: str
    ours: str
    theirs: str
    result: str
    target: str
    met: bool

    def __str__(self) -> str:
        target = self.target if self.met else f"{self.target}: **missed**"
        return f"| {' | '.join([self.work, self.ours, self.theirs, self.result, target])} |"


HEADING = "| Work | Kiln | Against | Ratio (least to most) | Target |\n|---|---|---|---|---|"


def compare(
    work: str,
    unit: str,
    ours: Sequence[float],
    peer: str,
    theirs: Sequence[float],
    *,
    at_most: float | None = None,
    times_as_fast: float | None = None,
) -> Row:
    """A row for the median ratio of pairs of runs. A unit that ends in "/s" is a rate."""
    inverted = times_as_fast is not None and not unit.endswith("/s")
    ratios = [b / a if inverted else a / b for a, b in zip(ours, theirs, strict=True)]
    middle = statistics.median(ratios)
    result = f"{rounded(middle)}×" + " as fast" * (times_as_fast is not None)
    if len(ratios) > 1:
        result += f" ({rounded(min(ratios))} to {rounded(max(ratios))})"
    if times_as_fast is not None:
        target, met = f"≥ {times_as_fast:g}×", middle >= times_as_fast
    elif at_most is not None:
        target, met = f"≤ {at_most:g}×", middle <= at_most
    else:
        target, met = "", True
    own, other = (with_unit(statistics.median(side), unit) for side in (ours, theirs))
    return Row(work, own, f"{peer}: {other}", result, target, met)


def limit(work: str, unit: str, value: float, most: float) -> Row:
    return Row(work, with_unit(value, unit), "", "", f"≤ {most:,g} {unit}", value <= most)
