"""Every footing of a building against bearing, settlement and distortion."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import shapely

from ..constants import Array, Indices
from ..stress import Ground, Load
from .bearing import REACH
from .compression import Progress, settlement
from .rigid import rigid_mean, rigid_planes
from .soil import settles
from .stability import Footing, Rules, Stability, check_stability


@dataclass(frozen=True)
class Limits:
    """`distortion` is settlement over span between neighbours, and with `less_tilt` that of the whole is taken off."""

    settlement: float = 0.025
    distortion: float = 1 / 500
    less_tilt: bool = False
    rigid: bool = False
    pore_factor: float = 1.0


class Unstated(NamedTuple):
    name: str
    top: float
    bottom: float


@dataclass(frozen=True, eq=False)
class Building:
    """`planes` has each footing's settlement and, if rigid, two tilts; NaN where it is not found.

    `pairs` are neighbours, n × 2, each with its `distortion`. `heave` is the rise that `digs` cause on their own, which
    `planes` include. `unstated` are the layers of which it is not known whether they settle.
    """

    footings: Sequence[Footing]
    stability: list[Stability]
    planes: Array
    pairs: Indices
    distortion: Array
    limits: Limits
    heave: Array
    digs: Sequence[Load] = ()
    unstated: Sequence[Unstated] = ()

    @property
    def since_casting(self) -> Array:
        """What is judged. The ground is taken to finish heaving before a footing is cast, which errs high."""
        return self.planes[:, 0] + self.heave

    def faults(self, index: int) -> list[str]:
        own, beside = self.stability[index], (self.pairs == index).any(axis=1)
        failed = {
            "bearing": (own.bearing or 0) > 1 + 1e-9,
            "a weaker layer": own.below > 1 + 1e-9,
            "sliding": (own.sliding or 0) > 1 + 1e-9,
            "settlement": abs(self.since_casting[index]) > self.limits.settlement,
            "distortion": (self.distortion[beside] > self.limits.distortion).any(),
        }
        return [name for name, fails in failed.items() if fails]

    def missing(self, index: int) -> list[str]:
        unknown = ["Settlement needs a stiffness for the soil below."] * bool(np.isnan(self.planes[index, 0]))
        base = self.footings[index].base
        reach = base.depth + REACH * base.footprint.area**0.5
        unknown = unknown or [
            f"Settlement needs a stiffness for {layer.name}, or else “Does not settle”."
            for layer in self.unstated
            if layer.bottom > max(base.depth, layer.top) and layer.top < reach
        ]
        return [*self.stability[index].missing, *unknown]

    def verdict(self, index: int) -> str:
        """ "Fail", "Pass", or "Incomplete" if a check was not made."""
        return "Fail" if self.faults(index) else "Incomplete" if self.missing(index) else "Pass"


def point_of(footing: Footing) -> Array:
    """Where a flexible footing's settlement is read: its centroid, or a point within it if that is not."""
    shape = footing.base.footprint
    return shapely.get_coordinates(shape.centroid if shape.contains(shape.centroid) else shape.point_on_surface())[0]


def neighbours(centres: Array) -> Indices:
    """The pairs with no other centre inside the circle that they span."""
    from scipy.spatial import KDTree

    if len(centres) < 2:
        return np.empty((0, 2), np.intp)
    tree = KDTree(centres)
    near = tree.query(centres, min(len(centres), 40))[1]
    pairs = np.unique(np.sort(np.column_stack([np.arange(len(centres)).repeat(near.shape[1]), near.ravel()])), axis=0)
    one, other = centres[pairs.T]
    radius = np.hypot(*(one - other).T) / 2
    return pairs[(radius > 1e-6) & (tree.query((one + other) / 2)[0] > radius * (1 - 1e-6))]


def distortions(centres: Array, settled: Array, pairs: Indices, less_tilt: bool) -> Array:
    known = np.isfinite(settled)
    if less_tilt and known.sum() > 3:
        basis = np.column_stack([np.ones(len(centres)), centres - centres.mean(axis=0)])
        settled = settled - basis @ np.linalg.lstsq(basis[known], settled[known], rcond=1e-9)[0]
    return np.abs(np.subtract(*settled[pairs.T])) / np.hypot(*np.subtract(*centres[pairs.T]).T)


def flexible_settlements(
    footings: Sequence[Footing], points: Array, loads: Sequence[Load], ground: Ground, limits: Limits
) -> Array:
    """The mean over each footing's `points` (footings × n × 2), at its base."""
    depths, found = np.array([footing.base.depth for footing in footings]), np.zeros(len(footings))
    for depth in np.unique(depths).tolist():
        x, y = points[depths == depth].T
        found[depths == depth] = settlement(
            loads, ground, x, y, depth=depth, pore_factor=limits.pore_factor
        ).total.mean(axis=0)
    return found


def factored(ground: Ground | None, rules: Rules) -> Ground | None:
    return ground and replace(ground, layers=tuple(map(rules.factors.on, ground.layers)))


def check_building(
    footings: Sequence[Footing],
    loads: Sequence[Load],
    ground: Ground | None,
    rules: Rules,
    limits: Limits,
    progress: Progress = None,
    digs: Sequence[Load] = (),
    unstated: Sequence[Unstated] = (),
) -> Building:
    """`loads` are all that act, the footings' own and the excavations' `digs` among them."""
    heave = np.zeros(len(footings))
    planes, design = np.full((len(footings), 3), np.nan), factored(ground, rules)
    centres = np.array([point_of(footing) for footing in footings]).reshape(-1, 2)
    if ground:
        if limits.rigid:
            planes = rigid_planes([footing.base for footing in footings], loads, ground, limits.pore_factor, progress)
        else:
            planes[:, 0] = flexible_settlements(footings, centres[:, None], loads, ground, limits)
        if digs and limits.rigid:
            heave -= [rigid_mean(footing.base, digs, ground, limits.pore_factor) for footing in footings]
        elif digs:
            heave -= flexible_settlements(footings, centres[:, None], digs, ground, limits)
        tops, bottoms = ground.levels[:-1], ground.levels[1:]
        soft = [
            bottom
            for layer, top, bottom in zip(ground.layers, tops, bottoms, strict=True)
            if settles(layer) and bottom > top
        ]
        depths = np.array([footing.base.depth for footing in footings])
        planes[(depths >= max(soft, default=0)) & (depths < ground.levels[-1])] = np.nan
    pairs = neighbours(centres)
    stability = [check_stability(footing, design, rules) for footing in footings]
    distortion = distortions(centres, planes[:, 0] + heave, pairs, limits.less_tilt)
    return Building(footings, stability, planes, pairs, distortion, limits, heave, digs, unstated)
