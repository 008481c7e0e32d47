"""Loose triangles that carry values at their corners, as an array of value × corner × triangle with x and y first."""

import numpy as np

from ..constants import Array, Indices
from .overlay import clip, fans
from .volumes import positive_volume

_CELLS_AT_ONCE = 2_000_000


def areas(facets: Array) -> Array:
    x, y = facets[:2]
    return np.abs((x[1] - x[0]) * (y[2] - y[0]) - (y[1] - y[0]) * (x[2] - x[0])) / 2


def joined(*parts: Array) -> Array:
    return np.concatenate(parts, axis=2)


def without_slivers(facets: Array) -> Array:
    """Those thicker than the rounding of map coordinates."""
    return facets[..., areas(facets) > 1e-8 * np.ptp(facets[:2], axis=1).max(axis=0)]


def volume_above(area: Array, depth: Array) -> float:
    return positive_volume(area, np.sort(depth, axis=0))


def split(facets: Array, value: Array) -> tuple[Array, Array]:
    """The parts where a value (3 × n) is above zero, and the rest."""
    above, below = (value > 0).any(axis=0), (value < 0).any(axis=0)
    mixed = above & below
    corners = facets[..., mixed].transpose(0, 2, 1).reshape(len(facets), -1)
    sides = []
    for sign, whole in ((1, above & ~below), (-1, ~above)):
        kept, owner = clip(corners, np.repeat(np.arange(mixed.sum()), 3), sign * value[:, mixed].T.ravel())
        sides.append(joined(facets[..., whole], kept[:, fans(owner)]))
    return sides[0], sides[1]


def _ranges(starts: Indices, ends: Indices) -> tuple[Indices, Indices]:
    """Every whole number from each start up to its end, and which range it is from."""
    counts = np.maximum(ends - starts, 0)
    owner = np.repeat(np.arange(len(counts)), counts)
    return np.arange(len(owner)) - (counts.cumsum() - counts - starts)[owner], owner


def _crossing(a: Array, b: Array, row: Indices) -> Array:
    return a + (b - a) * ((row - a[1]) / np.maximum(b[1] - a[1], 1e-12)).clip(0, 1)


def rasterise(facets: Array, x: Array, y: Array) -> Array:
    """The third value at the crossings of evenly spaced `x` and `y`, as rows from the south. NaN is off the facets."""
    grid = np.full((len(y), len(x)), np.nan)
    u, v = (facets[0] - x[0]) / (x[1] - x[0]), (facets[1] - y[0]) / (y[1] - y[0])

    def span(low: Array, high: Array, size: int) -> tuple[Indices, Indices]:
        return np.ceil(low - 1e-9).clip(0, size).astype(int), (np.floor(high + 1e-9) + 1).clip(0, size).astype(int)

    south, north = span(v.min(axis=0), v.max(axis=0), len(y))
    west, east = span(u.min(axis=0), u.max(axis=0), len(x))
    seen = np.flatnonzero((north > south) & (east > west))
    for batch in np.array_split(seen, 1 + int(np.sum(north - south)) // _CELLS_AT_ONCE):
        row, owner = _ranges(south[batch], north[batch])
        corners: Array = np.stack([u[:, batch], v[:, batch], facets[2][:, batch]])
        corners = np.take_along_axis(corners, np.argsort(corners[1], axis=0)[None], 1)[..., owner]
        low, middle, high = corners[:, 0], corners[:, 1], corners[:, 2]
        # Each row of cells crosses the longest side and one of the other two.
        lower = row < middle[1]
        one, other = (
            _crossing(low, high, row),
            _crossing(np.where(lower, low, middle), np.where(lower, middle, high), row),
        )
        column, at = _ranges(*span(np.minimum(one[0], other[0]), np.maximum(one[0], other[0]), len(x)))
        width = other[0] - one[0]
        share = (column - one[0, at]) / np.where(np.abs(width) > 1e-12, width, 1)[at]
        grid[row[at], column] = one[2, at] + share.clip(0, 1) * (other[2] - one[2])[at]
    return grid


def cell_centres(bounds: tuple[float, ...], cells: int) -> tuple[Array, Array]:
    """x and y of about so many cells, nearly square, that fill west, south, east and north."""
    west, south, east, north = bounds
    size = max(((east - west) * (north - south) / cells) ** 0.5, 8 * max(east - west, north - south) / cells)
    x, y = (np.linspace(a, b, 2 * max(2, round((b - a) / size)) + 1)[1::2] for a, b in ((west, east), (south, north)))
    return x, y
