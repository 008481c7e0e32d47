"""The loads. `depth` is the level on which a load acts; it adds nothing above that level."""

import math
from dataclasses import dataclass
from functools import cached_property

from ..errors import InputError, require
from .footprints import Footprint, check_footprint
from .kernels import Outline


def _check(load: "Load", *names: str) -> None:
    require(load.depth, "depth", "length", low=0)
    for name in names:
        require(getattr(load, name), name, low=-math.inf)


@dataclass(frozen=True)
class AreaLoad:
    """`pressure` (Pa) acts at the footprint's centroid and changes by `gradient` (Pa/m) towards east and north."""

    footprint: Footprint
    pressure: float
    depth: float = 0.0
    gradient: tuple[float, float] = (0.0, 0.0)
    name: str = ""

    def __post_init__(self) -> None:
        check_footprint(self.footprint)
        _check(self, "pressure")
        require(sum(self.gradient), "gradient", low=-math.inf)

    @cached_property
    def outline(self) -> Outline:
        return Outline(self.footprint)


@dataclass(frozen=True)
class PointLoad:
    """A force in N."""

    x: float
    y: float
    force: float
    depth: float = 0.0
    name: str = ""

    def __post_init__(self) -> None:
        _check(self, "x", "y", "force")


@dataclass(frozen=True)
class LineLoad:
    """An endless line load in N/m through (x, y), running on a `bearing` in radians clockwise from north."""

    x: float
    y: float
    intensity: float
    bearing: float = 0.0
    depth: float = 0.0
    name: str = ""

    def __post_init__(self) -> None:
        _check(self, "x", "y", "intensity", "bearing")


@dataclass(frozen=True)
class StripLoad:
    """An endless strip of `width` centred on (x, y). Slopes, over which the pressure falls to zero, make an embankment.

    Left and right are as seen along the `bearing`, in radians clockwise from north.
    """

    x: float
    y: float
    pressure: float
    width: float
    left_slope: float = 0.0
    right_slope: float = 0.0
    bearing: float = 0.0
    depth: float = 0.0
    name: str = ""

    def __post_init__(self) -> None:
        _check(self, "x", "y", "pressure", "bearing")
        for name in ("width", "left_slope", "right_slope"):
            require(getattr(self, name), name, "length", low=0)
        if self.width + self.left_slope + self.right_slope == 0:
            raise InputError("A strip needs a width above zero. Enter one.", "width")


Load = AreaLoad | PointLoad | LineLoad | StripLoad
