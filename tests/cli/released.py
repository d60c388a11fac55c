"""What a release promises to keep.

Run this file with a new folder under tests/fixtures/released/ to record the current build there."""

import json
import re
import subprocess
import sys
import tarfile
import tempfile
import wave
from pathlib import Path

import abi
import numpy as np
from harness import PROGRAMS, ROOT, Obj
from PIL import Image
from samples import write_samples

RELEASES = ROOT / "tests/fixtures/released"
SEGMENTS = "".join(
    f"{x / 7} 9 {z / 5} {z / 9} -9 {x / 3}\n" for x in range(-1, 4) for z in range(4)
)


def run(program, *words, stdin=""):
    done = subprocess.run(
        [program, *map(str, words)], input=stdin, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def kiln(*words, **options):
    return run(PROGRAMS / "kiln", *words, **options)


def exported(blob, suffix, *words):
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / f"out.{suffix}"
        kiln("export", blob, "-o", path, *words)
        if suffix == "obj":
            return {part: np.ravel(value).tolist() for part, value in vars(Obj(path)).items()}
        if suffix == "png":
            with Image.open(path) as picture:
                return picture.tobytes().hex()
        with wave.open(str(path)) as sound:
            return sound.readframes(sound.getnframes()).hex()


def content(blob):
    """What the runtime gets out of a blob."""
    found = json.loads(kiln("inspect", blob, "--json"))
    found.pop("path", None)
    if found["kind"] == "model":
        for part in "render", "collision", "shadow":
            found[f"export {part}"] = exported(blob, "obj", "--part", part)
        for clip in (clip["name"] for clip in found["clips"]):
            found[f"export {clip}"] = exported(blob, "obj", "--clip", clip, "--time", 0.05)
    if found["kind"] in ("model", "terrain"):
        hits = [line.split()[1:] for line in kiln("raycast", blob, stdin=SEGMENTS).splitlines()]
        found["raycast"] = [list(map(float, hit)) for hit in hits]
    if found["kind"] == "texture":
        found["export"] = [exported(blob, "png", "--mip", mip) for mip in (0, 2)]
    if found["kind"] == "cubemap":
        found["export"] = [exported(blob, "png", "--face", face) for face in ("+x", "-y", "+z")]
    if found["kind"] == "sound":
        found["export"] = exported(blob, "wav")
    return found


def picture(path, *words):
    """Writes a small screenshot, and returns its pixels."""
    options = ["--size=96x54", "--quality=low", "--no-ui", "--screenshot", path]
    run(PROGRAMS / "kiln-play", *words, *options)
    with Image.open(path) as shot:
        return np.asarray(shot.convert("RGB"), int)


def flags():
    """Lines such as `kiln cook --scale`."""
    commands = re.findall(r"^  (\w+)  ", kiln("--help"), re.M)
    others = [[path.name] for path in sorted(PROGRAMS.glob("kiln-*"))]
    lines = []
    for program, *command in [["kiln", name] for name in commands] + others:
        text = run(PROGRAMS / program, *command, "--help")
        for pair in re.findall(r"^  (?:(-\w), )?(--[\w-]+)", text, re.M):
            lines += [" ".join([program, *command, flag]) for flag in pair if flag]
    return lines


def record(folder):
    sources, blobs = folder / "sources", folder / "blobs"
    sources.mkdir(parents=True)
    write_samples(sources)
    (sources / "sans.ttf").unlink()
    (sources / "kiln.yaml").write_text("rules:\n  - {match: sky.png, as: cubemap, size: 8}\n")
    (sources / "shot.wav.yaml").write_text("sound-encoding: adpcm\n")
    replay = folder / "walk.replay"
    replay.write_text("kiln-replay 1\n0 press key:d 20\n+5 hold key:w\n30 end\n")
    with tempfile.TemporaryDirectory() as scratch:
        kiln("build", sources, "-o", scratch)
        kiln("pack", scratch, "-o", folder / "game.kpak", "--start", "yard.scene.yaml")
    for name in "arm.md5mesh hero.fbx fire.effect.yaml hill.terrain.yaml main.menu.yaml".split():
        kiln("cook", sources / name, "-o", blobs / f"{name}.kiln")
    for name in "lantern.x", "shot.wav":
        kiln("cook", sources / name, "-o", blobs / f"{name}.kiln")
    kiln("cook", sources / "yard.scene.yaml", "--size=8", "-o", blobs / "yard.kiln")
    kiln("cook", sources / "sky.png", "--size=8", "--as=cubemap", "-o", blobs / "sky.kiln")
    kiln("cook", sources / "shot.wav", "--no-sidecar", "-o", blobs / "pcm.kiln")
    for texels in "rgba8 rgba16f bc1 bc3 bc4 bc5 bc6h bc7".split():
        role = "data" if texels in ("bc4", "bc5") else "color"
        kiln(
            "cook",
            sources / "skin.png",
            "--as",
            role,
            "--format",
            texels,
            "-o",
            blobs / f"{texels}.kiln",
        )
    font = ROOT / "assets_src/interface/kiln_sans.ttf"
    kiln("cook", font, "--characters=AV", "--glyph-size=16", "-o", blobs / "sans.kiln")
    rows = [json.dumps({"file": blob.name, **content(blob)}) for blob in sorted(blobs.iterdir())]
    (folder / "content.jsonl").write_text("\n".join(rows) + "\n")
    (folder / "pack.json").write_text(kiln("inspect", folder / "game.kpak", "--json"))
    picture(folder / "yard.png", folder / "game.kpak", "--replay", replay)
    (folder / "flags.txt").write_text("\n".join(flags()) + "\n")
    abi.save(abi.describe(), folder / "abi.txt")
    with tarfile.open(folder / "headers.tar.gz", "w:gz") as archive:
        for headers in abi.INCLUDE:
            archive.add(headers / "kiln", "kiln")


if __name__ == "__main__":
    record(Path(sys.argv[1]))
