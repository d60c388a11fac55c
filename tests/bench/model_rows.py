"""Cooking, opening and packing the large model, casting rays, and posing."""

import math
import shutil
from pathlib import Path
from typing import Iterator

import inputs
from measuring import Bench, Cost, Row, agree, compare, limit, megabytes, seconds

RENDER_ONLY = ("--no-lods", "--no-collision", "--no-shadow")


def cooked(bench: Bench, source: Path) -> Path:
    blob = bench.scratch / f"{source.name}.kiln"
    if not blob.exists():
        bench.kiln("cook", source, "-o", blob)
    return blob


def check_same_surface(ours: Cost, theirs: Cost) -> None:
    for name in ("triangles", "area"):
        own, peer = ours.figures[name][0], theirs.figures[name][0]
        agree(math.isclose(own, peer, rel_tol=1e-3), f"{name}: {own} against assimp's {peer}")


def reported(costs: list[Cost]) -> list[float]:
    return [cost.figures["seconds"][0] for cost in costs]


def cook(bench: Bench) -> Iterator[Row]:
    source = inputs.large_model(bench)
    blobs = bench.scratch / "render.kiln", bench.scratch / f"{source.name}.kiln"
    render, whole, peer = bench.in_turn(
        lambda: bench.kiln("cook", source, "-o", blobs[0], *RENDER_ONLY, weigh=True),
        lambda: bench.kiln("cook", source, "-o", blobs[1], weigh=True),
        lambda: bench.program("assimp", source, "full", weigh=True),
    )
    for blob in blobs:
        check_same_surface(bench.program("open", blob, "all"), peer[0])
    work = "Cook the large model's render mesh"
    yield compare(work, "s", seconds(render), "assimp", reported(peer), at_most=0.4)
    yield compare("Its memory", "MB", megabytes(render), "assimp", megabytes(peer), at_most=0.6)
    work = "Cook it with LODs, collision and shadow"
    yield compare(work, "s", seconds(whole), "assimp", reported(peer), at_most=1)


def open_blob(bench: Bench) -> Iterator[Row]:
    source = inputs.large_model(bench)
    blob = cooked(bench, source)
    drawn, whole, theirs = bench.in_turn(
        lambda: bench.program("open", blob, "drawn"),
        lambda: bench.program("open", blob, "all"),
        lambda: bench.program("assimp", source, "bare"),
    )
    for work, ours in ("Open that blob to draw it", drawn), ("And to collide with it", whole):
        check_same_surface(ours[0], theirs[0])
        peer = "assimp's bare import"
        yield compare(work, "s", reported(ours), peer, reported(theirs), times_as_fast=200)


def pack(bench: Bench) -> Iterator[Row]:
    source, folder = inputs.large_model(bench), bench.scratch / "packed"
    ours, theirs = bench.scratch / "large.kpak", bench.scratch / "large.filamesh"
    blob = folder / "large.fbx.kiln"
    bench.kiln("cook", source, "-o", blob, *RENDER_ONLY)
    bench.kiln("pack", folder, "-o", ours)
    bench.kiln("verify", ours)
    bench.run("filamesh", "--compress", source, theirs)
    # The count of indices is the last word but one of filamesh's header.
    indices = int.from_bytes(theirs.read_bytes()[96:100], "little")
    triangles = bench.program("open", blob, "all").figures["triangles"][0]
    agree(indices == 3 * triangles, f"{triangles} triangles against filamesh's {indices / 3}")
    own, peer = ([path.stat().st_size / 1e6] for path in (ours, theirs))
    yield compare("Its render mesh in a pack", "MB", own, "filamesh -c", peer, at_most=0.7)


def rays_at(bench: Bench, name: str, source: Path) -> Iterator[Row]:
    figures = bench.program("rays", cooked(bench, source), bench.runs).figures
    for peer, target in ("Embree", 0.6), ("Bullet", 4):
        # Neither peer is watertight, so a ray that grazes an edge may go either way.
        differing = figures[f"{peer.lower()}_differs"][0]
        agree(differing <= 1e-4, f"{differing:.3%} of the hits differ from {peer}'s")
        own, other = ([rate / 1e6 for rate in figures[side]] for side in ("kiln", peer.lower()))
        yield compare(f"Nearest hits on {name}", "M/s", own, peer, other, times_as_fast=target)


def rays(bench: Bench) -> Iterator[Row]:
    yield from rays_at(bench, "the large model", inputs.large_model(bench))
    yield from rays_at(bench, "Testwuson", bench.from_corpus("x/Testwuson.X"))


def tree(bench: Bench) -> Iterator[Row]:
    figures = bench.program("tree", cooked(bench, inputs.large_model(bench)), bench.runs).figures
    work = "Build the large model's octree"
    yield compare(work, "s", figures["kiln"], "Embree", figures["embree"], at_most=1.5)
    yield limit("That tree, for each triangle", "bytes", figures["bytes"][0], 32)


def poses(bench: Bench) -> Iterator[Row]:
    figures = bench.program("poses", bench.from_corpus("md5/Bob.md5mesh"), bench.runs).figures
    gap = figures["gap"][0]
    agree(gap <= 1e-3, f"a joint is {gap:.3%} of the model's size from the plain code's")
    peer, plain = "plain code, float keys", figures["plain"]
    yield compare(
        "Sample and pose 1,000 Bobs as a crowd", "s", figures["crowd"], peer, plain, times_as_fast=2
    )
    yield compare("Their time, posed one by one", "s", figures["singly"], peer, plain)


def sizes(bench: Bench) -> Iterator[Row]:
    def stripped(path: Path) -> float:
        bench.run("strip", "--strip-all", path)
        return path.stat().st_size / 1e3

    library, player = bench.scratch / "libkiln.so", bench.scratch / "kiln-play"
    shutil.copy(bench.build / "lib" / "libkiln.so", library)
    shutil.copy(bench.build / "bin" / "kiln-play", player)
    yield limit("libkiln as a shared library, stripped", "KB", stripped(library), 200)
    yield limit("`kiln-play`, stripped", "KB", stripped(player), 1000)
