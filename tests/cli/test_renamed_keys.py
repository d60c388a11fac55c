"""YAML keys of release 0.1 that have a new name still cook to the same bytes."""

import re

from harness import ROOT, Case
from samples import write_samples

SCENE, TERRAIN, EFFECT, SIDECAR = "a.scene.yaml", "a.terrain.yaml", "a.effect.yaml", "box.obj.yaml"
BOX = "nodes: [model: box]\n"
PATH = "paths: {p: {points: [[0, 0, 0], [1, 0, 0]]}}\n"
CAMERA = "{name: tv, camera: {render-target: [8, 8]}}"

# The file, the old key, the new key, its value, and the text in which @ marks the key's location.
CASES = [
    (SCENE, "tone", "tone-mapping", "filmic", "{@}"),
    (SCENE, "glow", "bloom", "{stops: 1}", "{@}"),
    (SCENE, "occlusion", "ambient-occlusion", "{cell-size: 1}", "{@, nodes: [model: box]}"),
    (SCENE, "cell", "cell-size", "1", BOX + "ambient-occlusion: {@}"),
    (SCENE, "from", "source", "sky-cube", "ambient: {@}"),
    (SCENE, "kind", "type", "squared", "fog: {density: 1, @}"),
    (SCENE, "watch", "look-at-node", "a", "nodes: [{name: a}, {children: [{@}]}]"),
    (SCENE, "turn", "rotation-step", "30", "nodes: [repeat: {count: 3, @}]"),
    (SCENE, "clear", "exclude", "[[0, 0, 4]]", "nodes: [scatter: {count: 9, area: 10, @}]"),
    (SCENE, "face", "orient-to-path", "false", PATH + "nodes: [follow: {path: p, @}]"),
    (SCENE, "canvas", "render-target", "[8, 8]", "nodes: [camera: {@}]"),
    *(
        (SCENE, *keys, "nodes: [%s, model: {shape: box, %s}]" % (CAMERA, override))
        for keys in (("screen", "color-from-camera", "tv"), ("reach", "bounds-margin", "2"))
        for override in ("material: {@}", "materials: {default: {@}}")
    ),
    (SIDECAR, "reach", "bounds-margin", "2", "materials: {hips: {@}}"),
    (SIDECAR, "reach", "bounds-margin", "2", "materials: {hips: {passes: [{@}]}}"),
    (TERRAIN, "heights", "heightmap", "heights.png", "{@}"),
    (TERRAIN, "height", "height-range", "[1, 9]", "{heightmap: heights.png, @}"),
    (EFFECT, "like", "preset", "fire", "emitters: [{@}]"),
]


class RenamedKeys(Case):
    def cooked_bytes(self, source):
        self.cook(source)
        return (self.folder / "out.kiln").read_bytes()

    def test_both_spellings_cook_the_same_and_together_are_an_error(self):
        write_samples(self.folder)
        for file, old, new, value, text in CASES:
            source = "box.obj" if file == SIDECAR else file
            with self.subTest(text, key=old):
                self.write(file, text.replace("@", f"{new}: {value}"))
                expected = self.cooked_bytes(source)
                self.write(file, text.replace("@", f"{old}: {value}"))
                self.assertEqual(self.cooked_bytes(source), expected)
                self.write(file, text.replace("@", f"{old}: {value}, {new}: {value}"))
                error = self.kiln("cook", source, "-o", "out.kiln", status=1).stderr
                self.assertRegex(error, rf"{file}:\d+:\d+: .*`{old}` is the old name of `{new}`")

    def test_a_node_overrides_its_prefab_in_either_spelling(self):
        text = "prefabs: {a: {model: {shape: box, material: {%s: 1}}, repeat: {count: 2, %s: 5}}}\n"
        text += "nodes: [{prefab: a, model: {material: {%s: 3}}, repeat: {%s: 90}}]"
        old, new = ("reach", "turn"), ("bounds-margin", "rotation-step")
        blobs = {
            self.cooked_bytes(self.write(SCENE, text % keys))
            for keys in (new + new, old + new, new + old)
        }
        self.assertEqual(len(blobs), 1)

    def test_entity_properties_keep_their_names_even_through_an_alias(self):
        text = "nodes: [{repeat: &r {count: 1, turn: 30}, properties: {repeat: *r, watch: 1}}]"
        blob = self.cooked_bytes(self.write(SCENE, text))
        self.assertIn(b"repeat.turn\0", blob)
        self.assertIn(b"watch\0", blob)

    def test_every_renamed_key_is_tested_and_documented(self):
        table = (ROOT / "pipeline/base/yaml_renames.c").read_text()
        renamed = set(re.findall(r'\{"\w+", "(?:[^"]*/)?([\w-]+)", "([\w-]+)"\}', table))
        self.assertEqual(renamed, {case[1:3] for case in CASES})
        page = (ROOT / "docs/renamed_keys.md").read_text()
        self.assertEqual(renamed, set(re.findall(r"\| `([\w-]+)` \| `([\w-]+)` \|$", page, re.M)))
