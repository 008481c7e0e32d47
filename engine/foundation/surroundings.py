"""What stands round one footing: the digs that take away its surcharge, and the loads that add to its own."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ..stress import vertical_stress
from ..stress.digging import Dig
from ..working import Working
from .digs import Hole, holes_by_floor
from .effective_area import Rectangle
from .footings import Footing
from .setting import Setting

# A failure wedge is taken to end this many times a footing's `usual_width` from its centre.
# Prandtl's, for a strip, ends at 1.5 widths undrained. Drained it ends at 3.5 for 25°, and at 7.5 for 38°, where a base
# presses some six times as hard. Round a pad it is shorter.
_DRAINED_REACH, _UNDRAINED_REACH = 3.0, 2.0


@dataclass(frozen=True)
class Cover:
    """The overburden at some level: `undisturbed`, `over` the loaded area, and `beside` it on its worst side."""

    undisturbed: float
    over: float
    beside: float

    def record(self, w: Working) -> None:
        if self.beside < self.undisturbed:
            w.given("Overburden in the undisturbed ground", "q_a", self.undisturbed, "pressure")
            w.given("Of that, lost to digs and basements near it", "q_d", self.undisturbed - self.beside, "pressure")
            w.step("Overburden left beside it", "q_b = q_a - q_d", self.beside, "pressure")


@dataclass(frozen=True)
class NearDig:
    """`distance` is clear, from the footing's edge. `holds_it` if the footing stands in the dig.

    A `basement` is another footing, as the dig that would unload the ground as much as it does.
    """

    dig: Dig
    distance: float
    from_centre: float
    holds_it: bool
    basement: bool


def basements_among(footings: Sequence[Footing]) -> list[Dig]:
    """The footings that weigh less than the soil they replace, each as a dig that takes out the difference."""
    return [
        Dig(own.base.footprint, own.base.depth * min(1, -own.net_load / (own.overburden * own.area)), own.name)
        for own in footings
        if own.is_basement
    ]


class Surroundings:
    def __init__(self, footing: Footing, setting: Setting, basements: Sequence[Dig] = ()) -> None:
        self.footing, self.setting, self.basements = footing, setting, basements
        self.digs = [self.near(excavation.dig) for excavation in setting.excavations]
        self.digs += [self.near(dig, basement=True) for dig in basements if dig.name != footing.name]

    def near(self, dig: Dig, basement: bool = False) -> NearDig:
        outline = self.footing.base.footprint
        distance = outline.distance(dig.area)
        holds_it = not distance and self.footing.stands_in(dig.area)
        return NearDig(dig, distance, dig.area.distance(shapely.Point(self.footing.centre)), holds_it, basement)

    @property
    def stands_on_a_digs_floor(self) -> bool:
        """Whether a drawn dig takes the place of its own hole."""
        depth = self.footing.base.depth
        return any(near.holds_it and near.dig.depth >= depth and not near.basement for near in self.digs)

    @cached_property
    def _holes(self) -> dict[float, list[tuple[Hole, float]]]:
        """By floor, each hole with its distance from the footing's centre, which is 0 if the footing stands in it."""
        if not self.digs:
            return {}
        centre = shapely.Point(self.footing.centre)
        return {
            floor: [
                (hole, 0.0 if self.footing.stands_in(hole.outline) else hole.outline.distance(centre)) for hole in holes
            ]
            for floor, holes in holes_by_floor(tuple(near.dig for near in self.digs)).items()
        }

    def width_of(self, dig: Dig) -> float:
        """The square root of the area of the whole hole that a dig is part of."""
        joined = (hole.outline.area for hole, _ in self._holes.get(dig.depth, ()) if hole.outline.intersects(dig.area))
        return math.sqrt(max([dig.area.area, *joined]))

    def cover(self, level: float, loaded: Rectangle, drained: bool, below_it: bool = False) -> Cover:
        """Effective if `drained`. A dig can take the surcharge down to nothing, or with `below_it` make it negative.

        A hole takes the share of the failure wedge that lies beyond its edge, and less if it is small for its distance.
        The wedge follows the load and not the size, so no footing escapes a dig by shrinking. A hole that is smaller
        than the loaded area takes no more than its own weight.
        """
        footing, full = self.footing, self.setting.overburden(level, drained)
        if not self.digs:
            return Cover(full, full, full)
        width = footing.usual_width + level - footing.base.depth
        reach = (_DRAINED_REACH if drained else _UNDRAINED_REACH) * width
        over = beside = full
        above = 0.0
        for floor, holes in self._holes.items():
            share_over = share_beside = 0.0
            for hole, distance in holes:
                most = min(1, hole.outline.area / loaded.area)
                if not distance:
                    share_over = max(share_over, most)
                elif distance < reach:
                    share = min(1, (reach - distance) / (reach - width / 2)) * min(1, hole.size / (2 * distance))
                    share_beside = max(share_beside, min(share, most))
            weight = self.setting.overburden(floor, drained)
            over -= share_over * (weight - above)
            beside -= max(share_over, share_beside) * (weight - above)
            above = weight
        return Cover(full, max(over, 0.0), beside if below_it else max(beside, 0.0))

    @cached_property
    def surcharge_lost(self) -> float:
        """The share of the drained surcharge beside its base that digs and basements take."""
        cover = self.cover(self.footing.base.depth, self.footing.plan.effective(0), drained=True)
        return 1 - cover.beside / cover.undisturbed if cover.beside < cover.undisturbed else 0.0

    def stress_from_others(self, level: float, loaded: Rectangle) -> float:
        """What the loads that are no footing's add under this one, beyond what they add one width to its side."""
        if not self.setting.other_loads:
            return 0.0
        width = min(loaded.width, loaded.length)
        around = width * loaded.direction * np.array([0, 1, -1, 1j, -1j])
        x, y = self.footing.centre
        stress = vertical_stress(self.setting.other_loads, x + around.real, y + around.imag, level)
        return max(0.0, float(stress[0] - stress[1:].min()))
