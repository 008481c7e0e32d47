"""A footprint seen from far off, by its force and second moments.

R⁻ᵏ expands in Gegenbauer polynomials, each no greater than the binomial coefficient C(n + k − 1, n). So with ρ the
footprint's radius over the distance to its centroid, what is left after the second order is, as a share of force × R⁻ᵏ,
at most Σ C(n + k − 1, n)·ρⁿ for n from 3. Odd terms vanish for a footprint that is symmetric about its centroid.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from ..constants import Array
from ..stress import AreaLoad, Load
from ..stress.contact import moments_about_origin
from ..stress.footprints import MAX_FOOTPRINTS, Footprint

SYMMETRIC_REACH, OTHER_REACH = 8.0, 20.0  # radii


def remainder(power: int, symmetric: bool) -> float:
    """The bound for R⁻ᵏ at the least distance at which the far form is used."""
    ratio, orders = (1 / SYMMETRIC_REACH, range(4, 60, 2)) if symmetric else (1 / OTHER_REACH, range(3, 60))
    return sum(math.comb(n + power - 1, n) * ratio**n for n in orders)


@dataclass(frozen=True, eq=False)
class Distant:
    """A uniform load at the points of a map. `square` is their distance squared, and the form holds from `reach` on."""

    force: float
    spread: float
    along: Array
    square: Array
    reach: float

    def integral(self, inverse: Array, power: int) -> Array:
        """∫p/Rᵏ dA over R⁻ᵏ, where `inverse` is R⁻²."""
        return self.force + inverse * (power * (power + 2) / 2 * self.along * inverse - power / 2 * self.spread)

    def potentials(self, depths: Array) -> Array:
        found = np.empty((2, len(depths), len(self.square)))
        for k, z in enumerate(depths.tolist()):
            inverse = 1 / np.maximum(self.square + z * z, self.reach**2)
            root = np.sqrt(inverse)
            found[:, k] = root * self.integral(inverse, 1), z * z * root * inverse * self.integral(inverse, 3)
        return found

    def stress(self, z: float) -> Array:
        inverse = 1 / np.maximum(self.square + z * z, self.reach**2)
        return 1.5 / math.pi * z**3 * np.sqrt(inverse) * inverse * inverse * self.integral(inverse, 5)


@lru_cache(maxsize=MAX_FOOTPRINTS)
def _shape(footprint: Footprint, centroid: tuple[float, float]) -> tuple[Array, bool]:
    """Its moments of area about its centroid, and whether it is symmetric about that."""
    local = shapely.transform(footprint, lambda xy: xy - centroid)
    return moments_about_origin(local), (local ^ shapely.transform(local, np.negative)).area < 1e-7 * local.area


def distant(load: Load, x: Array, y: Array) -> Distant | None:
    """None for a load that has no far form."""
    if not isinstance(load, AreaLoad) or any(load.gradient):
        return None
    outline = load.outline
    of_area, symmetric = _shape(load.footprint, tuple(outline.centre))
    moments = load.pressure * of_area
    dx, dy = x - outline.centre[0], y - outline.centre[1]
    along = moments[1, 1] * dx * dx + 2 * moments[1, 2] * dx * dy + moments[2, 2] * dy * dy
    reach = outline.radius * (SYMMETRIC_REACH if symmetric else OTHER_REACH)
    return Distant(moments[0, 0], moments[1, 1] + moments[2, 2], along, dx * dx + dy * dy, reach)
