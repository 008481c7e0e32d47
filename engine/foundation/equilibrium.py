"""One footing as a rigid body: sliding, overturning, eccentricity and flotation."""

import math
from dataclasses import replace
from functools import partial

from ..units import about, say
from ..working import Working
from .bearing_checks import Influences, on_stratum
from .checks import Check, Gap, Status, made, not_applicable, not_checked, with_no_hold
from .footings import Footing
from .lower_layers import record_spread
from .rules import Factors
from .setting import Setting
from .strata import STATES, Stratum
from .surroundings import Surroundings

_NO_FRICTION = Gap("base_friction", "Sliding needs “Friction under the base, δ”, which is asked for apart from φ′.")
_PULLED = Gap("uplift", "It is pulled upward, and its resistance to uplift is not checked.")
LIFTED = Gap("lifted", "The uplift on it is more than it weighs with its backfill, so it needs to be anchored.")
# EN 1997-1, 6.5.4, and 6.5.3 for the share of V that limits undrained sliding where water or air can get under a base.
_RECTANGLE_LIMIT, _ROUND_LIMIT, _UNDRAINED_CAP = 1 / 3, 0.6, 0.4


def sliding_use(factors: Factors, horizontal: float, resistance: float, w: Working) -> float:
    push = w.given("Horizontal load, with its factor", "H", factors.load * horizontal, "force")
    w.given("Factor on the resistance", "F_h", factors.sliding)
    return w.step("Sliding utilisation", "U = H * F_h / R_h", push * factors.sliding / resistance, "ratio")


def _sliding_use(own: Surroundings, resistance: float, w: Working) -> float:
    return sliding_use(own.setting.rules.factors, abs(own.footing.horizontal), resistance, w)


def undrained_resistance(stratum: Stratum, area: float, w: Working) -> float:
    """To sliding on a lower layer. The working must hold the spread sides, B_2 and L_2."""
    strength = w.given("Undrained strength", "c_u", stratum.soil.undrained_strength or 0, "pressure")
    return w.step("Sliding resistance", "R_h = B_2 * L_2 * c_u", area * strength, "force")


def drained_resistance(stratum: Stratum, load: float, between: float, area: float, w: Working) -> float:
    """To sliding on a lower layer. The working must hold the spread sides, and the `load` as V_e."""
    w.given("Effective weight of the soil from the base down to the layer", "q_s", between, "pressure")
    soil = w.step("That soil's weight", "W_s = q_s * B_2 * L_2", between * area, "force")
    friction = w.given("tan φ′ of the layer", "f", math.tan(stratum.soil.friction_angle or 0))
    return w.step("Sliding resistance", "R_h = (V_e + W_s) * f", (load + soil) * friction, "force")


def _offset(own: Surroundings) -> complex:
    return own.setting.rules.factors.load * own.footing.moment / own.footing.holding_load


def _base_drained(own: Surroundings, friction: float, w: Working) -> float:
    load = own.footing.record_holding_load(w)
    w.given("tan δ under the base, with its factor, and at most tan φ′", "f", friction)
    return _sliding_use(own, w.step("Sliding resistance", "R_h = V_e * f", load * friction, "force"), w)


def _base_undrained(own: Surroundings, stratum: Stratum, w: Working) -> float:
    footing = own.footing
    footing.record_force(w)
    area = footing.record_effective_area(_offset(own), w).area
    strength = w.given("Undrained strength", "c_u", stratum.soil.undrained_strength or 0, "pressure")
    w.step("Resistance of the clay", "R_c = B_x * B_y * c_u", area * strength, "force")
    resistance = min(area * strength, _UNDRAINED_CAP * footing.force)
    w.step("Sliding resistance", f"R_h = min(R_c, {_UNDRAINED_CAP} * V_g)", resistance, "force")
    return _sliding_use(own, resistance, w)


def _on_lower_layer(own: Surroundings, stratum: Stratum, drained: bool, w: Working) -> float:
    """The footing and the soil under it slide together on the layer's top, over the area spread at 2:1."""
    footing, setting = own.footing, own.setting
    load = footing.record_holding_load(w)
    area = record_spread(own, _offset(own), stratum.top, w).area
    if not drained:
        return _sliding_use(own, undrained_resistance(stratum, area, w), w)
    between = setting.overburden(stratum.top, drained) - setting.overburden(footing.base.depth, drained)
    return _sliding_use(own, drained_resistance(stratum, load, between, area, w), w)


def _drained_base_check(own: Surroundings, stratum: Stratum | None) -> Check:
    rules, name = own.setting.rules, "Sliding on the base, drained"
    of_the_soil = None
    if stratum and stratum.has_strength(drained=True):
        of_the_soil = math.tan(stratum.soil.friction_angle or 0)
    if rules.base_friction is not None:
        friction = math.tan(rules.base_friction) / rules.factors.friction
        if of_the_soil is not None:
            friction = min(friction, of_the_soil)
        return made("sliding", name, partial(_base_drained, own, friction))
    if of_the_soil is not None:
        note = "No δ is given, and it slides even with δ equal to φ′."
        at_best = made("sliding", name, partial(_base_drained, own, of_the_soil), note=note)
        if at_best.status is Status.FAILED:
            return at_best
    return not_checked("sliding", _NO_FRICTION, name)


def base_sliding_checks(own: Surroundings) -> list[Check]:
    stratum = own.setting.founding_stratum(own.footing.base.depth)
    checks = [_drained_base_check(own, stratum)]
    if stratum and False in stratum.states:
        undrained = partial(_base_undrained, own, stratum)
        checks.append(on_stratum("sliding", "Sliding on the base, undrained", stratum, False, own, [undrained]))
    return checks


def sliding_checks(own: Surroundings, influences: Influences) -> list[Check]:
    footing, setting = own.footing, own.setting
    if not footing.horizontal:
        return [not_applicable("sliding", "There is no horizontal load.")]
    checks = base_sliding_checks(own)
    for stratum in setting.strata_below(footing.base.depth):
        for drained in stratum.states:
            name = say("Sliding on {}, {}", stratum.place(footing.base.depth), STATES[drained])
            case = partial(_on_lower_layer, own, stratum, drained)
            checks.append(on_stratum("sliding", name, stratum, drained, own, [case], influences.get(stratum)))
    return checks


def doubt_of_the_lever_arm(footing: Footing) -> str:
    """A warning for any horizontal load on a buried base, since a frame's reactions are given higher up."""
    if not (footing.horizontal and footing.base.depth):
        return ""
    return "Its horizontal load is taken at the underside. If it acts higher up, add its lever arm's moment."


def _overturning(footing: Footing, factors: Factors, w: Working) -> float:
    """A column's pull tips the footing as its moment does, so the factor applies to both."""
    load = footing.record_holding_load(w)
    moment, arm = footing.plan.tipping_edge(footing.moment)
    w.given("Moment about the edge that it would tip over", "M", moment, "moment")
    w.given("From the centroid to that edge", "a", arm, "length")
    if footing.pulled:
        pull = w.step("The column's pull", "T = -Q", -footing.net_load, "force")
        tipping = w.step("Moment that tips it", "M_t = M + T * a", moment + pull * arm, "moment")
        holding = w.step("Moment that holds it", "M_r = (V_e + T) * a", (load + pull) * arm, "moment")
    else:
        tipping = w.step("Moment that tips it", "M_t = M", moment, "moment")
        holding = w.step("Moment that holds it", "M_r = V_e * a", load * arm, "moment")
    w.given("Factor against overturning", "F_o", factors.overturning)
    return w.step("Overturning utilisation", "U = M_t * F_o / M_r", tipping * factors.overturning / holding, "ratio")


def _eccentricity(footing: Footing, w: Working) -> float:
    plan = footing.plan
    load = footing.record_holding_load(w)
    if not plan.is_rectangle:
        moment, arm = plan.tipping_edge(footing.moment)
        w.given("Moment about the nearest edge", "M", moment, "moment")
        w.step("Eccentricity", "e = M / V_e", moment / load, "length")
        w.given("From the centroid to that edge", "a", arm, "length")
        use = moment / load / (_ROUND_LIMIT * arm)
        return w.step("Eccentricity utilisation", f"U = e / ({_ROUND_LIMIT} * a)", use, "ratio")
    along, across = footing.record_eccentricities(footing.moment / load, w)
    use = math.hypot(along / plan.envelope.width, across / plan.envelope.length) / _RECTANGLE_LIMIT
    return w.step("Eccentricity utilisation", "U = 3 * sqrt((e_x / b_x) ** 2 + (e_y / b_y) ** 2)", use, "ratio")


def moment_checks(footing: Footing, factors: Factors) -> list[Check]:
    if not footing.moment:
        return [not_applicable(kind, "There is no moment.") for kind in ("overturning", "eccentricity")]
    overturning = made("overturning", "Overturning", partial(_overturning, footing, factors))
    assert overturning.use
    factor = say("The factor against overturning is {}.", f"{factors.overturning / overturning.use:.2f}")
    offset = say("The resultant lies {} from the centre.", about(abs(footing.moment) / footing.holding_load, "length"))
    return [
        replace(overturning, note=factor),
        made("eccentricity", "Eccentricity", partial(_eccentricity, footing), note=offset),
    ]


def _flotation(footing: Footing, factors: Factors, w: Working) -> float:
    footing.record_force(w)
    uplift = w.given("The water's uplift, with no pumping", "P_w", footing.lasting_uplift, "force")
    w.given("Factor against flotation", "F_f", factors.flotation)
    return w.step("Flotation utilisation", "U = P_w * F_f / V_g", uplift * factors.flotation / footing.force, "ratio")


def flotation_checks(footing: Footing, setting: Setting) -> list[Check]:
    checks, factors = [], setting.rules.factors
    if footing.pulled or footing.force <= 0:
        checks.append(not_checked("flotation", _PULLED if footing.force > 0 else LIFTED, "Uplift"))
    if setting.ground is None or setting.ground.water_table is None:
        checks.append(not_applicable("flotation", "No water table is entered, so the ground is taken as dry."))
    elif not footing.lasting_uplift:
        checks.append(not_applicable("flotation", "The base is not below the water table."))
    elif footing.force > 0:
        down, up = (about(force / footing.area, "pressure") for force in (footing.force, footing.lasting_uplift))
        note = say("{} down against {} of uplift.", down, up)
        checks.append(made("flotation", "Flotation", partial(_flotation, footing, factors), note=note))
    else:
        checks.append(with_no_hold("flotation", "Its column pulls more than it weighs, and the water lifts it too."))
    return checks
