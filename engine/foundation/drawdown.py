"""Whether pumping from a dig could settle the footings round it. This is a screen, and no analysis of the seepage."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ..constants import GRAVITY, WATER_DENSITY, Array
from ..stress import Ground
from ..stress.digging import Dig
from ..units import about, say
from .checks import Check, Gap, not_applicable, not_checked, place_mark
from .footings import Footing
from .influence import softness
from .service import Service
from .setting import Setting
from .soil import compressibility, consolidates
from .strata import Stratum
from .surroundings import Surroundings

_REACH = 30.0  # times the drawdown: Sichardt's 3000·√k, for sand with a permeability of 0.0001 m/s
# Shares of the settlement limit. The estimate is an upper one, so less than the first is let pass if the footing has
# that much to spare. A cut on the site is screened by distance alone, so it counts down to the second.
_SIGNIFICANT, _NEGLIGIBLE = 0.2, 0.04
_MUCH_DEEPER = 0.99  # m; footings within a metre of one level are dug and cast together, before any is loaded
_SLICES = 40


@dataclass(frozen=True)
class Pumping:
    """What pumping from a `hole` does at a footing: the water's `fall`, and the most that it `settles`.

    An acceptance lapses when the `distance` between the two changes.
    """

    hole: Dig
    distance: float
    fall: float
    settles: float
    significant: bool


def _fall_at_the_dig(floor: float, setting: Setting, water_table: float) -> float:
    """There is none unless the dig opens wet coarse soil."""
    is_wet = any(own.soil.coarse and own.top <= floor and own.bottom > water_table for own in setting.strata)
    return max(0.0, floor - water_table) if is_wet else 0.0


def _strain(stratum: Stratum, ground: Ground, depths: Array, increase: Array) -> Array:
    """Under a stress that is the same far and wide. Soil with no stiffness given is taken as soft."""
    soil = stratum.soil
    if stratum.stiffness_unstated:
        return softness(stratum) * increase / ground.effective_stress(depths)
    if consolidates(soil):
        return compressibility(ground, ground.index_at(stratum.top), depths, increase) * increase
    if soil.modulus is None:
        return np.zeros_like(depths)
    ratio = soil.poisson_ratio or 0
    constrained_share = (1 + ratio) * (1 - 2 * ratio) / (1 - ratio)
    return constrained_share * increase / soil.modulus


def _settlement(fall: float, depth: float, setting: Setting, ground: Ground, water_table: float) -> float:
    """At a founding `depth`, if the water stayed down until all the logged soil had consolidated."""
    end, settled = ground.base or ground.logged_depth, 0.0
    for stratum in setting.strata:
        top, bottom = max(stratum.top, depth, water_table), min(stratum.bottom, end)
        if top < bottom:
            thickness = (bottom - top) / _SLICES
            depths = top + thickness * (np.arange(_SLICES) + 0.5)
            increase = GRAVITY * WATER_DENSITY * np.minimum(depths - water_table, fall)
            settled += thickness * float(_strain(stratum, ground, depths, increase).sum())
    return settled


def pumping_reach(floor: float, setting: Setting) -> float:
    """How far from a hole of this depth its pumping may matter, to a footing at any depth."""
    from scipy.optimize import brentq

    ground = setting.ground
    if ground is None or (water_table := ground.water_table) is None:
        return 0.0

    def excess(fall: float) -> float:
        return _settlement(fall, 0.0, setting, ground, water_table) - _NEGLIGIBLE * setting.limits.settlement

    most = _fall_at_the_dig(floor, setting, water_table)
    return _REACH * (most - float(brentq(excess, 0, most))) if excess(most) > 0 else 0.0


class Holes:
    """Those that may be pumped. The `open` ones are the digs, and those of rafts and pits that are not drawn.

    The `backfilled` ones are those of the other footings, but for any that stands in a dig.
    """

    def __init__(self, around: Sequence[Surroundings], setting: Setting) -> None:
        self.open = [excavation.dig for excavation in setting.excavations]
        self.backfilled: list[Dig] = []
        for own in around:
            hole = own.footing.hole
            if own.stands_on_a_digs_floor:
                continue
            if own.footing.has_its_own_dig or own.footing.is_named_as_a_pit:
                self.open.append(hole)
            else:
                self.backfilled.append(hole)


def pumpings_at(footing: Footing, holes: Holes, setting: Setting) -> list[Pumping]:
    """From each open hole, and from the worst of the footings that go much deeper than this one."""
    ground = setting.ground
    if ground is None or (water_table := ground.water_table) is None:
        return []
    centre = shapely.Point(footing.centre)
    distances = [(hole, hole.area.distance(centre)) for hole in holes.open]
    deeper = [hole for hole in holes.backfilled if hole.depth > footing.base.depth + _MUCH_DEEPER]
    if deeper := [hole for hole in deeper if _fall_at_the_dig(hole.depth, setting, water_table)]:
        # Sizing moves the edges of these, so they are placed by their centres.
        worst = max(deeper, key=lambda hole: (hole.depth - hole.area.centroid.distance(centre) / _REACH, hole.name))
        distances.append((worst, worst.area.centroid.distance(centre)))
    found = []
    for hole, distance in distances:
        fall = _fall_at_the_dig(hole.depth, setting, water_table) - hole.area.distance(centre) / _REACH
        # A hole that holds the footing is pumped before the footing is cast.
        if not distance or fall <= 0:
            continue
        if settles := _settlement(fall, footing.base.depth, setting, ground, water_table):
            found.append(Pumping(hole, distance, fall, settles, settles > _SIGNIFICANT * setting.limits.settlement))
    return found


def slight_settlement(pumpings: Sequence[Pumping]) -> float:
    """From those that are too slight to count alone. The footing must have this much to spare."""
    return sum(pumping.settles for pumping in pumpings if not pumping.significant)


def _unmade(pumping: Pumping, footing: Footing, setting: Setting) -> Check:
    hole = pumping.hole
    message = f"Pumping from the dig for “{hole.name}” lowers the water, and what that settles is not counted."
    place = f"{place_mark(pumping.distance, footing.base.depth)} {setting.basis.ground}"
    gap = Gap("drawdown", message, hole.name, hole.depth, place)
    figures = about(pumping.fall, "length"), about(pumping.settles, "thickness")
    detail = say("A lasting fall of {} would add up to {}.", *figures)
    unmade = not_checked("other_loads", gap, say("Pumping from {}", hole.name), detail)
    return replace(unmade, size_may_help=not pumping.significant)


def drawdown_checks(footing: Footing, pumpings: Sequence[Pumping], service: Service, setting: Setting) -> list[Check]:
    """An unmade check for each significant pumping, and for the rest if they take the footing past its limit."""
    has_no_room = service.settlement + service.left_out > setting.limits.settlement
    checks = []
    for pumping in pumpings:
        if pumping.significant or has_no_room:
            checks.append(_unmade(pumping, footing, setting))
        else:
            note = say("It would add up to {}, which the footing has to spare.", about(pumping.settles, "thickness"))
            checks.append(not_applicable("other_loads", note, say("Pumping from {}", pumping.hole.name)))
    return checks
