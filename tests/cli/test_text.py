"""Text as people save it, and names that must stay text wherever Kiln writes them."""

import json
from xml.etree import ElementTree

from fbx_files import TETRA, Fbx
from samples import texts, write_samples
from trees import BuildCase

NAME = "Tür_Größe"
SOURCES = [file for file in texts(NAME) if not file.endswith(("md5anim", "mtl", "obj.yaml"))]
FORMS = {
    "a byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "big-endian UTF-16": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-le"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no last line break": lambda text: text.rstrip().encode(),
}


class Encodings(BuildCase):
    def blobs(self, *args, sources=SOURCES, env=None):
        made = {}
        for source in sources:
            self.kiln("cook", source, "-o", "out.kiln", *args, env=env)
            made[source] = (self.folder / "out.kiln").read_bytes()
        return made

    def test_every_form_of_every_format_gives_the_same_bytes(self):
        write_samples(self.folder, NAME)
        clean = self.blobs()
        for source, blob in clean.items():
            self.assertEqual(NAME.encode() in blob, not source.startswith(("fire", "hill")), source)
        for form, encode in FORMS.items():
            with self.subTest(form):
                for file, text in texts(NAME).items():
                    self.write(file, encode(text))
                self.assert_same(self.blobs(), clean)

    def test_a_code_page_that_is_named(self):
        models = [source for source in SOURCES if not source.endswith("yaml")]
        # In CP932 the second byte of ソ is a backslash.
        for name, page in ("右ソ腕", "CP932"), ("Дверь", "CP1251"):
            with self.subTest(page):
                write_samples(self.folder, name)
                clean = self.blobs(sources=models)
                for file, text in texts(name).items():
                    if not file.endswith("yaml"):
                        self.write(file, text.encode(page))
                self.assert_same(self.blobs("--codepage", page, sources=models), clean)

    def test_a_locale_with_a_decimal_comma(self):
        write_samples(self.folder, NAME)
        env = self.german_locale()
        self.assert_same(self.blobs(env=env), self.blobs())
        self.cook("box.obj")
        for args in ("inspect", "out.kiln", "--json"), ("raycast", "out.kiln"):
            plain, german = (self.kiln(*args, stdin="0.1 5 0 0.1 0 0", env=e) for e in ({}, env))
            self.assertRegex(plain.stdout, r"\d\.\d")
            self.assertEqual(german.stdout, plain.stdout)


class Names(BuildCase):
    HOSTILE = 'a"\\ <b>&]]> $(x) %s%n #\nv 9 9 9\r\x1b[2J\x9b\u202e'

    def setUp(self):
        super().setUp()
        fbx = Fbx()
        model, _ = fbx.mesh(self.HOSTILE)
        fbx.texture(self.HOSTILE + ".png", fbx.add("Material", self.HOSTILE, to=model), "Diffuse")
        _, layer = fbx.stack(self.HOSTILE, 0, 1)
        fbx.animate(layer, model, "Lcl Translation", [(0, 0), (1, 1)])
        self.file = self.write(f"src/{self.HOSTILE}.fbx", fbx.binary())

    def assert_harmless(self, done):
        self.assertNotRegex(done.stdout + done.stderr, "[\x1b\x9b\u202e]|(?m:^v 9 9 9)")

    def test_in_json_and_obj(self):
        self.cook(self.file)
        found = self.inspect()
        for part in "nodes", "materials", "clips":
            self.assertEqual(found[part][0]["name"], self.HOSTILE)
        self.assert_same_points(self.export().positions, TETRA)
        lines = (self.folder / "out.mtl").read_text().splitlines()
        self.assertFalse([line for line in lines if line.startswith("v ")])

    def test_on_the_terminal(self):
        self.assert_harmless(self.kiln("cook", self.file, "-o", "out.kiln"))
        self.assert_harmless(self.kiln("inspect", self.file))
        self.assert_harmless(self.kiln("inspect", "out.kiln"))
        self.assert_harmless(self.kiln("verify", self.file, status=1))
        self.assert_harmless(self.kiln("export", "out.kiln", "-o", "a.obj", "--clip=a", status=1))
        for args in ("out.kiln", "--clip=a"), (self.file,):
            self.assert_harmless(self.run_program("kiln-play", *args, "--headless", status=1))

    def test_in_a_build_s_reports(self):
        (self.folder / self.file).rename(self.folder / "src/a.fbx")
        report = self.build("--junit", "junit.xml", "--strict", status=1)
        self.assertNotRegex(report["stdout"] + report["stderr"], "[\x1b\x9b\u202e]")
        self.assertIn("<b>&]]> $(x) %s%n", json.dumps(report["assets"]))
        said = "".join(ElementTree.parse(self.folder / "junit.xml").getroot().itertext())
        self.assertIn("<b>&]]> $(x) %s%n", said)
