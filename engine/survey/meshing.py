"""Delaunay triangles through points, held to any breaklines."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from ..constants import Array, Indices, Mask
from ..errors import InputError
from ..units import about, say

# Up to this many points SciPy's Qhull is quick enough, and keeps the diagonals that it has always chosen on a grid.
_FEW = 20_000


@dataclass(frozen=True, eq=False)
class Mesh:
    """Column k of `neighbors` and of `fixed` is about the side opposite corner k. −1 is the outside."""

    points: Array
    simplices: Indices
    neighbors: Indices
    fixed: Mask
    warnings: tuple[str, ...] = ()


def _segments(points: Array, breaklines: Sequence[Array]) -> Indices:
    from scipy.spatial import KDTree

    if not breaklines:
        return np.empty((0, 2), np.intp)
    nearest = KDTree(points[:, :2]).query(np.vstack(breaklines)[:, :2])[1]
    ends = np.cumsum([len(line) for line in breaklines])[:-1] - 1
    pairs = np.delete(np.column_stack([nearest[:-1], nearest[1:]]), ends, axis=0)
    return np.unique(np.sort(pairs[pairs[:, 0] != pairs[:, 1]], axis=1), axis=0)


def _at_crossings(xy: Array, segments: Array) -> tuple[Array, list[str]]:
    """The points at which breaklines cross, each at the mean of their levels there."""
    lines, spots = shapely.linestrings(segments), shapely.points(xy)
    point, line = shapely.STRtree(lines).query(spots, "dwithin", 1e-3)
    share = shapely.line_locate_point(lines[line], spots[point], normalized=True)
    level = segments[line, 0, 2] + share * np.diff(segments[line, :, 2])[:, 0]
    mean = np.bincount(point, level, len(xy)) / np.bincount(point, minlength=len(xy))
    worst = np.abs(level - mean[point]).argmax()
    message = "Breaklines cross at different levels, by up to {} at east {}, north {}. Their mean is used."
    apart = 2 * abs(level[worst] - mean[point[worst]])
    doubt = say(message, *(about(value, "length") for value in (apart, *xy[point[worst]])))
    return np.column_stack([xy, mean]), [doubt] * bool(apart > 0.05)


def mesh_through(points: Array, breaklines: Sequence[Array] = ()) -> Mesh:
    """`points` are distinct in plan, and include the breaklines' corners."""
    from scipy.spatial import ConvexHull, Delaunay

    local = points[:, :2] - points[:1, :2]
    if len(points) <= _FEW and not breaklines:
        found = Delaunay(local)
        return Mesh(points, found.simplices, found.neighbors, np.zeros(found.simplices.shape, bool))
    import pythoncdt as cdt

    hull, segments = ConvexHull(local).simplices, _segments(points, breaklines)
    mesh: Any = cdt.Triangulation(cdt.VertexInsertionOrder.AUTO, cdt.IntersectingConstraintEdges.TRY_RESOLVE, 1e-7)
    mesh.insert_vertices(np.ascontiguousarray(local))
    try:
        mesh.insert_edges(np.ascontiguousarray(np.vstack([hull, segments]), np.uintc))
    except RuntimeError:
        raise InputError("The breaklines overlap in a way that cannot be resolved. Remove the doubled ones.") from None
    mesh.erase_outer_triangles()
    triangles, warnings = mesh.triangles_array(), list[str]()
    simplices, beside = triangles["vertices"].astype(np.intp), triangles["neighbors"][:, [1, 2, 0]].astype(np.int32)
    if len(added := mesh.vertices_array().view(float).reshape(-1, 2)[len(points) :]):
        crossings, warnings = _at_crossings(added + points[0, :2], points[segments])
        points = np.vstack([points, crossings])
    fixed = np.zeros(simplices.shape, bool)
    if len(segments):
        sides = np.sort([simplices[:, [1, 2, 0]], simplices[:, [2, 0, 1]]], axis=0)
        fixed = np.isin(sides[0] * len(points) + sides[1], segments[:, 0] * len(points) + segments[:, 1])
    return Mesh(points, simplices, beside.astype(np.intp), fixed, tuple(warnings))
