"""`kiln build` with nothing to do, against Ninja, and with everything to do, against itself."""

import shutil
import time
from pathlib import Path
from typing import Iterator

import inputs
from measuring import Bench, Cost, Row, Word, agree, compare, seconds


def cold_build(bench: Bench, tree: Path, name: str, *flags: Word) -> Cost:
    out = bench.scratch / name
    shutil.rmtree(out, ignore_errors=True)
    return bench.kiln("build", tree, "-o", out, "--cache", out / ".cache", *flags, weigh=True)


def ninja_graph(bench: Bench, tree: Path) -> Path:
    """Each output depends on the files that its cook reads. What the command is does not matter,
    since none runs once the graph is up to date."""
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
    tree = inputs.small_assets(bench, 10000)
    graph, out = ninja_graph(bench, tree), bench.scratch / tree.name
    build: list[Word] = ["build", tree, "-o", out, "--cache", out / ".cache"]
    bench.kiln(*build)
    # The last blobs were too new for their times to be trusted, so one more build reads them.
    time.sleep(0.1)
    bench.kiln(*build)
    ours, theirs = bench.in_turn(
        lambda: bench.kiln(*build), lambda: bench.run("ninja", "-C", graph)
    )
    agree(all("10000 unchanged" in cost.output for cost in ours), "Kiln found work to do")
    agree(all("no work to do" in cost.output for cost in theirs), "Ninja found work to do")
    work = "Build 10,000 assets with nothing changed"
    yield compare(work, "s", seconds(ours), "Ninja", seconds(theirs), at_most=2)


def cold(bench: Bench) -> Iterator[Row]:
    def blobs(name: str) -> list[bytes]:
        return [path.read_bytes() for path in sorted((bench.scratch / name).glob("folder*/*"))]

    tree = inputs.mixed_assets(bench)
    two, one = bench.in_turn(
        lambda: cold_build(bench, tree, "two", "-j2"),
        lambda: cold_build(bench, tree, "one", "-j1"),
    )
    agree(len(blobs("one")) >= 1000 and blobs("one") == blobs("two"), "the blobs differ")
    work = "Cold build of 1,000 mixed assets, `-j2`"
    yield compare(work, "s", seconds(two), "`-j1`", seconds(one), times_as_fast=1.8)
