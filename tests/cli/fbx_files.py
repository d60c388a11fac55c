"""Writes small FBX files, in either encoding, from nested tuples: (name, values, children)."""

import struct
import zlib

import numpy as np

TICKS = 46186158000
TETRA = [(0, 0, 0), (1, 0, 0), (0, 2, 0), (0, 0, 3)]
TETRA_FACES = [(0, 2, 1), (0, 1, 3), (0, 3, 2), (1, 2, 3)]
LINEAR, CONSTANT, CUBIC = 0x4, 0x2, 0x408


class Letter(str):
    pass


class User:
    """The value of a user property."""

    def __init__(self, kind, *values):
        self.kind, self.values = kind, values


def node(name, *values, children=()):
    return (name, values, list(children))


def array(name, numbers, kind="d"):
    return node(
        name, np.asarray(numbers, {"d": "f8", "f": "f4", "i": "i4", "l": "i8"}[kind]).ravel()
    )


def ascii_value(value):
    if isinstance(value, np.ndarray):
        return f"*{len(value)} {{\n a: {','.join(map(repr, value.tolist()))}\n}}"
    if isinstance(value, Letter):
        return value
    return f'"{value}"' if isinstance(value, str) else repr(value)


def as_ascii(nodes):
    lines = []
    for name, values, children in nodes:
        if name == "KeyAttrDataFloat":
            values = [values[0].view("i4")]
        body = f" {{\n{as_ascii(children)}}}" if children or not values else ""
        lines.append(f"{name}: {', '.join(map(ascii_value, values))}{body}\n")
    return "".join(lines)


def binary_value(value, order):
    if isinstance(value, np.ndarray):
        code = {"f8": b"d", "f4": b"f", "i4": b"i", "i8": b"l"}[value.dtype.str[1:]]
        data = value.astype(value.dtype.newbyteorder(order)).tobytes()
        packed = len(value) > 6
        data = zlib.compress(data) if packed else data
        return code + struct.pack(order + "III", len(value), packed, len(data)) + data
    if isinstance(value, Letter):
        return b"C" + value.encode()
    if isinstance(value, (str, bytes)):
        data = value if isinstance(value, bytes) else "\0\1".join(value.split("::")[::-1]).encode()
        return (
            (b"R" if isinstance(value, bytes) else b"S")
            + struct.pack(order + "I", len(data))
            + data
        )
    return (
        b"L" + struct.pack(order + "q", value)
        if isinstance(value, int)
        else b"D" + struct.pack(order + "d", value)
    )


def as_binary(nodes, start, order, field):
    head = struct.Struct(order + 3 * field + "B")
    out = b""
    for name, values, children in nodes:
        data = b"".join(binary_value(value, order) for value in values)
        at = start + len(out) + head.size + len(name) + len(data)
        body = as_binary(children, at, order, field) if children else b""
        out += (
            head.pack(at + len(body), len(values), len(data), len(name))
            + name.encode()
            + data
            + body
        )
    return out + bytes(head.size)


class Fbx:
    """A scene in metres, Y up, at 24 frames a second, unless `settings` say otherwise."""

    def __init__(self, version=7400, creator="test", program=None, **settings):
        self.version, self.creator, self.program = version, creator, program
        self.settings = {"UnitScaleFactor": 100.0, "TimeMode": 11, **settings}
        self.objects, self.links, self.takes = [], [], []

    def properties(self, values):
        old = self.version < 7000
        rows = []
        for name, value in values.items():
            if isinstance(value, User):
                head = [value.kind, "A+U"] if old else [value.kind, "", "A+U"]
                rows.append(node("Property" if old else "P", name, *head, *value.values))
                continue
            numbers = [float(x) for x in value] if isinstance(value, (tuple, list)) else [value]
            rows.append(node("Property" if old else "P", name, *[""] * (2 if old else 3), *numbers))
        return node("Properties60" if old else "Properties70", children=rows)

    def add(self, kind, name, subclass="", properties=None, children=(), to=None, slot=None):
        full = f"{kind}::{name}"
        key = full if self.version < 7000 else len(self.objects) + 1
        values = [full, subclass] if self.version < 7000 else [key, full, subclass]
        self.objects.append(
            node(kind, *values, children=[self.properties(properties or {}), *children])
        )
        if to is not None:
            self.link(key, to, slot)
        return key

    def link(self, source, target, slot=None):
        words = ["OP", source, target, slot] if slot else ["OO", source, target]
        self.links.append(node("Connect" if self.version < 7000 else "C", *words))

    def model(self, name, parent=0, subclass="Null", children=(), **properties):
        short = {"T": "Lcl Translation", "R": "Lcl Rotation", "S": "Lcl Scaling"}
        values = {short.get(key, key): value for key, value in properties.items()}
        root = "Model::Scene" if self.version < 7000 else 0
        return self.add(
            "Model", name, subclass, {"RotationActive": 1, **values}, children, parent or root
        )

    def mesh(self, name, parent=0, points=TETRA, faces=TETRA_FACES, layers=(), **properties):
        """Returns the model and its geometry."""
        indices = [~i if at == len(face) - 1 else i for face in faces for at, i in enumerate(face)]
        if self.version < 7000:
            flat = [float(x) for point in points for x in point]
            shape = [node("Vertices", *flat), node("PolygonVertexIndex", *indices), *layers]
            return (self.model(name, parent, "Mesh", shape, **properties),) * 2
        shape = [array("Vertices", points), array("PolygonVertexIndex", indices, "i"), *layers]
        model = self.model(name, parent, "Mesh", **properties)
        return model, self.add("Geometry", name, "Mesh", None, shape, model)

    def stack(self, name, start, stop):
        """Returns the stack and its base layer."""
        span = {"LocalStart": round(start * TICKS), "LocalStop": round(stop * TICKS)}
        stack = self.add("AnimationStack", name, "", span)
        return stack, self.add("AnimationLayer", "base", to=stack)

    def animate(self, layer, target, slot, keys, axis="X", extra=()):
        """A key is (time, value), then its flags, its slope, the next key's, and packed weights."""
        keys = [(*key, *(LINEAR, 0, 0, 0)[len(key) - 2 :]) for key in keys]
        data = np.array([[key[3], key[4], 0, 0] for key in keys], "f4")
        data.view("u4")[:, 2] = [key[5] for key in keys]
        driver = self.add("AnimationCurveNode", slot, to=layer)
        self.link(driver, target, slot)
        parts = [
            array("KeyTime", [round(key[0] * TICKS) for key in keys], "l"),
            array("KeyValueFloat", [key[1] for key in keys], "f"),
            array("KeyAttrFlags", [key[2] for key in keys], "i"),
            array("KeyAttrDataFloat", data, "f"),
            array("KeyAttrRefCount", [1] * len(keys), "i"),
        ]
        self.add("AnimationCurve", "", "", None, [*parts, *extra], driver, f"d|{axis}")

    def animate_vector(self, layer, target, slot, times, rows):
        """Adds linear keys to all three components of a property."""
        driver = self.add("AnimationCurveNode", slot, to=layer)
        self.link(driver, target, slot)
        for axis, values in zip("XYZ", np.transpose(rows)):
            parts = [
                array("KeyTime", np.rint(np.multiply(times, TICKS)), "l"),
                array("KeyValueFloat", values, "f"),
                array("KeyAttrFlags", [LINEAR], "i"),
                array("KeyAttrDataFloat", [0] * 4, "f"),
                array("KeyAttrRefCount", [len(times)], "i"),
            ]
            self.add("AnimationCurve", "", "", None, parts, driver, f"d|{axis}")

    def texture(self, name, material, slot, content=None, **properties):
        files = [node("RelativeFilename", name)]
        texture = self.add("Texture", name, "", properties, files, material, slot)
        if content:
            self.add("Video", name, "Clip", None, [*files, node("Content", content)], texture)

    def nodes(self):
        header = [node("FBXVersion", self.version), node("Creator", self.creator)]
        if self.program:
            info = self.properties({"Original|ApplicationName": self.program})
            header.append(node("SceneInfo", children=[info]))
        return [
            node("FBXHeaderExtension", children=header),
            node("GlobalSettings", children=[self.properties(self.settings)]),
            node("Objects", children=self.objects),
            node("Connections", children=self.links),
            node("Takes", children=self.takes),
        ]

    def ascii(self):
        return "; FBX project file\n" + as_ascii(self.nodes())

    def binary(self, order="<"):
        head = (
            b"Kaydara FBX Binary  \0\x1a"
            + bytes([order == ">"])
            + struct.pack(order + "I", self.version)
        )
        return head + as_binary(
            self.nodes(), len(head), order, "Q" if self.version >= 7500 else "I"
        )


def layer_element(kind, mapping, *arrays, reference="Direct", name=""):
    head = [
        node("Name", name),
        node("MappingInformationType", mapping),
        node("ReferenceInformationType", reference),
    ]
    return node(f"LayerElement{kind}", 0, children=[*head, *arrays])


def move(v):
    matrix = np.eye(4)
    matrix[:3, 3] = v
    return matrix


def scale(v):
    return np.diag([*v, 1.0])


def turn(degrees, order="XYZ"):
    matrix = np.eye(4)
    for axis in ("XYZ".index(letter) for letter in order):
        i, j, angle = (axis + 1) % 3, (axis + 2) % 3, np.radians(degrees[axis])
        step = np.eye(4)
        step[[i, i, j, j], [i, j, i, j]] = (
            np.cos(angle),
            -np.sin(angle),
            np.sin(angle),
            np.cos(angle),
        )
        matrix = step @ matrix
    return matrix


def moved(matrix, points=TETRA):
    return np.asarray(points, float) @ matrix[:3, :3].T + matrix[:3, 3]
