"""A footing with its loads, and the load cases in which it is checked."""

import math
import re
from dataclasses import dataclass, replace
from functools import cached_property

import shapely

from ..constants import Array
from ..stress import AreaLoad
from ..stress.digging import Dig
from ..stress.footprints import Footprint
from ..working import Working
from .effective_area import Plan, Rectangle
from .rigid import Base

_USUAL_PRESSURE = 100e3
_PIT_DEPTH = 2.0  # m; a shallower footing with a net load is taken at its word, as backfilled
_PITS = re.compile(r"\b(pit|sump|manhole|chamber|tank|basement|cellar)\b", re.IGNORECASE)
_RAFT_WIDTH = 4.0  # m; the hole for a narrower footing is taken as filled in at once, unless it is a pit


@dataclass(frozen=True, eq=False)
class Footing:
    """`force` is all that presses on the base, with the footing and its backfill and before the water's uplift.

    `uplift` (N) is that with any excavation pumped dry, and `lasting_uplift` that once the water has come back.
    `moment` and `horizontal` are east + i·north. `overburden` (Pa) is that of the soil which it replaces.
    """

    name: str
    base: Base
    force: float
    uplift: float = 0.0
    moment: complex = 0
    horizontal: complex = 0
    overburden: float = 0.0
    lasting_uplift: float = 0.0
    pulled: bool = False  # by its column
    given_gross: bool = False
    load_is_assumed: bool = False  # nobody has entered it
    depth_is_blank: bool = False
    from_backfill: complex = 0  # the part of `moment` that comes from a dig across one side

    @cached_property
    def plan(self) -> Plan:
        return Plan(self.base.footprint)

    @cached_property
    def centre(self) -> Array:
        """Its centroid, or a point within it if that is not."""
        shape = self.base.footprint
        point = shape.centroid if shape.contains(shape.centroid) else shape.point_on_surface()
        return shapely.get_coordinates(point)[0]

    @cached_property
    def area(self) -> float:
        return self.base.footprint.area

    @property
    def net_load(self) -> float:
        return self.force - self.overburden * self.area

    @property
    def given_load(self) -> float:
        """The load as it was entered, which stays the same at any size."""
        return self.force if self.given_gross else self.net_load

    @property
    def usual_width(self) -> float:
        """The width that it would have at a usual pressure. A reach that follows this is not escaped by shrinking."""
        return self.plan.width * math.sqrt(abs(self.given_load) / self.area / _USUAL_PRESSURE)

    @property
    def is_basement(self) -> bool:
        """Whether it weighs less than the soil that it replaces."""
        return self.given_gross and self.net_load < 0 < self.overburden

    @property
    def has_its_own_dig(self) -> bool:
        """Whether it is a raft, basement or pit, whose hole heaves and is loaded again as a drawn excavation does.

        Its load is gross, and it is either wide or less than twice as heavy as the soil that it replaces.
        """
        is_light = self.net_load < self.overburden * self.area
        return self.given_gross and self.overburden > 0 and (is_light or self.plan.width >= _RAFT_WIDTH)

    @property
    def may_stand_open(self) -> bool:
        """Whether its hole is a dig to its neighbours: it has its own, or by its name or depth it may be a pit."""
        return self.has_its_own_dig or self.is_named_as_a_pit or self.is_as_deep_as_a_pit

    @property
    def is_named_as_a_pit(self) -> bool:
        return self.base.depth > 0 and bool(_PITS.search(self.name))

    @property
    def is_as_deep_as_a_pit(self) -> bool:
        return self.base.depth >= _PIT_DEPTH

    @property
    def hole(self) -> Dig:
        """The dig that would just hold it."""
        return Dig(self.base.footprint, self.base.depth, self.name)

    @property
    def holding_load(self) -> float:
        """What holds it against sliding and overturning."""
        return self.force - self.lasting_uplift

    @property
    def overturns(self) -> bool:
        if not self.moment:
            return False
        moment, arm = self.plan.tipping_edge(self.moment)
        return moment >= self.holding_load * arm

    def stands_in(self, outline: Footprint) -> bool:
        """Whether any part of its base does. To touch the edge is not enough."""
        return (self.base.footprint & outline).area > 1e-6 * self.area

    def net_load_on(self, effective: Rectangle, whole: Rectangle) -> float:
        """On its `effective` area, where that and its `whole` base have been spread to the same depth.

        A moment puts all of the gross load on the effective area, but the soil came off the whole base.
        """
        return self.force - self.overburden * self.area * effective.area / whole.area

    def without_moment(self) -> "Footing":
        if not self.moment:
            return self
        centred = AreaLoad(self.base.footprint, self.net_load / self.area, self.base.depth, name=self.name)
        return replace(self, moment=0, base=replace(self.base, loads=[centred]))

    def record_force(self, w: Working) -> float:
        w.given("Net load", "Q", self.net_load, "force")
        w.given("Weight of the soil that it replaces", "W", self.overburden * self.area, "force")
        return w.step("Load on the base, gross", "V_g = Q + W", self.force, "force")

    def record_holding_load(self, w: Working) -> float:
        self.record_force(w)
        w.given("The water's uplift, with no pumping", "P_w", self.lasting_uplift, "force")
        return w.step("Effective vertical load", "V_e = V_g - P_w", self.holding_load, "force")

    def record_eccentricities(self, offset: complex, w: Working) -> tuple[float, float]:
        """A rectangle's sides, and the resultant's `offset` along each."""
        sides = self.plan.envelope
        along, across = sides.resolve(offset)
        w.given("Side along x, or nearer to it", "b_x", sides.width, "length")
        w.given("Eccentricity along it, M/V", "e_x", abs(along), "length")
        w.given("The other side", "b_y", sides.length, "length")
        w.given("Eccentricity along it, M/V", "e_y", abs(across), "length")
        return along, across

    def record_effective_area(self, offset: complex, w: Working) -> Rectangle:
        """`offset` is that of the resultant from the centroid."""
        plan = self.plan
        if not plan.is_rectangle:
            w.given("Eccentricity, M/V", "e", abs(offset), "length")
            base = plan.effective(offset)
            w.given("Side of the rectangle that stands for the effective area", "B_x", base.width, "length")
            w.given("Its other side", "B_y", base.length, "length")
            return base
        self.record_eccentricities(offset, w)
        base = plan.effective(offset)
        w.step("Effective side", "B_x = b_x - 2 * e_x", base.width, "length")
        w.step("Effective side", "B_y = b_y - 2 * e_y", base.length, "length")
        return base


def vertical_factors(footing: Footing, load_factor: float) -> list[float]:
    """An inclined or eccentric load is also checked with its vertical part unfactored, which may be worse."""
    if load_factor != 1 and (footing.moment or footing.horizontal):
        return [load_factor, 1.0]
    return [load_factor]
