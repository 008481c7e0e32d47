"""What stands round one footing: the digs that take away its surcharge, and the loads that add to its own."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ..stress import vertical_stress
from ..stress.digging import Dig
from ..working import Working
from .effective_area import Rectangle
from .footings import Footing
from .setting import Setting

# A failure wedge is taken to end this many widths from the centre of a base that presses with `_USUAL_PRESSURE`.
# Prandtl's, for a strip, ends at 1.5 widths undrained. Drained it ends at 3.5 for 25°, and at 7.5 for 38°, where a base
# presses some six times as hard. Round a pad it is shorter.
_DRAINED_REACH, _UNDRAINED_REACH = 3.0, 2.0
_USUAL_PRESSURE = 100e3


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
        self.footing, self.setting = footing, setting
        self.digs = [self._near(excavation.dig, basement=False) for excavation in setting.excavations]
        self.digs += [self._near(dig, basement=True) for dig in basements if dig.name != footing.name]

    def _near(self, dig: Dig, basement: bool) -> NearDig:
        outline = self.footing.base.footprint
        distance = outline.distance(dig.area)
        holds_it = not distance and (outline & dig.area).area > 1e-6 * self.footing.area
        return NearDig(dig, distance, dig.area.distance(shapely.Point(self.footing.centre)), holds_it, basement)

    def _weight_lost(self, digs: Sequence[NearDig], level: float, loaded: Rectangle, drained: bool) -> float:
        """The overburden that digs take from the failure wedge of a loaded area at some level.

        They take the share of the wedge's reach that they cover, times the share of its side that they
        span. That reach follows the load and not the size, so no footing escapes a dig by shrinking. A dig that is
        smaller than the loaded area takes no more than its own weight.
        """
        if not digs:
            return 0.0
        footing = self.footing
        usual_width = footing.plan.width * math.sqrt(abs(footing.given_load) / footing.area / _USUAL_PRESSURE)
        width = usual_width + level - footing.base.depth
        reach = (_DRAINED_REACH if drained else _UNDRAINED_REACH) * width
        within = [near for near in digs if near.holds_it or near.from_centre < reach]
        lost = above = 0.0
        for floor in sorted({near.dig.depth for near in within}):
            this_deep = [near for near in within if near.dig.depth >= floor]
            area = sum(near.dig.area.area for near in this_deep)
            share = 1.0
            if not any(near.holds_it for near in this_deep):
                nearest = min(near.from_centre for near in this_deep)
                # Four times the area over the perimeter is a square's side, and twice a trench's width.
                across = sum(4 * near.dig.area.area / near.dig.area.length for near in this_deep)
                covered = min(1, min(reach - nearest, across) / (reach - width / 2))
                share = covered * min(1, math.sqrt(area) / (2 * nearest))
            weight = self.setting.overburden(floor, drained)
            lost += min(share, area / loaded.area) * (weight - above)
            above = weight
        return lost

    def cover(self, level: float, loaded: Rectangle, drained: bool, below_it: bool = False) -> Cover:
        """Effective if `drained`. A dig can take the surcharge down to nothing, or with `below_it` make it negative."""
        full = self.setting.overburden(level, drained)
        over = full - self._weight_lost([near for near in self.digs if near.holds_it], level, loaded, drained)
        beside = full - self._weight_lost(self.digs, level, loaded, drained)
        return Cover(full, max(over, 0.0), beside if below_it else max(beside, 0.0))

    def stress_from_others(self, level: float, loaded: Rectangle) -> float:
        """What the loads that are no footing's add under this one, beyond what they add one width to its side."""
        if not self.setting.other_loads:
            return 0.0
        width = min(loaded.width, loaded.length)
        around = width * loaded.direction * np.array([0, 1, -1, 1j, -1j])
        x, y = self.footing.centre
        stress = vertical_stress(self.setting.other_loads, x + around.real, y + around.imag, level)
        return max(0.0, float(stress[0] - stress[1:].min()))
