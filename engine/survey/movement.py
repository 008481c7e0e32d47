"""The least-work movement of earth within a site, as a transport problem between cells of cut and of fill."""

import math
from dataclasses import dataclass

import numpy as np

from ..constants import Array
from ..errors import InputError, require
from .facets import areas, joined, split
from .grading import Site

_CELLS, _MOST_CELLS = 200, 400  # of cut, and of fill


@dataclass(frozen=True, eq=False)
class Movement:
    """Straight moves of a bank `volume` from `start` to `end` (n × 2). `surplus` is export, or import if negative."""

    start: Array
    end: Array
    volume: Array
    surplus: float

    @property
    def distance(self) -> Array:
        return np.hypot(*(self.end - self.start).T)

    @property
    def mean_distance(self) -> float:
        return float(self.volume @ self.distance / self.volume.sum())

    def between(self, near: float, far: float) -> tuple[float, float]:
        """The volume that moves more than `near` and up to `far`, and its mean distance."""
        inside = (self.distance > near) & (self.distance <= far) if near else self.distance <= far
        volume = float(self.volume[inside].sum())
        return volume, float(self.volume[inside] @ self.distance[inside] / volume) if volume else math.nan

    def arrows(self, most: int = 36) -> Array:
        """Moves that start and end near each other, as one: rows of east and north at each end, and volume."""
        ends = np.hstack([self.start, self.end])
        size = max(float(np.ptp(self.start, axis=0).max()), float(np.ptp(self.end, axis=0).max()), 1e-3) / 6
        group = np.unique(np.floor((ends - ends.min(axis=0)) / size / (1, 1, 2, 2)), axis=0, return_inverse=True)[1]
        total = np.bincount(group.ravel(), self.volume)
        means = [np.bincount(group.ravel(), self.volume * axis) / total for axis in ends.T]
        return np.column_stack([*means, total])[np.argsort(-total)[:most]]


def lumps(depths: Array) -> tuple[Array, Array]:
    """For facets of x, y and a depth of zero or more: each one's volume, and its centre of volume as 2 × n."""
    total = np.maximum(depths[2].sum(axis=0), 1e-300)
    return areas(depths) * total / 3, (depths[:2] * (depths[2] + total)).sum(axis=1) / (4 * total)


def _halved(facets: Array, longest: float) -> Array:
    done = []
    while facets.size:
        sides = np.hypot(*(np.roll(facets[:2], -1, axis=1) - facets[:2]))
        long = sides.max(axis=0) > longest
        done.append(facets[..., ~long])
        order = (sides[:, long].argmax(axis=0) + np.arange(3)[:, None]) % 3
        a, b, c = np.take_along_axis(facets[..., long], order[None], 1).transpose(1, 0, 2)
        facets = joined(np.stack([a, (a + b) / 2, c], axis=1), np.stack([(a + b) / 2, b, c], axis=1))
    return joined(facets, *done)


def _cells(depths: Array) -> tuple[Array, Array]:
    size = math.sqrt(areas(depths).sum() / _CELLS)
    size = max(size, float(np.ptp(depths[:2], axis=(1, 2)).max()) / 2000)
    volume, centre = lumps(_halved(depths, size / 2))
    while True:
        index = np.floor((centre - depths[:2].min(axis=(1, 2))[:, None]) / size)
        if (cell := np.unique(index[0] + 1j * index[1], return_inverse=True)[1]).max() < _MOST_CELLS:
            break
        size *= 1.3
    total = np.maximum(np.bincount(cell, volume), 1e-300)
    return total, np.column_stack([np.bincount(cell, volume * axis) / total for axis in centre])


def move_earth(site: Site, fill_factor: float = 1.0) -> Movement:
    """Fill takes `fill_factor` times its volume of cut. What is left over is that which would be dearest to move."""
    from scipy.optimize import linprog
    from scipy.sparse import eye_array, kron

    require(fill_factor, "fill_factor")
    if not (site.cut and site.fill):
        raise InputError("The site needs both cut and fill for earth to move within it.", "elements")
    depths = np.concatenate([site.facets[:2], [site.facets[2] - site.facets[3]]])
    above, below = split(depths, depths[2])
    below[2] *= -fill_factor
    (cut, start), (fill, end) = (_cells(side[..., side[2].max(axis=0) > 1e-9]) for side in (above, below))
    sums = [kron(eye_array(len(cut)), np.ones((1, len(fill)))), kron(np.ones((1, len(cut))), eye_array(len(fill)))]
    (all_of, whole), (some_of, most) = sorted(zip(sums, (cut, fill), strict=True), key=lambda side: side[1].sum())
    distance, scale = np.linalg.norm(start[:, None] - end, axis=2), whole.sum() / 1000
    found = linprog(distance.ravel(), some_of, most / scale * (1 + 1e-9), all_of, whole / scale, method="highs-ipm")
    volume = scale * found.x.reshape(distance.shape)
    i, j = np.nonzero(volume > 1e-9 * scale)
    return Movement(start[i], end[j], volume[i, j], site.cut - fill_factor * site.fill)
