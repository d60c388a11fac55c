"""One skinned, morphed, coloured and animated glTF model, written in many legal encodings."""

import numpy as np
from gltf_files import Gltf

SIDE = 20  # vertices along each edge of the grid, so that meshopt needs two blocks
COMPONENTS = {"i1": 5120, "u1": 5121, "i2": 5122, "u2": 5123, "u4": 5125, "f4": 5126}


def grid_attributes():
    u, v = (axis.ravel() for axis in np.meshgrid(*[np.linspace(0, 1, SIDE)] * 2))
    zero = np.zeros_like(u)
    normals = np.stack([-0.6 * np.cos(3 * u), zero, zero + 1], axis=1)
    return {
        "POSITION": np.stack([u, v, 0.2 * np.sin(3 * u)], axis=1),
        "NORMAL": normals / np.linalg.norm(normals, axis=1, keepdims=True),
        "TEXCOORD_0": np.stack([0.1 + 0.8 * u, v * v], axis=1),
        "COLOR_0": np.stack([0.2 + 0.8 * u, 0.2 + 0.7 * v, 0.5 + zero], axis=1),
        "JOINTS_0": np.tile([0, 1, 0, 0], (len(u), 1)),
        "WEIGHTS_0": np.stack([1 - v, v, zero, zero], axis=1),
    }


def grid_strip():
    """All the rows as one triangle strip, joined by repeated indices."""
    strip = []
    for row in range(SIDE - 1):
        indices = [(row + up) * SIDE + column for column in range(SIDE) for up in (1, 0)]
        strip += [strip[-1], indices[0], *indices] if strip else indices
    return strip


def grid_triangles():
    strip = grid_strip()
    triangles = [
        (strip[i], strip[i + 1 + i % 2], strip[i + 2 - i % 2]) for i in range(len(strip) - 2)
    ]
    return np.array([triangle for triangle in triangles if len(set(triangle)) == 3])


class Encoder(Gltf):
    """Writes accessors with a choice of component type, stride and sparseness."""

    def __init__(self, bits=32, strided=False, sparse=False):
        super().__init__()
        self.bits, self.strided, self.sparse = bits, strided, sparse

    def view(self, data, **fields):
        offset = len(self.data)
        self.data += data + bytes(-len(data) % 4)
        return self.add("bufferViews", buffer=0, byteOffset=offset, byteLength=len(data), **fields)

    def encode(self, rows, component="f4", is_vertex=False, **fields):
        rows = np.asarray(rows).astype(component).reshape(len(rows), -1)
        kind = {1: "SCALAR", 16: "MAT4"}.get(rows.shape[1], f"VEC{rows.shape[1]}")
        fields.update(count=len(rows), type=kind, componentType=COMPONENTS[component])
        fields.update(min=rows.min(axis=0).tolist(), max=rows.max(axis=0).tolist())
        stored = rows.copy()
        if self.sparse:
            # With strides, a third of the elements override wrong ones. Otherwise there is no view.
            changed = np.arange(len(rows))[::3] if self.strided else np.flatnonzero(rows.any(1))
            stored[changed] = 1
            indices = {"bufferView": self.view(changed.astype("u2").tobytes())}
            fields["sparse"] = {
                "count": len(changed),
                "indices": {**indices, "componentType": 5123},
                "values": {"bufferView": self.view(rows[changed].tobytes())},
            }
            if not self.strided:
                return self.add("accessors", **fields)
        if not is_vertex:
            return self.add("accessors", bufferView=self.view(stored.tobytes()), **fields)
        offset, size = 8 * self.strided, stored[0].nbytes
        padded = np.full((len(rows), offset + size + -size % 4), 0x7F, "u1")
        padded[:, offset:][:, :size] = stored.view("u1")
        view = self.view(padded.tobytes(), byteStride=padded.shape[1])
        return self.add("accessors", bufferView=view, byteOffset=offset, **fields)

    def encode_normalized(self, rows, sign, bits, is_vertex=True):
        if bits == 32:
            return self.encode(rows, is_vertex=is_vertex)
        component = f"{sign}{bits // 8}"
        integers = np.round(np.asarray(rows) * np.iinfo(component).max)
        return self.encode(integers, component, is_vertex, normalized=True)


def build_model(image, indices="u2", split_weights=False, **layout):
    """`indices` is a component type, "strip" or "none"."""
    g = Encoder(**layout)
    arrays = grid_attributes()
    offsets = np.zeros((SIDE * SIDE, 3))
    offsets[: 3 * SIDE, 2] = 0.25
    order = grid_triangles().ravel() if indices == "none" else np.arange(SIDE * SIDE)
    if split_weights:
        arrays["JOINTS_1"] = arrays["JOINTS_0"]
        arrays["WEIGHTS_1"] = arrays["WEIGHTS_0"] * [0, 1, 0, 0]
        arrays["WEIGHTS_0"] = arrays["WEIGHTS_0"] * [1, 0, 0, 0]
    fine = max(g.bits, 16)
    for name, rows in arrays.items():
        if name.startswith("JOINTS"):
            g.attributes[name] = g.encode(rows[order], "u1" if g.bits == 8 else "u2", True)
        else:
            sign = "i" if name in ("POSITION", "NORMAL") else "u"
            bits = fine if name == "POSITION" else g.bits
            g.attributes[name] = g.encode_normalized(rows[order], sign, bits)
    if g.bits < 32:
        g["extensionsUsed"] = g["extensionsRequired"] = ["KHR_mesh_quantization"]
    g.primitive["targets"] = [{"POSITION": g.encode_normalized(offsets[order], "i", fine)}]
    if indices == "none":
        del g.primitive["indices"]
    elif indices == "strip":
        g.primitive.update(mode=5, indices=g.encode(grid_strip(), "u2"))
    else:
        g.primitive["indices"] = g.encode(grid_triangles().ravel(), indices)
    texture = {"index": g.add("textures", source=g.add("images", uri=image))}
    g.primitive["material"] = g.add("materials", pbrMetallicRoughness={"baseColorTexture": texture})

    root = g.node("root")
    tip = g.node("tip", root, translation=[0, 0.5, 0])
    matrices = np.array([np.eye(4)] * 2)
    matrices[1, 3, 1] = -0.5
    skin = g.add("skins", joints=[root, tip], inverseBindMatrices=g.encode(matrices))
    body = g.node("body", mesh=0, skin=skin)
    turns = g.encode_normalized([(0, 0, 0, 1), (0.28, 0, 0, 0.96)], "i", fine, is_vertex=False)
    for node, path, output in (
        (tip, "rotation", turns),
        (root, "translation", g.encode([(0, 0, 0), (0.3, 0, 0)])),
        (body, "weights", g.encode_normalized([0, 1], "u", g.bits, is_vertex=False)),
    ):
        g.keys(node, path, [0, 1], output)
        g["accessors"][g["animations"][0]["samplers"][-1]["input"]].update(min=[0], max=[1])
    return g


def expected_positions():
    """The vertices at the end of the clip, by the formulas of the specification."""
    arrays = grid_attributes()
    points = arrays["POSITION"].copy()
    points[: 3 * SIDE, 2] += 0.25
    sine, cosine = 2 * 0.28 * 0.96, 1 - 2 * 0.28**2
    turned = (points - [0, 0.5, 0]) @ [[1, 0, 0], [0, cosine, sine], [0, -sine, cosine]]
    weights = arrays["WEIGHTS_0"]
    return weights[:, :1] * points + weights[:, 1:2] * (turned + [0, 0.5, 0]) + [0.3, 0, 0]
