"""How much all the loads together stress each stratum under each footing, which decides whether a blank matters."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..constants import Array
from ..stress import AreaLoad, Load, vertical_stress
from ..stress.ground import significant_share
from ..units import about, say
from .bearing import NoHoldError
from .footings import Footing
from .setting import Setting
from .soil import consolidates
from .soil_kinds import is_peat
from .soil_names import may_be_fine
from .strata import Stratum
from .surroundings import Surroundings

# Pa. However deep it lies, very soft clay with a cu of 10 kPa may not bear more than this with a factor of 3.
_ALWAYS_SIGNIFICANT = 15e3
# Strain over Δσ/σ′ in soil as soft as is likely: a soft plastic clay with Cc/(1 + e0) of 0.37, loose sand,
# or peat with 0.6.
_SOFT_FINE, _SOFT_COARSE, _SOFT_PEAT = 0.16, 0.01, 0.26
_SHEAR_COUNTS = math.pi + 2  # clay bears this many times more in pressure than in shear
_HUGE = 1e12  # Pa; stands for the stress right under a point load, or under a footing that overturns
_DEPTHS = 32
_ENDLESS = 1000.0  # m that stand for a stratum with no end


@dataclass(frozen=True)
class Influence:
    """The greatest `share` of its effective overburden that is added to a stratum, and whether that is significant.

    `if_soft` is what the stratum would settle if it were soft, above the rigid base.
    """

    share: float
    significant: bool
    if_soft: float

    @property
    def note(self) -> str:
        return say("All the loads together add {} to its effective overburden.", about(self.share, "ratio"))


def _is_blank(stratum: Stratum) -> bool:
    return stratum.stiffness_unstated or not all(map(stratum.has_strength, stratum.states))


def softness(stratum: Stratum) -> float:
    """Its strain over Δσ/σ′, if it is as soft as is likely."""
    soil = stratum.soil
    if is_peat(soil.name, soil.density):
        return _SOFT_PEAT
    is_surely_coarse = soil.coarse and not consolidates(soil) and not may_be_fine(soil.name)
    return _SOFT_COARSE if is_surely_coarse else _SOFT_FINE


def _centred_loads(footings: Sequence[Footing]) -> list[Load]:
    """Without their moments, so that no check is dropped because a load moves off its centre."""
    loads: list[Load] = []
    for footing in footings:
        load = footing.force if footing.has_its_own_dig else footing.net_load
        if load > 0:
            loads.append(AreaLoad(footing.base.footprint, load / footing.area, footing.base.depth))
    return loads


def _leaning_stress(footing: Footing, level: float) -> float:
    """At 2:1 under a moment or a horizontal load, which may stress a layer though the net load is slight."""
    if footing.holding_load <= 0 or not (footing.moment or footing.horizontal):
        return 0.0
    below = level - footing.base.depth
    try:
        area = footing.plan.spread(footing.moment / footing.holding_load, below)
    except NoHoldError:
        return math.inf
    vertical = max(footing.net_load_on(area, footing.plan.spread(0, below)), 0)
    return (vertical + _SHEAR_COUNTS * abs(footing.horizontal)) / area.area


def _stresses(footings: Sequence[Footing], loads: Sequence[Load], depths: Array) -> Array:
    """Footings × depths. Deep under a ring or an L, the stress is greatest below the centroid, off the base."""
    x, y = np.array([footing.centre for footing in footings]).T
    stresses = vertical_stress(loads, x[:, None], y[:, None], depths)
    for row, footing in enumerate(footings):
        if not footing.plan.is_rectangle:
            east, north = footing.base.centre
            stresses[row] = np.maximum(stresses[row], vertical_stress(loads, east, north, depths))
    return np.nan_to_num(np.abs(stresses), posinf=_HUGE)


def influence_on(stratum: Stratum, around: Sequence[Surroundings], setting: Setting) -> dict[int, Influence]:
    """By the index of each footing that is founded above the stratum."""
    footings, ground = [own.footing for own in around], setting.ground
    above = [index for index, footing in enumerate(footings) if stratum.lies_below(footing.base.depth)]
    if not above or ground is None:
        return {}
    loads = [*_centred_loads(footings), *setting.other_loads]
    thickness = min(stratum.bottom - stratum.top, _ENDLESS)
    depths = stratum.top + np.append(0, np.geomspace(min(0.1, thickness / _DEPTHS), thickness, _DEPTHS))
    settling = np.minimum(depths, ground.levels[-1])
    overburden = ground.effective_stress(depths)
    threshold = significant_share(stratum.soil)
    found = {}
    for index, stress in zip(above, _stresses([footings[i] for i in above], loads, depths), strict=True):
        own = around[index]
        floors = [near.dig.depth for near in own.digs if near.holds_it]
        floor = own.footing.base.depth if own.footing.has_its_own_dig else max(floors, default=0.0)
        remaining = np.maximum(overburden - setting.overburden(floor, drained=True), 1.0)
        share, leaning = stress / remaining, min(_leaning_stress(own.footing, stratum.top), _HUGE)
        most = max(float(share.max()), leaning / remaining[0])
        significant = most > threshold or max(stress.max(), leaning) > _ALWAYS_SIGNIFICANT
        if_soft = softness(stratum) * np.trapezoid(share, settling)
        found[index] = Influence(float(most), bool(significant), float(if_soft))
    return found


def influences(around: Sequence[Surroundings], setting: Setting) -> list[dict[Stratum, Influence]]:
    """For each footing, the influence on each stratum below its founding one that lacks a strength or a stiffness."""
    found: list[dict[Stratum, Influence]] = [{} for _ in around]
    for stratum in filter(_is_blank, setting.strata):
        for index, influence in influence_on(stratum, around, setting).items():
            found[index][stratum] = influence
    return found
