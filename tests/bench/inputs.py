"""Generates the benchmark inputs. They are cached by name, so a changed input needs a new name."""

import math
import random
import shutil
from pathlib import Path
from typing import Callable

import numpy
from measuring import Bench
from PIL import Image  # type: ignore[import]

HERE = Path(__file__).resolve().parent


def cached_input(bench: Bench, name: str, make: Callable[[Path], object]) -> Path:
    """Returns the path of a cached input, and first calls `make` to create it if it is missing."""
    path, partial = bench.inputs / name, bench.inputs / "partial" / name
    if not path.exists():
        shutil.rmtree(partial.parent, ignore_errors=True)
        partial.parent.mkdir(parents=True)
        make(partial)
        partial.rename(path)
    return path


def from_blender(bench: Bench, name: str, kind: str) -> Path:
    command = ["blender", "--background", "--python-exit-code", "1", "--python"]
    script = HERE / "blender_models.py"
    return cached_input(bench, name, lambda path: bench.run(*command, script, "--", kind, path))


def large_model(bench: Bench) -> Path:
    return from_blender(bench, "monkey.fbx", "monkey")


def noisy_grid(bench: Bench, side: int) -> Path:
    """Returns an FBX file of a displaced grid with 2 * side² triangles."""
    return from_blender(bench, f"ground{side}.fbx", str(side))


def painted_image(bench: Bench, side: int) -> Path:
    """Returns a collage of painted textures, with noise so that no two blocks are the same."""

    def make(path: Path) -> None:
        cell, across = 200, side // 200 + 1
        sources = sorted(bench.from_corpus("md5").glob("*.png"))
        tiles = [Image.open(tile).convert("RGB").resize((cell, cell)) for tile in sources]
        sheet = Image.new("RGB", (side, side))
        for i in range(across**2):
            corner = (i % across * cell, i // across * cell)
            sheet.paste(tiles[i % len(tiles)].rotate(90 * i), corner)
        grain = numpy.random.default_rng(1).normal(0, 1.5, (side, side, 3))
        Image.fromarray((numpy.asarray(sheet) + grain).clip(0, 255).astype(numpy.uint8)).save(path)

    return cached_input(bench, f"picture{side}.png", make)


def x_list(items: list[str]) -> str:
    return f"{len(items)};\n" + ",\n".join(items) + ";\n"


def x_grid_mesh(side: int, texture: str, rng: random.Random) -> str:
    """Returns the X file text of a bumpy, textured grid of side² quads."""
    steps = [(u / side, v / side) for v in range(side + 1) for u in range(side + 1)]
    points = [f"{u:.4f};{rng.random() / side / 4:.4f};{v:.4f};" for u, v in steps]
    firsts = [v * (side + 1) + u for v in range(side) for u in range(side)]
    faces = [f"4;{i},{i + side + 1},{i + side + 2},{i + 1};" for i in firsts]
    uvs = x_list([f"{u:.4f};{v:.4f};" for u, v in steps])
    material = f'Material {{ 1;1;1;1;; 8; 0;0;0;; 0;0;0;; TextureFilename {{ "{texture}"; }} }}'
    return (
        f"Mesh {{\n{x_list(points)}{x_list(faces)}MeshTextureCoords {{\n{uvs}}}\n"
        f"MeshMaterialList {{ 1; 1; 0;; {material} }}\n}}\n"
    )


def x_animated_skeleton(joints: int, keys: int, rng: random.Random, aligned: bool = True) -> str:
    """Returns the X file text of a skeleton with limbs of ten joints, and a swaying clip. Unless
    `aligned` is set, each joint has its own key times."""

    def frame(joint: int) -> str:
        matrix = f"1,0,0,0,0,1,0,0,0,0,1,0,{rng.uniform(-0.2, 0.2):.3f},0.3,0,1;;"
        mesh = x_grid_mesh(1, "", rng) if joint == 0 else ""
        below = range(1, joints, 10) if joint == 0 else [joint + 1] * (joint % 10 > 0)
        children = "".join(frame(i) for i in below if i < joints)
        return f"Frame j{joint} {{ FrameTransformMatrix {{ {matrix} }}\n{mesh}{children}}}\n"

    def animation(joint: int) -> str:
        frequency, phase = rng.uniform(0.05, 0.3), rng.uniform(0, 6)
        rotations = []
        for key in range(keys):
            tick = 16000 * key + (0 if aligned else rng.randrange(15000))
            x, z = 0.06 * math.sin(frequency * key + phase), 0.04 * math.sin(0.37 * frequency * key)
            rotations.append(f"{tick};4;{math.sqrt(1 - x * x - z * z):.5f},{x:.5f},0,{z:.5f};;")
        return f"Animation {{ {{ j{joint} }} AnimationKey {{ 0;\n{x_list(rotations)}}} }}\n"

    clip = "".join(map(animation, range(joints)))
    return f"{frame(0)}AnimTicksPerSecond {{ 480000; }}\nAnimationSet sway {{\n{clip}}}\n"


def write_x(path: Path, body: str) -> None:
    path.write_text("xof 0303txt 0032\n" + body)


def animated_skeleton(bench: Bench, joints: int, keys: int, aligned: bool) -> Path:
    body = x_animated_skeleton(joints, keys, random.Random(1), aligned)
    name = f"sway{joints}x{keys}{'' if aligned else '_unaligned'}.x"
    return cached_input(bench, name, lambda path: write_x(path, body))


def write_noise_image(path: Path, side: int, rng: random.Random) -> None:
    coarse = Image.frombytes("RGB", (4, 4), rng.randbytes(48))
    grain = Image.frombytes("RGB", (side, side), rng.randbytes(3 * side * side))
    Image.blend(coarse.resize((side, side)), grain, 0.05).save(path)


def texture_of(model: Path) -> Path:
    """Returns a model's texture. The source trees have groups of one texture and four models."""
    return model.with_name(f"{int(model.stem) // 5 * 5}.png")


def write_tree(root: Path, count: int, mixed: bool) -> None:
    """Writes a source tree of `count` assets: all tiny, or of mixed kinds and sizes."""
    rng = random.Random(1)
    for number in range(count):
        path = root / f"folder{number // 100}" / f"{number}.x"
        path.parent.mkdir(parents=True, exist_ok=True)
        if number % 5 == 0:
            side = rng.choice([32, 64, 64, 128, 128, 256]) if mixed else 8
            write_noise_image(texture_of(path), side, rng)
        elif mixed and number % 5 == 1:
            write_x(path, x_animated_skeleton(rng.randint(5, 30), rng.randint(10, 60), rng))
        else:
            side = int(2 ** rng.uniform(2, 6)) if mixed else 1
            write_x(path, x_grid_mesh(side, texture_of(path).name, rng))


def small_assets(bench: Bench, count: int) -> Path:
    return cached_input(bench, f"small{count}", lambda root: write_tree(root, count, mixed=False))


def mixed_assets(bench: Bench) -> Path:
    return cached_input(bench, "mixed1000", lambda root: write_tree(root, 1000, mixed=True))
