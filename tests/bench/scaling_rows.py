"""Ten times the input may cost at most 12 times the time and 11 times the memory."""

from pathlib import Path
from typing import Callable, Iterator

import inputs
from build_rows import cold_build
from measuring import Bench, Cost, Row, compare, megabytes, seconds


def tenfold(
    bench: Bench, work: str, do: Callable[[Path], Cost], large: Path, small: Path
) -> Iterator[Row]:
    more, less = bench.in_turn(lambda: do(large), lambda: do(small))
    yield compare(work, "s", seconds(more), "a tenth of them", seconds(less), at_most=12)
    yield compare("Its memory", "MB", megabytes(more), "the same", megabytes(less), at_most=11)


def cooking(bench: Bench, work: str, large: Path, small: Path) -> Iterator[Row]:
    def cook(source: Path) -> Cost:
        return bench.kiln("cook", source, "-o", bench.scratch / "scaled.kiln", weigh=True)

    return tenfold(bench, work, cook, large, small)


def triangles(bench: Bench) -> Iterator[Row]:
    large, small = (inputs.rough_ground(bench, side) for side in (708, 224))
    return cooking(bench, "Cook 1,000,000 triangles", large, small)


def texels(bench: Bench) -> Iterator[Row]:
    large, small = (inputs.painted_picture(bench, side) for side in (2048, 648))
    return cooking(bench, "Cook 2048² texels", large, small)


def frames(bench: Bench) -> Iterator[Row]:
    large, small = (inputs.swaying_skeleton(bench, 30, keys, True) for keys in (10000, 1000))
    return cooking(bench, "Cook 10,000 frames of 30 joints", large, small)


def joints(bench: Bench) -> Iterator[Row]:
    large, small = (inputs.swaying_skeleton(bench, count, 30, False) for count in (1100, 110))
    return cooking(bench, "Cook 1,100 joints that share no key times", large, small)


def assets(bench: Bench) -> Iterator[Row]:
    def build(tree: Path) -> Cost:
        return cold_build(bench, tree, tree.name)

    large, small = (inputs.small_assets(bench, count) for count in (10000, 1000))
    return tenfold(bench, "Cold build of 10,000 small assets", build, large, small)
