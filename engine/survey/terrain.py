"""The ground as the elements so far have left it. Only the triangles that they touch are copied."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely

from ..constants import Array, Indices
from .facets import areas, joined, without_slivers
from .overlay import flat_triangles, overlay
from .surface import Surface, extents

# The values of a facet. LEVEL is today's and FIRST the survey's, both with the topsoil off. FRESH is 1 until the ground
# is disturbed, and OWNER numbers the element that last shaped it. SOURCE numbers the triangle that it was cut from, and
# OVER the one that was laid over that, whose own third coordinate is in OWN.
X, Y, LEVEL, FIRST, FRESH, OWNER, SOURCE, OVER, OWN = range(9)
KEPT = SOURCE


def _shapes(triangles: Array, origin: Array) -> shapely.Geometry:
    return shapely.union_all(shapely.polygons(triangles[..., :2] - origin), grid_size=1e-7)


@dataclass(frozen=True, eq=False)
class Terrain:
    """`worked` stands in for the survey's triangles that are `replaced`, and is numbered after them all.

    `applied` counts the elements so far.
    """

    survey: Surface
    stripping: float = 0.0
    replaced: Indices = field(default_factory=lambda: np.empty(0, np.intp))
    worked: Array = field(default_factory=lambda: np.empty((KEPT, 3, 0)))
    applied: int = 0

    @cached_property
    def _index(self) -> shapely.STRtree:
        return shapely.STRtree(extents(self.worked[:3].T))

    def facets(self, sources: Indices) -> Array:
        """Whole triangles by their numbers, with the values up to SOURCE."""
        count, facets = len(self.survey.triangles), np.empty((SOURCE + 1, 3, len(sources)))
        own = sources < count
        x, y, level = self.survey.triangles[sources[own]].T
        facets[:KEPT, :, own] = x, y, level - self.stripping, level - self.stripping, np.ones_like(x), -np.ones_like(x)
        facets[:KEPT, :, ~own], facets[SOURCE] = self.worked[..., sources[~own] - count], sources
        return facets

    def under(self, triangles: Array) -> Array:
        """The ground beneath some triangles, in facets on which both are plane."""
        parts, count = [np.empty((OWN + 1, 3, 0))], len(self.survey.triangles)
        for ground, index, first in ((self.survey.triangles, self.survey.index, 0), (self.worked[:3].T, None, count)):
            for pieces in overlay(triangles, ground, index or self._index) if len(ground) else ():
                assert pieces.pairs is not None
                assert pieces.shares is not None
                live = (pieces.area > 0) & ~np.isin(pieces.pairs[1] + first, self.replaced)
                (over, source), (s, t) = pieces.pairs[:, live], pieces.shares[..., live]
                a, b, c = self.facets(source + first).transpose(1, 0, 2)[:, :, None]
                laid = np.stack([np.broadcast_to(over, s.shape), pieces.first[:, live]])
                parts.append(np.concatenate([a + s * (b - a) + t * (c - a), laid]))
        return joined(*parts)

    def everywhere(self) -> Array:
        """All of the ground, as `under` would give it."""
        sources = np.setdiff1d(np.arange(len(self.survey.triangles) + self.worked.shape[2]), self.replaced)
        return np.concatenate([self.facets(sources), np.zeros((2, 3, len(sources)))])

    def _beside(self, laid: Array, sources: Indices) -> Array:
        """The parts of some triangles that those `laid` over them do not cover."""
        whole = self.facets(sources)[:3].T
        origin, near = whole[0, 0, :2], np.unique(shapely.STRtree(extents(whole)).query(extents(laid))[0])
        rest = shapely.get_parts(
            shapely.difference(_shapes(whole, origin), _shapes(laid[near], origin), grid_size=1e-7)
        )
        flat = flat_triangles(rest[shapely.area(rest) > 1e-6 * shapely.length(rest)])[0]
        found = self.under(flat + np.append(origin, 0))
        return found[:KEPT, :, np.isin(found[SOURCE, 0], sources)]

    def after(self, changed: Array, unchanged: Array, laid: Array | None, whole: bool) -> "Terrain":
        """The ground once the facets beneath the triangles `laid` have been worked.

        Unless it is wanted `whole`, for another element, it may lack parts that were never disturbed.
        """
        count, touched = len(self.survey.triangles), np.unique(changed[SOURCE, 0]).astype(np.intp)
        wanted = touched if whole else touched[self.facets(touched)[FRESH, 0] == 0]
        unchanged = unchanged[..., np.isin(unchanged[SOURCE, 0], wanted)]
        parts = [np.delete(self.worked, touched[touched >= count] - count, axis=2), changed[:KEPT], unchanged[:KEPT]]
        if laid is not None and len(wanted):
            both = joined(changed[: SOURCE + 1], unchanged[: SOURCE + 1])
            covered = np.bincount(np.searchsorted(touched, both[SOURCE, 0]), areas(both))[np.isin(touched, wanted)]
            if len(partly := wanted[covered < areas(self.facets(wanted)) * (1 - 1e-7) - 1e-7]):
                parts.append(self._beside(laid, partly))
        replaced = np.union1d(self.replaced, touched[touched < count])
        return Terrain(self.survey, self.stripping, replaced, without_slivers(joined(*parts)), self.applied + 1)
