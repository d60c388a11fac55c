"""Benchmarks `kiln build`: a no-op build against Ninja, and a cold build on one and two cores."""

import shutil
import time
from pathlib import Path
from typing import Iterator

import inputs
from measuring import Arg, Bench, Measurement, Row, check_match, compare, seconds


def cold_build(bench: Bench, tree: Path, name: str, *flags: Arg) -> Measurement:
    out = bench.scratch / name
    shutil.rmtree(out, ignore_errors=True)
    return bench.kiln(
        "build", tree, "-o", out, "--cache", out / ".cache", *flags, track_memory=True
    )


def ninja_graph(bench: Bench, tree: Path) -> Path:
    """Writes and runs a Ninja file in which each output depends on the files that its cook reads.
    The command does not matter, since none runs once the graph is up to date."""
    folder = bench.inputs / f"ninja_{tree.name}"
    folder.mkdir(exist_ok=True)
    lines = ["rule cook", "  command = : > $out"]
    for source in sorted(path.relative_to(tree) for path in tree.glob("*/*")):
        texture = f" | ../{tree.name}/{inputs.texture_of(source)}" * (source.suffix == ".x")
        lines.append(f"build {source}.kiln: cook ../{tree.name}/{source}{texture}")
    (folder / "build.ninja").write_text("\n".join(lines) + "\n")
    bench.run("ninja", "-C", folder)
    return folder


def idle(bench: Bench) -> Iterator[Row]:
    """Times a build in which nothing has changed."""
    tree = inputs.small_assets(bench, 10000)
    graph, out = ninja_graph(bench, tree), bench.scratch / tree.name
    build: list[Arg] = ["build", tree, "-o", out, "--cache", out / ".cache"]
    bench.kiln(*build)
    # The last blobs were too recent for their timestamps to be trusted, so build once more.
    time.sleep(0.1)
    bench.kiln(*build)
    ours, theirs = bench.interleave(
        lambda: bench.kiln(*build), lambda: bench.run("ninja", "-C", graph)
    )
    check_match(all("10000 unchanged" in run.output for run in ours), "Kiln found work to do")
    check_match(all("no work to do" in run.output for run in theirs), "Ninja found work to do")
    label = "Build 10,000 assets with nothing changed"
    yield compare(label, "s", seconds(ours), "Ninja", seconds(theirs), at_most=2)


def cold(bench: Bench) -> Iterator[Row]:
    """Times a build from an empty cache with -j2 against -j1, and checks that the bytes match."""

    def blobs(name: str) -> list[bytes]:
        return [path.read_bytes() for path in sorted((bench.scratch / name).glob("folder*/*"))]

    tree = inputs.mixed_assets(bench)
    two, one = bench.interleave(
        lambda: cold_build(bench, tree, "two", "-j2"),
        lambda: cold_build(bench, tree, "one", "-j1"),
    )
    check_match(len(blobs("one")) >= 1000 and blobs("one") == blobs("two"), "the blobs differ")
    label = "Cold build of 1,000 mixed assets, `-j2`"
    yield compare(label, "s", seconds(two), "`-j1`", seconds(one), times_as_fast=1.8)
