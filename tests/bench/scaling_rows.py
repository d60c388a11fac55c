"""Benchmarks scaling: ten times the input may take 12 times the time and 11 times the memory."""

from pathlib import Path
from typing import Callable, Iterator

import inputs
import large_inputs  # type: ignore[import]
from build_rows import cold_build
from measuring import Bench, Measurement, Row, check_match, compare, megabytes, seconds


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


def make_pair(
    bench: Bench, name: str, write: Callable[[Path, int], None], size: int
) -> tuple[Path, Path]:
    """Returns the input of that size, and the one of a tenth of it."""

    def make(count: int) -> Path:
        return inputs.cached_input(bench, name.format(count), lambda path: write(path, count))

    return make(size), make(size // 10)


def shapes(bench: Bench) -> Iterator[Row]:
    """Cooks models whose shape makes simple algorithms quadratic."""
    for label, name, write, size in (
        ("objects, each with a clip", "objects{}.gltf", large_inputs.write_animated_objects, 1000),
        ("triangles in one fan", "fan{}.obj", large_inputs.write_fan, 100000),
        ("corners of one polygon", "polygon{}.obj", large_inputs.write_polygon, 100000),
        ("coincident triangles", "pile{}.obj", large_inputs.write_coincident_triangles, 100000),
        ("triangles of stacked cubes", "cubes{}.obj", large_inputs.write_stacked_cubes, 120000),
    ):
        pair = make_pair(bench, name, write, size)
        yield from cook_scaling(bench, f"Cook {size:,} {label}", *pair)


def folders(bench: Bench) -> Iterator[Row]:
    """Builds folders in which each asset could have to look at every other."""

    def build(tree: Path) -> Measurement:
        return cold_build(bench, tree, tree.name)

    def build_again(tree: Path) -> Measurement:
        out = bench.scratch / tree.name
        return bench.kiln("build", tree, "-o", out, "--cache", out / ".cache", track_memory=True)

    pair = make_pair(bench, "md5_{}", large_inputs.write_md5_folder, 500)
    label = "Cold build of 500 md5 meshes, each with a clip"
    yield from compare_scaling(bench, label, build, *pair)

    # Cooking would hide the cost of matching the rules. The second build records the timestamps.
    pair = make_pair(bench, "rules{}", large_inputs.write_models_with_rules, 3000)
    for tree in pair + pair:
        build_again(tree)
    label = "Build 3,000 unchanged models, each with a rule"
    yield from compare_scaling(bench, label, build_again, *pair)


def detail(bench: Bench) -> Iterator[Row]:
    """Casts the same rays at the same fine detail, on grounds of two widths."""

    def prepare(source: Path) -> Callable[[], Measurement]:
        blob = bench.scratch / f"{source.name}.kiln"
        bench.kiln("cook", source, "-o", blob)
        return lambda: bench.program("detail_rays", blob)

    pair = make_pair(bench, "detail{}.obj", large_inputs.write_detail_on_ground, 10000)
    sides = bench.interleave(*map(prepare, pair))
    hits = (run.metrics["hit_fraction"][0] for side in sides for run in side)
    check_match(min(hits) == 1, "a ray missed the detail")
    wide, narrow = ([run.metrics["seconds"][0] for run in side] for side in sides)
    label = "200,000 rays at fine detail on 10 km of ground"
    yield compare(label, "s", wide, "1 km", narrow, at_most=12)
