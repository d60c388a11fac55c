"""A hierarchy of rigid nodes, and clips that move them."""

from dataclasses import dataclass
from typing import Callable, Mapping

import numpy as np

from space import Array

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
