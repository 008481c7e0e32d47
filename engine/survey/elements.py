"""The things that can be built on ground. Slopes are horizontal to one vertical, and 0 is a vertical face."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ..constants import Array
from ..errors import InputError, require
from .overlay import flat_triangles
from .surface import Surface

MAX_CORNERS = 2000


@dataclass(frozen=True)
class Sides:
    """How an element meets the ground.

    `bench` is the height and width of benches in cut. The face is vertical at `limit`, a distance from the outline,
    and with `walled` at the survey's edge. With `inward` the outline is on the ground, and slopes run in from it.
    """

    cut_slope: float = 0.0
    fill_slope: float = 0.0
    sharp: bool = False
    bench: tuple[float, float] | None = None
    limit: float = math.inf
    walled: bool = False
    inward: bool = False

    def __post_init__(self) -> None:
        require(self.cut_slope, "cut_slope", low=0, high=50)
        require(self.fill_slope, "fill_slope", low=0, high=50)
        if self.bench:
            require(self.bench[0], "bench_height", "length", low=0.1)
            require(self.bench[1], "bench_width", "length")
            if self.inward or not self.cut_slope:
                raise InputError("Benches need a cut slope that runs out from the floor.", "bench_height")

    def rise(self, distance: Array) -> Array:
        """The height of the cut face at a distance from the outline."""
        if not self.bench:
            return distance / self.cut_slope
        height, width = self.bench
        whole, rest = np.divmod(distance, height * self.cut_slope + width)
        return whole * height + np.minimum(rest / self.cut_slope, height)

    def breaks(self, reach: float) -> list[float]:
        """The distances at which a bench begins or ends."""
        if not self.bench:
            return []
        run, width = self.bench[0] * self.cut_slope, self.bench[1]
        return [at for start in np.arange(run, reach, run + width).tolist() for at in (start, start + width)]


@dataclass(frozen=True)
class Aim:
    """Find the level at which cut − `fill_factor` × fill is `surplus`, but go no lower than `lowest`."""

    surplus: float = 0.0
    fill_factor: float = 0.0
    lowest: float = -math.inf


@dataclass(frozen=True, eq=False)
class Platform:
    """A finished surface with side slopes. `rings` are its edges and `top` its triangles, both with their levels.

    `level` is the one reported. Without `fills`, as in a pit, low ground is left as it is.
    """

    name: str
    rings: Sequence[Array]
    top: Array
    level: float
    sides: Sides
    aim: Aim | None = None
    fills: bool = True

    @property
    def outline(self) -> shapely.Polygon:
        return shapely.Polygon(self.rings[0][:, :2], [ring[:, :2] for ring in self.rings[1:]])


@dataclass(frozen=True, eq=False)
class Cover:
    """A design surface or a level, without slopes, wherever there is ground inside `boundary`."""

    name: str
    design: Surface | float
    boundary: shapely.Geometry | None = None
    aim: Aim | None = None


@dataclass(frozen=True, eq=False)
class Lowering:
    """An area lowered by a pavement's thickness, or stripped of that much `topsoil`."""

    name: str
    outline: shapely.Geometry
    thickness: float
    topsoil: bool = False


Element = Platform | Cover | Lowering


def _distinct(points: Array, closed: bool) -> Array:
    if len(points) > MAX_CORNERS:
        raise InputError(f"It has more than {MAX_CORNERS:,} corners, which is the limit. Simplify it.", "vertices")
    apart = np.hypot(*(points - np.roll(points, 1, axis=0))[:, :2].T) > 1e-6
    apart[:1] |= not closed
    return points[apart]


def pad(
    name: str,
    outline: shapely.Polygon,
    level: float,
    sides: Sides,
    *,
    fall: float = 0.0,
    bearing: float = 0.0,
    aim: Aim | None = None,
    fills: bool = True,
) -> Platform:
    """A plane at `level` over the outline's centroid, with a `fall` towards a `bearing` clockwise from north."""
    require(level, "level", "length", low=-math.inf)
    if not isinstance(outline, shapely.Polygon) or not outline.is_valid or outline.is_empty:
        raise InputError("The outline must be one shape that does not cross itself.", "vertices")
    if fall and sides.inward:
        raise InputError("A fall needs the outline at the finished level, not on the ground.", "fall")
    centre, down = shapely.get_coordinates(outline.centroid)[0], fall * np.array([math.sin(bearing), math.cos(bearing)])

    def lifted(points: Array) -> Array:
        return np.concatenate([points[..., :2], (level - (points[..., :2] - centre) @ down)[..., None]], axis=-1)

    rings = [lifted(_distinct(shapely.get_coordinates(ring)[:-1], True)) for ring in shapely.get_rings(outline)]
    return Platform(name, rings, lifted(flat_triangles(outline)[0]), level, sides, aim, fills)


def corridor(name: str, line: Array, width: float, sides: Sides, aim: Aim | None = None) -> Platform:
    """A road, dam or trench: level across its `width`, along a line of east, north and level.

    A level of NaN is found from its neighbours, by distance. The level reported is that at the start.
    """
    require(width, "width", "length")
    line = _distinct(np.array(line, float).reshape(-1, 3), False)
    if len(line) < 2 or not (known := np.isfinite(line[:, 2])).any():
        raise InputError("The line needs at least two points, and a level.", "vertices")
    at = line[:, 0] + 1j * line[:, 1]
    chainage, ahead = np.append(0, np.abs(np.diff(at)).cumsum()), np.diff(at) / np.abs(np.diff(at))
    levels = np.interp(chainage, chainage[known], line[known, 2])
    before, after = np.append(ahead[0], ahead), np.append(ahead, ahead[-1])
    mitre = 0.5j * width * (before + after) / np.maximum(1 + (after / before).real, 1e-9)
    left, right = (np.column_stack([edge.real, edge.imag, levels]) for edge in (at + mitre, at - mitre))
    ring = np.vstack([right, left[::-1]])
    backwards = any(((np.diff(edge) / ahead).real < 1e-6).any() for edge in (at + mitre, at - mitre))
    if backwards or not shapely.Polygon(ring).is_valid:
        raise InputError("The line crosses itself, or bends too sharply for this width. Ease the bend.", "vertices")
    halves = ((right[:-1], right[1:], left[1:]), (right[:-1], left[1:], left[:-1]))
    return Platform(name, [ring], np.vstack([np.stack(half, axis=1) for half in halves]), float(levels[0]), sides, aim)
