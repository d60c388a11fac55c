"""A model as painted parts, and the triangle meshes made from them."""

from dataclasses import dataclass, field
from typing import Callable, Optional, Sequence

import numpy as np

from paint import Paint
from vecmath import MIRROR, Array, dot, transform, unit

Painter = Callable[[Paint], None]


@dataclass
class Mesh:
    """Counter-clockwise triangles. Texture coordinates have v = 0 at the top of the picture.

    `given_normals` replace the smooth ones. `colours` are sRGB, and multiply the texture.
    """

    positions: Array
    uvs: Array
    faces: Array
    given_normals: Optional[Array] = None
    colours: Optional[Array] = None

    def moved(self, matrix: Array) -> "Mesh":
        faces = self.faces if np.linalg.det(matrix) > 0.0 else self.faces[:, ::-1]
        normals = self.given_normals
        if normals is not None:
            normals = unit(normals @ np.linalg.inv(matrix[:3, :3]))
        return Mesh(transform(matrix, self.positions), self.uvs, faces, normals, self.colours)

    def tint(self) -> Array:
        return np.ones_like(self.positions) if self.colours is None else self.colours

    def welded(self) -> tuple[Array, Array]:
        """The distinct positions, and each vertex's index among them."""
        points, index = np.unique(self.positions.round(6) + 0.0, axis=0, return_inverse=True)
        return points, index.ravel()

    def face_normals(self) -> Array:
        """Not normalised: the length is twice the area."""
        a, b, c = self.positions[self.faces].transpose(1, 0, 2)
        return np.cross(b - a, c - a)

    def normals(self) -> Array:
        """Smooth across seams. Weighting by area keeps panels flat and bends only the bevels."""
        if self.given_normals is not None:
            return self.given_normals
        points, index = self.welded()
        sums = np.zeros_like(points)
        np.add.at(sums, index[self.faces], self.face_normals()[:, None])
        return unit(sums)[index]


def join(meshes: Sequence[Mesh]) -> Mesh:
    starts = np.cumsum([0] + [len(mesh.positions) for mesh in meshes])
    whole = Mesh(
        np.concatenate([mesh.positions for mesh in meshes]),
        np.concatenate([mesh.uvs for mesh in meshes]),
        np.concatenate([mesh.faces + start for mesh, start in zip(meshes, starts)]),
    )
    if any(mesh.given_normals is not None for mesh in meshes):
        whole.given_normals = np.concatenate([mesh.normals() for mesh in meshes])
    if any(mesh.colours is not None for mesh in meshes):
        whole.colours = np.concatenate([mesh.tint() for mesh in meshes])
    return whole


def grid_faces(grid: Array) -> Array:
    """Two triangles for each cell, less those that collapse at a pole."""
    index = np.arange(grid.shape[0] * grid.shape[1]).reshape(grid.shape[:2])
    cells = np.stack([index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]], -1)
    faces = cells[..., [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    areas = np.linalg.norm(Mesh(grid.reshape(-1, 3), index, faces).face_normals(), axis=1)
    return faces[areas > 1e-10]


def orient_outward(grid: Array) -> Array:
    """A profile may be written in either direction; this turns its faces outward."""
    points = grid.reshape(-1, 3)
    mesh = Mesh(points, points, grid_faces(grid))
    volume = dot(mesh.face_normals(), points[mesh.faces].mean(1) - points.mean(0)).sum()
    return grid[:, ::-1] if volume < 0.0 else grid


def grid_mesh(grid: Array, uvs: Array) -> Mesh:
    # A pole leaves a grid point unused, and assimp's md5 reader refuses unused vertices.
    used, faces = np.unique(grid_faces(grid), return_inverse=True)
    return Mesh(grid.reshape(-1, 3)[used], uvs.reshape(-1, 2)[used], faces.reshape(-1, 3))


@dataclass
class Part:
    """One grid with one chart of the atlas, which all its copies share.

    A copy is a node's name and the transform from the part into that node. `detail` scales the
    chart; `caps` scales its first and last rows, which are usually hidden inside another part.
    """

    grid: Array
    paint: Painter
    copies: Sequence[tuple[str, Array]] = (("body", np.eye(4)),)
    detail: float = 1.0
    caps: tuple[float, float] = (0.25, 0.25)
    uvs: Array = field(default_factory=lambda: np.empty((0, 2)))

    def __post_init__(self) -> None:
        self.grid = orient_outward(self.grid)

    def mesh(self) -> Mesh:
        return grid_mesh(self.grid, self.uvs)


def placed(*places: Array, node: str = "body") -> list[tuple[str, Array]]:
    return [(node, place) for place in places]


def both_sides(node: str, *places: Array) -> list[tuple[str, Array]]:
    """Copies on the left (+X) and mirrored on the right. A node `a.l` pairs with `a.r`."""
    right = node[:-2] + ".r" if node.endswith(".l") else node
    return [(node, place) for place in places] + [(right, MIRROR @ place) for place in places]


def node_mesh(parts: Sequence[Part], node: str) -> Mesh:
    """All that hangs on one node, in that node's space."""
    return join(
        [part.mesh().moved(place) for part in parts for name, place in part.copies if name == node]
    )
