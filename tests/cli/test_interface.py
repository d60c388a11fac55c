"""Cooking fonts and menus."""

import random
import subprocess

import numpy as np
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import newTable
from fontTools.ttLib.tables._k_e_r_n import KernTable_format_0

from harness import ASSETS, PROGRAMS, Case

GLYPH = [("character", "<u4"), ("advance", "<f4"), ("box", "<f4", 4), ("place", "<u2", 4)]
GLYPH += [("kernings", "<u4", 2)]
KERNING = """
lookup pairs useExtension { pos A B -120; pos [A B] [A C] -50; } pairs;
feature kern { lookup pairs; } kern;
feature ss01 { pos C C 300; } ss01;
"""


def boxes_font(truetype):
    """Each letter is a square of 600 units, made of two boxes that overlap."""
    names, outlines = [".notdef", "A", "B", "C"], {}
    for name in names:
        pen = TTGlyphPen(None) if truetype else T2CharStringPen(700, None)
        for left in (0, 200) if name != ".notdef" else ():
            pen.moveTo((left, 0))
            for point in ((left, 600), (left + 400, 600), (left + 400, 0)):
                pen.lineTo(point)
            pen.closePath()
        outlines[name] = pen.glyph() if truetype else pen.getCharString()
    builder = FontBuilder(1000, isTTF=truetype)
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap({65: "A", 66: "B", 0x1F600: "C"} if truetype else {65: "A", 66: "B"})
    if truetype:
        builder.setupGlyf(outlines)
    else:
        builder.setupCFF("Boxes", {}, outlines, {})
    builder.setupHorizontalMetrics({name: (700, 0) for name in names})
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupPost()
    return builder


class Fonts(Case):
    def cook_font(self, builder):
        builder.save(self.folder / "a.otf")
        self.cook("a.otf")
        self.report = self.inspect()
        self.glyphs = self.section("GLYF", GLYPH)

    def section(self, name, layout):
        content = (self.folder / "out.kiln").read_bytes()
        (found,) = (s for s in self.report["sections"] if s["type"] == name)
        return np.frombuffer(content, "u1", found["size"], found["offset"]).view(layout)

    def kerning(self):
        pairs = self.section("KERN", "<u4,<f4")
        return {
            (left, right): round(by * 1000)
            for left, (first, count) in enumerate(self.glyphs["kernings"])
            for right, by in pairs[first:][:count].tolist()
        }

    def test_the_field_is_the_distance_to_the_union_of_the_contours(self):
        for truetype in (True, False):
            self.cook_font(boxes_font(truetype))
            atlas = self.section("TEXL", "u1").reshape(-1, self.report["textures"][0]["width"], 4)
            (x, y, width, height), box = self.glyphs[1]["place"], self.glyphs[1]["box"]
            rows, columns = np.mgrid[:height, :width]
            at = np.stack([columns, rows], 2) / 48 + 0.5 / 48 + box[:2]
            beyond = abs(at - (0.3, -0.3)) - 0.3
            distance = np.linalg.norm(beyond.clip(0), axis=2) + beyond.max(axis=2).clip(None, 0)
            want = (127.5 - 127.5 * distance / 0.125).clip(0, 255)
            np.testing.assert_allclose(atlas[y + rows, x + columns, 0], want, atol=0.51)
            self.assertGreater(self.glyphs[0]["place"][2], 0, "a blank stand-in is replaced")

    def test_kerning_comes_from_pairs_and_classes_or_from_the_old_table(self):
        builder = boxes_font(True)
        builder.addOpenTypeFeatures(KERNING)
        self.cook_font(builder)
        classes = {(left, right): -50 for left in (1, 2) for right in (1, 3)}
        self.assertEqual(self.kerning(), classes | {(1, 2): -120})
        self.assertEqual(self.report["characters"], ["U+0041-0042", "U+1F600"])

        builder, pairs = boxes_font(True), KernTable_format_0()
        pairs.coverage, pairs.kernTable = 1, {("B", "A"): -70, ("A", "C"): 30}
        builder.font["kern"] = table = newTable("kern")
        table.version, table.kernTables = 0, [pairs]
        self.cook_font(builder)
        self.assertEqual(self.kerning(), {(2, 1): -70, (1, 3): 30})

    def test_a_scaled_component_is_scaled_once(self):
        builder = boxes_font(True)
        pen = TTGlyphPen({"A": None})
        pen.addComponent("A", (0.5, 0, 0, 0.5, 0, 0))
        builder.font["glyf"]["B"] = pen.glyph()
        self.cook_font(builder)
        whole, half = self.glyphs["box"][1:3, 2]
        self.assertAlmostEqual(whole - half, 0.3, delta=1 / 48)

    def test_characters_can_be_chosen(self):
        font = ASSETS / "interface/kiln_sans.ttf"
        said = self.cook(font, "--characters", "U+30-39,U+2192", "--characters", "é日")
        self.assertIn("lacks U+65E5", said)
        self.assertEqual(
            self.inspect()["characters"], ["U+0020", "U+0030-0039", "U+00E9", "U+2192"]
        )
        self.assertIn("U+39-30", self.refusal(font, "--characters", "U+39-30"))

    def test_a_damaged_font_cooks_or_is_refused_and_never_crashes(self):
        source, statuses = random.Random(1), set()
        for truetype in (True, False):
            builder = boxes_font(truetype)
            builder.addOpenTypeFeatures(KERNING)
            builder.save(self.folder / "a.ttf")
            good = (self.folder / "a.ttf").read_bytes()
            for _ in range(25):
                bad = bytearray(good)
                for _ in range(6):
                    bad[source.randrange(len(bad))] = source.choice((0, 127, 255))
                command = [PROGRAMS / "kiln", "cook", self.write("b.ttf", bytes(bad))]
                done = subprocess.run(command, cwd=self.folder, capture_output=True, timeout=300)
                self.assertNotRegex(done.stderr, b"crashed|Sanitizer")
                statuses.add(done.returncode)
        self.assertEqual(statuses, {0, 1})


class Menus(Case):
    def test_errors_give_line_and_column(self):
        for item, place, cause in (
            ("{button: Go, page: mian}", 26, 'no page "mian"; the nearest is "main"'),
            ("{button: Go}", 7, "does nothing"),
            ("{buton: Go}", 7, "needs one of the keys"),
            ("{button: Go, comand: go}", 20, "command"),
            ("{toggle: On}", 7, "`setting` is missing"),
            ("{slider: A, setting: a, range: [2, 1]}", 38, "the minimum and then the maximum"),
            ("{slider: A, setting: a, default: 2}", 40, "2"),
            ("{choice: A, setting: a, options: [x, y], default: z}", 57, "not one of the options"),
            ("{label: 'Score {'}", 15, "to fill in"),
            ("{binding: A, action: Fire now}", 28, "is not a valid name"),
        ):
            name = self.write("a.menu.yaml", f"pages:\n  main:\n    items:\n    - {item}\n")
            said = self.refusal(name)
            self.assertIn(f"a.menu.yaml:4:{place}: error: ", said)
            self.assertIn(cause, said)
