"""Writes sources that grow in one respect only. The scaling tests and benchmarks both use them."""

import base64
import json
import math
import random
import struct
from pathlib import Path
from typing import Iterable, Sequence

Point = Sequence[float]


def write_obj(path: Path, points: Iterable[Point], faces: Iterable[Iterable[int]]) -> None:
    lines = [f"v {x:.9g} {y:.9g} {z:.9g}" for x, y, z in points]
    lines += ["f " + " ".join(str(index + 1) for index in face) for face in faces]
    path.write_text("\n".join(lines) + "\n")


def circle(count: int, radii: Sequence[float] = (1,)) -> list[Point]:
    """Returns points round the origin in the XY plane, at each of the radii in turn."""
    steps = ((2 * math.pi * i / count, radii[i % len(radii)]) for i in range(count))
    return [(radius * math.cos(angle), radius * math.sin(angle), 0) for angle, radius in steps]


def write_fan(path: Path, triangles: int) -> None:
    faces = ((triangles, i, (i + 1) % triangles) for i in range(triangles))
    write_obj(path, circle(triangles) + [(0, 0, 0.5)], faces)


def write_polygon(path: Path, corners: int) -> None:
    """Writes a disc. Rounding to floats makes many corners of a large one concave."""
    write_obj(path, circle(corners), [range(corners)])


def write_coincident_triangles(path: Path, triangles: int) -> None:
    write_obj(path, [(0, 0, 0), (1, 0, 0), (0, 1, 0)], [(0, 1, 2)] * triangles)


CUBE_POINTS = [(i & 1, i >> 1 & 1, i >> 2) for i in range(8)]
CUBE_FACES = [(0, 2, 3, 1), (4, 5, 7, 6), (0, 1, 5, 4), (2, 6, 7, 3), (0, 4, 6, 2), (1, 3, 7, 5)]


def write_stacked_cubes(path: Path, triangles: int) -> None:
    """Writes copies of a cube that are all in one place."""
    cubes = range(triangles // 12)
    faces = ([8 * cube + i for i in face] for cube in cubes for face in CUBE_FACES)
    write_obj(path, CUBE_POINTS * len(cubes), faces)


def write_detail_on_ground(path: Path, metres: int) -> None:
    """Writes a square ground, with 10 cm by 10 cm of bumps at its centre, in 0.5 mm steps."""
    side, rng, half = 200, random.Random(1), metres / 2
    steps = [(i / side - 0.5) / 10 for i in range(side + 1)]
    points = [(x, 0.01 + rng.random() / 2000, z) for z in steps for x in steps]
    firsts = (row * (side + 1) + column for row in range(side) for column in range(side))
    faces = [(i, i + side + 1, i + side + 2, i + 1) for i in firsts]
    ground = [(-half, 0, -half), (-half, 0, half), (half, 0, half), (half, 0, -half)]
    write_obj(path, [*points, *ground], [*faces, range(len(points), len(points) + 4)])


def write_animated_objects(path: Path, objects: int) -> None:
    """Writes a glTF file of a row of triangles. Clip `move<i>` lifts object i by 2 m in 1 s."""
    floats = [0, 0, 0, 1, 0, 0, 0, 1, 0] + [0, 1]
    accessors = [
        {"count": 3, "type": "VEC3", "min": [0, 0, 0], "max": [1, 1, 0]},
        {"count": 2, "type": "SCALAR", "byteOffset": 36, "min": [0], "max": [1]},
    ]
    animations = []
    for i in range(objects):
        sampler = {"input": 1, "output": len(accessors)}
        channel = {"sampler": 0, "target": {"node": i, "path": "translation"}}
        animations.append({"name": f"move{i}", "samplers": [sampler], "channels": [channel]})
        accessors.append({"count": 2, "type": "VEC3", "byteOffset": 4 * len(floats)})
        floats += [i, 0, 0, i, 2, 0]
    data = struct.pack(f"<{len(floats)}f", *floats)
    uri = "data:application/octet-stream;base64," + base64.b64encode(data).decode()
    document = {
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": list(range(objects))}],
        "nodes": [{"name": f"o{i}", "mesh": 0, "translation": [i, 0, 0]} for i in range(objects)],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
        "animations": animations,
        "accessors": [{"bufferView": 0, "componentType": 5126, **entry} for entry in accessors],
        "bufferViews": [{"buffer": 0, "byteLength": len(data)}],
        "buffers": [{"byteLength": len(data), "uri": uri}],
    }
    path.write_text(json.dumps(document))


MD5_MESH = """MD5Version 10 numJoints 3 numMeshes 1
joints { "origin" -1 (0 0 0) (0 0 0) "body" 0 (0 0 1) (0 0 0) "TIP" 1 (0 0 2) (0 0 0) }
mesh { shader "" numverts 3 vert 0 (0 0) 0 1 vert 1 (1 0) 1 1 vert 2 (0 1) 2 1
numtris 1 tri 0 0 1 2
numweights 3 weight 0 0 1 (0 0 0) weight 1 1 1 (1 0 0) weight 2 2 1 (0 1 0) }
"""
MD5_CLIP = """MD5Version 10 numFrames 2 numJoints 3 frameRate 24 numAnimatedComponents 1
hierarchy { "origin" -1 0 0 "body" 0 0 0 "TIP" 1 1 0 }
baseframe { (0 0 0) (0 0 0) (0 0 1) (0 0 0) (0 0 1) (0 0 0) }
frame 0 { 0 } frame 1 { 0.5 }
"""


def write_md5_folder(folder: Path, meshes: int) -> None:
    """Writes meshes that each have a clip, and whose skeletons differ in one joint's name."""
    folder.mkdir(parents=True)
    for i in range(meshes):
        (folder / f"mesh{i}.md5mesh").write_text(MD5_MESH.replace("TIP", f"tip{i}"))
        (folder / f"clip{i}.md5anim").write_text(MD5_CLIP.replace("TIP", f"tip{i}"))


def write_models_with_rules(folder: Path, models: int) -> None:
    """Writes triangles, and a kiln.yaml with a rule for each."""
    folder.mkdir(parents=True)
    for i in range(models):
        write_obj(folder / f"model{i}.obj", [(0, 0, 0), (1, 0, 0), (0, 1, i)], [(0, 1, 2)])
    rules = (f"  - {{match: model{i}.obj, scale: {i + 1}}}\n" for i in range(models))
    (folder / "kiln.yaml").write_text("rules:\n" + "".join(rules))
