"""Writing small glTF files."""

import base64
import json
import struct

import numpy as np
from fbx_files import TETRA, TETRA_FACES

TYPES = {1: "SCALAR", 2: "VEC2", 3: "VEC3", 4: "VEC4", 16: "MAT4"}
COMPONENTS = {"f4": 5126, "u2": 5123, "i2": 5122}


class Gltf(dict):
    """Starts with one mesh, a tetrahedron, and no nodes."""

    def __init__(self):
        super().__init__(asset={"version": "2.0"}, scene=0, scenes=[{"nodes": []}])
        self.data = b""
        self.attributes = {"POSITION": self.accessor(TETRA)}
        self.primitive = {
            "attributes": self.attributes,
            "indices": self.accessor(np.ravel(TETRA_FACES), "u2"),
        }
        self.add("meshes", primitives=[self.primitive])

    def add(self, kind, **fields):
        self.setdefault(kind, []).append(fields)
        return len(self[kind]) - 1

    def accessor(self, rows, component="f4", **fields):
        rows = np.array(rows, component).reshape(len(rows), -1)
        view = self.add("bufferViews", buffer=0, byteOffset=len(self.data), byteLength=rows.nbytes)
        self.data += rows.tobytes() + bytes(-rows.nbytes % 4)
        return self.add(
            "accessors",
            bufferView=view,
            count=len(rows),
            type=TYPES[rows.shape[1]],
            componentType=COMPONENTS[component],
            **fields,
        )

    def node(self, name, parent=None, **fields):
        index = self.add("nodes", name=name, **fields)
        if parent is None:
            self["scenes"][0]["nodes"].append(index)
        else:
            self["nodes"][parent].setdefault("children", []).append(index)
        return index

    def bind_to_first_joint(self):
        self.attributes["JOINTS_0"] = self.accessor([(0, 0, 0, 0)] * 4, "u2")
        self.attributes["WEIGHTS_0"] = self.accessor([(1, 0, 0, 0)] * 4)

    def keys(self, node, path, times, output, interpolation="LINEAR"):
        """Adds to the clip "c". `output` is rows, or an accessor."""
        clip = self.setdefault("animations", [{"name": "c", "samplers": [], "channels": []}])[0]
        clip["channels"].append(
            {"sampler": len(clip["samplers"]), "target": {"node": node, "path": path}}
        )
        clip["samplers"].append(
            {
                "input": self.accessor(times),
                "output": output if isinstance(output, int) else self.accessor(output),
                "interpolation": interpolation,
            }
        )

    def text(self, uri=None):
        uri = uri or "data:application/octet-stream;base64," + base64.b64encode(self.data).decode()
        return json.dumps(
            {**self, "buffers": [{"byteLength": len(self.data), "uri": uri}]}, indent=1
        )

    def binary(self):
        text = json.dumps({**self, "buffers": [{"byteLength": len(self.data)}]}).encode()
        text += b" " * (-len(text) % 4)
        chunks = struct.pack("<I4s", len(text), b"JSON") + text
        chunks += struct.pack("<I4s", len(self.data), b"BIN\0") + self.data
        return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks
