"""Humanoid figures with the joint names and hierarchies of the usual rigs, and a walk for them.

A figure stands on y = 0 and faces +Z, with its left at +X. Each weighted joint carries a small
triangle, whose first corner is on the joint and whose UVs hold the joint's number."""

import functools
import zlib
from typing import NamedTuple

import numpy as np
from fbx_files import Fbx, move, turn
from gltf_files import Gltf

RATE = 24
TIMES = np.arange(2 * RATE + 1) / RATE
SIDES = {"L": 1, "R": -1}
FINGERS = {"Thumb": 0.05, "Index": 0.03, "Middle": 0.01, "Ring": -0.01, "Pinky": -0.03}
MARKER = np.array([(0, 0, 0), (0.04, 0, 0), (0, 0.04, 0)])


class Convention(NamedTuple):
    trunk: str  # the hips, the spine and, after a bar, the neck and the head
    limbs: str  # from the clavicle to the hand, and from the thigh to the toe
    side: object  # (side, name) -> the full name
    finger: object  # (finger's name, its number, joint's number) -> name
    prefix: str = ""


def word(side):
    return {"L": "Left", "R": "Right"}[side]


HUMAN_IK = Convention(
    "Hips Spine Spine1 Spine2 | Neck Head",
    "Shoulder Arm ForeArm Hand UpLeg Leg Foot ToeBase",
    lambda side, name: word(side) + name,
    lambda name, _, n: f"Hand{name}{n + 1}",
    "Character1_",
)
CONVENTIONS = {
    "mixamo": HUMAN_IK._replace(prefix="mixamorig:"),
    "humanik": HUMAN_IK._replace(trunk="Hips Spine | Neck Head"),
    "unreal": Convention(
        "pelvis spine_01 spine_02 spine_03 spine_04 spine_05 | neck_01 neck_02 head",
        "clavicle upperarm lowerarm hand thigh calf foot ball",
        lambda side, name: f"{name}_{side.lower()}",
        lambda name, _, n: f"{name.lower()}_0{n + 1}",
    ),
    "biped": Convention(
        "Pelvis Spine Spine1 | Neck Head",
        "Clavicle UpperArm Forearm Hand Thigh Calf Foot Toe0",
        lambda side, name: f"{side} {name}",
        lambda _, number, n: f"Finger{number}{n or ''}",
        "Bip01 ",
    ),
    "vroid": Convention(
        "C_Hips C_Spine C_Chest C_UpperChest | C_Neck C_Head",
        "Shoulder UpperArm LowerArm Hand UpperLeg LowerLeg Foot ToeBase",
        lambda side, name: f"{side}_{name}",
        lambda name, _, n: f"{name.replace('Pinky', 'Little')}{n + 1}",
        "J_Bip_",
    ),
    "vrm": Convention(
        "hips spine chest | neck head",
        "Shoulder UpperArm LowerArm Hand UpperLeg LowerLeg Foot Toes",
        lambda side, name: word(side).lower() + name,
        lambda name, _, n: name.replace("Pinky", "Little")
        + ("Proximal", "Intermediate", "Distal")[n],
    ),
    "rigify": Convention(
        "spine spine.001 spine.002 spine.003 | spine.004 spine.005 spine.006",
        "shoulder upper_arm forearm hand thigh shin foot toe",
        lambda side, name: f"{name}.{side}",
        lambda name, number, n: f"{'f_' * bool(number)}{name.lower()}.0{n + 1}",
        "DEF-",
    ),
}


def rotate(x=0, y=0, z=0):
    return turn((x, y, z))[:3, :3]


def quaternion(matrix):
    """Converts a matrix, or a list of them, by Bar-Itzhack's eigenvector method."""
    (a, b, c), (d, e, f), (g, h, i) = np.moveaxis(np.asarray(matrix)[..., :3, :3], (-2, -1), (0, 1))
    table = [
        [a - e - i, b + d, c + g, h - f],
        [b + d, e - a - i, f + h, c - g],
        [c + g, f + h, i - a - e, d - b],
        [h - f, c - g, d - b, a + e + i],
    ]
    return np.linalg.eigh(np.transpose(table))[1][..., -1]


def euler(m):
    return np.degrees(
        [np.arctan2(m[2, 1], m[2, 2]), -np.arcsin(m[2, 0]), np.arctan2(m[1, 0], m[0, 0])]
    )


@functools.cache
def joint_axes(convention, key):
    if key == "root" or convention in ("vrm", "vroid"):
        return np.eye(4)
    seed = zlib.crc32(f"{convention} {key}".encode())
    return turn(np.random.default_rng(seed).uniform(-80, 80, 3))


class Joint(NamedTuple):
    name: str
    parent: str  # in the file
    carrier: str  # the joint that it really moves with
    position: np.ndarray  # in a T pose
    weighted: bool


class Figure:
    """`joints` is keyed by anatomical names, such as "shin.L", whatever the convention calls them.
    `size` scales the figure, and `thigh`, `shin`, `foot`, `arm` and `hips` scale parts of it."""

    def __init__(self, convention, size=1, arms_down=0, facing=0, **factors):
        self.convention, self.size, self.joints = convention, size, {}
        self.arms_down, self.facing = arms_down, turn((0, facing, 0))
        self.add_body(CONVENTIONS[convention], **factors)
        getattr(self, f"add_{convention}_joints", lambda: None)()

    def add(self, key, name, carrier, position, weighted=True, parent=None):
        position = np.array(position, float) * self.size
        self.joints[key] = Joint(name, parent or carrier, carrier, position, weighted)

    def add_beside(self, key, name, carrier, parent=None, weighted=False, toward=None):
        """Adds a joint on top of another, or halfway from it to a third."""
        ends = [self.joints[end].position for end in (carrier, toward or carrier)]
        self.add(key, name, carrier, np.mean(ends, axis=0) / self.size, weighted, parent)

    def reparent(self, key, parent):
        self.joints[key] = self.joints[key]._replace(parent=parent)

    def add_body(self, names, thigh=1, shin=1, foot=1, arm=1, hips=1):
        knee = 0.08 + 0.42 * shin
        hip = knee + 0.42 * thigh
        self.height = (hip + 0.85) * self.size
        spine, neck = (part.split() for part in names.trunk.split("|"))
        self.chest, self.spine_count, self.neck_count = (
            f"spine{len(spine) - 1}",
            len(spine),
            len(neck),
        )
        self.add("root", "Armature", None, (0, 0, 0), False)
        last = "root"
        for i, name in enumerate(spine + neck):
            above = i - len(spine)
            key = "hips" if i == 0 else f"spine{i}" if above < 0 else f"neck{above + 1}"
            key = "head" if name == neck[-1] else key
            y = 0.05 + 0.42 * i / len(spine) if above < 0 else 0.56 + 0.1 * above / (len(neck) - 1)
            self.add(key, names.prefix + name, last, (0, hip + y, 0))
            last = key
        top, x = hip + 0.5, 0.1 * hips
        limbs = {
            "clavicle": (0.04, top, 0),
            "arm": (0.18, top, 0),
            "forearm": (0.18 + 0.28 * arm, top, 0),
            "hand": (0.18 + 0.54 * arm, top, 0),
            "thigh": (x, hip, 0),
            "shin": (x, knee, 0),
            "foot": (x, 0.08, 0),
            "toe": (x, 0.02, 0.14 * foot),
        }
        for side, sign in SIDES.items():
            for (key, at), name in zip(limbs.items(), names.limbs.split()):
                carrier = {"clavicle": self.chest, "thigh": "hips"}.get(key, last)
                last = f"{key}.{side}"
                self.add(
                    last,
                    names.prefix + names.side(side, name),
                    carrier,
                    np.multiply(at, (sign, 1, 1)),
                )
            for number, (finger, z) in enumerate(FINGERS.items()):
                for n in range(3):
                    name = names.prefix + names.side(side, names.finger(finger, number, n))
                    at = (sign * (limbs["hand"][0] + 0.08 + 0.03 * n), top, z)
                    carrier = f"{finger}{n - 1}.{side}" if n else f"hand.{side}"
                    self.add(f"{finger}{n}.{side}", name, carrier, at)

    def add_mixamo_joints(self):
        self.add("top", "mixamorig:HeadTop_End", "head", (0, self.height / self.size, 0), False)

    def add_unreal_joints(self):
        self.add_beside("origin", "root", "root")
        self.reparent("hips", "origin")
        self.add_beside("ik", "ik_foot_root", "origin")
        for side in "LR":
            end = side.lower()
            self.add_beside(f"ik.{side}", f"ik_foot_{end}", f"foot.{side}", "ik")
            for key, name, toward in ("arm", "upperarm", "forearm"), ("thigh", "thigh", "shin"):
                self.add_beside(
                    f"{key}_twist.{side}",
                    f"{name}_twist_01_{end}",
                    f"{key}.{side}",
                    None,
                    True,
                    f"{toward}.{side}",
                )

    def add_biped_joints(self):
        self.add_beside("centre", "Bip01", "hips", "root")
        self.reparent("hips", "centre")
        for side in "LR":
            self.reparent(f"thigh.{side}", "spine1")
            self.reparent(f"clavicle.{side}", "neck1")

    def add_rigify_joints(self):
        """The limbs hang from ORG- copies of the joints, under controls, and have two segments."""
        self.add_beside("origin", "root", "root")
        self.reparent("hips", "origin")
        self.add_beside("control", "hips", "hips", "origin")
        self.add_beside("head_control", "head", "head", "origin")
        self.add_beside("org_chest", "ORG-spine.003", self.chest, "control")
        for side, sign in SIDES.items():
            self.add_beside(
                f"org_arm.{side}", f"ORG-shoulder.{side}", f"clavicle.{side}", "org_chest"
            )
            self.add_beside(f"mch.{side}", f"MCH-thigh_ik.{side}", f"thigh.{side}", "control")
            self.add_beside(f"fk.{side}", f"hand_fk.{side}", f"hand.{side}", "origin")
            self.reparent(f"clavicle.{side}", "org_chest")
            self.reparent(f"arm.{side}", f"org_arm.{side}")
            self.reparent(f"thigh.{side}", "origin")
            at = self.joints[self.chest].position / self.size + (0.08 * sign, 0.02, 0.1)
            self.add(f"breast.{side}", f"DEF-breast.{side}", self.chest, at, True, "origin")
            for key, toward in ("arm", "forearm"), ("thigh", "shin"), ("shin", "foot"):
                key, toward = f"{key}.{side}", f"{toward}.{side}"
                self.add_beside(f"{key}2", f"{self.joints[key].name}.001", key, None, True, toward)
                self.reparent(toward, f"{key}2")

    def rename(self, function):
        for number, (key, joint) in enumerate(self.joints.items()):
            if key != "root":
                self.joints[key] = joint._replace(name=function(number, joint.name))
        return self

    def length(self, start, end):
        return np.linalg.norm(self.joints[start].position - self.joints[end].position)

    def place(self, rotations, hips=None):
        """Returns each joint's matrix, relative to a T pose in which all axes are the model's."""
        world = {}
        for key, joint in self.joints.items():
            world[key] = move(joint.position)
            if joint.carrier:
                offset = joint.position - self.joints[joint.carrier].position
                world[key] = world[joint.carrier] @ move(offset)
            if key in rotations:
                world[key][:3, :3] = rotations[key]
            if key == "hips" and hips is not None:
                world[key][:3, 3] = hips
        return world

    def rest(self):
        return self.place({f"arm.{s}": rotate(z=-self.arms_down * n) for s, n in SIDES.items()})

    def path(self, time):
        """Returns the point under the hips, and the heading, on a curve to the left."""
        heading, radius = rotate(y=50 * time), 0.75 * self.size
        return (radius, 0, 0) - heading @ (radius, 0, 0), heading

    @staticmethod
    def stride(time, side):
        """Returns when the foot's current step began, and how much of that step has passed."""
        phase = (time + (0.25 if side == "L" else 0.75)) % 1
        return time - phase, phase

    def place_leg(self, time, side, hip):
        """The foot is flat, then rolls over its ball until 0.6 of the step, and then swings."""
        start, phase = self.stride(time, side)
        swing = np.sin(np.pi / 2 * max(phase - 0.6, 0) / 0.4) ** 2
        point, heading = self.path(start + 0.25 + swing)
        toe, ankle = (self.joints[f"{key}.{side}"].position for key in ("toe", "foot"))
        ball = point + heading @ toe + (0, 0.3 * self.size * swing * (1 - swing), 0)
        foot = heading @ rotate(x=np.interp(phase, (0.35, 0.6, 0.9), (0, 35, 0)))
        reach = ball + foot @ (ankle - toe) - hip
        a, b = self.length("thigh.L", "shin.L"), self.length("shin.L", "foot.L")
        distance = np.linalg.norm(reach)
        left = np.cross(heading[:, 2], reach)
        left /= np.linalg.norm(left)
        along = (a * a - b * b + distance**2) / (2 * distance)
        knee = (along * reach + np.sqrt(a * a - along**2) * np.cross(reach, left)) / distance
        bones = {"thigh": -knee / a, "shin": (knee - reach) / b}
        frames = {key: np.transpose([left, up, np.cross(left, up)]) for key, up in bones.items()}
        return {f"{key}.{side}": m for key, m in {**frames, "foot": foot, "toe": heading}.items()}

    @functools.cache
    def walk(self, time):
        wave = np.sin(2 * np.pi * time + 0.7)
        point, heading = self.path(time)
        hips = heading @ rotate(3, 6 * wave, 2 * wave)
        rotations = {"hips": hips}
        for i in range(1, self.spine_count):
            rotations[f"spine{i}"] = hips @ rotate(x=(15 + 15 * wave) * i / (self.spine_count - 1))
        chest = rotations[self.chest]
        rotations["head"] = chest @ rotate(y=25 * wave)
        position = point + self.joints["hips"].position
        position[1] -= self.length("thigh.L", "foot.L") * (0.05 + 0.005 * wave)
        for side, sign in SIDES.items():
            arm = chest @ rotate(x=30 * sign * wave) @ rotate(z=-70 * sign)
            forearm = arm @ rotate(y=-sign * (40 + 15 * wave))
            rotations.update({f"arm.{side}": arm, f"forearm.{side}": forearm})
            rotations[f"Index1.{side}"] = forearm @ rotate(z=-sign * (40 + 30 * wave))
            offset = self.joints[f"thigh.{side}"].position - self.joints["hips"].position
            rotations.update(self.place_leg(time, side, position + hips @ offset))
        return self.place(rotations, position)

    def in_file(self, pose):
        """Turns the figure, and gives each joint arbitrary axes that depend on the convention."""
        result = {}
        for key, matrix in pose.items():
            result[key] = self.facing @ matrix @ joint_axes(self.convention, key)
        return result

    def local(self, pose):
        world = self.in_file(pose)
        parents = [world.get(joint.parent, np.eye(4)) for joint in self.joints.values()]
        return dict(zip(self.joints, np.linalg.inv(parents) @ [world[key] for key in self.joints]))

    def parents_first(self):
        def depth(key):
            return key is not None and 1 + depth(self.joints[key].parent)

        return sorted(self.joints, key=depth)

    def gltf(self, motion=None, skin=True, stored_pose=None):
        """`motion` maps a time to a pose. The nodes hold `stored_pose`, or else the rest pose."""
        file, nodes = Gltf(), {None: None}
        stored = self.local(stored_pose or self.rest())
        for key in self.parents_first():
            nodes[key] = file.node(
                self.joints[key].name,
                nodes[self.joints[key].parent],
                translation=stored[key][:3, 3].tolist(),
                rotation=quaternion(stored[key]).tolist(),
            )
        if skin:
            self.add_skin(file, nodes)
        frames = [self.local(motion(time)) for time in TIMES] if motion else []
        for key in self.joints if motion else ():
            file.keys(nodes[key], "translation", TIMES, [f[key][:3, 3] for f in frames])
            file.keys(nodes[key], "rotation", TIMES, quaternion([f[key] for f in frames]))
        return file

    def add_skin(self, file, nodes):
        keys, rest = list(self.joints)[1:], self.rest()
        marked = [i for i, key in enumerate(keys) if self.joints[key].weighted]
        corners = [(i, corner) for i in marked for corner in range(3)]
        points = [
            (self.facing @ rest[keys[i]] @ (*MARKER[c] * self.size, 1))[:3] for i, c in corners
        ]
        attributes = {
            "POSITION": file.accessor(points),
            "TEXCOORD_0": file.accessor([(i / 128, c / 4) for i, c in corners]),
            "JOINTS_0": file.accessor([(i, 0, 0, 0) for i, _ in corners], "u2"),
            "WEIGHTS_0": file.accessor([(1, 0, 0, 0)] * len(corners)),
        }
        file["meshes"] = [{"primitives": [{"attributes": attributes}]}]
        bind = self.in_file(rest)
        matrices = file.accessor([np.linalg.inv(bind[key]).T.ravel() for key in keys])
        skin = file.add("skins", joints=[nodes[key] for key in keys], inverseBindMatrices=matrices)
        file.node("Body", mesh=0, skin=skin)

    def fbx(self, motion):
        """A clip as Mixamo writes one: in centimetres, with pre-rotations, and without a mesh."""
        file, models = Fbx(UnitScaleFactor=1.0), {None: 0}
        rest, frames = self.local(self.rest()), [self.local(motion(time)) for time in TIMES]
        layer = file.stack("mixamo.com", 0, TIMES[-1])[1]
        for key in self.parents_first():
            joint, base = self.joints[key], rest[key]
            models[key] = file.model(
                joint.name,
                models[joint.parent],
                "LimbNode" if joint.parent else "Null",
                T=list(100 * base[:3, 3]),
                PreRotation=list(euler(base)),
            )
            curves = {
                "Lcl Translation": np.array([100 * frame[key][:3, 3] for frame in frames]),
                "Lcl Rotation": np.unwrap(
                    [euler(base[:3, :3].T @ frame[key][:3, :3]) for frame in frames],
                    axis=0,
                    period=360,
                ),
            }
            for slot, values in curves.items():
                file.animate_vector(layer, models[key], slot, TIMES, values)
        return file
