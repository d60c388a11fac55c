"""Assembles the glyphs of Kiln Sans, and spaces and kerns them by measuring their shapes."""

import string
import unicodedata
from dataclasses import dataclass

import numpy as np

import font_strokes as design
from font_strokes import Point, Stroke

STEM_BEARING = 70
DIGIT_WIDTH = 600  # all alike, so that a score does not jitter
SPACE_WIDTH = 270
CAPITAL_RISE = 170


@dataclass
class Glyph:
    strokes: list[Stroke]  # from the pen's place, with the ink standing on 0
    advance: int


def moved(strokes: list[Stroke], by: Point, scale: Point = (1, 1)) -> list[Stroke]:
    return [
        [[(x * scale[0] + by[0], y * scale[1] + by[1]) for x, y in part] for part in stroke]
        for stroke in strokes
    ]


def point_on(segment: list[Point], t: float) -> np.ndarray:
    points = np.array(segment)
    while len(points) > 1:
        points = points[:-1] * (1 - t) + points[1:] * t
    return points[0]


def samples(strokes: list[Stroke]) -> np.ndarray:
    steps = np.linspace(0, 1, 17)
    return np.array([point_on(part, t) for stroke in strokes for part in stroke for t in steps])


def spaced(character: str, strokes: list[Stroke]) -> Glyph:
    """A side that is hollow or round gets less room than a stem, so that the white looks even."""
    points = samples(strokes)
    left, right = points[:, 0].min(), points[:, 0].max()
    bearings = [62.0, 62.0]
    if character in string.digits:
        bearings = [(DIGIT_WIDTH - (right - left)) / 2 - design.PEN_RADIUS] * 2
    elif character.isalpha():
        heights = np.linspace(0, 620 if character.isupper() else 440, 23)
        rows = [points[abs(points[:, 1] - y) < 32, 0] for y in heights]
        for side, edge in enumerate((left, right)):
            depths = [min(abs(row - edge).min(), 110) if len(row) else 110 for row in rows]
            bearings[side] = STEM_BEARING + 8 * character.isupper() - 0.62 * np.mean(depths)
    start = round(bearings[0] + design.PEN_RADIUS - left)
    advance = round(start + right + design.PEN_RADIUS + bearings[1])
    return Glyph(moved(strokes, (start, design.PEN_RADIUS)), advance)


def accented(base: Glyph, accent: str, is_capital: bool) -> Glyph:
    across = samples(base.strokes)[:, 0]
    rise = CAPITAL_RISE if is_capital and accent != "\u0327" else 0
    place = ((across.min() + across.max()) / 2, design.PEN_RADIUS + rise)
    return Glyph(base.strokes + moved(design.parse(design.ACCENTS[accent]), place), base.advance)


def make_glyphs() -> dict[str, Glyph]:
    shapes = {character: design.parse(path) for character, path in design.PATHS.items()}
    for character, source in design.MIRRORED.items():
        shapes[character] = moved(shapes[source], (0, 0), (-1, 1))
    for character, (source, height) in design.TURNED.items():
        shapes[character] = moved(shapes[source], (0, height), (-1, -1))
    for character, accent in design.LONE_ACCENTS.items():
        shapes[character] = design.parse(design.ACCENTS[accent])
    glyphs = {character: spaced(character, strokes) for character, strokes in shapes.items()}
    glyphs[" "] = glyphs["\xa0"] = Glyph([], SPACE_WIDTH)
    for character in map(chr, range(0xC0, 0x100)):
        if character not in glyphs:
            base, accent = list(unicodedata.normalize("NFD", character))
            glyphs[character] = accented(glyphs[base.replace("i", "ı")], accent, base.isupper())
    return dict(sorted(glyphs.items()))


def make_kerning(glyphs: dict[str, Glyph]) -> dict[tuple[str, str], int]:
    """Draws together the pairs whose nearest points are further apart than those of two stems."""
    kerned = string.ascii_letters + ".,"
    clouds = {character: samples(glyphs[character].strokes) for character in kerned}
    pairs = {}
    for left in kerned:
        for right in kerned:
            if not set(left + right) & set("AFLPTVWYfrvwy"):
                continue
            gaps = clouds[right][None] + (glyphs[left].advance, 0) - clouds[left][:, None]
            # Heights count double, or a small letter would never tuck under an arm.
            nearest = np.hypot(gaps[..., 0], 2 * gaps[..., 1]).min() - 2 * design.PEN_RADIUS
            change = -min(0.8 * (nearest - 135), 95) if nearest > 135 else max(62 - nearest, 0)
            if abs(change) >= 15:
                pairs[left, right] = 5 * round(change / 5)
    return pairs
