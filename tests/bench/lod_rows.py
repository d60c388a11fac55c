"""Compares the accuracy of Kiln's LODs with gltfpack's, at equal triangle counts."""

import statistics
from pathlib import Path
from typing import Iterator

import inputs
from measuring import Bench, Metrics, Row, check_match, rounded

GEOMETRY_ONLY = ("--no-textures", "--no-collision", "--no-shadow")
# A loose error limit, no quantisation, and keep the attributes, materials and joint names.
FLAGS = ("-se", "0.05", "-noq", "-kv", "-km", "-kn")
RATIOS = {"half": 0.5, "quarter": 0.25, "tenth": 0.1}
SAMPLE_ART = inputs.HERE.parents[1] / "assets_src"
CORPUS_MODELS = (
    "x/Testwuson.X",
    "x/BCN_Epileptic.X",
    "md5/Bob.md5mesh",
    "fbx/blender_282_suzanne_7400_binary.fbx",
    "gltf/NormalTangentTest.glb",
)
SAMPLE_MODELS = (
    "warden/warden.md5mesh",
    "crypt/cinder/cinder.md5mesh",
    "carpet/wyvern.fbx",
    "skiff/skiff.fbx",
    "blaster/blaster.x",
    "space/station.fbx",
    "valley/kiln.fbx",
    "valley/rock_a.x",
)


def install_gltfpack(bench: Bench) -> Path:
    """Installs the current release from npm among the cached inputs, and returns its program."""
    folder = bench.inputs / "gltfpack"
    bench.run("npm", "install", "--no-save", "--prefix", folder, "gltfpack@latest")
    return folder / "node_modules" / ".bin" / "gltfpack"


def measure_model(bench: Bench, gltfpack: Path, source: Path) -> Iterator[tuple[Metrics, Metrics]]:
    """Yields Kiln's and gltfpack's distances from the full mesh, for each ratio."""
    full, ours, theirs = (bench.scratch / f"lod_{name}.kiln" for name in ("full", "ours", "theirs"))
    exported, simplified = bench.scratch / "lod.gltf", bench.scratch / "lod.glb"
    bench.kiln("cook", source, "-o", full, "--no-lods", *GEOMETRY_ONLY)
    bench.program("lods", full, exported, "export")
    for ratio in RATIOS.values():
        # gltfpack stops at seams and hard edges unless it is also given -sp. If it still stops
        # short of the ratio, Kiln is asked for what it reached.
        for more in (), ("-sp",):
            bench.run(gltfpack, "-i", exported, "-o", simplified, "-si", str(ratio), *FLAGS, *more)
            bench.kiln("cook", simplified, "-o", theirs, "--no-lods", *GEOMETRY_ONLY)
            baseline = bench.program("lods", full, theirs, 0).metrics
            reached = baseline["triangles"][0] / baseline["full"][0]
            if reached < 1.25 * ratio:
                break
        options = (f"--lod-ratios={reached:.6f}", "--lod-error=1000", "--lod-borders=none")
        bench.kiln("cook", source, "-o", ours, *options, *GEOMETRY_ONLY)
        own = bench.program("lods", full, ours, 1).metrics
        counts = own["triangles"][0], baseline["triangles"][0]
        check_match(counts[0] <= counts[1], f"{source.name}: triangle counts of {counts}")
        yield own, baseline


def lods(bench: Bench) -> Iterator[Row]:
    sources = [SAMPLE_ART / name for name in SAMPLE_MODELS]
    sources += [bench.from_corpus(name) for name in CORPUS_MODELS]
    gltfpack = install_gltfpack(bench)
    results = [list(measure_model(bench, gltfpack, source)) for source in sources]
    for index, fraction in enumerate(RATIOS):
        for pose, label in ("rest", "at rest"), ("posed", "posed"):
            pairs = [result[index] for result in results if pose in result[index][0]]
            ratios = [own[pose][0] / baseline[pose][0] for own, baseline in pairs]
            median, low, high = map(rounded, (statistics.median(ratios), min(ratios), max(ratios)))
            yield Row(
                f"RMS distance of a {fraction} of the triangles, {len(pairs)} models {label}",
                "",
                "gltfpack -si",
                f"{median}× ({low} to {high})",
                "each ≤ 1×" if pose == "rest" else "each < 1×",
                max(ratios) <= 1 if pose == "rest" else max(ratios) < 1,
            )
