"""Fewer triangles for grids and clouds that are too large to keep whole. Both are read a part at a time."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ..constants import Array, Indices
from ..errors import InputError
from ..units import about, say
from .surface import MAX_TRIANGLES

TILE = 256  # cells along the side of the largest square
_TOLERANCES = np.array([n * 10.0**power for power in range(-3, 2) for n in (1, 2, 3, 5)])
_MOST_POINTS, _SAMPLE = 450_000, 50_000
# A window's first row and column, and its levels. Neighbours share a row or column, and start at multiples of TILE.
Window = tuple[int, int, Array]


@dataclass(frozen=True, eq=False)
class GridMesh:
    """Points as column, row and level. `change` is what thinning has added to the volume, in cells × metres."""

    points: Array
    faces: Indices
    tolerance: float
    change: float


def _corners(z: Array) -> tuple[Array, ...]:
    return z[:-1, :-1], z[:-1, 1:], z[1:, :-1], z[1:, 1:]


def _pyramid(levels: Array) -> Iterator[tuple[int, Array, Array]]:
    """For squares of 1, 2, 4… cells: their side, their corners' levels, and a bound on their error, or infinity.

    A square's triangles hold its quarters' triangles, so its error is at most theirs plus that at their corners.
    """
    z = np.pad(levels, [(0, -(size - 1) % TILE) for size in levels.shape], constant_values=np.nan)
    known = np.isfinite(z)
    side, error = 1, np.where(np.logical_and.reduce(_corners(known)), np.float32(0), np.float32(np.inf))
    while True:
        yield side, z, error
        if side == TILE:
            return
        coarse = z[::2, ::2]
        across = np.abs(z[::2, 1::2] - (coarse[:, :-1] + coarse[:, 1:]) / 2)
        down = np.abs(z[1::2, ::2] - (coarse[:-1] + coarse[1:]) / 2)
        middle = np.abs(z[1::2, 1::2] - (coarse[:-1, :-1] + coarse[1:, 1:]) / 2)
        own = np.maximum.reduce([across[:-1], across[1:], down[:, :-1], down[:, 1:], middle])
        quarters = np.maximum.reduce([error[i::2, j::2] for i in (0, 1) for j in (0, 1)])
        side, z, error = 2 * side, coarse, np.where(np.isfinite(quarters), quarters + own, np.inf)


def _finest_tolerance(windows: Iterable[Window]) -> float:
    squares = np.zeros(len(_TOLERANCES), np.int64)
    for _, _, levels in windows:
        for side, _, error in _pyramid(levels):
            fitting = np.array([np.count_nonzero(error <= limit) for limit in _TOLERANCES[: 1 if side == 1 else None]])
            squares += fitting * (1 if side == 1 else -3)  # each takes the place of its four quarters
    if squares[-1] > MAX_TRIANGLES // 2:
        raise InputError("The grid has too many small gaps to be thinned. Fill them, or crop it to the site.")
    return float(_TOLERANCES[np.argmax(squares <= MAX_TRIANGLES // 2)])


def _volume(corners: Iterable[Array]) -> float:
    a, b, c, d = corners
    return float(np.nansum(2 * (a + d) + b + c)) / 6


def mesh_grid(windows: Callable[[], Iterable[Window]], cells: int, tolerance: float | None = None) -> GridMesh:
    """Two triangles for each square of known levels, joined into larger squares as far as `tolerance` (m) allows.

    By default that is the finest that fits the limit on triangles, and a grid that fits it whole is not thinned.
    """
    if tolerance is None:
        tolerance = _finest_tolerance(windows()) if 2 * cells > MAX_TRIANGLES else 0.0
    found, change, count = [], 0.0, 0
    for top, left, levels in windows():
        taken, change = None, change - _volume(_corners(levels))
        for side, z, error in list(_pyramid(levels))[::-1] if tolerance else [next(_pyramid(levels))]:
            fits = error <= tolerance
            row, column = np.nonzero(fits if taken is None else fits & ~taken.repeat(2, 0).repeat(2, 1))
            rows, columns = row + np.array([[0], [0], [1], [1]]), column + np.array([[0], [1], [0], [1]])
            found.append(np.stack([left + side * columns, top + side * rows, z[rows, columns]]))
            taken, change, count = fits, change + side**2 * _volume(z[rows, columns]), count + 2 * len(row)
        if count > MAX_TRIANGLES:
            message = "Within {} the grid needs more than {} triangles, which is the limit. Allow more."
            raise InputError(say(message, about(tolerance, "thickness"), f"{MAX_TRIANGLES:,}"), "tolerance")
    if not count:
        raise InputError("The grid has no four neighbouring cells with levels.")
    corners = np.concatenate(found, axis=2).reshape(3, -1)
    _, first, index = np.unique(corners[1] * (corners[0].max() + 1) + corners[0], True, True)
    a, b, c, d = index.reshape(4, -1)
    return GridMesh(corners[:, first].T, np.column_stack([a, b, d, a, d, c]).reshape(-1, 3), tolerance, change)


class Cloud:
    """Takes points a batch at a time. Past a limit, it keeps the mean of those in each cell, and a sample of all."""

    def __init__(self, low: Array, high: Array, expected: int) -> None:
        self.low, span = low, np.maximum(high - low, 1e-6)
        side = max(math.sqrt(span.prod() / _MOST_POINTS), span.max() / 20_000)
        self.shape = np.maximum(span // side, 1).astype(int)
        self.size = span / self.shape
        self.count, self.every = 0, expected // _SAMPLE + 1
        self.whole, self.sample = list[Array](), list[Array]()
        self.sums: Array | None = None

    def add(self, points: Array) -> None:
        self.count += len(points)
        self.whole.append(points)
        self.sample.append(points[:: self.every].copy())
        if self.count > _MOST_POINTS:
            self.sums = np.zeros((4, self.shape.prod())) if self.sums is None else self.sums
            for x, y, z in (batch.T for batch in self.whole):
                i, j = (
                    ((a - self.low[k]) / self.size[k]).astype(int).clip(0, self.shape[k] - 1)
                    for k, a in enumerate((x, y))
                )
                for total, weights in zip(self.sums, (x - self.low[0], y - self.low[1], z, None), strict=True):
                    total += np.bincount(j * self.shape[0] + i, weights, len(total))
            self.whole = []

    def points(self) -> Array:
        if self.sums is not None:
            sums = self.sums[:, self.sums[3] > 0]
            return (sums[:3] / sums[3]).T + np.append(self.low, 0)
        points = np.vstack(self.whole)
        _, first, spot = np.unique((points[:, 0] + 1j * points[:, 1]).round(3), True, True)
        return np.column_stack([points[first, :2], np.bincount(spot, points[:, 2]) / np.bincount(spot)])
