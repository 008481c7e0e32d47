"""One footing's bearing on each layer below the one that it stands on, with its load spread at 2:1."""

from dataclasses import dataclass
from functools import partial

from ..units import say
from ..working import Working
from .bearing import METHODS, Case, NoHoldError, short_side_first, ultimate_pressure
from .bearing_checks import NO_LAYERS, Influences, on_stratum
from .checks import Check, not_applicable, not_checked
from .effective_area import Rectangle
from .footings import vertical_factors
from .setting import Setting
from .strata import STATES, Stratum, water_below
from .surroundings import Cover, Surroundings

# m. The founding layer is judged gross and deeper ones net. Within this depth of the base one passes into the other,
# so that neither a skin of sand nor a joint between two pads changes a verdict.
_GROSS_WITHIN = 0.5


@dataclass(frozen=True)
class SpreadLoad:
    """A net load, with its factor, where it reaches a layer at the depth `level`. `horizontal` is east + i·north.

    `gross_share` of the overburden counts in both the load and the resistance.
    """

    area: Rectangle
    level: float
    net_load: float
    horizontal: complex
    cover: Cover
    stress_from_others: float
    gross_share: float = 0.0


def layer_use(load: SpreadLoad, stratum: Stratum, drained: bool, setting: Setting, w: Working) -> float:
    """The net stress on a layer against its net resistance. The working must hold the spread sides, B_2 and L_2."""
    assert setting.ground
    area, cover, factors = load.area, load.cover, setting.rules.factors
    w.given("Net load, with its factor", "V_n", load.net_load, "force")
    stress = load.net_load / area.area
    if load.stress_from_others:
        stress += w.given(
            "From other loads, with its factor", "p_o", factors.load * load.stress_from_others, "pressure"
        )
        w.step("Stress added to the layer", "p_2 = V_n / (B_2 * L_2) + p_o", stress, "pressure")
    else:
        w.step("Stress added to the layer", "p_2 = V_n / (B_2 * L_2)", stress, "pressure")
    vertical = max(load.net_load + cover.over * area.area, 1.0)
    if load.horizontal:
        w.given("Horizontal load, with its factor", "H", abs(load.horizontal), "force")
        w.given("Vertical load on the layer, with the soil over it", "V_2", vertical, "force")
    short, long, across, along = short_side_first(area.width, area.length, *area.resolve(load.horizontal))
    water = water_below(setting.ground, load.level)
    case = Case(setting.rules.formula, short, long, vertical, across, along, 0.0, cover.beside, water)
    cover.record(w)
    gross = ultimate_pressure(case, stratum.soil, drained, w)
    w.given("Overburden on the loaded area", "q_0", cover.over, "pressure")
    net = w.step("Ultimate pressure, net", "q_2 = q_u - q_0", gross - cover.over, "pressure")
    if net <= 0:
        raise NoHoldError(f"Under this load and its surroundings, {stratum.label} has no resistance left.")
    w.given("Factor on the resistance", "F", factors.bearing)
    if load.gross_share:
        w.given("Share of the overburden that counts this near the base", "k", load.gross_share)
        w.given("Factor on its weight", "f_w", factors.load)
        weight = load.gross_share * cover.over
        use = (stress + factors.load * weight) * factors.bearing / (net + weight)
        return w.step("Bearing utilisation", "U = (p_2 + f_w * k * q_0) * F / (q_2 + k * q_0)", use, "ratio")
    return w.step("Bearing utilisation", "U = p_2 * F / q_2", stress * factors.bearing / net, "ratio")


def record_spread(own: Surroundings, offset: complex, level: float, w: Working) -> Rectangle:
    """A footing's effective area, spread at 2:1 down to a level."""
    footing = own.footing
    footing.record_effective_area(offset, w)
    below = w.given("From the base down to the layer", "z", level - footing.base.depth, "length")
    area = footing.plan.spread(offset, below)
    if footing.plan.is_rectangle:
        w.step("Side, spread at 2:1", "B_2 = B_x + z", area.width, "length")
        w.step("Side, spread at 2:1", "L_2 = B_y + z", area.length, "length")
    else:
        w.given("Side of the rectangle that stands for the outline, spread at 2:1", "B_2", area.width, "length")
        w.given("Its other side", "L_2", area.length, "length")
    return area


def spread_load(
    own: Surroundings, level: float, drained: bool, vertical: float, below_it: bool, w: Working
) -> SpreadLoad:
    """`vertical` is the factor on the vertical load."""
    footing, factor = own.footing, own.setting.rules.factors.load
    footing.record_force(w)
    offset = factor * footing.moment / (vertical * footing.force - footing.lasting_uplift)
    area, whole = record_spread(own, offset, level, w), footing.plan.spread(0, level - footing.base.depth)
    w.given("Factor on the vertical load", "f_v", vertical)
    net_load = vertical * footing.net_load_on(area, whole)
    if footing.moment:
        w.given("The whole base, spread at 2:1", "A_2", whole.area, "area")
        w.step("Net load on the spread effective area", "V_n = f_v * (V_g - W * B_2 * L_2 / A_2)", net_load, "force")
    return SpreadLoad(
        area=area,
        level=level,
        net_load=max(net_load, 0.0),
        horizontal=factor * footing.horizontal,
        cover=own.cover(level, whole, drained, below_it),
        stress_from_others=own.stress_from_others(level, whole),
        gross_share=max(0.0, 1 - (level - footing.base.depth) / _GROSS_WITHIN),
    )


def _on_lower_layer(
    own: Surroundings, stratum: Stratum, drained: bool, vertical: float, below_it: bool, w: Working
) -> float:
    load = spread_load(own, stratum.top, drained, vertical, below_it, w)
    return layer_use(load, stratum, drained, own.setting, w)


def lower_layer_checks(own: Surroundings, influences: Influences, below_it: bool = False) -> list[Check]:
    footing, setting = own.footing, own.setting
    if setting.ground is None:
        return [not_checked("lower_layer", NO_LAYERS)]
    checks = []
    for stratum in setting.strata_below(footing.base.depth):
        for drained in stratum.states:
            cases = [
                partial(_on_lower_layer, own, stratum, drained, vertical, below_it)
                for vertical in vertical_factors(footing, setting.rules.factors.load)
            ]
            name = say("Bearing on {}, {}", stratum.place(footing.base.depth), STATES[drained])
            method = f"{METHODS[setting.rules.formula]}, spread at 2:1"
            influence = influences.get(stratum)
            checks.append(on_stratum("lower_layer", name, stratum, drained, own, cases, influence, method))
    return checks or [not_applicable("lower_layer", "There is no other soil below the founding layer.")]
