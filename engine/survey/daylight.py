"""Side slopes run out to daylight: which ground they take, at any level of their platform."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from ..constants import Array, Indices, Mask
from .elements import Platform
from .facets import areas, joined, split
from .slopes import slopes_round
from .surface import Surface
from .terrain import LEVEL, OVER, OWN, Terrain, X, Y

# Beside a platform, OWN is the distance to its outline, and BASE the level of the nearest point on that.
DISTANCE, BASE = OWN, OWN + 1
_TOUCHING = 1e-7  # m of depth; less joins nothing
_PROBES = 0.002 * np.exp(2j * np.pi * (np.arange(6) + 0.3) / 6)


def beside(terrain: Terrain, platform: Platform, reach: float) -> tuple[Array, Array]:
    """The ground under a platform's slopes, and the triangles of those."""
    slopes = slopes_round(platform.rings, reach, platform.sides.sharp, platform.sides.inward)
    facets = terrain.under(slopes.triangles)
    facets = np.concatenate([facets, slopes.level_at(facets[OVER, 0].astype(int), facets[X], facets[Y])[None]])
    nearer = []
    for distance in platform.sides.breaks(reach):
        facets, within = split(facets, facets[DISTANCE] - distance)
        nearer.append(within)
    return joined(*nearer, facets), slopes.triangles


@dataclass(frozen=True, eq=False)
class Apron:
    """The ground round a platform, out to `reach`. It does not depend on the platform's level."""

    platform: Platform
    reach: float
    facets: Array
    laid: Array

    @cached_property
    def area(self) -> Array:
        return areas(self.facets)

    @cached_property
    def _nodes(self) -> Indices:
        """A number for each corner, the same for all that lie at one spot."""
        x, y = (np.round((axis - axis.min(initial=1e9)) * 1e4 + 0.137).astype(np.int64) for axis in self.facets[:2])
        return np.unique(x * (y.max(initial=0) + 1) + y, return_inverse=True)[1].reshape(x.shape)

    def _joined_on(self, depth: Array) -> Mask:
        """The facets whose part above zero is joined to the outline. Such parts can meet only at corners above zero."""
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        corner, facet = np.nonzero(depth > _TOUCHING)
        count, node = depth.shape[1], self._nodes[corner, facet]
        size = count + node.max(initial=0) + 1
        label = connected_components(coo_array((np.ones(len(node), bool), (facet, count + node)), (size, size)), False)[
            1
        ]
        return np.isin(label[:count], label[facet[self.facets[DISTANCE, corner, facet] < 1e-6]])

    def depths(self, shift: float) -> tuple[Array, Array]:
        """The depth of cut and of fill at each corner, with the platform raised by `shift`. −1 where there is none."""
        sides, height = self.platform.sides, self.facets[LEVEL] - self.facets[BASE] - shift
        distance, none = self.facets[DISTANCE], np.full_like(height, -1)
        cut = height - sides.rise(distance) if sides.cut_slope else none
        fill = -height - distance / sides.fill_slope if sides.fill_slope and self.platform.fills else none
        cut, fill = (d if d is none else np.where(self._joined_on(d), d, -1) for d in (cut, fill))
        return cut, fill

    def at_reach(self, depth: Array) -> Mask:
        """The corners at which the slopes have not yet met the ground."""
        return (depth > _TOUCHING) & (self.facets[DISTANCE] > self.reach - 1e-5)

    def off_the_survey(self, terrain: Terrain, depth: Array, also: Array) -> Array | None:
        """The deepest place at which a slope leaves the survey, if any does. `also` has east, north and depth."""
        sides = np.roll(self.facets[X] + 1j * self.facets[Y], -1, axis=0) - (self.facets[X] + 1j * self.facets[Y])
        angles = np.abs(np.angle(-sides * np.roll(sides, 1, axis=0).conj()))
        open_ = np.bincount(self._nodes.ravel(), (angles * (self.area > 1e-10)).ravel())[self._nodes] < 2 * np.pi - 0.01
        suspect = open_ & (depth > 0.001) & (self.facets[DISTANCE] > 1e-6) & ~self.at_reach(depth)
        once = np.unique(self._nodes[suspect], return_index=True)[1]
        places = np.vstack([np.column_stack([a[suspect][once] for a in (*self.facets[:2], depth)]), also])
        probes = ((places[:, 0] + 1j * places[:, 1])[:, None] + _PROBES).ravel()
        levels = terrain.survey.level_at(np.column_stack([probes.real, probes.imag]))
        off = places[np.isnan(levels).reshape(-1, len(_PROBES)).any(axis=1)]
        return off[off[:, 2].argmax()] if len(off) else None


def on_the_ground(platform: Platform, ground: Array) -> Platform:
    """The platform with the ground's levels along its outline, for slopes that run inward from there."""

    points = ground[:3].T.reshape(-1, 3)
    surface, rings = Surface("", points, np.arange(len(points)).reshape(-1, 3)), []
    for ring in platform.rings:
        line = shapely.LinearRing(ring[:, :2])
        xy = shapely.get_coordinates(shapely.segmentize(line, platform.outline.length / 60))[:-1]
        levels = surface.level_at(xy)
        known = np.flatnonzero(np.isfinite(levels))
        lifted = np.column_stack([xy, np.interp(np.arange(len(xy)), known, levels[known], period=len(xy))])
        bent = np.abs(np.roll(lifted, 1, axis=0) + np.roll(lifted, -1, axis=0) - 2 * lifted).max(axis=1) > 1e-7
        rings.append(lifted[bent])
    return replace(platform, rings=rings)
