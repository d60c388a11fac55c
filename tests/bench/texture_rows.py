"""Textures against nvcompress, and skies against cmgen. Pillow decodes both sides' blocks."""

import io
import json
import statistics
import struct
from pathlib import Path
from typing import Iterator

import inputs
import numpy
from measuring import Bench, Row, agree, compare, seconds
from PIL import Image  # type: ignore[import]

CHANNELS = {"bc1": 3, "bc5": 2, "bc7": 3}
MAX_LOSS = 0.3  # dB


def decibels(source: Image.Image, encoded: Path, kind: str) -> float:
    decoded = numpy.asarray(Image.open(encoded).convert("RGB"), dtype=numpy.float32)
    miss = (decoded - numpy.asarray(source))[..., : CHANNELS[kind]]
    return float(10 * numpy.log10(255**2 / max(numpy.mean(miss**2, dtype=float), 1e-9)))


def own_decibels(bench: Bench, source: Image.Image, blob: Path, kind: str) -> float:
    bench.kiln("export", blob, "-o", blob.with_suffix(".dds"))
    return decibels(source, blob.with_suffix(".dds"), kind)


def blocks(bench: Bench) -> Iterator[Row]:
    path = inputs.painted_picture(bench, 2048)
    source = Image.open(path)
    blobs = {kind: bench.scratch / f"{kind}.kiln" for kind in CHANNELS}
    files = {kind: bench.scratch / f"peer_{kind}.dds" for kind in CHANNELS}
    bc1, bc5, bc7, peer_bc1, peer_bc5 = bench.in_turn(
        lambda: bench.kiln("cook", path, "-o", blobs["bc1"], "--format", "bc1"),
        lambda: bench.kiln("cook", path, "-o", blobs["bc5"], "--format", "bc5", "--as", "data"),
        lambda: bench.kiln("cook", path, "-o", blobs["bc7"], "--format", "bc7"),
        lambda: bench.run("nvcompress", "-nocuda", "-bc1", path, files["bc1"]),
        lambda: bench.run("nvcompress", "-nocuda", "-bc5", path, files["bc5"]),
    )
    for kind, ours, peer, theirs, target in (
        ("bc1", bc1, "bc1", peer_bc1, 5),
        ("bc5", bc5, "bc5", peer_bc5, 5),
        ("bc7", bc7, "bc1", peer_bc1, 1),
    ):
        gain = own_decibels(bench, source, blobs[kind], kind) - decibels(source, files[peer], peer)
        agree(gain >= -MAX_LOSS, f"{kind} is {-gain:.2f} dB worse than nvcompress's {peer}")
        work, name = f"{kind.upper()} at 2048² with mips, {gain:+.2f} dB", f"nvcompress -{peer}"
        yield compare(work, "s", seconds(ours), name, seconds(theirs), times_as_fast=target)


def corpus_images(corpus: Path) -> Iterator[Image.Image]:
    for path in sorted(corpus.rglob("*")):
        if path.suffix in (".png", ".tga"):
            yield Image.open(path).convert("RGB")
        elif path.suffix == ".glb":
            data = path.read_bytes()
            length = struct.unpack_from("<I", data, 12)[0]
            scene, binary = json.loads(data[20 : 20 + length]), data[28 + length :]
            for image in scene["images"]:
                start = scene["bufferViews"][image["bufferView"]].get("byteOffset", 0)
                yield Image.open(io.BytesIO(binary[start:])).convert("RGB")


def quality(bench: Bench) -> Iterator[Row]:
    source, blob, file = (bench.scratch / name for name in ("one.png", "one.kiln", "peer.dds"))
    margins = []
    for image in corpus_images(bench.from_corpus("md5").parent):
        image.save(source, compress_level=1)
        own, peer = {}, {}
        for kind in CHANNELS:
            bench.kiln("cook", source, "-o", blob, "--as", "data", "--format", kind, "--no-mips")
            own[kind] = own_decibels(bench, image, blob, kind)
            if kind != "bc7":
                bench.run("nvcompress", "-nocuda", "-nomips", f"-{kind}", source, file)
                peer[kind] = decibels(image, file, kind)
        margins.append([own[kind] - peer.get(kind, own["bc1"]) for kind in CHANNELS])
    for kind, values in zip(CHANNELS, zip(*margins)):
        other, least = ("Kiln's BC1", 5) if kind == "bc7" else ("nvcompress", -MAX_LOSS)
        result = f"{statistics.median(values):+.2f} dB ({min(values):+.2f} to {max(values):+.2f})"
        work, target = f"{kind.upper()}'s PSNR on {len(values)} images", f"each ≥ {least:+} dB"
        yield Row(work, "", other, result, target, min(values) >= least)


def sky(bench: Bench) -> Iterator[Row]:
    source, blob = bench.from_corpus("exr/KernerEnvLatLong.exr"), bench.scratch / "sky.kiln"
    flags = ("--quiet", "--size=256", "--format=exr", f"--ibl-ld={bench.scratch}")
    ours, theirs = bench.in_turn(
        lambda: bench.kiln("cook", source, "--size", 256, "-o", blob),
        lambda: bench.run("cmgen", *flags, source),
    )
    errors = bench.program("sky", blob, bench.scratch / source.stem).figures
    own, peer = max(errors["kiln"]), max(errors["cmgen"])
    agree(own <= peer, f"the worst mip is off by {own:.1%}, and cmgen's by {peer:.1%}")
    work, name = f"A prefiltered 256² cubemap, off by {own:.1%}", f"cmgen, off by {peer:.1%}"
    yield compare(work, "s", seconds(ours), name, seconds(theirs), times_as_fast=5)
