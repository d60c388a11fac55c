#!/usr/bin/python3
"""Kiln Sans as a TrueType file. Run by itself, this also writes the runtime's built-in copy."""

import textwrap
import unicodedata
from pathlib import Path

import numpy as np
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen

from font_spacing import Glyph, make_glyphs, make_kerning, point_on
from font_strokes import DOT_RADIUS, PEN_RADIUS, Point, Stroke

ASCENT, DESCENT, CAP_HEIGHT, X_HEIGHT = 970, 270, 704, 524
Heading = tuple[np.ndarray, np.ndarray]  # a place, and the unit direction of travel there


def headings(segment: list[Point]) -> list[Heading]:
    slopes = [(b[0] - a[0], b[1] - a[1]) for a, b in zip(segment, segment[1:])]
    steps = np.linspace(0, 1, 2 if len(segment) == 2 else 4)
    ways = [point_on(slopes, t) for t in steps]
    return [(point_on(segment, t), way / np.hypot(*way)) for t, way in zip(steps, ways)]


def left_of(way: np.ndarray) -> np.ndarray:
    return np.array([-way[1], way[0]])


def side_and_cap(run: list[Heading], radius: float) -> list[Heading]:
    """The outline along the left of a run, and clockwise round its end."""
    place, way = run[-1]
    turns = [way * np.cos(a) - left_of(way) * np.sin(a) for a in np.pi / 4 * np.arange(1, 4)]
    return [(at + left_of(to) * radius, to) for at, to in run + [(place, turn) for turn in turns]]


def draw_run(pen: TTGlyphPen, run: list[Heading], radius: float) -> None:
    back = [(place, -way) for place, way in reversed(run)]
    outline = side_and_cap(run, radius) + side_and_cap(back, radius)
    pen.moveTo(tuple(outline[0][0]))
    for (start, way), (end, next_way) in zip(outline, outline[1:] + outline[:1]):
        turn = np.dot(left_of(way), next_way)
        reach = np.dot(left_of(end - start), next_way) / turn if abs(turn) > 0.02 else 0
        if 0 < reach < np.hypot(*(end - start)):
            pen.qCurveTo(tuple(start + way * reach), tuple(end))
        else:
            pen.lineTo(tuple(end))
    pen.closePath()


def draw_stroke(pen: TTGlyphPen, stroke: Stroke) -> None:
    """One contour for each smooth run. Their round ends overlap to make the corners."""
    if len(stroke[0]) == 1:
        return draw_run(pen, [(np.array(stroke[0][0]), np.array([1.0, 0]))], DOT_RADIUS)
    runs: list[list[Heading]] = []
    for part in map(headings, stroke):
        if runs and np.dot(runs[-1][-1][1], part[0][1]) > 0.9999:
            runs[-1] += part[1:]
        else:
            runs.append(part)
    for run in runs:
        draw_run(pen, run, PEN_RADIUS)


def name_of(character: str) -> str:
    return f"uni{ord(character):04X}" if character != "\0" else ".notdef"


def kerning_feature(glyphs: dict[str, Glyph]) -> str:
    def family(base: str) -> str:
        # Accents above would run into the arms of T and its like, so only capitals follow.
        alike = [c for c in glyphs if unicodedata.normalize("NFD", c)[0] == base and c.isupper()]
        return " ".join(map(name_of, alike or [base]))

    rules = [
        f"pos [{family(a)}] [{family(b)}] {by};" for (a, b), by in make_kerning(glyphs).items()
    ]
    return "feature kern {\n" + "\n".join(rules) + "\n} kern;"


def make(folder: Path) -> None:
    glyphs, outlines = make_glyphs(), {}
    for character, glyph in glyphs.items():
        pen = TTGlyphPen(None)
        for stroke in glyph.strokes:
            draw_stroke(pen, stroke)
        outlines[name_of(character)] = outline = pen.glyph()
        if glyph.strokes:
            outline.flags[0] |= 0x40  # its contours overlap
    builder = FontBuilder(1000, isTTF=True)
    builder.setupGlyphOrder(list(outlines))
    builder.setupCharacterMap({ord(c): name_of(c) for c in glyphs if c != "\0"})
    builder.setupGlyf(outlines)
    builder.setupHorizontalMetrics(
        {name_of(c): (g.advance, outlines[name_of(c)].xMin) for c, g in glyphs.items()}
    )
    builder.setupHorizontalHeader(ascent=ASCENT, descent=-DESCENT)
    names = {"familyName": "Kiln Sans", "styleName": "Regular", "version": "Version 1.000"}
    builder.setupNameTable(names | {"fullName": "Kiln Sans", "psName": "KilnSans-Regular"})
    heights = {"sTypoAscender": ASCENT, "sTypoDescender": -DESCENT, "sxHeight": X_HEIGHT}
    builder.setupOS2(
        usWinAscent=ASCENT, usWinDescent=DESCENT, sCapHeight=CAP_HEIGHT, fsType=0, **heights
    )
    builder.setupPost()
    builder.addOpenTypeFeatures(kerning_feature(glyphs))
    builder.updateHead(created=3786912000, modified=3786912000)  # the same bytes every time
    builder.font.recalcTimestamp = False
    builder.save(folder / "kiln_sans.ttf")


def path_numbers(glyph: Glyph) -> list[str]:
    words = []
    for stroke in glyph.strokes:
        parts = [stroke[0][:1]] + [part[1:] for part in stroke if len(part) > 1]
        for index, points in enumerate(parts):
            opening = "DOT" if len(stroke[0]) == 1 else "MOVE"
            words.append(opening if index == 0 else "LINE" if len(points) == 1 else "CURVE")
            words += [str(round(value)) for point in points for value in point]
    return words


def write_built_in(path: Path) -> None:
    glyphs = make_glyphs()
    order = {character: index for index, character in enumerate(glyphs)}
    pairs = sorted((order[a], order[b], by) for (a, b), by in make_kerning(glyphs).items())
    tables = {
        "STROKES": [
            ",".join([str(ord(character)), str(glyph.advance), *path_numbers(glyph), "END"])
            for character, glyph in glyphs.items()
        ],
        "PAIRS": textwrap.wrap(", ".join(f"{a},{b},{by}" for a, b, by in pairs), 98),
    }
    lines = [
        "// Written by assets_src/make/font.py.",
        f"enum {{ GLYPH_COUNT = {len(glyphs)}, PAIR_COUNT = {len(pairs)} }};",
        f"enum {{ PEN_RADIUS = {PEN_RADIUS}, DOT_RADIUS = {DOT_RADIUS} }};",
        f"enum {{ ASCENT = {ASCENT}, DESCENT = {DESCENT}, CAP_HEIGHT = {CAP_HEIGHT} }};",
    ]
    for name, rows in tables.items():
        lines += [f"static const int16_t {name}[] = {{", *(f"{r.rstrip(',')}," for r in rows), "};"]
    path.write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    ROOT = Path(__file__).resolve().parents[2]
    make(ROOT / "assets_src" / "interface")
    write_built_in(ROOT / "runtime" / "interface" / "built_in_font.inc")
