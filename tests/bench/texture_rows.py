"""Benchmarks texture compression against nvcompress, and cubemap prefiltering against cmgen. Pillow
decodes the compressed blocks of both sides."""

import io
import json
import statistics
import struct
from pathlib import Path
from typing import Iterator

import inputs
import numpy
from measuring import Bench, Row, check_match, compare, seconds
from PIL import Image  # type: ignore[import]

CHANNELS = {"bc1": 3, "bc5": 2, "bc7": 3}
MAX_LOSS = 0.3  # dB


def psnr(source: Image.Image, encoded: Path, kind: str) -> float:
    """Returns the PSNR of a DDS file in decibels, over the channels that its format stores."""
    decoded = numpy.asarray(Image.open(encoded).convert("RGB"), dtype=numpy.float32)
    error = (decoded - numpy.asarray(source))[..., : CHANNELS[kind]]
    return float(10 * numpy.log10(255**2 / max(numpy.mean(error**2, dtype=float), 1e-9)))


def kiln_psnr(bench: Bench, source: Image.Image, blob: Path, kind: str) -> float:
    """Exports a texture blob as DDS, and returns its PSNR."""
    bench.kiln("export", blob, "-o", blob.with_suffix(".dds"))
    return psnr(source, blob.with_suffix(".dds"), kind)


def blocks(bench: Bench) -> Iterator[Row]:
    """Times BC1, BC5 and BC7 compression, and checks that the quality keeps up with nvcompress."""
    path = inputs.painted_image(bench, 2048)
    source = Image.open(path)
    blobs = {kind: bench.scratch / f"{kind}.kiln" for kind in CHANNELS}
    files = {kind: bench.scratch / f"peer_{kind}.dds" for kind in CHANNELS}
    bc1, bc5, bc7, peer_bc1, peer_bc5 = bench.interleave(
        lambda: bench.kiln("cook", path, "-o", blobs["bc1"], "--format", "bc1"),
        lambda: bench.kiln("cook", path, "-o", blobs["bc5"], "--format", "bc5", "--as", "data"),
        lambda: bench.kiln("cook", path, "-o", blobs["bc7"], "--format", "bc7"),
        lambda: bench.run("nvcompress", "-nocuda", "-bc1", path, files["bc1"]),
        lambda: bench.run("nvcompress", "-nocuda", "-bc5", path, files["bc5"]),
    )
    for kind, ours, baseline, theirs, target in (
        ("bc1", bc1, "bc1", peer_bc1, 5),
        ("bc5", bc5, "bc5", peer_bc5, 5),
        ("bc7", bc7, "bc1", peer_bc1, 1),
    ):
        gain = kiln_psnr(bench, source, blobs[kind], kind) - psnr(source, files[baseline], baseline)
        check_match(
            gain >= -MAX_LOSS, f"{kind} is {-gain:.2f} dB worse than nvcompress's {baseline}"
        )
        label = f"{kind.upper()} at 2048² with mips, {gain:+.2f} dB"
        name = f"nvcompress -{baseline}"
        yield compare(label, "s", seconds(ours), name, seconds(theirs), times_as_fast=target)


def corpus_images(corpus: Path) -> Iterator[Image.Image]:
    """Yields every PNG and TGA file of the corpus, and the images embedded in its GLB files."""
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
    """Compares PSNR over all the images of the corpus."""
    source, blob, file = (bench.scratch / name for name in ("one.png", "one.kiln", "peer.dds"))
    margins = []
    for image in corpus_images(bench.from_corpus("md5").parent):
        image.save(source, compress_level=1)
        own, baseline = {}, {}
        for kind in CHANNELS:
            bench.kiln("cook", source, "-o", blob, "--as", "data", "--format", kind, "--no-mips")
            own[kind] = kiln_psnr(bench, image, blob, kind)
            if kind != "bc7":
                bench.run("nvcompress", "-nocuda", "-nomips", f"-{kind}", source, file)
                baseline[kind] = psnr(image, file, kind)
        margins.append([own[kind] - baseline.get(kind, own["bc1"]) for kind in CHANNELS])
    for kind, values in zip(CHANNELS, zip(*margins)):
        other, minimum = ("Kiln's BC1", 5) if kind == "bc7" else ("nvcompress", -MAX_LOSS)
        result = f"{statistics.median(values):+.2f} dB ({min(values):+.2f} to {max(values):+.2f})"
        label, target = f"{kind.upper()}'s PSNR on {len(values)} images", f"each ≥ {minimum:+} dB"
        yield Row(label, "", other, result, target, min(values) >= minimum)


def sky(bench: Bench) -> Iterator[Row]:
    """Times GGX prefiltering, and checks that Kiln's error is no larger than cmgen's."""
    source, blob = bench.from_corpus("exr/KernerEnvLatLong.exr"), bench.scratch / "sky.kiln"
    flags = ("--quiet", "--size=256", "--format=exr", f"--ibl-ld={bench.scratch}")
    ours, theirs = bench.interleave(
        lambda: bench.kiln("cook", source, "--size", 256, "-o", blob),
        lambda: bench.run("cmgen", *flags, source),
    )
    errors = bench.program("sky", blob, bench.scratch / source.stem).metrics
    own, baseline = max(errors["kiln"]), max(errors["cmgen"])
    check_match(
        own <= baseline, f"the worst mip is off by {own:.1%}, and cmgen's by {baseline:.1%}"
    )
    label, name = f"A prefiltered 256² cubemap, off by {own:.1%}", f"cmgen, off by {baseline:.1%}"
    yield compare(label, "s", seconds(ours), name, seconds(theirs), times_as_fast=5)
