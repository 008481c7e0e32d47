"""Makes polygons of linework: joins loose lines into loops, and turns nested loops into openings."""

from collections import Counter

import numpy as np
import shapely
from shapely import Polygon

from ..constants import Array
from ..stress.footprints import check_size


def _loops_of_lines(paths: list[Array], tolerance: float, skipped: Counter[str]) -> list[Polygon]:
    from scipy.spatial import KDTree

    ends = np.array([(path[0], path[-1]) for path in paths]).reshape(-1, 2)
    snapped = ends[[min(near) for near in KDTree(ends).query_ball_point(ends, tolerance)]].reshape(-1, 2, 2)
    lines = [shapely.LineString([start, *path[1:-1], end]) for path, (start, end) in zip(paths, snapped, strict=True)]
    faces, *unused = shapely.polygonize_full(shapely.get_parts(shapely.union_all(lines)))
    skipped["line that closes no loop"] += sum(len(shapely.get_parts(part)) for part in unused)
    return [Polygon(face.exterior) for face in shapely.get_parts(faces)]


def _nest(loops: list[Polygon]) -> list[Polygon]:
    """A loop inside another is an opening, and a loop inside an opening is a footprint again."""
    shapes = np.array(loops, object)
    outer, inner = shapely.STRtree(shapes).query(shapes, "covers")
    nested = shapely.area(shapes[inner]) < shapely.area(shapes[outer]) * (1 - 1e-9)
    outer, inner = outer[nested], inner[nested]
    depth = np.bincount(inner, minlength=len(loops))
    openings = {i: shapes[inner[(outer == i) & (depth[inner] == depth[i] + 1)]] for i in np.flatnonzero(depth % 2 == 0)}
    solid = [shapes[i] - shapely.union_all(holes) if len(holes) else shapes[i] for i, holes in openings.items()]
    return [part for part in shapely.get_parts(solid) if part.area > 0]


def polygons_of(paths: list[Array], skipped: Counter[str]) -> list[Polygon]:
    """The footprints that one layer's paths enclose. What is left out is counted in `skipped`."""
    usable = [path for path in paths if (np.abs(path) < 1e12).all()]
    skipped["line with unusable coordinates"] += len(paths) - len(usable)
    if not usable:
        return []
    tolerance = 1e-6 * float(np.ptp(np.vstack(usable), axis=0).max())
    loops, loose = [], []
    for path in usable:
        if len(path) > 3 and np.hypot(*(path[0] - path[-1])) <= tolerance:
            loops.append(shapely.remove_repeated_points(shapely.LineString(path[:-1])))
        else:
            loose.append(path)
    check_size(len(loops) // 2, 0)
    closed = [Polygon(loop.coords) for loop in loops if len(loop.coords) > 2]
    valid = [loop for loop in closed if loop.is_valid and loop.area > tolerance**2]
    skipped["outline that crosses itself or has no area"] += len(loops) - len(valid)
    valid += _loops_of_lines(loose, tolerance, skipped) if loose else []
    distinct = list({shapely.normalize(shapely.simplify(loop, 0)).wkb: loop for loop in valid}.values())
    skipped["outline drawn twice"] += len(valid) - len(distinct)
    check_size(len(distinct) // 2, 0)
    return _nest(distinct) if distinct else []
