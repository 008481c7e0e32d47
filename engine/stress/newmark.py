"""Newmark's influence chart: the share of each cell that a footprint covers, and their sum."""

import math
from dataclasses import dataclass

import numpy as np

from ..constants import Array
from ..errors import require
from .field import depth_scale
from .footprints import Footprint, check_footprint
from .kernels import Outline

MAX_RINGS, MAX_SECTORS = 50, 120
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


@dataclass(frozen=True, eq=False)
class NewmarkChart:
    """`covered` is rings × sectors, each 0 to 1, with sectors anticlockwise from east. `radii` ends at infinity.

    `centre_of_influence` is where a linearly varying pressure has its mean over the covered cells.
    """

    x: float
    y: float
    z: float
    radii: Array
    covered: Array
    centre_of_influence: tuple[float, float]

    @property
    def count(self) -> float:
        """N, the number of cells covered."""
        return float(self.covered.sum())

    @property
    def cell_value(self) -> float:
        return 1 / self.covered.size

    @property
    def influence(self) -> float:
        """Stress over pressure."""
        return self.count * self.cell_value


def newmark_chart(
    footprint: Footprint,
    x: float,
    y: float,
    z: float,
    rings: int = 10,
    sectors: int = 20,
    *,
    theory: str = "boussinesq",
    poisson_ratio: float = 0.0,
) -> NewmarkChart:
    """Lay the chart for depth z (below the loaded plane) on the point, and count the cells under the footprint.

    A part cell counts by the influence that is covered, not by its area. Each edge is cut where it crosses a ring or a
    spoke; the wedge from the centre to each piece then covers whole rings and part of one, in a single sector.

    >>> from shapely import box
    >>> round(newmark_chart(box(0, 0, 1, 1), 0, 0, 1).count, 2)
    35.04
    """
    check_footprint(footprint)
    require(z, "z", "length", low=0, label="The depth z")
    require(x, "x", low=-math.inf)
    require(y, "y", low=-math.inf)
    require(rings, "rings", "count", low=1, high=MAX_RINGS)
    require(sectors, "sectors", "count", low=4, high=MAX_SECTORS)
    depth, power = z * depth_scale(theory, poisson_ratio), 1 if theory == "westergaard" else 3
    # A circle of radius r gives the influence 1 − (z/R)^power.
    radii = depth * np.sqrt((1 - np.arange(1, rings) / rings) ** (-2 / power) - 1)
    outline = Outline(footprint)
    h, first, second = (
        v[:, 0] for v in outline.frame(np.array([x - outline.centre[0]]), np.array([y - outline.centre[1]]))
    )
    facing = np.arctan2(outline.normal[:, 1] * np.sign(h), outline.normal[:, 0] * np.sign(h))
    edges = np.column_stack([h, first, second, facing])[np.abs(h) > outline.resolution]
    covered, moment = np.zeros((rings, sectors)), np.zeros(2)
    for begin in range(0, len(edges), 1000):
        _add_wedges(edges[begin : begin + 1000], radii, depth, power, covered, moment)
    covered = np.clip(covered.round(9), 0, 1) + 0.0
    centre = np.array([x, y]) + moment / covered.mean() if covered.any() else outline.centre
    return NewmarkChart(x, y, z, np.append(radii, math.inf), covered, (float(centre[0]), float(centre[1])))


def _add_wedges(edges: Array, radii: Array, depth: float, power: int, covered: Array, moment: Array) -> None:
    rings, sectors = covered.shape
    h, first, second, facing = edges.T[:, :, None]
    offset, sign, width = np.abs(h), np.sign(h), 2 * math.pi / sectors
    # Angles are measured from the perpendicular to the edge.
    low, high = np.arctan2(first, offset), np.arctan2(second, offset)
    on_rings = np.arccos(offset / np.maximum(radii, offset))
    on_spokes = (sign * (np.arange(sectors) * width - facing) + math.pi) % (2 * math.pi) - math.pi
    cuts = np.sort(np.clip(np.hstack([low, high, on_rings, -on_rings, on_spokes]), low, high), axis=1)
    edge, piece = np.nonzero(np.diff(cuts, axis=1) > 0)
    middle, half = (cuts[edge, piece] + cuts[edge, piece + 1]) / 2, (cuts[edge, piece + 1] - cuts[edge, piece]) / 2
    offset, sign, facing = offset[edge], sign[edge], facing[edge]
    ring = np.searchsorted(radii, offset[:, 0] / np.cos(middle))
    sector = np.floor((facing[:, 0] + sign[:, 0] * middle) / width).astype(int) % sectors

    angle = middle[:, None] + half[:, None] * _NODES
    weight = sign * half[:, None] * _WEIGHTS
    r = offset / np.cos(angle)
    slant = np.hypot(r, depth)
    share = (1 - (depth / slant) ** power) * rings - ring[:, None]
    np.add.at(covered, (ring, sector), (share * weight).sum(axis=1) / width)
    reached = np.zeros_like(covered)
    np.add.at(reached, (ring, sector), weight.sum(axis=1) / width)
    covered += reached.sum(axis=0) - reached.cumsum(axis=0)
    if depth:
        arm = depth * ((r / slant) ** 3 if power == 3 else np.arcsinh(r / depth) - r / slant) * weight / (2 * math.pi)
        moment += (arm * np.cos(facing + sign * angle)).sum(), (arm * np.sin(facing + sign * angle)).sum()
