"""A hierarchy of rigid nodes, and clips that move them."""

from dataclasses import dataclass
from typing import Callable, Mapping

import numpy as np

from vecmath import MIRROR, Array, move

RATE = 30

# Each node's parent ("" for the root) and rest transform. Parents come first.
Nodes = Mapping[str, tuple[str, Array]]


@dataclass(frozen=True)
class Clip:
    """`motion` maps a phase in [0, 1] to the nodes that move, each in its own rest space."""

    frames: int
    motion: Callable[[float], Mapping[str, Array]]

    def track(self, nodes: Nodes, name: str) -> list[Array]:
        """One node's local transform at each frame, both ends included."""
        return [
            nodes[name][1] @ self.motion(frame / self.frames).get(name, np.eye(4))
            for frame in range(self.frames + 1)
        ]


def rest_pose(nodes: Nodes) -> dict[str, Array]:
    world: dict[str, Array] = {}
    for name, (parent, local) in nodes.items():
        world[name] = world[parent] @ local if parent else local
    return world


def mirror_motions(motions: dict[str, Array]) -> dict[str, Array]:
    """The same motions for the nodes `name.l` and, mirrored, `name.r`."""
    return {
        name + side: flip @ motion @ flip
        for name, motion in motions.items()
        for side, flip in ((".l", move()), (".r", MIRROR))
    }


def limbs(left: Nodes) -> dict[str, tuple[str, Array]]:
    """The nodes `name.l` as given, and their mirror images `name.r`."""
    return {
        name + side: (parent + side if parent in left else parent, flip @ local @ flip)
        for side, flip in ((".l", move()), (".r", MIRROR))
        for name, (parent, local) in left.items()
    }
