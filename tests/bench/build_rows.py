"""Benchmarks `kiln build`: a no-op build against Ninja, and a cold build on one and two cores."""

import json
import random
import shutil
import struct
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


def rules(bench: Bench) -> Iterator[Row]:
    """Times a build with nothing to do, in a tree where each model has a rule of its own."""

    def prepare(count: int) -> list[Arg]:
        def make(root: Path) -> None:
            root.mkdir()
            for number in range(count):
                (root / f"m{number}.obj").write_text("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
            lines = [f"- {{match: m{i}.obj, scale: {i + 1}}}\n" for i in range(count)]
            (root / "kiln.yaml").write_text("rules:\n" + "".join(lines))

        tree = inputs.cached_input(bench, f"rules{count}", make)
        cold_build(bench, tree, tree.name)
        out = bench.scratch / tree.name
        return ["build", tree, "-o", out, "--cache", out / ".cache"]

    large, small = prepare(3000), prepare(300)
    more, less = bench.interleave(lambda: bench.kiln(*large), lambda: bench.kiln(*small))
    label = "Check 3,000 models, each with a rule in `kiln.yaml`"
    yield compare(label, "s", seconds(more), "1/10 the input", seconds(less), at_most=12)


def write_textured_kit(root: Path, is_embedded: bool) -> None:
    """Writes 200 glTF triangles that have one 1024² texture, inside each or in a file."""

    root.mkdir()
    image = root / "atlas.png"
    inputs.write_noise_image(image, 1024, random.Random(1))
    for number in range(200):
        data = struct.pack("<15f", 0, 0, 0, number + 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 1)
        views = [{"buffer": 0, "byteLength": len(data)}]
        source: dict[str, object] = {"uri": image.name}
        if is_embedded:
            views.append({"buffer": 0, "byteOffset": len(data), "byteLength": image.stat().st_size})
            source = {"bufferView": 1, "mimeType": "image/png"}
            data += image.read_bytes() + bytes(-image.stat().st_size % 4)
        floats = {"bufferView": 0, "componentType": 5126, "count": 3}
        accessors = [dict(floats, type="VEC3"), dict(floats, type="VEC2", byteOffset=36)]
        primitive = {"attributes": {"POSITION": 0, "TEXCOORD_0": 1}, "material": 0}
        document = {
            "asset": {"version": "2.0"},
            "scenes": [{"nodes": [0]}],
            "nodes": [{"mesh": 0}],
            "meshes": [{"primitives": [primitive]}],
            "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}],
            "textures": [{"source": 0}],
            "images": [source],
            "accessors": accessors,
            "bufferViews": views,
            "buffers": [{"byteLength": len(data)}],
        }
        text = json.dumps(document).encode()
        text += b" " * (-len(text) % 4)
        chunks = struct.pack("<I4s", len(text), b"JSON") + text
        chunks += struct.pack("<I4s", len(data), b"BIN\0") + data
        header = struct.pack("<4sII", b"glTF", 2, 12 + len(chunks))
        (root / f"{number}.glb").write_bytes(header + chunks)
    if is_embedded:
        image.unlink()


def embedded(bench: Bench) -> Iterator[Row]:
    """Compares a kit that embeds its texture with the same kit and a texture file."""

    def size(name: str) -> list[float]:
        return [sum(path.stat().st_size for path in (bench.scratch / name).rglob("*.kiln")) / 1e6]

    inside = inputs.cached_input(bench, "kit_embedded", lambda root: write_textured_kit(root, True))
    beside = inputs.cached_input(bench, "kit_file", lambda root: write_textured_kit(root, False))
    ours, theirs = bench.interleave(
        lambda: cold_build(bench, inside, "inside"), lambda: cold_build(bench, beside, "beside")
    )
    label, baseline = "Build 200 models that embed one 1024² texture", "The texture as a file"
    yield compare(label, "s", seconds(ours), baseline, seconds(theirs), at_most=3)
    yield compare("Size of that", "MB", size("inside"), baseline, size("beside"), at_most=1.1)
