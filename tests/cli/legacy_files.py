"""Writes a tetrahedron in each format that assimp reads, by that format's own conventions.

Every file should cook to TETRA. A vertex's UV, where the format has one, is (x / 2, y / 4), v up.
"""

import struct

from fbx_files import TETRA, TETRA_FACES

Z_UP = [(x, -z, y) for x, y, z in TETRA]
CLOCKWISE = [face[::-1] for face in TETRA_FACES]
UVS = [(x / 2, y / 4) for x, y, _ in TETRA]
UVS_DOWN = [(u, 1 - v) for u, v in UVS]
COLORS = [(255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 0)]


def pack(layout, rows):
    return b"".join(struct.pack(layout, *row) for row in rows)


def lines(rows, prefix=""):
    return "".join(prefix + " ".join(map(str, row)) + "\n" for row in rows)


def ply(encoding="ascii", extra=False):
    header = f"ply\nformat {encoding} 1.0\ncomment a test\nelement vertex 4\n"
    header += lines([["x"], ["y"], ["z"]] + [["quality"]] * extra, "property float ")
    header += lines([["red"], ["green"], ["blue"]], "property uchar ")
    header += "element face 4\nproperty list uchar int vertex_indices\nend_header\n"
    vertices = [(*point, *[0.5] * extra, *color) for point, color in zip(TETRA, COLORS)]
    faces = [(3, *face) for face in TETRA_FACES]
    if encoding == "ascii":
        return (header + lines(vertices + faces)).encode()
    order = ">" if "big" in encoding else "<"
    return header.encode() + pack(f"{order}{3 + extra}f3B", vertices) + pack(order + "B3i", faces)


def ascii_stl():
    facets = (lines([TETRA[i] for i in face], "vertex ") for face in TETRA_FACES)
    body = "".join(f"facet normal 0 0 0\nouter loop\n{f}endloop\nendfacet\n" for f in facets)
    return f"solid a part\n{body}endsolid a part\n".encode()


def binary_stl():
    facets = [(0, 0, 0, *(x for i in face for x in TETRA[i]), 0) for face in TETRA_FACES]
    return struct.pack("<80sI", b"solid, but binary", 4) + pack("<12fH", facets)


def max_3ds():
    def chunk(tag, *parts):
        return struct.pack("<HI", tag, 6 + sum(map(len, parts))) + b"".join(parts)

    four = struct.pack("<H", 4)
    material = chunk(0xAFFF, chunk(0xA000, b"paint\0"), chunk(0xA200, chunk(0xA300, b"a.png\0")))
    group = chunk(0x4130, b"paint\0", struct.pack("<5H", 4, 0, 1, 2, 3))
    mesh = chunk(
        0x4100,
        chunk(0x4110, four, pack("<3f", Z_UP)),
        chunk(0x4140, four, pack("<2f", UVS)),
        chunk(0x4120, four, pack("<3H2x", TETRA_FACES), group),
    )
    return chunk(0x4D4D, chunk(0x3D3D, material, chunk(0x4000, b"part\0", mesh)))


def lwo(polygon_type=b"FACE"):
    def chunk(tag, *parts):
        return tag + struct.pack(">I", sum(map(len, parts))) + b"".join(parts)

    return chunk(
        b"FORM",
        b"LWO2",
        chunk(b"TAGS", b"paint\0"),
        chunk(b"LAYR", bytes(16), b"part\0\0"),
        chunk(b"PNTS", pack(">3f", [(x, y, -z) for x, y, z in TETRA])),
        chunk(b"POLS", polygon_type, pack(">4H", [(3, *face) for face in CLOCKWISE])),
        chunk(b"PTAG", b"SURF", pack(">2H", [(i, 0) for i in range(4)])),
        chunk(b"SURF", b"paint\0\0\0", b"COLR", struct.pack(">H3f2x", 14, 1, 0.5, 0)),
    )


def offsets(start, parts):
    """Where each of the parts starts, and then where they end."""
    return [start + sum(map(len, parts[:i])) for i in range(len(parts) + 1)]


def md2(frame_count=1):
    frame = struct.pack("<6f16s", 1, 1, 1, 0, -3, 0, b"stand")
    frame += pack("<3Bx", [(x, y + 3, z) for x, y, z in Z_UP])
    parts = [
        struct.pack("64s", b"a.png"),
        pack("<2h", [(int(u * 8), int(v * 8)) for u, v in UVS_DOWN]),
        pack("<6H", [face * 2 for face in CLOCKWISE]),
        frame * frame_count,
        bytes(4),
    ]
    counts = (8, 8, len(frame), 1, 4, 4, 4, 1, frame_count)
    return struct.pack("<4s16i", b"IDP2", 8, *counts, *offsets(68, parts)) + b"".join(parts)


def md3(frame_count=1):
    parts = [
        pack("<3i", CLOCKWISE),
        struct.pack("<64si", b"a.png", 0),
        pack("<2f", UVS_DOWN),
        pack("<3h2x", [[64 * x for x in point] for point in Z_UP]) * frame_count,
    ]
    surface = struct.pack(
        "<4s64s10i", b"IDP3", b"part", 0, frame_count, 1, 4, 4, *offsets(108, parts)
    )
    parts = [bytes(56 * frame_count), b"", surface + b"".join(parts)]
    counts = (0, frame_count, 0, 1, 0)
    header = struct.pack("<4si64s9i", b"IDP3", 15, b"a.md3", *counts, *offsets(108, parts))
    return header + b"".join(parts)


def smd(heights=(0,), with_mesh=True):
    """The only joint is at each of the heights in turn."""
    frames = "".join(f"time {i}\n0 0 0 {z} 0 0 0\n" for i, z in enumerate(heights))
    text = f'version 1\nnodes\n0 "hip" -1\nend\nskeleton\n{frames}end\n'
    if with_mesh:
        rows = [(0, *point, 0, 0, 1, *uv, 1, 0, 1) for point, uv in zip(Z_UP, UVS)]
        faces = ("a.png\n" + lines([rows[i] for i in face]) for face in TETRA_FACES)
        text += f"triangles\n{''.join(faces)}end\n"
    return text.encode()


def iqm(joint_count=0):
    data = [pack("<3f", Z_UP), pack("<2f", UVS_DOWN), pack("<3I", CLOCKWISE)]
    parts = [b"\0part\0a.png\0", struct.pack("<6I", 1, 6, 0, 4, 0, 4), bytes(40), *data]
    at = offsets(124, [*parts, bytes(48 * joint_count)])
    parts[2] = struct.pack("<10I", 0, 0, 7, 3, at[3], 1, 0, 7, 2, at[4])
    fields = (2, at[7], 0, 12, at[0], 1, at[1], 2, 4, at[2], 4, at[5], 0, joint_count, at[6])
    header = struct.pack("<16s15I48x", b"INTERQUAKEMODEL", *fields)
    return header + b"".join(parts) + bytes(48 * joint_count)
