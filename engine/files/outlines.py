"""Makes regions of linework, and judges which of them carry load."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import Polygon

from ..constants import Array
from ..stress.footprints import check_size

# A loop inside a footing is taken for its column if it is this wide, in metres, and no more than this share of it.
COLUMN_WIDTHS, COLUMN_SHARE = (0.15, 1.5), 0.3
NO_AREA = "outline that crosses itself or has no area"


@dataclass(frozen=True)
class Region:
    """The area inside one loop, less the loops within it. `within` is the index of the region round it, if any.

    `kind` is "footing", "column", "opening", "bay", "enclosed" for a footing that may be a bay, or "unlined" for one
    that is only filled in, among others that have outlines.
    """

    area: Polygon
    loaded: bool
    kind: str
    within: int | None = None


def _parts(geometry: object) -> list[Polygon]:
    return [part for part in shapely.get_parts(shapely.get_parts(geometry)) if part.area > 0]


def _width(shape: Polygon) -> float:
    return 2 * shapely.maximum_inscribed_circle(shape, shape.area**0.5 / 50).length


def _faces(paths: list[Array], closed: list[Polygon], tolerance: float, skipped: Counter[str]) -> list[Polygon]:
    """What loose lines enclose, among themselves or between closed outlines on which they end."""
    from scipy.spatial import KDTree

    ends = np.array([(path[0], path[-1]) for path in paths]).reshape(-1, 2)
    snapped = ends[[min(near) for near in KDTree(ends).query_ball_point(ends, tolerance)]].reshape(-1, 2, 2)
    lines = [shapely.LineString([start, *path[1:-1], end]) for path, (start, end) in zip(paths, snapped, strict=True)]
    rings = shapely.get_exterior_ring(np.array(closed, object))
    met = np.unique(shapely.STRtree(rings).query(shapely.points(ends), "dwithin", tolerance)[1])
    if len(met):
        lines = list(shapely.difference(lines, shapely.union_all([closed[i] for i in met])))
    faces, *unused = shapely.polygonize_full(
        shapely.get_parts(shapely.union_all([*lines, *rings[met]], grid_size=tolerance / 10 if len(met) else None))
    )
    skipped["line that closes no loop"] += sum(len(shapely.get_parts(part)) for part in unused)
    drawn = shapely.union_all([closed[i] for i in met])
    return [Polygon(face.exterior) for face in shapely.get_parts(faces) if not drawn.contains(face.point_on_surface())]


def _bays(faces: list[Polygon], others: list[Polygon], tolerance: float) -> dict[bytes, str]:
    """The faces that are a "bay", and those that may be one but are only "enclosed".

    A bay has pads biting into its corners, or is walled in by footings that are narrower than it is.
    """
    shapes = np.array([*faces, *others], object)
    rings = shapely.boundary(shapes)
    tree, found = shapely.STRtree(rings), {}
    for i, face in enumerate(faces):
        near = [j for j in tree.query(rings[i], "dwithin", tolerance) if j != i and not shapes[j].covers(face)]
        shared = shapely.length(shapely.intersection(rings[i], shapely.buffer(rings[near], tolerance, quad_segs=1)))
        enclosed, areas = len(near) > 1 and shared.sum() > 0.999 * rings[i].length, shapely.area(shapes[near])
        bites = shapely.area(shapely.intersection(shapes[near], face.convex_hull)) > 0.02 * areas
        wider = enclosed and _width(face) > 1.2 * np.average([_width(shapes[j]) for j in near], weights=shared)
        if wider or np.count_nonzero(bites & (areas < 2 * face.area)) > 2:
            found[face.wkb] = "bay"
        elif enclosed or (len(near) > 2 and face.area > areas.max()):
            found[face.wkb] = "enclosed"
    return found


def _closed_and_loose(paths: list[Array], tolerance: float, skipped: Counter[str]) -> tuple[list[Polygon], list[Array]]:
    loops, loose = [], []
    for path in paths:
        if len(path) > 3 and np.hypot(*(path[0] - path[-1])) <= tolerance:
            loops.append(shapely.remove_repeated_points(shapely.LineString(path[:-1])))
        else:
            loose.append(path)
    check_size(len(loops) // 2, 0)
    closed = [Polygon(loop.coords) for loop in loops if len(loop.coords) > 2]
    valid = [loop for loop in closed if loop.is_valid and loop.area > tolerance**2]
    skipped[NO_AREA] += len(loops) - len(valid)
    return valid, loose


def _undrawn(loops: list[Polygon], drawn: list[Polygon]) -> list[Polygon]:
    """The edges of filled areas that are not also drawn as outlines."""
    known = [*drawn, *loops]
    tree, new = shapely.STRtree(known), []
    for at, loop in enumerate(loops, len(drawn)):
        earlier = (known[i] for i in tree.query(loop) if i < at and abs(known[i].area / loop.area - 1) < 0.02)
        if all((loop ^ other).area > 0.02 * loop.area for other in earlier):
            new.append(loop)
    return new


def _nest(loops: list[Polygon], bays: dict[bytes, str], filled: Sequence[Polygon], metres: float) -> list[Region]:
    """A loop inside a footing is its column or an opening, and a loop inside an opening is a footing again."""
    shapes = np.array(loops, object)
    areas = shapely.area(shapes)
    outer, inner = shapely.STRtree(shapes).query(
        shapely.buffer(shapes, 1e-6 * areas**0.5, join_style="mitre"), "covers"
    )
    nested = areas[inner] < areas[outer] * (1 - 1e-9)
    parent: dict[int, int] = {}
    for o, i in sorted(zip(outer[nested].tolist(), inner[nested].tolist(), strict=True), key=lambda p: -areas[p[0]]):
        parent[i] = o
    children: dict[int, list[int]] = {}
    for i, o in parent.items():
        children.setdefault(o, []).append(i)
    hatched, regions = shapely.STRtree(filled), dict[int, Region]()
    islands = shapely.STRtree([Polygon(ring) for shape in filled for ring in shape.interiors])
    for i in np.argsort(-areas, kind="stable").tolist():
        area = shapes[i] - shapely.union_all(shapes[children[i]]) if i in children else shapes[i]
        spot, around = area.point_on_surface(), regions.get(parent.get(i, -1))
        west, south, east, north = shapes[i].bounds
        small = (
            COLUMN_WIDTHS[0] <= areas[i] ** 0.5 * metres
            and max(east - west, north - south) * metres <= COLUMN_WIDTHS[1]
        )
        if len(hatched.query(spot, "within")):
            kind = "footing"
        elif shapes[i].wkb in bays:
            kind = bays[shapes[i].wkb]
        elif not around or not around.loaded:
            kind = "footing"
        else:
            column = small and areas[i] <= COLUMN_SHARE * areas[parent[i]] and not len(islands.query(spot, "within"))
            kind = "column" if column else "opening"
        regions[i] = Region(area, kind not in ("opening", "bay"), kind, parent.get(i))
    return [regions[i] for i in range(len(loops))]


def regions_of(paths: list[Array], filled: list[Polygon], metres: float, skipped: Counter[str]) -> list[Region]:
    """The regions that one layer's paths and filled areas make. What is left out is counted in `skipped`.

    `metres` is the size of the drawing's unit, or 0 if no loop is to be taken for a column.
    """
    usable = [path for path in paths if (np.abs(path) < 1e12).all()]
    skipped["line with unusable coordinates"] += len(paths) - len(usable)
    if not usable and not filled:
        return []
    tolerance = 1e-6 * float(np.ptp(np.vstack([*usable, shapely.get_coordinates(filled)]), axis=0).max())
    closed, loose = _closed_and_loose(usable, tolerance, skipped)
    faces = _faces(loose, closed, tolerance, skipped) if loose else []
    distinct = list({shapely.normalize(shapely.simplify(loop, 0)).wkb: loop for loop in [*closed, *faces]}.values())
    skipped["outline drawn twice"] += len(closed) + len(faces) - len(distinct)
    check_size((len(distinct) + len(filled)) // 4, 0)
    bays = _bays(faces, closed, tolerance)
    edges = [Polygon(ring) for shape in filled for ring in shapely.get_rings(shape)]
    loops = distinct + _undrawn(edges, distinct)
    regions = _nest(loops, bays, filled, metres) if loops else []
    return [
        replace(region, kind="unlined") if 0 < len(distinct) <= i and region.within is None else region
        for i, region in enumerate(regions)
    ]


def footprints_of(regions: Sequence[Region]) -> list[Polygon]:
    """Each loaded region, joined to any loaded ones within it."""
    groups: dict[int, list[Polygon]] = {}
    for index, region in enumerate(regions):
        top = index
        while (around := regions[top].within) is not None and regions[around].loaded:
            top = around
        if region.loaded:
            groups.setdefault(top, []).append(region.area)
    joined = (areas[0] if len(areas) == 1 else shapely.union_all(areas) for _, areas in sorted(groups.items()))
    return [part for shape in joined for part in _parts(shape)]
