"""Compares the triangles and materials of a blob with the polygons that Blender evaluated."""

from typing import Any, Iterator

import numpy as np

Polygon = dict[str, Any]

# The largest differences that pass. They allow for how a blob stores each attribute.
POSITION_TOLERANCE = 3e-4  # times the diagonal of the bounds of all poses
TOLERANCES = {"normals": 0.01, "colors": 1.6 / 255, "uvs": 2e-3}
MATERIAL_TOLERANCE = 2e-3

# The columns of a corner that dump_poses.c prints.
COLUMNS = {"positions": slice(1, 4), "normals": slice(4, 7), "colors": slice(7, 11)}
UV_COLUMNS = slice(11, 19)


def match_triangles(corners: np.ndarray, polygons: list[Polygon]) -> list[tuple[int, np.ndarray]]:
    """Returns, for each triangle, the nearest polygon and the three corners of it that it uses. So
    the comparison holds for any triangulation and any order."""
    points = corners[:, COLUMNS["positions"]]
    distances = [
        np.linalg.norm(points[:, None] - np.array(polygon["positions"]), axis=2)
        for polygon in polygons
    ]
    worst = np.array([each.min(axis=1).reshape(-1, 3).max(axis=1) for each in distances])
    return [
        (index, distances[index][3 * triangle : 3 * triangle + 3].argmin(axis=1))
        for triangle, index in enumerate(worst.argmin(axis=0))
    ]


def compare_triangle(
    corners: np.ndarray, polygon: Polygon, used: np.ndarray, tolerances: dict[str, float]
) -> Iterator[str]:
    for name, tolerance in tolerances.items():
        if name not in polygon:
            continue
        want = np.array(polygon[name], float)[used].reshape(3, -1)
        got = corners[:, COLUMNS.get(name, UV_COLUMNS)][:, : want.shape[1]]
        difference = np.abs(got - want).max(initial=0)
        if not difference <= tolerance:
            yield f"{name} of {polygon['object']} differ by {difference:.2g}"


def get_uv_transform(mapping: dict[str, Any]) -> np.ndarray:
    """Returns the rows of a Mapping node's matrix, for UVs with v down."""
    cosine, sine = np.cos(mapping["angle"]), np.sin(mapping["angle"])
    (x, y), (u, v) = mapping["scale"], mapping["offset"]
    flip = np.array([[1, 0, 0], [0, -1, 1], [0, 0, 1]])
    return (flip @ [[cosine * x, -sine * y, u], [sine * x, cosine * y, v], [0, 0, 1]] @ flip)[:2]


def compare_material(got: dict[str, Any], want: dict[str, Any], name: str) -> Iterator[str]:
    values = {"textured": "mapping" in want, **want}
    if values.pop("mapping", None):
        values["uv_transform"] = get_uv_transform(want["mapping"]).tolist()
    for key, value in values.items():
        if not np.allclose(got[key], value, rtol=0, atol=MATERIAL_TOLERANCE):
            yield f"{key} of {name} is {got[key]}, and not {value}"


def find_differences(cooked: dict[str, Any], expected: dict[str, Any]) -> list[str]:
    """Returns a line for each way in which a blob differs from Blender's scene."""
    poses, rest = np.array(cooked["poses"], float), expected["poses"][0]
    matches = match_triangles(poses[0], rest) if poses.size else []
    found = []
    counts = np.bincount(np.array([index for index, _ in matches], int), minlength=len(rest))
    for polygon, count in zip(rest, counts):
        if count != len(polygon["positions"]) - 2:
            found.append(f"triangles of {polygon['object']} are missing or repeated")

    points = [p for pose in expected["poses"] for polygon in pose for p in polygon["positions"]]
    extent = float(np.linalg.norm(np.ptp(points, axis=0)))
    tolerances = {"positions": POSITION_TOLERANCE * extent, **TOLERANCES}
    pairs = set()
    for triangle, (index, used) in enumerate(matches):
        polygon, corners = rest[index], poses[:, 3 * triangle : 3 * triangle + 3]
        # In the polygon's order, the indices go down once on the way round.
        if (np.sum(np.roll(used, -1) < used) == 1) == polygon.get("mirrored"):
            found.append(f"winding of {polygon['object']} is reversed")
        for number, pose in enumerate(expected["poses"]):
            when = "in the clip" if number else "at rest"
            lines = compare_triangle(corners[number], pose[index], used, tolerances)
            found += [f"{line} {when}" for line in lines]
        pairs.add((int(corners[0, 0, 0]), polygon["material"]))
    for material, name in sorted(pairs):
        found += compare_material(cooked["materials"][material], expected["materials"][name], name)
    return list({line.split(" by ")[0] + line[-7:]: line for line in found}.values())
