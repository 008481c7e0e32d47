"""Maps and sections of a comparison. These are for display; no volume comes from them."""

import numpy as np
import shapely

from ..constants import Array
from ..errors import InputError
from .facets import cell_centres, rasterise
from .grading import Site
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
    x, y = cell_centres(result.bounds, cells)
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


def site_map(
    site: Site, cells: int = 60_000, bounds: tuple[float, ...] | None = None
) -> tuple[Array, Array, Array, Array]:
    """As `cut_fill_map`, over the works or any `bounds`. Both grids are NaN where the ground is not disturbed."""
    x, y = cell_centres(bounds or site.bounds, cells)
    return x, y, rasterise(site.facets[:3], x, y), rasterise(site.facets[[0, 1, 3]], x, y)


def ground_map(ground: Surface, bounds: tuple[float, ...], cells: int) -> tuple[Array, Array, Array]:
    x, y = cell_centres(bounds, cells)
    return x, y, rasterise(ground.triangles.T, x, y)


def _profile(facets: Array, origin: Array, span: Array) -> Array:
    """Where a line crosses facets: for each, the share of the line and the values at both ends, as 2 × value × n."""
    x, y = facets[0] - origin[0], facets[1] - origin[1]
    side = y * span[0] - x * span[1] - 1e-9 * np.hypot(*span)
    crossed = (side > 0).any(axis=0) & (side <= 0).any(axis=0)
    values = np.concatenate([[(x * span[0] + y * span[1]) / (span @ span)], facets[2:]])[..., crossed]
    side, ahead = side[:, crossed], np.roll(side[:, crossed], -1, axis=0)
    facet, corner = np.nonzero(((side > 0) != (ahead > 0)).T)
    share = side[corner, facet] / (side - ahead)[corner, facet]
    ends = (values[:, corner, facet] * (1 - share) + values[:, (corner + 1) % 3, facet] * share).reshape(
        len(values), -1, 2
    )
    ends = np.take_along_axis(ends, ends[:1].argsort(axis=2), 2)
    return ends[:, np.argsort(ends[0].sum(axis=1))].transpose(2, 0, 1)


def _along(profile: Array, at: Array) -> Array:
    if not profile.size:
        return np.full((profile.shape[1] - 1, len(at)), np.nan)
    start, end = profile[..., np.searchsorted(profile[1, 0], at).clip(0, profile.shape[2] - 1)]
    share = (at - start[0]) / np.maximum(end[0] - start[0], 1e-15)
    return np.where((at >= start[0] - 1e-9) & (at <= end[0] + 1e-9), start + share.clip(0, 1) * (end - start), np.nan)[
        1:
    ]


def site_section(site: Site, start: tuple[float, float], end: tuple[float, float]) -> tuple[Array, Array, Array]:
    """Distance along a line, the ground (less its topsoil where it is disturbed), and the finished level."""
    origin, span = np.array(start, float), np.subtract(end, start)
    ground, works = (_profile(facets, origin, span) for facets in (site.ground.triangles.T, site.facets))
    edges = np.concatenate([ground[:, 0].ravel(), works[:, 0].ravel()]).round(9)
    at = np.unique(np.concatenate([edges - 1e-7, edges + 1e-7, np.linspace(0, 1, 201)]).clip(1e-7, 1 - 1e-7))
    (before, after), (level,) = _along(works, at), _along(ground, at)
    return at * np.hypot(*span), np.where(np.isnan(before), level, before), after
