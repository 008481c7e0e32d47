"""What stands round one footing: the digs that take away its surcharge, and the loads that add to its own."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ..stress import vertical_stress
from ..stress.digging import Dig
from .effective_area import Rectangle
from .footings import Footing
from .setting import Setting

# A failure wedge is taken to end this many widths from the centre of a base that presses with `_USUAL_PRESSURE`.
# Prandtl's ends at 1.5 widths in clay, which bears less than that, and at about 6 in dense sand, which bears more.
WEDGE_REACH = 4.0
_USUAL_PRESSURE = 100e3


@dataclass(frozen=True)
class Cover:
    """The overburden at some level: `over` the loaded area, and `beside` it on its worst side."""

    over: float
    beside: float


@dataclass(frozen=True)
class NearDig:
    """`distance` is clear, from the footing's edge. `holds_it` if the footing stands in the dig."""

    dig: Dig
    distance: float
    from_centre: float
    holds_it: bool


def basements_among(footings: Sequence[Footing]) -> list[Dig]:
    """A footing that weighs less than the soil it replaces is a hole in the ground to its neighbours."""
    return [
        Dig(footing.base.footprint, footing.base.depth, footing.name)
        for footing in footings
        if footing.net_load < 0 and not footing.pulled and footing.base.depth
    ]


class Surroundings:
    def __init__(self, footing: Footing, setting: Setting, basements: Sequence[Dig] = ()) -> None:
        self.footing, self.setting = footing, setting
        outline = footing.base.footprint
        digs = [excavation.dig for excavation in setting.excavations]
        digs += [dig for dig in basements if dig.name != footing.name]
        self.digs = []
        for dig in digs:
            distance = outline.distance(dig.area)
            holds_it = not distance and (outline & dig.area).area > 1e-6 * footing.area
            self.digs.append(NearDig(dig, distance, dig.area.distance(shapely.Point(footing.centre)), holds_it))

    def _weight_lost(self, digs: Sequence[NearDig], level: float, loaded: Rectangle, drained: bool) -> float:
        """The overburden that digs take from the failure wedge of a loaded area at some level.

        The wedge keeps the share of its reach that lies between the footing's centre and the dig. That reach follows
        the load and not the size, so no footing escapes a dig by shrinking. A dig that is smaller than the loaded
        area takes only its own weight.
        """
        if not digs:
            return 0.0
        footing = self.footing
        usual_width = footing.plan.width * math.sqrt(abs(footing.given_load) / footing.area / _USUAL_PRESSURE)
        reach = WEDGE_REACH * (usual_width + level - footing.base.depth)
        shares = {near: 1.0 for near in digs if near.holds_it}
        shares |= {
            near: 1 - near.from_centre / reach for near in digs if near.from_centre < reach and not near.holds_it
        }
        lost = above = 0.0
        for floor in sorted({near.dig.depth for near in shares}):
            this_deep = [near for near in shares if near.dig.depth >= floor]
            share = min(
                max(shares[near] for near in this_deep), sum(near.dig.area.area for near in this_deep) / loaded.area
            )
            weight = self.setting.overburden(floor, drained)
            lost += share * (weight - above)
            above = weight
        return lost

    def cover(self, level: float, loaded: Rectangle, drained: bool, below_it: bool = False) -> Cover:
        """Effective if `drained`. A dig can take the surcharge down to nothing, or with `below_it` make it negative."""
        full = self.setting.overburden(level, drained)
        over = full - self._weight_lost([near for near in self.digs if near.holds_it], level, loaded, drained)
        beside = full - self._weight_lost(self.digs, level, loaded, drained)
        return Cover(max(over, 0.0), beside if below_it else max(beside, 0.0))

    def stress_from_others(self, level: float, loaded: Rectangle) -> float:
        """What the loads that are no footing's add under this one, beyond what they add one width to its side."""
        if not self.setting.other_loads:
            return 0.0
        width = min(loaded.width, loaded.length)
        around = width * loaded.direction * np.array([0, 1, -1, 1j, -1j])
        x, y = self.footing.centre
        stress = vertical_stress(self.setting.other_loads, x + around.real, y + around.imag, level)
        return max(0.0, float(stress[0] - stress[1:].min()))
