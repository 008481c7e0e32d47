"""Point, line and strip loads, and the 2:1 spread. z is measured from the loaded plane and is never negative."""

import math

import numpy as np
import shapely

from ..constants import Array
from .loads import AreaLoad, LineLoad, Load, PointLoad, StripLoad


def _ratio(top: Array | float, bottom: Array, load: float) -> Array:
    """load × top / bottom, and infinite at the load itself."""
    at_load = math.copysign(math.inf, load) if load else 0.0
    return np.divide(load * top, bottom, out=np.full(bottom.shape, at_load), where=bottom > 0)


def across_from(load: LineLoad | StripLoad, x: Array, y: Array) -> Array:
    """Distance to the right of the load's centre line."""
    return (x - load.x) * math.cos(load.bearing) - (y - load.y) * math.sin(load.bearing)


def bands_of(load: StripLoad) -> list[tuple[float, float, float, float]]:
    """Each band's two edges, its share of the pressure at the left one, and the slope of that."""
    half = load.width / 2
    bands = ((-half - load.left_slope, -half, 0, 1), (-half, half, 1, 1), (half, half + load.right_slope, 1, 0))
    return [(left, right, start, (end - start) / (right - left)) for left, right, start, end in bands if right > left]


def _strip(load: StripLoad, across: Array, z: Array, boussinesq: bool) -> Array:
    """The line load integrated across each band of linearly varying pressure."""
    total = np.zeros(len(z))
    for left, right, at_left, slope in bands_of(load):
        local = at_left + slope * (across - left)
        for sign, offset in ((-1, left - across), (1, right - across)):
            angle = np.arctan2(offset, z)
            if boussinesq:
                total += sign * (local * (angle + np.sin(2 * angle) / 2) - slope * z * np.cos(angle) ** 2)
            else:
                total += sign * (local * angle + slope * z * np.log(np.maximum(np.hypot(offset, z), 1e-300)))
    return load.pressure / math.pi * total


def elastic_stress(load: PointLoad | LineLoad | StripLoad, x: Array, y: Array, z: Array, boussinesq: bool) -> Array:
    """Point: 3Qz³/2πR⁵ or Qz/2πR³. Line: 2qz³/πR⁴ or qz/πR². For Westergaard, z comes already scaled."""
    if isinstance(load, PointLoad):
        square = (x - load.x) ** 2 + (y - load.y) ** 2 + z * z
        top, bottom = (3 * z**3, square**2.5) if boussinesq else (z, square**1.5)
        return _ratio(top, 2 * math.pi * bottom, load.force)
    across = across_from(load, x, y)
    if isinstance(load, StripLoad):
        return _strip(load, across, z, boussinesq)
    square = across**2 + z * z
    top, bottom = (2 * z**3, square**2) if boussinesq else (z, square)
    return _ratio(top, math.pi * bottom, load.intensity)


def spread_stress(load: Load, x: Array, y: Array, z: Array) -> Array:
    """The 2:1 rule: the whole load, spread evenly over its outline moved out by z/2 with square corners."""
    if isinstance(load, AreaLoad):
        stress = np.zeros(len(z))
        west, south, east, north = load.footprint.bounds
        reach = np.maximum(np.maximum(west - x, x - east), np.maximum(south - y, y - north))
        near = np.flatnonzero(reach <= 2.5 * z)  # a mitred corner reaches at most five times the offset
        depths, level = np.unique(z[near], return_inverse=True)
        areas = shapely.buffer(load.footprint, depths / 2, join_style="mitre")
        shapely.prepare(areas)
        inside = shapely.intersects_xy(areas[level], x[near], y[near])
        stress[near] = inside * load.pressure * load.footprint.area / shapely.area(areas)[level]
        return stress
    if isinstance(load, PointLoad):
        inside = np.maximum(np.abs(x - load.x), np.abs(y - load.y)) <= z / 2
        return np.where(inside, _ratio(1.0, z * z, load.force), 0.0)
    across = across_from(load, x, y)
    if isinstance(load, LineLoad):
        return np.where(np.abs(across) <= z / 2, _ratio(1.0, z, load.intensity), 0.0)
    base, slopes = load.width + load.left_slope + load.right_slope, load.left_slope + load.right_slope
    inside = np.abs(across - (load.right_slope - load.left_slope) / 2) <= (base + z) / 2
    return inside * load.pressure * (load.width + slopes / 2) / (base + z)
