"""The part of a base that bears an eccentric load, and the rectangle that stands for it in a formula.

Vectors in plan are complex numbers here: east + i·north. Dividing by a unit `direction` turns one into a base's axes.
"""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from ..constants import Array
from ..stress.footprints import Footprint
from ..units import about, say
from .bearing import NoHoldError

_RECTANGULAR = 0.9999  # the share of its smallest rectangle that an outline must fill to count as one
OUTLINE_POINTS = 16  # enough to bound a circle to 2 %


@dataclass(frozen=True, eq=False)
class Rectangle:
    """`width` runs along the unit vector `direction`, and `length` across it. Either may be the shorter."""

    width: float
    length: float
    direction: complex

    @property
    def area(self) -> float:
        return self.width * self.length

    def resolve(self, vector: complex) -> tuple[float, float]:
        """A vector's parts along the width and along the length."""
        own = vector / self.direction
        return own.real, own.imag


def envelope_of(shape: Footprint) -> Rectangle:
    """The smallest rectangle round a shape, with its width the side that is nearer to east."""
    corners = shapely.get_coordinates(shapely.oriented_envelope(shape))
    sides = np.diff(corners[:3, 0] + 1j * corners[:3, 1]).tolist()
    eastward, other = sorted(sides, key=lambda side: -abs(side.real / side))
    return Rectangle(abs(eastward), abs(other), eastward / abs(eastward))


def _of_equal_area(shape: Footprint, widest: float) -> Rectangle:
    """A rectangle with a shape's area and proportions, but with its short side no more than `widest`."""
    envelope = envelope_of(shape)
    ratio = min(envelope.width, envelope.length) / max(envelope.width, envelope.length)
    short = min(math.sqrt(shape.area * ratio), widest)
    if envelope.width <= envelope.length:
        return Rectangle(short, shape.area / short, envelope.direction)
    return Rectangle(shape.area / short, short, envelope.direction)


def _outside(offset: complex) -> NoHoldError:
    message = "The resultant lies {} from the centre, at or outside the edge of the base."
    return NoHoldError(say(message, about(abs(offset), "length")), "moment_x")


def _effective_part(shape: Footprint, offset: complex) -> Footprint:
    """The part, cut off by a straight line, whose centroid is `offset` from the whole's, which is at the origin."""
    from scipy.optimize import brentq

    corners = shapely.get_coordinates(shape) @ (1, 1j)
    size = 4 * np.abs(corners).max()

    def part(angle: float) -> tuple[Footprint, complex]:
        towards = offset / abs(offset) * np.exp(1j * angle)

        def cut(at: float) -> tuple[Footprint, complex]:
            half = towards * (at + size * np.array([-1j, 1 - 1j, 1 + 1j, 1j]))
            kept = shape & shapely.Polygon(np.column_stack([half.real, half.imag]))
            return kept, (complex(*kept.centroid.coords[0]) - offset) / towards

        ahead = (corners / towards).real
        return cut(brentq(lambda at: cut(at)[1].real, ahead.min(), ahead.max() - 1e-7 * size, xtol=1e-7 * size))

    try:
        return part(brentq(lambda angle: part(angle)[1].imag, -1.45, 1.45, xtol=1e-6))[0]
    except ValueError:
        raise _outside(offset) from None


class Plan:
    """A base's outline about its centroid. `offset` is always that of the resultant from the centroid."""

    def __init__(self, footprint: Footprint) -> None:
        centroid = shapely.get_coordinates(footprint.centroid)[0]
        self.centroid = complex(*centroid)
        self.shape = shapely.transform(footprint, lambda xy: xy - centroid)
        self.envelope = envelope_of(self.shape)
        self.is_rectangle = self.shape.area > _RECTANGULAR * self.envelope.area
        self._parts: dict[complex, tuple[Footprint, Rectangle]] = {}

    @property
    def width(self) -> float:
        whole = self.effective(0)
        return min(whole.width, whole.length)

    def _part(self, offset: complex) -> tuple[Footprint, Rectangle]:
        if offset not in self._parts:
            size = self.envelope.width
            part = _effective_part(self.shape, offset) if abs(offset) > 1e-6 * size else self.shape
            # A ring or an L bears like its own limbs, not like the rectangle round it.
            limb = 2 * shapely.maximum_inscribed_circle(part, 1e-4 * envelope_of(part).width).length
            self._parts[offset] = part, _of_equal_area(part, limb)
        return self._parts[offset]

    def effective(self, offset: complex) -> Rectangle:
        if not self.is_rectangle:
            return self._part(offset)[1]
        along, across = self.envelope.resolve(offset)
        width = self.envelope.width - 2 * abs(along)
        length = self.envelope.length - 2 * abs(across)
        if min(width, length) <= 0:
            raise _outside(offset)
        return Rectangle(width, length, self.envelope.direction)

    def spread(self, offset: complex, depth: float) -> Rectangle:
        """The effective area, spread at 2:1 to a `depth` below the base."""
        base = self.effective(offset)
        if self.is_rectangle or not depth:
            return Rectangle(base.width + depth, base.length + depth, base.direction)
        wider = self._part(offset)[0].buffer(depth / 2, join_style="mitre", mitre_limit=math.sqrt(2) + 1e-6)
        return _of_equal_area(wider, min(base.width, base.length) + depth)

    def outline(self, offset: complex) -> Array:
        """Points round the effective area, in the site's coordinates, as n × 2."""
        if self.is_rectangle:
            base = self.effective(offset)
            corners = np.array([-1, 1, 1, -1]) * base.width / 2 + 1j * np.array([-1, -1, 1, 1]) * base.length / 2
            points = self.centroid + offset + base.direction * corners
        else:
            hull = shapely.get_coordinates(self._part(offset)[0].convex_hull)[:-1] @ (1, 1j)
            compass = np.exp(2j * math.pi * np.arange(OUTLINE_POINTS) / OUTLINE_POINTS) * self.envelope.direction
            points = self.centroid + hull[np.unique((hull[:, None] / compass).real.argmax(axis=0))]
        return np.column_stack([points.real, points.imag])

    def tipping_edge(self, moment: complex) -> tuple[float, float]:
        """For the edge that a moment comes nearest to tipping it over: the moment about it, and its lever arm."""
        corners = shapely.get_coordinates(shapely.orient_polygons(self.shape.convex_hull)) @ (1, 1j)
        edges = np.diff(corners)
        outward = -1j * edges / np.abs(edges)
        arms = (corners[:-1] / outward).real
        moments = (moment / outward).real
        worst = int(np.argmax(moments / arms))
        return float(moments[worst]), float(arms[worst])
