"""Whether pumping from a dig could settle the footings round it. This is a screen, and no analysis of the seepage."""

from dataclasses import replace

import numpy as np

from ..constants import GRAVITY, WATER_DENSITY, Array
from ..stress import Ground
from ..units import about, say
from .checks import Check, Gap, not_checked, place_mark
from .influence import softness
from .setting import Setting
from .soil import compressibility, consolidates
from .strata import Stratum
from .surroundings import NearDig, Surroundings

_REACH = 30.0  # times the drawdown: Sichardt's 3000·√k, for sand with a permeability of 0.0001 m/s
_SIGNIFICANT = 0.2  # of the settlement limit. The estimate is an upper one, so less than this is let pass
_SLICES = 40


def _fall_of_the_water(near: NearDig, setting: Setting, water_table: float) -> float:
    """Under the footing. It lessens evenly with distance, and there is none unless the dig opens wet coarse soil."""
    floor = near.dig.depth
    if not any(own.soil.coarse and own.top <= floor and own.bottom > water_table for own in setting.strata):
        return 0.0
    return max(0.0, floor - water_table - near.from_centre / _REACH)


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


def drawdown_checks(own: Surroundings) -> list[Check]:
    """An unmade check for each dig whose pumping may matter. None of it depends on the footing's size.

    A dig that holds the footing is pumped before the footing is cast.
    """
    footing, setting, ground = own.footing, own.setting, own.setting.ground
    if ground is None or ground.water_table is None:
        return []
    checks = []
    for near in own.digs:
        fall = _fall_of_the_water(near, setting, ground.water_table)
        if near.basement or near.holds_it or not fall:
            continue
        settled = _settlement(fall, footing.base.depth, setting, ground, ground.water_table)
        if settled > _SIGNIFICANT * setting.limits.settlement:
            dig = near.dig
            message = f"Pumping from “{dig.name}” lowers the water, and the settlement from that is not counted."
            place = f"{place_mark(near.from_centre, footing.base.depth)} {setting.basis_mark}"
            gap = Gap("drawdown", message, dig.name, dig.depth, place)
            figures = about(fall, "length"), about(settled, "thickness")
            note = say("{} A lasting fall of {} would add up to {}.", message, *figures)
            checks.append(replace(not_checked("other_loads", gap, say("Pumping from {}", dig.name)), note=note))
    return checks
