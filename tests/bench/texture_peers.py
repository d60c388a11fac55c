#!/usr/bin/python3
"""Compares Kiln's texture cooking with nvcompress and cmgen, for quality and for time.

    tests/bench/texture_peers.py build/bin/kiln CORPUS

Pillow decodes both sides' blocks. Exits with 1 if a quality target is missed; times are only shown.
It needs libnvtt-bin, libfilament-tools, python3-numpy and python3-pil.
"""

import argparse
import io
import json
import statistics
import struct
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Iterator, Union

import numpy
from PIL import Image  # type: ignore[import]

Command = list[Union[str, Path]]
RUNS = 5
LARGE_SIDE = 2048


def run(command: Command) -> float:
    """Returns the seconds that it took."""
    start = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - start


def corpus_images(corpus: Path) -> Iterator[tuple[str, Image.Image]]:
    for path in sorted(corpus.rglob("*")):
        if path.suffix in (".png", ".tga"):
            yield path.name, Image.open(path).convert("RGB")
        elif path.suffix == ".glb":
            data = path.read_bytes()
            length = struct.unpack_from("<I", data, 12)[0]
            scene, binary = json.loads(data[20 : 20 + length]), data[28 + length :]
            for number, image in enumerate(scene["images"]):
                start = scene["bufferViews"][image["bufferView"]].get("byteOffset", 0)
                yield f"{path.name} {number}", Image.open(io.BytesIO(binary[start:])).convert("RGB")


def decibels(source: Image.Image, encoded: Path, channels: int) -> float:
    decoded = numpy.asarray(Image.open(encoded).convert("RGB"), dtype=float)
    miss = (decoded - numpy.asarray(source))[..., :channels]
    return float(10 * numpy.log10(255**2 / max(numpy.mean(miss**2), 1e-9)))


def compare_quality(kiln: Path, corpus: Path, folder: Path) -> bool:
    source, blob, encoded = folder / "source.png", folder / "out.kiln", folder / "out.dds"
    margins = []
    print(f"{'PSNR, dB':40}     BC1    peer     BC5    peer     BC7")
    for name, image in corpus_images(corpus):
        image.save(source, compress_level=1)
        row = []
        for kind, channels in ("bc1", 3), ("bc5", 2), ("bc7", 3):
            run([kiln, "cook", source, "-o", blob, "--as", "data", "--format", kind, "--no-mips"])
            run([kiln, "export", blob, "-o", encoded])
            row.append(decibels(image, encoded, channels))
            if kind != "bc7":
                run(["nvcompress", "-nocuda", "-nomips", f"-{kind}", source, encoded])
                row.append(decibels(image, encoded, channels))
        print(f"{name:40}" + "".join(f"{value:8.2f}" for value in row))
        margins.append((row[0] - row[1], row[2] - row[3], row[4] - row[0]))

    met = True
    targets = ("BC1 over the peer's", -0.3), ("BC5 over the peer's", -0.3), ("BC7 over BC1", 5)
    for (label, target), values in zip(targets, zip(*margins)):
        print(f"{label}: worst {min(values):+.2f} dB, median {statistics.median(values):+.2f} dB")
        met &= min(values) >= target
    return met


def make_large_picture(corpus: Path, path: Path) -> None:
    """Painted textures side by side, with grain so that no two blocks are the same."""
    cell, across = 200, LARGE_SIDE // 200 + 1
    tiles = [
        Image.open(tile).convert("RGB").resize((cell, cell))
        for tile in sorted((corpus / "md5").glob("*.png"))
    ]
    sheet = Image.new("RGB", (LARGE_SIDE, LARGE_SIDE))
    for i in range(across**2):
        sheet.paste(tiles[i % len(tiles)].rotate(90 * i), (i % across * cell, i // across * cell))
    grain = numpy.random.default_rng(1).normal(0, 1.5, (LARGE_SIDE, LARGE_SIDE, 3))
    Image.fromarray((numpy.asarray(sheet) + grain).clip(0, 255).astype(numpy.uint8)).save(path)


def compare_time(label: str, ours: Command, theirs: Command) -> None:
    pairs = [(run(ours), run(theirs)) for _ in range(RUNS)]
    ratios = [peer / own for own, peer in pairs]
    own, peer = (statistics.median(times) for times in zip(*pairs))
    print(
        f"{label}: {own:.2f} s against {peer:.2f} s, {statistics.median(ratios):.1f} times as "
        f"fast ({min(ratios):.1f} to {max(ratios):.1f})"
    )


def compare_times(kiln: Path, corpus: Path, folder: Path) -> None:
    large, sky = folder / "large.png", corpus / "exr" / "KernerEnvLatLong.exr"
    make_large_picture(corpus, large)
    output: Command = ["-o", folder / "out.kiln"]
    for kind, peer in ("bc1", "bc1"), ("bc5", "bc5"), ("bc7", "bc1"):
        compare_time(
            f"{kind} with mips, against nvcompress's {peer}",
            [kiln, "cook", large, "--format", kind, *output],
            ["nvcompress", "-nocuda", f"-{peer}", large, folder / "out.dds"],
        )
    compare_time(
        "a prefiltered cubemap, against cmgen",
        [kiln, "cook", sky, "--size", "256", *output],
        ["cmgen", "--quiet", "--size=256", "--format=exr", f"--ibl-ld={folder}", sky],
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kiln", type=Path)
    parser.add_argument("corpus", type=Path)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        met = compare_quality(arguments.kiln.resolve(), arguments.corpus, Path(folder))
        compare_times(arguments.kiln.resolve(), arguments.corpus, Path(folder))
    return 0 if met else 1


if __name__ == "__main__":
    raise SystemExit(main())
