"""Maps and sections of a comparison. These are for display; no volume comes from them."""

import numpy as np
import shapely

from ..constants import Array
from ..errors import InputError
from .surface import Surface
from .volumes import CutFill


def _levels(result: CutFill, xy: Array) -> tuple[Array, Array]:
    """The stripped ground and the design."""
    design = (
        result.design.level_at(xy) if isinstance(result.design, Surface) else np.full(len(xy), result.design, float)
    )
    if result.boundary is not None:
        design[~shapely.intersects_xy(result.boundary, *xy.T)] = np.nan
    return result.existing.level_at(xy) - result.stripping, design


def cut_fill_map(result: CutFill, cells: int = 60_000) -> tuple[Array, Array, Array, Array]:
    """x, y, and grids of the ground and the design on about so many square cells. NaN is off the surface."""
    west, south, east, north = result.bounds
    size = max(((east - west) * (north - south) / cells) ** 0.5, max(east - west, north - south) / cells)
    x, y = (np.linspace(a, b, 2 * max(2, round((b - a) / size)) + 1)[1::2] for a, b in ((west, east), (south, north)))
    ground, design = _levels(result, np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2))
    return x, y, ground.reshape(len(y), len(x)), design.reshape(len(y), len(x))


def section_along(result: CutFill, start: tuple[float, float], end: tuple[float, float]) -> tuple[Array, Array, Array]:
    """Distance along a line, with the ground and the design at every triangle edge that the line crosses."""
    origin, span = np.array(start, float), np.subtract(end, start)
    length = float(np.hypot(*span))
    if length == 0:
        raise InputError("The section's two ends are the same point. Move one.", "section")
    stations = [np.linspace(0, 1, 201)]
    for surface in (result.existing, result.design):
        if isinstance(surface, Surface):
            corners = surface.triangles[..., :2] - origin
            side, along = corners @ (-span[1], span[0]), corners @ span / length**2
            next_side, next_along = np.roll(side, -1, axis=1), np.roll(along, -1, axis=1)
            cut = (side > 0) != (next_side > 0)
            stations.append(along[cut] + (next_along - along)[cut] * side[cut] / (side - next_side)[cut])
    at = np.unique(np.concatenate(stations).clip(0, 1).round(12))
    return at * length, *_levels(result, origin + at[:, None] * span)
