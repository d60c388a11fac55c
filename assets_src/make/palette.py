"""The colours and finishes that all the models share. Colours are sRGB, in [0, 1]."""

from dataclasses import dataclass

import numpy as np

from vecmath import Array, Field


def rgb(code: str) -> Array:
    return np.array(list(bytes.fromhex(code)), np.float32) / 255.0


def ramp(position: Array, stops: dict[float, str]) -> Array:
    """The colour at each position of a gradient."""
    colours = np.array([rgb(code) for code in stops.values()])
    return np.stack([np.interp(position, list(stops), channel) for channel in colours.T], -1)


def mix(under: Array, over: Array, amount: Field) -> Array:
    return under + (over - under) * np.asarray(amount)[..., None]


@dataclass(frozen=True)
class Finish:
    """A colour that mottles between `light` and `dark`, with a speckle and a crackled glaze."""

    light: str
    dark: str
    specular: str
    speckle: float = 0.0
    crackle: float = 0.0


IVORY = Finish("f4ead4", "e0cfae", "8c8c88", speckle=0.10, crackle=0.17)
TEAL = Finish("24939a", "135e70", "98a6a6", speckle=0.06, crackle=0.16)
CLAY = Finish("d06c3e", "a5482b", "30261f", speckle=0.16)
BRASS = Finish("e6b552", "b47c2e", "f0cc80", speckle=0.10)
IRON = Finish("45434f", "2d2b35", "55545c", speckle=0.12)
SOOT = Finish("1f1a20", "151217", "1c1c20")
GLASS = Finish("15384c", "123044", "ffffff")
# What is hostile wears these.
SLAG = Finish("443840", "292229", "585058", speckle=0.14)
OXBLOOD = Finish("c8321f", "841a1c", "907870", speckle=0.08, crackle=0.16)
BONE = Finish("eadcbc", "bca880", "403c34", speckle=0.14, crackle=0.2)

EMBER = {0.0: "000000", 0.2: "4a0c02", 0.45: "d23c08", 0.7: "ff8f1f", 0.88: "ffd066", 1.0: "fff4cc"}
