"""Cuts two sets of triangles against each other, so that both are plane on every piece."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from ..constants import Array, Indices
from ..errors import InputError
from .surface import extents, plan_areas

_PAIRS = 30_000
_MOST_PAIRS = 150_000_000


@dataclass(frozen=True, eq=False)
class Pieces:
    """Triangles common to both sets: plan areas, and at each corner x, y and the two levels (all 3 × n).

    `pairs` (2 × n) are the two triangles that each came from. `shares` (2 × 3 × n) place its corners along the second
    one's two sides from its first corner.
    """

    area: Array
    x: Array
    y: Array
    first: Array
    second: Array
    pairs: Indices | None = None
    shares: Array | None = None


def clip(values: Array, owner: Indices, distance: Array) -> tuple[Array, Indices]:
    """Keep the side of many convex polygons where `distance` ≥ 0 (Sutherland and Hodgman).

    The vertices of all polygons lie end to end in the columns of `values`; `owner` says whose each is.
    """
    if not len(owner):
        return values, owner
    last = np.flatnonzero(np.append(owner[1:] != owner[:-1], True))
    following = np.arange(1, len(owner) + 1)
    following[last] = np.append(0, last[:-1] + 1)
    inside = distance >= 0
    crosses = inside != inside[following]
    emitted = inside.astype(np.intp) + crosses
    source = np.repeat(np.arange(len(owner)), emitted)
    result = values.take(source, axis=1)
    a = np.flatnonzero(crosses)
    b = following[a]
    start = values.take(a, axis=1)
    result[:, emitted.cumsum()[a] - 1] = start + (values.take(b, axis=1) - start) * (
        distance[a] / (distance[a] - distance[b])
    )
    return result, owner[source]


def fans(owner: Indices) -> Indices:
    """The corners, 3 × n, of triangles that fill the convex polygons of `clip`."""
    opens = np.append(True, owner[1:] != owner[:-1])[: len(owner)]
    apex = np.flatnonzero(opens)[opens.cumsum() - 1]
    middle = np.flatnonzero(~opens[:-1] & ~opens[1:])
    return np.stack([apex[middle], middle, middle + 1])


def _pieces(one: Array, other: Array, pairs: Indices) -> Pieces:
    """Intersect pairs, given as coordinate × corner × pair, in the barycentric frame of the second of each."""
    origin = other[:, 0]
    u, v = other[:, 1] - origin, other[:, 2] - origin
    twice_area = u[0] * v[1] - u[1] * v[0]
    dx, dy = one[0] - origin[0], one[1] - origin[1]
    s, t = (dx * v[1] - dy * v[0]) / twice_area, (dy * u[0] - dx * u[1]) / twice_area
    live = np.flatnonzero((s > 0).any(axis=0) & (t > 0).any(axis=0) & (s + t < 1).any(axis=0))
    values = np.stack([part[:, live].T.ravel() for part in (s, t, one[2])])
    values, owner = clip(values, np.repeat(live, 3), values[0])
    values, owner = clip(values, owner, values[1])
    values, owner = clip(values, owner, 1 - values[0] - values[1])

    corners = fans(owner)
    (s, t, level), pair = values[:, corners], owner[corners[0]]
    area = np.abs(((s[1] - s[0]) * (t[2] - t[0]) - (t[1] - t[0]) * (s[2] - s[0])) * twice_area[pair]) / 2
    x, y, second = (origin[axis, pair] + s * u[axis, pair] + t * v[axis, pair] for axis in range(3))
    return Pieces(area, x, y, level, second, pairs[:, pair], np.stack([s, t]))


def overlay(
    first: Array, second: Array, index: shapely.STRtree | None = None, progress: Callable[[float], None] | None = None
) -> Iterator[Pieces]:
    """The common pieces of two n × 3 × 3 arrays of triangles, in batches. `index` is a tree of the second's extents."""
    index = shapely.STRtree(extents(second)) if index is None else index
    begin, size, pairs = 0, 32, 0
    while begin < len(first):
        batch = first[begin : begin + size]
        i, j = index.query(extents(batch))
        if (pairs := pairs + len(i)) > _MOST_PAIRS:
            raise InputError("The surfaces have too many long, thin triangles crossing each other. Simplify one.")
        for at in range(0, len(i), _PAIRS):
            one, other = begin + i[at : at + _PAIRS], j[at : at + _PAIRS]
            yield _pieces(first[one].T.copy(), second[other].T.copy(), np.stack([one, other]))
        begin, size = begin + size, int(np.clip(size * _PAIRS / (len(i) + 1), 8, min(4 * size, 8192)))
        if progress:
            progress(min(1, begin / len(first)))


def flat_triangles(shapes: Any) -> tuple[Array, Indices]:
    """Triangles at level 0 that fill polygons, and the polygon that each belongs to."""
    parts, owner = shapely.get_parts(shapely.constrained_delaunay_triangles(shapes), return_index=True)
    flat = shapely.get_coordinates(parts, include_z=True).reshape(-1, 4, 3)[:, :3]
    flat[..., 2] = 0
    solid = np.abs(plan_areas(flat)) > 0
    return flat[solid], owner[solid]


def within(triangles: Array, boundary: shapely.Geometry) -> Array:
    """The parts of triangles inside a boundary, as triangles."""
    batches = [np.stack([p.x, p.y, p.first]).T for p in overlay(triangles, flat_triangles(boundary)[0])]
    inside = np.concatenate([np.empty((0, 3, 3)), *batches])
    return inside[np.abs(plan_areas(inside)) > 1e-12]
