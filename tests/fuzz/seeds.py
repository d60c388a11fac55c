"""Makes the fuzzer's seeds and dictionaries, from the project's own art and the tests' files.

usage: seeds.py KILN SAMPLES OUT
"""

import hashlib
import random
import re
import shutil
import struct
import subprocess
import sys
import wave
from pathlib import Path
from typing import Iterator

from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
LARGEST = 1 << 15

# The words of a format are the strings in the code that reads it.
READERS = {
    "fbx": "import/fbx/*.c",
    "x": "import/x/*.c",
    "md5": "import/md5/*.c",
    "gltf": "import/gltf/*.c",
    "obj": "import/obj/obj.c",
    "mtl": "import/obj/m*.c",
    "dae": "import/collada/*.c",
    "dds": "texture/read/dds.c",
    "image": "texture/read/png.c texture/read/psd.c texture/read/exr*.c texture/read/webp.c",
    "definition": "kinds/scene/*.c kinds/effect/*.c kinds/terrain/definition.c kinds/menu/*.c "
    "build/rules.c kinds/*options.c kinds/model/options.c kinds/model/material_library.c",
}
IMAGE_SUFFIXES = ".png .jpg .tga .tif .webp .psd .bmp .hdr .exr".split()
NUMBERS = "-1 0 1e38 -1e38 1e-38 1e308 nan inf 65535 65536 2147483647 4294967295".split()

# Whatever file a definition names, it is given one of these.
STAND_INS = {
    r"\.effect\.yaml": "a.effect.yaml",
    r"\.terrain\.yaml": "a.terrain.yaml",
    r"\.yaml": "a.yaml",
    r"\.(png|jpg|tga|dds|exr|hdr)": "a.png",
    r"\.(fbx|x|obj|md5mesh|md5anim|gltf)": "a.x",
    r"\.(wav|ogg)": "a.wav",
}
MODEL = """xof 0303txt 0032
Frame Hull { Mesh Wedge { 4; 0;0;0;, 1;0;0;, 0;1;0;, 0;0;1;; 4; 3;0,2,1;, 3;0,1,3;, 3;0,3,2;,
3;1,2,3;; MeshTextureCoords { 4; 0;0;, 1;0;, 0;1;, 1;1;; }
MeshMaterialList { 1; 1; 0;; Material Paint { 1;1;1;1;; 8; 0;0;0;; 0;0;0;; } } } }
AnimationSet walk { Animation { { Hull } AnimationKey { 2; 2; 0;3;0,0,0;;, 4800;3;1,0,2;;; } } }
"""


def write_stand_ins(folder: Path) -> None:
    """Writes the small files that replace those which a YAML seed names."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "a.x").write_text(MODEL)
    (folder / "a.yaml").write_text("prefabs:\n  thing: {model: a.x}\n")
    shutil.copy(ROOT / "assets_src/effects/motes.effect.yaml", folder / "a.effect.yaml")
    (folder / "a.terrain.yaml").write_text("heightmap: a.png\nsize: 500\n")
    # As a sky it is a panorama, whose cubemap is as small as it is.
    Image.frombytes("L", (8, 4), bytes(range(0, 256, 8))).save(folder / "a.png")
    with wave.open(str(folder / "a.wav"), "wb") as sound:
        sound.setparams((1, 2, 8000, 0, "NONE", ""))
        sound.writeframes(random.Random(1).randbytes(1200))


def as_definition(path: Path) -> bytes:
    """Turns a YAML file into a seed, whose first line tells the fuzz target its kind."""
    text = path.read_text(errors="replace")
    # Lower the settings that are slow to cook, since every mutation would inherit them.
    text = re.sub(r"occlusion: {.*}", "occlusion: {cell-size: 100, rays: 8, distance: 2}", text)
    text = re.sub(r"count: \d{3,}", "count: 9", text)
    kinds = re.findall(r"\.(scene|effect|terrain|menu)\.yaml$|(?:^|-)(kiln)\.yaml$", path.name)
    if kinds:
        kind = "".join(kinds[0])
    elif path.name.count(".") > 1:
        kind = "image" if re.search(r"\.(png|jpg)\.yaml$", path.name) else "sidecar"
    else:
        kind = "materials" if "materials:" in text else "scene"
    return f"#{kind}\n".encode() + re.sub(r"[\w./-]+\.\w+", stand_in, text).encode()


def stand_in(match: re.Match[str]) -> str:
    fitting = (name for end, name in STAND_INS.items() if re.search(end + "$", match[0]))
    return next(fitting, match[0])


def dds_files() -> Iterator[bytes]:
    """Yields small DDS files of random texels, in many formats."""
    noise = random.Random(1)

    def dds(pixel_format: bytes, extension: bytes = b"", faces: int = 1) -> bytes:
        header = struct.pack("<4s7I44x", b"DDS ", 124, 0x21007, 4, 4, 0, 0, 3)
        shape = struct.pack("<2I12x", 0x1000, 0xFE00 if faces == 6 else 0)
        return header + pixel_format + shape + extension + noise.randbytes(faces * 336)

    def coded(code: bytes) -> bytes:
        return struct.pack("<2I4s20x", 32, 4, code)

    for faces in 1, 6:
        for code in b"DXT1", b"DXT2", b"DXT5", b"ATI1", b"BC5S", b"$", b"q", b"t":
            yield dds(coded(code), faces=faces)
        for number in 6, 24, 26, 28, 85, 95, 98:
            yield dds(coded(b"DX10"), struct.pack("<5I", number, 3, 0, 1, 0), faces)
        yield dds(struct.pack("<8I", 32, 0x41, 0, 16, 0xF00, 0xF0, 0xF, 0xF000), faces=faces)


def cooked_files(kiln: str, stage: Path, folder: Path) -> Iterator[tuple[str, bytes]]:
    """A small blob of every kind, and packs of them."""
    sources = shutil.copytree(stage, folder / "sources")
    shutil.copy(next(ROOT.glob("assets_src/**/*.ttf")), sources / "a.ttf")
    shutil.copy(sources / "a.png", sources / "sky.png")
    shutil.copy(sources / "a.wav", sources / "small.wav")
    grid = [f"v {x} {x * z % 3} {z}\n" for x in range(12) for z in range(12)]
    grid += [f"f {i} {i + 1} {i + 13} {i + 12}\n" for i in range(1, 132) if i % 12]
    texts = {
        "grid.obj": "".join(grid),
        "a.ttf.yaml": "characters: [AV]\nglyph-size: 16\n",
        "sky.png.yaml": "as: cubemap\nsize: 4\n",
        "small.wav.yaml": "sound-encoding: adpcm\n",
        "a.menu.yaml": "pages:\n  main:\n    items: [{button: Play, command: play}]\n",
        "a.scene.yaml": "nodes:\n  - {model: a.x, entity: e, properties: {n: 1}}\n",
    }
    for name, text in texts.items():
        (sources / name).write_text(text)

    def run(*words: str) -> None:
        subprocess.run([kiln, *words], cwd=folder, check=True, stdout=subprocess.DEVNULL)

    run("build", "sources", "-o", "built", "--cache", "cache")
    for path in sorted(folder.glob("built/*.kiln")):
        yield "blob", path.read_bytes()
        words = ["pack", "built", "-o", "a.kpak", "--only", path.stem, "--start", path.stem]
        for variant in words, [*words, "--no-compression"]:
            run(*variant)
            yield "pack", (folder / "a.kpak").read_bytes()
    shutil.rmtree(folder)


def sorted_files(samples: Path) -> Iterator[tuple[str, bytes]]:
    """Yields each sample file with the name of the fuzz target that reads it."""
    paths = sorted([*samples.iterdir(), *ROOT.glob("assets_src/**/*.*")])
    targets = {".md5mesh": "md5", ".md5anim": "md5", ".kiln": "blob", ".kpak": "pack"}
    targets[".glb"] = "gltf"
    targets |= dict.fromkeys(IMAGE_SUFFIXES, "image")
    paths += sorted(ROOT.glob("tests/fixtures/exr/*.exr"))
    md5: dict[str, list[bytes]] = {".md5mesh": [], ".md5anim": []}
    for path in paths:
        target = targets.get(path.suffix, path.suffix[1:])
        if target == "yaml":
            yield "definition", as_definition(path)
        elif target in [*READERS, "blob", "pack"] and path.stat().st_size < LARGEST:
            yield target, path.read_bytes()
            md5.get(path.suffix, []).append(path.read_bytes())
    for mesh in sorted(md5[".md5mesh"], key=len)[-4:]:
        for clip in md5[".md5anim"]:
            yield "md5", mesh + b"\f" + clip


def dictionary(patterns: str) -> str:
    """Returns a libFuzzer dictionary of the string literals in these source files."""
    words = set(NUMBERS)
    for pattern in patterns.split():
        for path in (ROOT / "pipeline").glob(pattern):
            for text in re.findall(r'"([\w|: -]{1,200})"', path.read_text()):
                words.update(word for word in text.split("|") if 0 < len(word) < 32)
    return "".join(f'"{word}"\n' for word in sorted(words))


def main(kiln: str, samples: Path, out: Path) -> None:
    # The definition target leaves its last inputs in the stage.
    for old in "seeds", "cooked", "stage":
        shutil.rmtree(out / old, ignore_errors=True)
    write_stand_ins(out / "stage")
    seeds = [*sorted_files(samples), *(("dds", content) for content in dds_files())]
    seeds += cooked_files(kiln, out / "stage", out / "cooked")
    for target, content in seeds:
        (out / "seeds" / target).mkdir(parents=True, exist_ok=True)
        (out / "seeds" / target / hashlib.sha1(content).hexdigest()).write_bytes(content)
    for target in *READERS, "blob", "pack":
        (out / f"{target}.dict").write_text(dictionary(READERS.get(target, "")))


if __name__ == "__main__":
    main(str(Path(sys.argv[1]).resolve()), Path(sys.argv[2]), Path(sys.argv[3]))
