"""The land round an outline, parted into plane faces by which edge or corner is nearest.

Each edge has a strip, and each convex corner a fan or two mitred halves. Where faces overlap, the nearer one is kept.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from ..constants import Array, Indices
from ..errors import InputError
from .overlay import clip, flat_triangles

FACET_ANGLE = math.radians(3)  # a cone of such facets holds 0.046 % less than a round one
_MOST_FACETS, _MOST_OVERLAPS, _LONGEST_MITRE = 1200, 600_000, 50
# A face: four corners (a triangle repeats one), a point on the outline, the gradient of distance, and the level there
# with its gradient. Points and gradients are complex numbers.
Face = tuple[tuple[complex, ...], complex, complex, float, complex]


@dataclass(frozen=True, eq=False)
class Slopes:
    """Triangles whose third coordinate is the distance to the outline, and for each the plane of the nearest level."""

    triangles: Array
    origins: Array
    levels: Array
    gradients: Array

    def level_at(self, triangle: Indices, x: Array, y: Array) -> Array:
        (east, north), (along_x, along_y) = self.origins[triangle].T, self.gradients[triangle].T
        return self.levels[triangle] + (x - east) * along_x + (y - north) * along_y


def _turns(ring: Array) -> Array:
    sides = np.diff(ring[:, 0] + 1j * ring[:, 1], append=complex(*ring[0, :2]))
    return np.angle(sides / np.roll(sides, 1))


def _faces(ring: Array, reach: float, sharp: bool, step: float) -> Iterator[Face]:
    """The faces to the right of a ring."""
    for start, end, turn in zip(ring, np.roll(ring, -1, axis=0), _turns(ring).tolist(), strict=True):
        a, b, level = complex(*start[:2]), complex(*end[:2]), float(start[2])
        normal = -1j * (b - a) / abs(b - a)
        yield (a, a + reach * normal, b + reach * normal, b), a, normal, level, (end[2] - level) / (b - a).conjugate()
        if turn < 1e-9:
            continue
        before = normal * complex(math.cos(turn), -math.sin(turn))
        if sharp and math.cos(turn / 2) > 1 / _LONGEST_MITRE:
            hip = a + reach * (before + normal) / (1 + math.cos(turn))
            yield (a, a + reach * before, hip, a), a, before, level, 0
            yield (a, hip, a + reach * normal, a), a, normal, level, 0
            continue
        count = math.ceil(turn / step - 1e-9)
        rays = (before * np.exp(1j * turn * np.arange(count + 1) / count)).tolist()
        for one, other in pairwise(rays):
            gradient = (one + other) / (1 + math.cos(turn / count))
            yield (a, a + reach * one, a + reach * other, a), a, gradient, level, 0


def _xy(points: Array) -> Array:
    return np.stack([points.real, points.imag], axis=-1)


def _polygons(points: Array, owner: Indices) -> tuple[Array, Indices]:
    """Those of `clip`'s polygons that have any area, and whose they are."""
    count = np.bincount(owner, minlength=1)
    whose, index = np.unique(owner[count[owner] > 2], return_inverse=True)
    if not len(whose):
        return np.empty(0, object), whose
    shapes = shapely.convex_hull(shapely.linestrings(points[:, count[owner] > 2].T, indices=index))
    solid = shapely.area(shapes) > 1e-9
    return shapes[solid], whose[solid]


def _nearest_only(shapes: Array, corners: Array, origins: Array, gradients: Array) -> Array:
    """Each face, less the parts of others that are nearer to the outline."""
    i, j = shapely.STRtree(shapes).query(shapes)
    i, j = i[origins[i] != origins[j]], j[origins[i] != origins[j]]
    if len(i) > _MOST_OVERLAPS:
        raise InputError("The outline has too many corners close together for its slopes. Simplify it.", "vertices")

    def lead(points: Array, pair: Indices) -> Array:
        at, mine, theirs = points[0] + 1j * points[1], i[pair], j[pair]
        own, rival = (((at - origins[k]) * gradients[k].conj()).real for k in (mine, theirs))
        return own - rival + np.where(mine > theirs, 1e-10, -1e-10)

    nearer, pair = _xy(corners[j]).reshape(-1, 2).T, np.repeat(np.arange(len(i)), 4)
    nearer, pair = clip(nearer, pair, lead(nearer, pair))
    inside, live = nearer, pair
    for side in range(4):
        a, b = corners[i[live], side], corners[i[live], (side + 1) % 4]
        left = ((inside[0] + 1j * inside[1] - a) * (b - a).conj()).imag
        inside, live = clip(inside, live, left - 1e-7 * np.abs(b - a))
    matters = np.isin(pair, live)
    losses, pair = _polygons(nearer[:, matters], pair[matters])
    shapes = shapes.copy()
    for face in np.unique(i[pair]):
        lost = shapely.union_all(losses[i[pair] == face], grid_size=1e-8)
        shapes[face] = shapely.difference(shapes[face], lost, grid_size=1e-8)
    return shapes


def slopes_round(rings: Sequence[Array], reach: float, sharp: bool = False, inward: bool = False) -> Slopes:
    """The faces out to `reach`, or with `inward` those inside the outline.

    `rings` are the outline and its openings, each n × 3 with the outline's level at every corner.
    """
    centre = np.append(rings[0][:, :2].mean(axis=0), 0)
    rings = [ring - centre for ring in rings]
    outline = shapely.Polygon(rings[0][:, :2], [ring[:, :2] for ring in rings[1:]])
    rings = [
        ring if shapely.LinearRing(ring).is_ccw == (bool(n) == inward) else ring[::-1] for n, ring in enumerate(rings)
    ]
    turns = np.concatenate([_turns(ring) for ring in rings])
    step = max(FACET_ANGLE, turns.clip(0).sum() / _MOST_FACETS)
    faces = [face for ring in rings for face in _faces(ring, reach, sharp, step)]
    corners, origins, gradients, levels, falls = (np.array(part) for part in zip(*faces, strict=True))
    shapes = shapely.polygons(_xy(corners))
    if turns.min() < -1e-9 or len(rings) > 1:
        shapes = _nearest_only(shapes, corners, origins, gradients)
        shapes = (shapely.intersection if inward else shapely.difference)(shapes, outline, grid_size=1e-8)
    parts, face = shapely.get_parts(shapes, return_index=True)
    solid = shapely.area(parts) > 1e-6 * shapely.length(parts)
    triangles, part = flat_triangles(parts[solid])
    face = face[solid][part]
    offset = triangles[..., 0] + 1j * triangles[..., 1] - origins[face, None]
    triangles[..., 2] = (offset * gradients[face, None].conj()).real.clip(0)
    return Slopes(triangles + centre, _xy(origins[face]) + centre[:2], levels[face], _xy(falls[face] + 0j))
