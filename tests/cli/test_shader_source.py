"""Rules for the built-in shaders that no compiler checks."""
import re
import unittest
from pathlib import Path

SHADERS = Path(__file__).resolve().parents[2] / "shaders"
DERIVATIVES = {"dFdx", "dFdy", "fwidth", "texture", "textureOffset", "textureProj"}
# A material's change_surface may discard too.
DISCARDS = {"discard", "change_surface"}


def find_definitions(text):
    """The name of each function or macro, and the calls and discards in its body, in order."""
    text = re.sub(r"//.*", "", text)
    found = re.findall(r"^#define (\w+)\([^)]*\)(.*)", text, re.M)
    found += re.findall(r"^\w+ (\w+)\([^)]*\) \{(.*\}$|(?:\n.*?)*?\n\})", text, re.M)
    return [(name, re.findall(r"\bdiscard\b|\w+(?=\()", body)) for name, body in found]


def add_callers(names, definitions):
    while True:
        callers = {name for name, body in definitions if names & set(body)} - names
        if not callers:
            return names
        names = names | callers


def find_late_derivatives(text):
    """The calls that take a derivative after a discard. It reads every branch of each #if."""
    definitions = find_definitions(text)
    derivatives = add_callers(DERIVATIVES, definitions)
    discards = add_callers(DISCARDS, definitions)
    late = []
    for _, body in definitions:
        first = next((i for i, word in enumerate(body) if word in discards), len(body))
        late += [word for word in body[first + 1:] if word in derivatives]
    return late


class ShaderSource(unittest.TestCase):
    def test_no_derivative_follows_a_discard(self):
        text = "\n".join(path.read_text() for path in SHADERS.glob("*.glsl"))
        self.assertEqual(find_late_derivatives(text), [])

    def test_the_check_finds_a_shadow_lookup_with_implicit_derivatives(self):
        text = "\n".join(path.read_text() for path in SHADERS.glob("*.glsl"))
        self.assertIn("shade_pixel", find_late_derivatives(text.replace("textureGrad", "texture")))
