"""One small source of every kind."""

import shutil

import numpy as np
from fbx_files import Fbx, layer_element, array
from harness import ASSETS
from PIL import Image
from test_md5 import CLIP, MESH
from test_sounds import STEREO, wav
from test_x import HEADER, frame, material, mesh

BOX = (
    "".join(f"v {x} {y} {z}\n" for x in (-1.5, 1.5) for y in (0, 2) for z in (-1.5, 1.5))
    + "vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n"
)
BOX_FACES = "".join(
    "f " + " ".join(f"{corner}/{at + 1}" for at, corner in enumerate(face)) + "\n"
    for face in ("1243", "5786", "1562", "3487", "1375", "2684")
)


def hero(clip="run", name="hips"):
    """A textured mesh under a node that travels for a second."""
    fbx = Fbx()
    hips = fbx.model(name, T=(0, 0.25, 0))
    uvs = layer_element("UV", "ByVertice", array("UV", [0, 0, 1, 0, 0, 1, 1, 1]))
    body, _ = fbx.mesh("body", hips, layers=[uvs])
    fbx.texture("skin.png", fbx.add("Material", "visor", to=body), "DiffuseColor")
    _, layer = fbx.stack(clip, 0, 1)
    fbx.animate(layer, hips, "Lcl Translation", [(0, 0), (0.5, 0.75), (1, 2)], "Z")
    return fbx


def texts(name):
    """Every text format that Kiln reads, each with `name` as the name of something."""
    paint = "MeshMaterialList { 1; 4; 0,0,0,0;; " + material("banner", 0.5) + "}\n"
    return {
        "lantern.x": HEADER + frame(name, np.diag([0.5, 1, 1, 1]), mesh(paint)),
        "arm.md5mesh": MESH.replace("upper arm", name),
        "wave.md5anim": CLIP.replace("upper arm", name),
        "hero.fbx": hero(name=name).ascii(),
        "box.obj": f"mtllib box.mtl\no {name}\n{BOX}usemtl {name}\n{BOX_FACES}",
        "box.mtl": f"newmtl {name}\nKd 0.75 0.5 0.25\nmap_Kd skin.png\n",
        "box.obj.yaml": f"scale: 0.5\nmaterials:\n  {name}: {{roughness: 0.25}}\n",
        "fire.effect.yaml": f"# {name}\nemitters:\n  - {{preset: fire, radius: 0.3}}\n",
        "hill.terrain.yaml": f"# {name}\nheightmap: heights.png\nsize: 20.5\n"
        "height-range: [-2, 0]\nlayers: [{texture: skin.png}]\nwater: {level: -1.5}\n",
        "main.menu.yaml": f"pages:\n  title:\n    title: {name}\n    items:\n"
        "      - {button: Play, command: play}\n"
        "      - {slider: Music, setting: music, default: 0.7}\n",
        "yard.scene.yaml": f"""sky: sky.png
fog: {{density: 0.01}}
paths: {{round: {{points: [[3, 0, 0], [0, 0, 3], [-3, 0, 0]], closed: true}}}}
nodes:
  - light: {{type: directional, direction: [1, -1, -1], shadows: map}}
  - {{name: {name}, model: box.obj, entity: chest, properties: {{gold: 2.5}}}}
  - {{model: {{file: hero.fbx, clip: run}}, follow: {{path: round}}}}
  - {{terrain: hill.terrain.yaml}}
  - {{effect: fire.effect.yaml, position: [0, 1, 0]}}
  - {{position: [0, 4, 9], look-at: [0, 0.5, 0], camera: {{}}}}
""",
    }


def ramp(path, width=16, height=16):
    """Writes a gradient image that looks different under every rotation and flip."""
    y, x = np.mgrid[:height, :width]
    texels = np.stack([x * 255 // width, y * 255 // height, np.full_like(x, 200)], 2)
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.fromarray(texels.astype(np.uint8)).save(path)


def write_samples(folder, name="hips"):
    ramp(folder / "skin.png")
    ramp(folder / "sky.png", 32, 16)
    y, x = np.mgrid[:9, :9]
    Image.fromarray(((x * x + 2 * y) * 3).astype(np.uint8)).save(folder / "heights.png")
    (folder / "shot.wav").write_bytes(wav(STEREO[:600]))
    shutil.copy(ASSETS / "interface" / "kiln_sans.ttf", folder / "sans.ttf")
    for file, text in texts(name).items():
        (folder / file).write_text(text, "utf-8")
