"""Footprints as shapely polygons: standard shapes, checks, and edges."""

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from shapely import Polygon

from ..constants import Array
from ..errors import InputError, require
from ..units import Amount, say

MAX_FOOTPRINTS = 2_000
MAX_VERTICES = 50_000
CIRCLE_SIDES = 64
Footprint = Any  # a shapely Polygon or MultiPolygon


def check_size(footprints: int, vertices: int) -> None:
    for count, limit, things in ((footprints, MAX_FOOTPRINTS, "footprints"), (vertices, MAX_VERTICES, "vertices")):
        if count > limit:
            raise InputError(f"There are more than {limit:,} {things}, which is the limit. Use fewer.", "footprints")


def check_footprint(footprint: Footprint) -> None:
    if not isinstance(footprint, Polygon | shapely.MultiPolygon):
        raise InputError(f"A footprint must be a shapely polygon, not a {type(footprint).__name__}.", "footprint")
    if (
        footprint.is_empty
        or not np.isfinite(shapely.get_coordinates(footprint)).all()
        or footprint.convex_hull.area == 0
    ):
        raise InputError("The outline encloses no area. Give at least three corners that are not in line.", "footprint")
    if not footprint.is_valid:
        reason = shapely.is_valid_reason(footprint)
        where = [
            Amount(float(value), "length", None)
            for value in re.findall(r"[-+.\de]+(?=[ \]])", reason.partition("[")[2])
        ]
        cause = (
            "An opening lies outside the outline or inside another" if "ole" in reason else "The outline crosses itself"
        )
        raise InputError(say("{} near x {}, y {}. Move or reorder the vertices there.", cause, *where[:2]), "footprint")


def polygon(outline: Sequence[Sequence[float]], *openings: Sequence[Sequence[float]]) -> Polygon:
    """A checked footprint from the vertices of its outline and of each opening."""
    if any(len({tuple(vertex) for vertex in loop}) < 3 for loop in (outline, *openings)):
        raise InputError("An outline or opening needs at least three different vertices. Add more.", "footprint")
    footprint = Polygon(outline, openings)
    check_footprint(footprint)
    return footprint


def _placed(loops: Sequence[Any], x: float, y: float, rotation: float) -> Polygon:
    cos, sin = math.cos(rotation), math.sin(rotation)
    outline, *openings = (np.asarray(loop) @ [[cos, sin], [-sin, cos]] + (x, y) for loop in loops)
    return Polygon(outline, openings)


def rectangle(width: float, length: float, x: float = 0, y: float = 0, rotation: float = 0) -> Polygon:
    """Centred on (x, y), with `width` along x until it is turned anticlockwise by `rotation` (radians)."""
    require(width, "width", "length")
    require(length, "length", "length")
    return _placed([np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (width / 2, length / 2)], x, y, rotation)


def ell(width: float, length: float, leg: float, x: float = 0, y: float = 0, rotation: float = 0) -> Polygon:
    """An L with its outer corner at (x, y) and both legs `leg` wide."""
    require(leg, "leg", "length")
    if leg >= min(width, length):
        raise InputError("The legs of an L must be narrower than its width and its length. Reduce the leg.", "leg")
    return _placed([[(0, 0), (width, 0), (width, leg), (leg, leg), (leg, length), (0, length)]], x, y, rotation)


def _round(diameter: float) -> Array:
    step = 2 * math.pi / CIRCLE_SIDES
    angles = (np.arange(CIRCLE_SIDES) + 0.5) * step
    return diameter / 2 * math.sqrt(step / math.sin(step)) * np.column_stack([np.cos(angles), np.sin(angles)])


def circle(diameter: float, x: float = 0, y: float = 0) -> Polygon:
    """A 64-sided polygon with exactly the circle's area."""
    require(diameter, "diameter", "length")
    return _placed([_round(diameter)], x, y, 0)


def ring(diameter: float, inner_diameter: float, x: float = 0, y: float = 0) -> Polygon:
    require(inner_diameter, "inner_diameter", "length")
    if inner_diameter >= diameter:
        raise InputError("The inner diameter must be less than the outer one. Reduce it.", "inner_diameter")
    return _placed([_round(diameter), _round(inner_diameter)], x, y, 0)


def loops_of(footprint: Footprint) -> list[Array]:
    """The vertices of each outline and opening, in their own order, with the first repeated at the end."""
    return [shapely.get_coordinates(loop) for loop in shapely.get_rings(shapely.get_parts(footprint))]


def edges_of(footprint: Footprint) -> tuple[Array, Array]:
    """The start and end of every edge, with the loaded side on the left."""
    loops = loops_of(shapely.orient_polygons(footprint))
    start, end = np.concatenate([loop[:-1] for loop in loops]), np.concatenate([loop[1:] for loop in loops])
    real = (start != end).any(axis=1)
    return start[real], end[real]


def overlapping(footprints: Sequence[Footprint]) -> list[tuple[int, int]]:
    """Pairs that share area, among the first 5,000 that meet."""
    shapes = np.array(footprints, object)
    first, second = shapely.STRtree(shapes).query(shapes, "intersects")
    first, second = first[first < second][:5000], second[first < second][:5000]
    shared = shapely.area(shapely.intersection(shapes[first], shapes[second])) > 1e-6 * shapely.area(shapes[first])
    return list(zip(first[shared].tolist(), second[shared].tolist(), strict=True))
