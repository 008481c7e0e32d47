"""Triangulated surfaces."""

import copy
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray

from ..constants import Array
from ..errors import InputError
from ..units import say

MAX_TRIANGLES = 1_000_000


def check_triangle_count(count: int) -> None:
    if count > MAX_TRIANGLES:
        raise InputError(
            f"The surface has more than {MAX_TRIANGLES:,} triangles, which is the limit. Thin or split it."
        )


def plan_areas(triangles: Array) -> Array:
    """Signed areas in plan: positive where the corners run anticlockwise."""
    x, y = triangles.T[:2]
    return ((x[1] - x[0]) * (y[2] - y[0]) - (y[1] - y[0]) * (x[2] - x[0])) / 2


def extents(triangles: Array) -> NDArray[np.object_]:
    """For each triangle, the lightest geometry that has its bounding box."""
    a, b, c = (triangles[:, corner, :2] for corner in range(3))
    return shapely.linestrings(np.stack([np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)], axis=1))


@dataclass(frozen=True, eq=False)
class Surface:
    """`points` is n × 3 (east, north, level) in metres; `faces` is m × 3 indices into it.

    `warnings` are those of the `notes` that could change a result. `single` says that no triangle lies over another.
    """

    name: str
    points: Array
    faces: NDArray[np.integer]
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    single: bool = False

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

    def remarked(self, notes: Sequence[str], warnings: Sequence[str] = ()) -> "Surface":
        """The same surface, with more notes ahead of its own."""
        other = copy.copy(self)
        vars(other).update(notes=(*notes, *self.notes), warnings=(*warnings, *self.warnings))
        return other

    @cached_property
    def triangles(self) -> Array:
        """m × 3 × 3 corners, without repeated faces or those that have no area in plan."""
        # The same for a face whichever way round it is listed, so that repeats show without sorting the faces.
        marks = np.random.default_rng(0).integers(2**61, size=len(self.points)).take(self.faces.T).sum(axis=0)
        repeats = (np.diff(np.sort(marks)) == 0).any()
        triangles = self.points.take(np.unique(np.sort(self.faces, axis=1), axis=0) if repeats else self.faces, axis=0)
        solid = np.abs(plan_areas(triangles)) > 1e-12
        return triangles if solid.all() else triangles[solid]

    @property
    def area(self) -> float:
        return float(np.abs(plan_areas(self.triangles)).sum())

    @cached_property
    def bounds(self) -> Array:
        """The least and the greatest east, north and level."""
        return np.array([(axis.min(), axis.max()) for axis in self.triangles.T]).T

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
        if self.single:
            return False
        sample = self.triangles[:: max(1, len(self.triangles) // 2000)]
        point, weights, _ = self.weights_at(sample[np.abs(plan_areas(sample)) > 1e-3, :, :2].mean(axis=1))
        return bool(np.bincount(point[weights.min(axis=1) > 1e-3], minlength=1).max() > 1)
