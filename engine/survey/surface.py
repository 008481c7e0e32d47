"""Triangulated surfaces."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray

from ..constants import Array
from ..errors import InputError
from ..units import Amount, about, say

MAX_TRIANGLES = 1_000_000
LEVEL_TOLERANCE = 0.001


def check_triangle_count(count: int) -> None:
    if count > MAX_TRIANGLES:
        raise InputError(
            f"The surface has more than {MAX_TRIANGLES:,} triangles, which is the limit. Thin or split it."
        )


def plan_areas(triangles: Array) -> Array:
    """Signed areas in plan: positive where the corners run anticlockwise."""
    u, v = triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]
    return (u[:, 0] * v[:, 1] - u[:, 1] * v[:, 0]) / 2


def extents(triangles: Array) -> NDArray[np.object_]:
    """For each triangle, the lightest geometry that has its bounding box."""
    a, b, c = (triangles[:, corner, :2] for corner in range(3))
    return shapely.linestrings(np.stack([np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)], axis=1))


@dataclass(frozen=True, eq=False)
class Surface:
    """`points` is n × 3 (east, north, level) in metres; `faces` is m × 3 indices into it."""

    name: str
    points: Array
    faces: NDArray[np.integer]
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        check_triangle_count(len(self.faces))
        if not (np.abs(self.points) < 1e9).all():
            raise InputError(
                say("Surface “{}” has a coordinate that is not a usable number. Correct the file.", self.name)
            )
        if len(self.faces) and not 0 <= self.faces.min() <= self.faces.max() < len(self.points):
            raise InputError(say("Surface “{}” has a face that names a missing point. Export it again.", self.name))
        if not len(self.faces) or not len(self.triangles):
            raise InputError(say("Surface “{}” has no triangle with any area. Export it with its faces.", self.name))

    @cached_property
    def triangles(self) -> Array:
        """m × 3 × 3 corners, without repeated faces or those that have no area in plan."""
        faces = np.sort(self.faces, axis=1)
        faces = faces[np.lexsort(faces.T)]
        triangles = self.points[faces[np.append(True, (faces[1:] != faces[:-1]).any(axis=1))]]
        return triangles[np.abs(plan_areas(triangles)) > 1e-12]

    @property
    def area(self) -> float:
        return float(np.abs(plan_areas(self.triangles)).sum())

    @cached_property
    def bounds(self) -> Array:
        """The least and the greatest east, north and level."""
        corners = self.triangles.reshape(-1, 3)
        return np.array([corners.min(axis=0), corners.max(axis=0)])

    @cached_property
    def index(self) -> shapely.STRtree:
        return shapely.STRtree(extents(self.triangles))

    def weights_at(self, xy: Array) -> tuple[NDArray[np.intp], Array, Array]:
        """Each pair of a point and a triangle that holds it: the point's index, barycentric weights, and the level."""
        point, face = self.index.query(shapely.points(xy))
        corners = self.triangles[face]
        relative = corners[:, :, :2] - xy[point, None]
        a, b = np.roll(relative, -1, axis=1), np.roll(relative, -2, axis=1)
        weights = (a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]) / (2 * plan_areas(corners)[:, None])
        inside = weights.min(axis=1) >= -1e-9
        return point[inside], weights[inside], (weights * corners[..., 2]).sum(axis=1)[inside]

    def level_at(self, xy: Array) -> Array:
        """The level at each point, NaN off the surface."""
        levels = np.full(len(xy), np.nan)
        for begin in range(0, len(xy), 5000):
            point, _, level = self.weights_at(xy[begin : begin + 5000])
            levels[begin + point] = level
        return levels

    @cached_property
    def folds_over(self) -> bool:
        """Whether, in a sample of 2,000 triangles, any lies over another in plan."""
        sample = self.triangles[:: max(1, len(self.triangles) // 2000)]
        point, weights, _ = self.weights_at(sample[np.abs(plan_areas(sample)) > 1e-3, :, :2].mean(axis=1))
        return bool(np.bincount(point[weights.min(axis=1) > 1e-3], minlength=1).max() > 1)


def triangulate(name: str, points: Array, longest_edge: float | None = None) -> Surface:
    """The Delaunay surface through survey points, less the long triangles that bridge bays in its edge.

    Triangles are peeled from outside while their outer edge exceeds `longest_edge`, by default five median edges.
    """
    from scipy.spatial import Delaunay, QhullError

    check_triangle_count(len(points) - 2)
    points = np.asarray(points, float).reshape(-1, 3)
    points = points[np.lexsort(points[:, ::-1].round(4).T)]
    repeated = (points[1:, :2].round(4) == points[:-1, :2].round(4)).all(axis=1)
    for i in np.flatnonzero(repeated & (np.abs(np.diff(points[:, 2])) > LEVEL_TOLERANCE + 1e-9))[:1]:
        raise InputError(
            say(
                "Two points at east {}, north {} have different levels, {} and {}. Delete one.",
                *(Amount(value, "length", 12) for value in (*points[i], points[i + 1, 2])),
            )
        )
    points = points[np.append(True, ~repeated)] if len(points) else points
    try:
        mesh = Delaunay(points[:, :2] - points[:1, :2])
    except (QhullError, ValueError):
        raise InputError("A surface needs at least three points that are not in one line.") from None
    corners = mesh.points[mesh.simplices]
    opposite = np.linalg.norm(np.roll(corners, -1, axis=1) - np.roll(corners, -2, axis=1), axis=2)
    limit = longest_edge or 5 * float(np.median(opposite))
    too_long = opposite > limit
    kept = np.append(np.ones(len(corners), bool), False)  # the last entry stands for the outside, neighbour −1
    waiting = np.flatnonzero((too_long & (mesh.neighbors == -1)).any(axis=1))
    while len(waiting):
        kept[waiting] = False
        near = np.unique(mesh.neighbors[waiting])
        near = near[kept[near]]
        waiting = near[(too_long[near] & ~kept[mesh.neighbors[near]]).any(axis=1)]
    trimmed = len(corners) - int(kept.sum())
    if not kept.any():
        raise InputError(say("Every triangle has an edge longer than {}. Raise that limit.", about(limit, "length")))
    notes = (
        [say("{} boundary triangles with an edge over {} were trimmed.", trimmed, about(limit, "length"))]
        if trimmed
        else []
    )
    return Surface(name, points, mesh.simplices[kept[:-1]], tuple(notes))
