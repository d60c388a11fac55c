"""Benchmarks scaling: ten times the input may take 12 times the time and 11 times the memory."""

from pathlib import Path
from typing import Callable, Iterator

import inputs
from build_rows import cold_build
from measuring import Bench, Measurement, Row, compare, megabytes, seconds


def compare_scaling(
    bench: Bench, label: str, action: Callable[[Path], Measurement], large: Path, small: Path
) -> Iterator[Row]:
    """Runs `action` on a large input and on one a tenth its size, and compares time and memory."""
    more, less = bench.interleave(lambda: action(large), lambda: action(small))
    yield compare(label, "s", seconds(more), "1/10 the input", seconds(less), at_most=12)
    yield compare(
        "Peak memory of that", "MB", megabytes(more), "1/10 the input", megabytes(less), at_most=11
    )


def cook_scaling(bench: Bench, label: str, large: Path, small: Path) -> Iterator[Row]:
    def cook(source: Path) -> Measurement:
        return bench.kiln("cook", source, "-o", bench.scratch / "scaled.kiln", track_memory=True)

    return compare_scaling(bench, label, cook, large, small)


def triangles(bench: Bench) -> Iterator[Row]:
    large, small = (inputs.noisy_grid(bench, side) for side in (708, 224))
    return cook_scaling(bench, "Cook 1,000,000 triangles", large, small)


def texels(bench: Bench) -> Iterator[Row]:
    large, small = (inputs.painted_image(bench, side) for side in (2048, 648))
    return cook_scaling(bench, "Cook 2048² texels", large, small)


def frames(bench: Bench) -> Iterator[Row]:
    large, small = (inputs.animated_skeleton(bench, 30, keys, True) for keys in (10000, 1000))
    return cook_scaling(bench, "Cook 10,000 frames of 30 joints", large, small)


def joints(bench: Bench) -> Iterator[Row]:
    large, small = (inputs.animated_skeleton(bench, count, 30, False) for count in (1100, 110))
    return cook_scaling(bench, "Cook 1,100 joints that share no key times", large, small)


def assets(bench: Bench) -> Iterator[Row]:
    def build(tree: Path) -> Measurement:
        return cold_build(bench, tree, tree.name)

    large, small = (inputs.small_assets(bench, count) for count in (10000, 1000))
    return compare_scaling(bench, "Cold build of 10,000 small assets", build, large, small)
