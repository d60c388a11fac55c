"""Past each limit in docs/limits.md, a file is refused by name, under a cap on memory and time."""

import os
import resource
import struct
import subprocess
import zlib

import collada_files
import test_md5
import test_x
from fbx_files import Fbx, node
from gltf_files import Gltf
from harness import PROGRAMS, Case, is_sanitized

MIB = 1 << 20


class Limits(Case):
    def cook_capped(self, name, content, *options, memory=256 * MIB):
        # A sanitizer reserves terabytes of addresses, and is many times slower.
        sanitized = is_sanitized()

        def cap():
            resource.setrlimit(resource.RLIMIT_CPU, (200 if sanitized else 10,) * 2)
            if not sanitized:
                resource.setrlimit(resource.RLIMIT_AS, (memory, memory))

        if content is not None:
            self.write(name, content)
        words = [PROGRAMS / "kiln", "cook", name, "-o", "out.kiln", "-j1", *options]
        return subprocess.run(
            words, cwd=self.folder, preexec_fn=cap, capture_output=True, text=True
        )

    def assert_refused(self, name, content, cause, **caps):
        done = self.cook_capped(name, content, **caps)
        self.assertEqual(done.returncode, 1, done.stderr)
        self.assertRegex(done.stderr, rf"(?m)^{name}(:\d+:\d+)?: error: .*{cause}")
        self.assertFalse((self.folder / "out.kiln").exists())


def doubling(levels, first, pair):
    """Each level holds the one before it twice."""
    return first + "".join(pair.format(new=i + 1, old=i) for i in range(levels))


def x_clip(keys):
    listed = "".join(f"{tick};3;{tick % 2},0,0;;,\n" for tick in keys)
    return f"Animation Slide {{ {{ Hull }} AnimationKey {{ 2; {len(keys)}; {listed} }} }}\n"


def strip_faces(count):
    return [(i % 2, 2, 3) for i in range(count)]


class Sizes(Limits):
    def test_a_file_over_2_gib(self):
        for name in "a.fbx", "a.png", "a.scene.yaml":
            os.truncate(self.folder / self.write(name, b""), 1 << 31)
            self.assert_refused(name, None, "over 2 GiB")

    def test_an_x_file_that_inflates_to_over_2_gib(self):
        packer = zlib.compressobj(9, wbits=-15)
        block = b"CK" + packer.compress(b" " * 65535) + packer.flush()
        blocks = (struct.pack("<HH", 65535, len(block)) + block) * 32769
        self.assert_refused("a.x", b"xof 0303tzip0032\0\0\0\0" + blocks, "inflates to over 2 GiB")

    def test_fbx_arrays_that_inflate_to_too_many_numbers(self):
        fbx = Fbx()
        for name in "abc":
            fbx.add("Geometry", name, "Mesh", children=[node("Vertices", bytes(8 + 2 * MIB))])
        raw = b"R" + struct.pack("<I", 8 + 2 * MIB) + bytes(8)
        array = b"d" + struct.pack("<III", 200_000_000, 1, 2 * MIB)
        self.assert_refused("a.fbx", fbx.binary().replace(raw, array), "over 500000000 numbers")

    def test_counts_that_the_file_cannot_hold(self):
        huge = "2000000000"
        for name, content in {
            "a.x": test_x.PLAIN.replace("{\n4;", "{\n" + huge + ";"),
            "a.md5mesh": test_md5.MESH.replace("numverts 4", "numverts " + huge),
            "a.md5anim": test_md5.CLIP.replace("numFrames 2", "numFrames " + huge),
            "a.fbx": f"; FBX\nObjects: {{ Vertices: *{huge} {{ a: 1,2 }} }}",
        }.items():
            self.assert_refused(name, content, huge)

    def test_an_image_of_too_many_texels(self):
        header = struct.pack("<4s7I44x2I4s40x", b"DDS ", 124, 0, 1, 16385, 0, 0, 0, 32, 4, b"DXT1")
        self.assert_refused("a.dds", header, "the limit is 16384 a side")
        largest = header.replace(struct.pack("<2I", 1, 16385), struct.pack("<2I", 16384, 16384))
        self.assert_refused("a.dds", largest, "cut short")

    def test_a_polygon_of_too_many_corners(self):
        content = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf" + " 1 2 3" * 33334
        self.assert_refused("a.obj", content, "100002 corners, and the limit is 100000")

    def test_an_md5_vertex_of_too_many_weights(self):
        more = "".join(f"weight {i} 0 1 ( 0 0 0 )\n" for i in range(5, 300))
        content = test_md5.MESH.replace("numweights 5", "numweights 300\n" + more)
        self.assert_refused("a.md5mesh", content.replace(") 0 1\n", ") 0 257\n"), "limit is 256")

    def test_an_endless_line_in_an_x_file(self):
        content = test_x.HEADER + "Extra { " + "a," * 500_000 + "}"
        self.assert_refused("a.x", content, "over 1024 bytes long")
        self.assert_refused("a.x", test_x.HEADER + "Extra { " + "<" * MIB, "over 1024 bytes long")


class Nesting(Limits):
    def test_brackets(self):
        deep = 100_000
        self.assert_refused("a.x", test_x.HEADER + "Frame a {\n" * deep, "over 512 deep")
        binary = test_x.to_binary(test_x.HEADER + "Frame a {\n" * 1000, 32)
        self.assert_refused("a.x", binary, "over 512 deep")
        self.assert_refused("a.fbx", "; FBX\n" + "A: {\n" * deep, "over 64 deep")
        self.assert_refused("a.scene.yaml", "nodes: " + "[" * deep, "over 64 deep")
        fbx = Fbx()
        for _ in range(70):
            fbx.objects = [node("A", children=fbx.objects)]
        self.assert_refused("a.fbx", fbx.binary(), "over 64 deep")

    def test_hierarchies(self):
        fbx, gltf, parents = Fbx(), Gltf(), (0, None)
        for i in range(4100):
            parents = fbx.model(f"n{i}", parents[0]), gltf.node(f"n{i}", parents[1])
        self.assert_refused("a.fbx", fbx.ascii(), "4096")
        self.assert_refused("a.gltf", gltf.text(), "4096")
        nested = collada_files.document("<node>" * 4100 + "</node>" * 4100)
        self.assert_refused("a.dae", nested, "4096")
        loop = collada_files.document('<node id="a"><instance_node url="#a"/></node>')
        self.assert_refused("a.dae", loop, "contains itself")
        chain = doubling(300, "prefabs:\n  p0: {}\n", "  p{new}: {{children: [prefab: p{old}]}}\n")
        self.assert_refused("a.scene.yaml", chain, "over 200 deep")

    def test_yaml_aliases_count_towards_the_depth(self):
        chain = doubling(100, "a0: &a0 x\n", "a{new}: &a{new} [*a{old}]\n")
        self.assert_refused("a.scene.yaml", chain, "over 64 deep")


class Repetition(Limits):
    def test_yaml_aliases(self):
        pair = "  - &a{new} {{children: [*a{old}, *a{old}]}}\n"
        content = doubling(30, "nodes:\n  - &a0 {}\n", pair)
        self.assert_refused("a.scene.yaml", content, "aliases expand to over 1000000 values")
        self.cook(self.write("a.scene.yaml", doubling(10, "nodes:\n  - &a0 {}\n", pair)))

    def test_prefabs(self):
        pair = "  p{new}: {{children: [prefab: p{old}, prefab: p{old}]}}\n"
        content = doubling(40, "nodes: [prefab: p40]\nprefabs:\n  p0: {}\n", pair)
        self.assert_refused("a.scene.yaml", content, "over 1000000 nodes", memory=1024 * MIB)

    def test_prefabs_that_add_children_to_each_other(self):
        pair = "  p{new}: {{prefab: p{old}, children: [prefab: p{old}]}}\n"
        content = doubling(40, "nodes: [prefab: p40]\nprefabs:\n  p0: {}\n", pair)
        self.assert_refused("a.scene.yaml", content, "over 1000000 nodes", memory=1024 * MIB)

    def test_x_frames(self):
        content = doubling(40, "Frame f0 {}\n", "Frame f{new} {{ {{f{old}}} {{f{old}}} }}\n")
        self.assert_refused("a.x", test_x.HEADER + content, "1000000 frames", memory=1024 * MIB)

    def test_collada_nodes(self):
        pair = (
            '<node id="n{new}"><instance_node url="#n{old}"/><instance_node url="#n{old}"/></node>'
        )
        library = doubling(40, '<node id="n0"/>', pair)
        content = collada_files.document(
            '<node><instance_node url="#n40"/></node>', f"<library_nodes>{library}</library_nodes>"
        )
        self.assert_refused("a.dae", content, "over 1000000 nodes")

    def test_x_keys(self):
        content = test_x.PLAIN + x_clip(range(5000)) + "AnimationSet { { Slide } }\n" * 100_000
        self.assert_refused("a.x", content, "repeat over 30000000", memory=1024 * MIB)

    def test_fbx_geometry(self):
        fbx = Fbx()
        _, geometry = fbx.mesh("a", points=[(0, 0, 0)] * 100_000)
        for i in range(5000):
            model = fbx.model(f"m{i}", subclass="Mesh")
            fbx.link(geometry, model)
            fbx.add("Material", f"paint{i}", to=model)
        self.assert_refused("a.fbx", fbx.binary(), "repeat over 30000000", memory=1024 * MIB)

    def test_instances(self):
        def forest(trees, triangles):
            fbx = Fbx()
            _, geometry = fbx.mesh("tree", faces=strip_faces(triangles))
            for i in range(trees):
                fbx.link(geometry, fbx.model(f"m{i}", subclass="Mesh"))
            return fbx.binary()

        self.assert_refused("a.fbx", forest(10_000, 100_000), "the limit is 1000000000")
        self.assert_refused("a.fbx", forest(5000, 20_000), "collision mesh .* limit is 100000000")
        self.assertEqual(self.cook_capped("a.fbx", None, "--no-collision").returncode, 0)


class Clips(Limits):
    def test_a_long_clip(self):
        fbx, gltf = Fbx(), Gltf()
        fbx.animate(fbx.stack("long", 0, 50_000)[1], fbx.mesh("a")[0], "Lcl Translation", [(0, 1)])
        gltf.keys(gltf.node("a", mesh=0), "translation", [0, 1e9], [(0, 0, 0), (1, 0, 0)])
        for name, content in {
            "a.fbx": fbx.ascii(),
            "a.gltf": gltf.text(),
            "a.x": test_x.PLAIN + x_clip([0, 4_000_000_001]),
            "a.md5anim": test_md5.CLIP.replace("12.5", "0.0000001"),
        }.items():
            self.assert_refused(name, content, "the limit is 1000000 frames")

    def test_many_frames_of_many_nodes(self):
        cause = "the limit is 250000000 frames times nodes"
        fbx = Fbx()
        _, layer = fbx.stack("long", 0, 40_000)
        for i in range(300):
            fbx.animate(layer, fbx.model(f"n{i}"), "Lcl Translation", [(0, 0), (40_000, 1)])
        self.assert_refused("a.fbx", fbx.ascii(), cause)
        frames = "".join(f"Frame f{i} {{}}\n" for i in range(300))
        self.assert_refused("a.x", test_x.PLAIN + frames + x_clip([0, 150_000_001]), cause)
        content = test_md5.CLIP.replace("Frames 2", "Frames 30000").replace("ts 2", "ts 9000", 1)
        self.assert_refused("a.md5anim", content + " " * MIB, cause)

    def test_x_keys_in_reverse_are_sorted_quickly(self):
        ticks = range(0, 150_000)
        cooked = []
        for keys in ticks, ticks[::-1]:
            clip = x_clip(keys).replace(";3;1,", ";3;0,").replace("\n9;3;0,", "\n9;3;1,")
            self.assertEqual(self.cook_capped("a.x", test_x.PLAIN + clip).returncode, 0)
            cooked.append((self.folder / "out.kiln").read_bytes())
        self.assertEqual(*cooked)
