"""Benchmarks cooking, opening and packing the large model, ray casts, posing and code size."""

import math
import shutil
from pathlib import Path
from typing import Iterator

import inputs
from measuring import Bench, Measurement, Row, check_match, compare, limit_row, megabytes, seconds

RENDER_ONLY = ("--no-lods", "--no-collision", "--no-shadow")


def cooked(bench: Bench, source: Path) -> Path:
    """Returns the blob of a source file, and cooks it if necessary."""
    blob = bench.scratch / f"{source.name}.kiln"
    if not blob.exists():
        bench.kiln("cook", source, "-o", blob)
    return blob


def check_same_surface(ours: Measurement, theirs: Measurement) -> None:
    """Checks that Kiln and assimp report the same triangle count and surface area."""
    for name in ("triangles", "area"):
        own, baseline = ours.metrics[name][0], theirs.metrics[name][0]
        check_match(
            math.isclose(own, baseline, rel_tol=1e-3), f"{name}: {own} against assimp's {baseline}"
        )


def reported_seconds(runs: list[Measurement]) -> list[float]:
    """Returns the times that the programs measured themselves, which exclude startup."""
    return [run.metrics["seconds"][0] for run in runs]


def cook(bench: Bench) -> Iterator[Row]:
    source = inputs.large_model(bench)
    blobs = bench.scratch / "render.kiln", bench.scratch / f"{source.name}.kiln"
    render, whole, baseline = bench.interleave(
        lambda: bench.kiln("cook", source, "-o", blobs[0], *RENDER_ONLY, track_memory=True),
        lambda: bench.kiln("cook", source, "-o", blobs[1], track_memory=True),
        lambda: bench.program("assimp", source, "full", track_memory=True),
    )
    for blob in blobs:
        check_same_surface(bench.program("open", blob, "all"), baseline[0])
    label = "Cook the large model's render mesh"
    yield compare(label, "s", seconds(render), "assimp", reported_seconds(baseline), at_most=0.4)
    yield compare(
        "Peak memory of that", "MB", megabytes(render), "assimp", megabytes(baseline), at_most=0.6
    )
    label = "Cook it with LODs, collision and shadow"
    yield compare(label, "s", seconds(whole), "assimp", reported_seconds(baseline), at_most=1)


def open_blob(bench: Bench) -> Iterator[Row]:
    source = inputs.large_model(bench)
    blob = cooked(bench, source)
    drawn, whole, theirs = bench.interleave(
        lambda: bench.program("open", blob, "drawn"),
        lambda: bench.program("open", blob, "all"),
        lambda: bench.program("assimp", source, "bare"),
    )
    for label, ours in ("Open that blob to draw it", drawn), ("Open it with collision", whole):
        check_same_surface(ours[0], theirs[0])
        baseline = "assimp's bare import"
        yield compare(
            label,
            "s",
            reported_seconds(ours),
            baseline,
            reported_seconds(theirs),
            times_as_fast=200,
        )


def pack(bench: Bench) -> Iterator[Row]:
    source, folder = inputs.large_model(bench), bench.scratch / "packed"
    ours, theirs = bench.scratch / "large.kpak", bench.scratch / "large.filamesh"
    blob = folder / "large.fbx.kiln"
    bench.kiln("cook", source, "-o", blob, *RENDER_ONLY)
    bench.kiln("pack", folder, "-o", ours)
    bench.kiln("verify", ours)
    bench.run("filamesh", "--compress", source, theirs)
    # The index count is the second-to-last 32-bit field of filamesh's header.
    indices = int.from_bytes(theirs.read_bytes()[96:100], "little")
    triangles = bench.program("open", blob, "all").metrics["triangles"][0]
    check_match(indices == 3 * triangles, f"{triangles} triangles against filamesh's {indices / 3}")
    own, baseline = ([path.stat().st_size / 1e6] for path in (ours, theirs))
    yield compare("Its render mesh in a pack", "MB", own, "filamesh -c", baseline, at_most=0.7)


def raycast_rows(bench: Bench, name: str, source: Path) -> Iterator[Row]:
    """Compares ray casts per second on one model with Embree and Bullet."""
    metrics = bench.program("rays", cooked(bench, source), bench.runs).metrics
    for baseline, target in ("Embree", 0.6), ("Bullet", 4):
        # Neither library is watertight, so a ray that grazes an edge may go either way.
        differing = metrics[f"{baseline.lower()}_differs"][0]
        check_match(differing <= 1e-4, f"{differing:.3%} of the hits differ from {baseline}'s")
        own, other = ([rate / 1e6 for rate in metrics[side]] for side in ("kiln", baseline.lower()))
        yield compare(f"Nearest hits on {name}", "M/s", own, baseline, other, times_as_fast=target)


def rays(bench: Bench) -> Iterator[Row]:
    yield from raycast_rows(bench, "the large model", inputs.large_model(bench))
    yield from raycast_rows(bench, "Testwuson", bench.from_corpus("x/Testwuson.X"))


def tree(bench: Bench) -> Iterator[Row]:
    metrics = bench.program("tree", cooked(bench, inputs.large_model(bench)), bench.runs).metrics
    label = "Build the large model's octree"
    yield compare(label, "s", metrics["kiln"], "Embree", metrics["embree"], at_most=1.5)
    yield limit_row("Octree size per triangle", "bytes", metrics["bytes"][0], 32)


def poses(bench: Bench) -> Iterator[Row]:
    metrics = bench.program("poses", bench.from_corpus("md5/Bob.md5mesh"), bench.runs).metrics
    gap = metrics["gap"][0]
    check_match(gap <= 1e-3, f"a joint is {gap:.3%} of the model's size from the plain code's")
    baseline, plain = "plain code, float keys", metrics["plain"]
    yield compare(
        "Sample and pose 1,000 Bobs as a crowd",
        "s",
        metrics["crowd"],
        baseline,
        plain,
        times_as_fast=2,
    )
    yield compare("Pose them one by one", "s", metrics["singly"], baseline, plain)


def sizes(bench: Bench) -> Iterator[Row]:
    def stripped(path: Path) -> float:
        bench.run("strip", "--strip-all", path)
        return path.stat().st_size / 1e3

    library, player = bench.scratch / "libkiln.so", bench.scratch / "kiln-play"
    shutil.copy(bench.build / "lib" / "libkiln.so", library)
    shutil.copy(bench.build / "bin" / "kiln-play", player)
    yield limit_row("libkiln as a shared library, stripped", "KB", stripped(library), 200)
    yield limit_row("`kiln-play`, stripped", "KB", stripped(player), 1000)
