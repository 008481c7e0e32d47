"""Which of the site's cuts and fills lie near a footing. The footings' ground leaves them out, so each is a gap."""

import math
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ...constants import Array
from ...errors import InputError
from ...foundation.checks import Gap
from ...foundation.digs import slip_depth
from ...foundation.drawdown import pumping_reach
from ...foundation.footings import Footing
from ...foundation.level_ground import DIG_SLOPE
from ...foundation.setting import Setting
from ...foundation.sizing import WIDEST
from ...foundation.soil import settles
from ...stress.footprints import Footprint
from ...survey import Site
from ...units import about, say
from ..model.quantities import Quantities, SurfaceRecord
from ..stored_surface import preview_map
from .footing_loads import outline_of
from .inputs import Inputs
from .quantities import grid_of, pad_of
from .quantities_site import element_rows
from .settlement_slopes import place_of

_LEAST_REACH = 10.0  # m
_FILL_REACH = 2.0  # depths of soil; beyond it, a wide fill stresses that soil by under 1 % of its weight on average
_DEEPEST_UNLOGGED = 50.0  # m; soil below this is too stiff for the spread of a fill beside a footing to matter
_LEVEL = 0.005  # m; ground that is moved by less is left as it was
_UNKNOWN = Gap(
    "site", "The site's earthworks have no result yet, so they may lie near it. Complete them on Quantities."
)
_MESSAGES = {
    "site_fill": "The site has fill {}. It loads the same ground, and is not counted.",
    "site_cut": "The site has cut {}. It changes the ground or the water under the footing, and is not counted.",
}


@dataclass(frozen=True, eq=False)
class Works:
    """All the cut or all the fill: its `volume`, the `height` at its deepest, and `patches` as n × corners × 2.

    `mark` changes whenever the works are moved or reshaped, and is the same in a link as in the project.
    """

    cause: str
    volume: float
    height: float
    patches: Array
    mark: str


@dataclass(frozen=True, eq=False)
class Earthworks:
    """`unknown` if some are entered but cannot be graded, so that it is not known where they lie."""

    works: Sequence[Works] = ()
    unknown: bool = False


def _mark(corners: Iterable[Sequence[object]]) -> str:
    return f"{zlib.crc32(repr([tuple(corner) for corner in corners]).encode()):08x}"


def _graded(site: Site, mark: str) -> list[Works]:
    """Ground that is only stripped of its topsoil counts as cut."""
    x, y, before, after = site.facets
    patches, depths = np.stack([x.T, y.T], axis=2), (before - after).T
    is_fill = depths.min(axis=1) < -_LEVEL
    is_cut = (depths.max(axis=1) > _LEVEL) | ((site.topsoil > 0) & ~is_fill)
    return [
        Works("site_cut", site.cut, float(depths.max(initial=0)), patches[is_cut], mark),
        Works("site_fill", site.fill, float(-depths.min(initial=0)), patches[is_fill], mark),
    ]


def _recorded(record: SurfaceRecord, mark: str) -> list[Works]:
    """From the small map that stands in for the surfaces in a link. A cell that is nearly level may hold either."""
    x, y, depths = preview_map(record)
    west, south, east, north = record.bounds
    half_cell = np.array([(east - west) / len(x), (north - south) / len(y)]) / 2
    rows, columns = np.nonzero(np.isfinite(depths))
    patches = np.column_stack([x[columns], y[rows]])[:, None] + half_cell * [(-1, -1), (1, -1), (1, 1), (-1, 1)]
    depth = depths[rows, columns]
    is_cut = (depth > 0) | ((depth == 0) & (record.cut > 0 or not record.fill))
    is_fill = (depth < 0) | ((depth == 0) & (record.fill > 0))
    return [
        Works("site_cut", record.cut, float(depth.max(initial=0)), patches[is_cut], mark),
        Works("site_fill", record.fill, float(-depth.min(initial=0)), patches[is_fill], mark),
    ]


def _on_one_outline(outline: Footprint, cut: float, fill: float) -> list[Works]:
    """For a simple shape, whose depth is taken as its volume over its outline."""
    patch = shapely.get_coordinates(outline.convex_hull)[None]
    mark = _mark(shapely.get_coordinates(outline).tolist())
    volumes = {"site_cut": cut, "site_fill": fill}
    return [Works(cause, volume, volume / outline.area, patch, mark) for cause, volume in volumes.items() if volume]


def _simple_shapes(quantities: Inputs[Quantities]) -> list[Works]:
    """A pad on flat ground and a grid of levels have a place on the plan too."""
    works = []
    if quantities.model.pad.vertices:
        pad = pad_of(quantities.child("pad"))[0]
        works += _on_one_outline(outline_of(quantities.child("pad")), pad.cut, pad.fill)
    if points := quantities.child("grid").rows("points"):
        grid = grid_of(quantities.child("grid"))
        outline = shapely.multipoints([(row.number("x"), row.number("y")) for row in points]).convex_hull
        works += _on_one_outline(outline, grid.cut, grid.fill)
    return works


def earthworks_of(quantities: Inputs[Quantities], graded: Site | None) -> Earthworks:
    """`graded` is the site, or None if it has no result."""
    surfaces, works, unknown = quantities.child("surfaces"), list[Works](), False
    mark = _mark((corner.x, corner.y, corner.level) for row in element_rows(surfaces) for corner in row.model.vertices)
    if record := surfaces.model.record:
        works += _recorded(record, mark)
    elif graded:
        works += _graded(graded, mark)
    else:
        unknown = bool(element_rows(surfaces))
    try:
        works += _simple_shapes(quantities)
    except InputError:
        unknown = True
    return Earthworks(works, unknown)


def _depth_of_soil(setting: Setting, breadth: float) -> float:
    """That a fill of this breadth may settle. A last layer with no end counts as deep as the fill is broad."""
    ground = setting.ground
    if ground is None:
        return 0.0
    if ground.base is not None:
        return ground.base
    last = setting.strata[-1]
    if settles(last.soil) or last.stiffness_unstated:
        return max(ground.logged_depth, min(breadth, _DEEPEST_UNLOGGED))
    return ground.logged_depth


def _reach(works: Works, setting: Setting) -> float:
    """A cut reaches as a dig does, and further in soft clay or if it is pumped. Its sides are taken as vertical."""
    x, y = (works.patches - works.patches[:, :1]).T
    breadth = math.sqrt(np.abs((x[:-1] * y[1:] - x[1:] * y[:-1]).sum(axis=0)).sum() / 2)
    if works.cause == "site_fill":
        return max(_LEAST_REACH, _FILL_REACH * _depth_of_soil(setting, breadth))
    slip = slip_depth(works.height, breadth, setting, with_blanks=True)
    return max(_LEAST_REACH + DIG_SLOPE * max(works.height, slip), pumping_reach(works.height, setting))


class NearEarthworks:
    """Call it with a footing's outline, at any size that it may be given, for a gap for each kind of works near it."""

    def __init__(self, earthworks: Earthworks, footings: Sequence[Footing], setting: Setting) -> None:
        self._unknown = earthworks.unknown
        self._near: list[tuple[Works, shapely.STRtree, float]] = []
        bounds = np.array([footing.base.footprint.bounds for footing in footings])
        boxes = [footing.plan.envelope for footing in footings]
        growth = WIDEST * max(max(box.width / box.length, box.length / box.width) for box in boxes)
        for works in earthworks.works:
            reach = _reach(works, setting)
            low, high = bounds[:, :2].min(axis=0) - reach - growth, bounds[:, 2:].max(axis=0) + reach + growth
            close = ((works.patches.max(axis=1) >= low) & (works.patches.min(axis=1) <= high)).all(axis=1)
            if close.any():
                self._near.append((works, shapely.STRtree(shapely.polygons(works.patches[close])), reach))

    def __call__(self, outline: Footprint) -> list[Gap]:
        gaps = [_UNKNOWN] if self._unknown else []
        for works, patches, reach in self._near:
            _, clear = patches.query_nearest(outline, reach, return_distance=True, all_matches=False)
            if len(clear):
                where = say("less than {} away", about(reach, "length")) if clear[0] else "right where it stands"
                # An acceptance is tied to the works' volume and mark, and to where the footing stands.
                message, subject = say(_MESSAGES[works.cause], where), f"{works.volume:.0f} m³, {works.mark}"
                gaps.append(Gap(works.cause, message, subject, place=place_of(outline)))
        return gaps
