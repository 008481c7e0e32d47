"""One footing's bearing on the layer that it stands on, and the rule for any check that needs a layer's strength."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial

from ..units import about, say
from ..working import Working
from .bearing import METHODS, Case, NoHoldError, embedment_of, short_side_first, ultimate_pressure
from .checks import Calculation, Check, Gap, Status, greatest_use, made, not_applicable, not_checked
from .footings import vertical_factors
from .influence import Influence
from .setting import Setting
from .soil_limits import is_too_heavy
from .soil_names import is_named_as_a_hazard, most_presumed_on
from .strata import LEAST_FRICTION, STATES, Stratum, water_below
from .surroundings import Surroundings

NO_LAYERS = Gap("", "The checks need the soil's layers.")
# An allowable pressure is the soil report's, and may rest on a lower factor than ours, but never on one below this.
_LEAST_FACTOR = 1.5
# An allowable pressure is for a vertical load. At this H/V, Annex D takes about a fifth off a drained resistance.
_MOST_INCLINED = 0.1
# It is also for a base with its soil round it. Sand loses up to as much of its resistance as it does of its surcharge.
MUCH_SURCHARGE = 0.2
Influences = Mapping[Stratum, Influence]


def _is_set_aside(stratum: Stratum, drained: bool, setting: Setting) -> bool:
    """Conditions choose between a stratum's two states, so long as the other one can still be tried."""
    is_chosen = setting.rules.conditions in ("soil", STATES[drained])
    return not is_chosen and len(stratum.states) > 1 and stratum.can_be_tried(drained)


def _set_aside(tried: Check, stratum: Stratum, drained: bool, setting: Setting) -> Check:
    """A check is set aside only if it would hold. If the soil would give way altogether, it fails."""
    if tried.status is Status.PASSED:
        return not_applicable(tried.kind, f"Conditions are {setting.rules.conditions} only.", tried.name)
    aside = f"Conditions set the {STATES[drained]} check aside, but {stratum.label}"
    if not stratum.has_strength(drained):
        gap = stratum.gap("friction_angle", f"{aside} may fail it in the long term. Enter its φ′.")
        return replace(not_checked(tried.kind, gap, tried.name), size_may_help=True)
    assert tried.use
    if tried.use > setting.rules.factors.use_at_collapse(sliding=tried.kind == "sliding"):
        return replace(tried, note=f"{aside} would give way, with a factor under 1.")
    gap = stratum.gap(f"{STATES[drained]}_set_aside", f"{aside} would fail it.")
    unmade = not_checked(tried.kind, gap, tried.name, say("Its utilisation would be {}.", about(tried.use, "ratio")))
    return replace(unmade, use=tried.use, size_may_help=True)


def on_stratum(
    kind: str,
    name: str,
    stratum: Stratum,
    drained: bool,
    own: Surroundings,
    calculations: Sequence[Calculation],
    influence: Influence | None = None,
    note: str = "",
) -> Check:
    """A check that rests on a stratum's strength in one state, or the reason why it is not made.

    A missing strength is let pass only below the founding layer: where its `influence` is not significant, or where
    the least likely φ′ is enough.
    """
    needs_no_strength = influence is not None and not influence.significant and not stratum.has_strength(drained)
    if _is_set_aside(stratum, drained, own.setting) and not needs_no_strength:
        return _set_aside(made(kind, name, *calculations), stratum, drained, own.setting)
    if stratum.has_strength(drained):
        return made(kind, name, *calculations, note=note)
    unmade = not_checked(kind, stratum.strength_gap(drained), name)
    if drained and stratum.friction_assumed and stratum.lies_below(own.footing.base.depth):
        least = f"No φ′ is given, and it holds with as little as {math.degrees(LEAST_FRICTION):.0f}°."
        tried = made(kind, name, *calculations, note=f"{least} {note}".strip())
        if tried.status is Status.PASSED:
            return tried
        unmade = replace(unmade, size_may_help=True)
    if influence and not influence.significant:
        return not_applicable(kind, say("No strength is given, and none is needed. {}", influence.note), name)
    return unmade


def _by_formula(
    own: Surroundings, stratum: Stratum, drained: bool, vertical: float, uplift: float, below_it: bool, w: Working
) -> float:
    footing, setting = own.footing, own.setting
    rules, depth = setting.rules, footing.base.depth
    assert setting.ground
    footing.record_force(w)
    w.given("Factor on the vertical load", "f_v", vertical)
    w.given("The water's uplift, in a drained check", "P_w", uplift, "force")
    force = w.step("Vertical load on the base", "V = f_v * V_g - P_w", vertical * footing.force - uplift, "force")
    if footing.moment:
        w.given("Moment, with its factor", "M", rules.factors.load * abs(footing.moment), "moment")
    if footing.horizontal:
        w.given("Horizontal load, with its factor", "H", rules.factors.load * abs(footing.horizontal), "force")
    base = footing.record_effective_area(rules.factors.load * footing.moment / force, w)
    cover = own.cover(depth, footing.plan.effective(0), drained, below_it)
    cover.record(w)
    surcharge = cover.beside
    embedment = 0.0
    if rules.formula == "vesic" and rules.depth_factors and depth:
        standing = max(surcharge, 0) / setting.overburden(depth, drained)
        embedment = embedment_of(depth * standing, footing.plan.width)
    pushes = base.resolve(rules.factors.load * footing.horizontal)
    short, long, across, along = short_side_first(base.width, base.length, *pushes)
    water = water_below(setting.ground, depth)
    case = Case(rules.formula, short, long, force, across, along, embedment, surcharge, water)
    pressure = ultimate_pressure(case, stratum.soil, drained, w)
    if pressure <= 0:
        raise NoHoldError("With the ground beside it dug away, the soil has no resistance left.")
    resistance = w.step("Resistance, unfactored", "R = q_u * B_x * B_y", pressure * base.area, "force")
    w.given("Factor on the resistance", "F", rules.factors.bearing)
    return w.step("Bearing utilisation", "U = V * F / R", force * rules.factors.bearing / resistance, "ratio")


def bearing_pressure(own: Surroundings, below_it: bool, w: Working) -> float:
    """On the effective area. It is net if it is to be set against a net allowable pressure, and otherwise gross."""
    footing, rules = own.footing, own.setting.rules
    footing.record_holding_load(w)
    base = footing.record_effective_area(footing.moment / footing.holding_load, w)
    pressure = w.step("Gross pressure", "q_g = V_g / (B_x * B_y)", footing.force / base.area, "pressure")
    if rules.method != "allowable" or not rules.allowable_is_net:
        return pressure
    beside = own.cover(footing.base.depth, footing.plan.effective(0), False, below_it).beside
    overburden = w.given("Total overburden beside the base", "q_0", min(beside, footing.overburden), "pressure")
    return w.step("Net pressure", "q_n = q_g - q_0", pressure - overburden, "pressure")


def _by_allowable(own: Surroundings, below_it: bool, w: Working) -> float:
    rules = own.setting.rules
    pressure = bearing_pressure(own, below_it, w)
    if rules.allowable_is_net:
        w.given("Allowable pressure, net", "q_a", rules.allowable, "pressure")
        return w.step("Bearing utilisation", "U = q_n / q_a", pressure / rules.allowable, "ratio")
    w.given("Allowable pressure, gross", "q_a", rules.allowable, "pressure")
    return w.step("Bearing utilisation", "U = q_g / q_a", pressure / rules.allowable, "ratio")


def _formula_checks(own: Surroundings, stratum: Stratum, below_it: bool) -> list[Check]:
    footing, setting = own.footing, own.setting
    checks = []
    for drained in stratum.states:
        # Less uplift presses harder, and more uplift makes the load lean further, so both are tried.
        uplifts = sorted({footing.uplift, footing.lasting_uplift}) if drained else [0.0]
        cases = [
            partial(_by_formula, own, stratum, drained, vertical, uplift, below_it)
            for vertical in vertical_factors(footing, setting.rules.factors.load)
            for uplift in uplifts
        ]
        name = say("Bearing on {}, {}", stratum.name, STATES[drained])
        method = f"{METHODS[setting.rules.formula]}, {STATES[drained]}, gross"
        checks.append(on_stratum("bearing", name, stratum, drained, own, cases, note=method))
    return checks


def _factor_by_strengths(own: Surroundings, stratum: Stratum) -> float:
    """The founding layer's factor of safety by the strengths entered. It is infinite if none is."""
    use = greatest_use(_formula_checks(own, stratum, below_it=False), "bearing")
    return own.setting.rules.factors.bearing / use if use else math.inf


def _can_test_an_allowable(stratum: Stratum) -> bool:
    return all(map(stratum.can_be_tried, stratum.states))


def _collapse_use(factor: float, w: Working) -> float:
    if not factor:
        raise NoHoldError("By the strengths entered, the soil has no resistance left.")
    w.given("Factor of safety by the strengths entered", "F_s", factor)
    return w.step("Load over the ultimate resistance", "U = 1 / F_s", 1 / factor, "ratio")


def _most_presumed(own: Surroundings, stratum: Stratum) -> float:
    """Coarse soil bears about half as much once it is under water."""
    assert own.setting.ground
    is_submerged = stratum.soil.coarse and water_below(own.setting.ground, own.footing.base.depth) <= 0
    return most_presumed_on(stratum.soil.name) / (2 if is_submerged else 1)


def _beyond_an_allowable(own: Surroundings, stratum: Stratum) -> list[Check]:
    """An unmade check for each way in which the footing differs from those that an allowable pressure is given for."""
    checks = []
    if own.setting.rules.allowable > _most_presumed(own, stratum):
        message = f"The allowable pressure is high for {stratum.label}, by its name. Enter its strength to test it."
        checks.append(not_checked("bearing", stratum.gap("allowable_layer", message), "Bearing at a high pressure"))
    if abs(own.footing.horizontal) > _MOST_INCLINED * own.footing.holding_load:
        message = f"An allowable pressure is for vertical loads. An inclined one needs the strength of {stratum.label}."
        gap = stratum.gap("allowable_inclined", message)
        checks.append(not_checked("bearing", gap, "Bearing under an inclined load"))
    if own.surcharge_lost > MUCH_SURCHARGE:
        message = (
            f"An allowable pressure is for a buried base. In or beside a dig, it needs the strength of {stratum.label}."
        )
        gap = stratum.gap("allowable_cover", message)
        detail = say("Digs take {} of its surcharge.", about(own.surcharge_lost, "ratio"))
        checks.append(not_checked("bearing", gap, "Bearing with its surcharge dug away", detail))
    return checks


def _allowable_checks(own: Surroundings, stratum: Stratum | None, below_it: bool) -> list[Check]:
    method = f"Allowable pressure, {'net' if own.setting.rules.allowable_is_net else 'gross'}"
    name = say("Bearing pressure on {}", stratum.name) if stratum else "Bearing pressure"
    checks = [made("bearing", name, partial(_by_allowable, own, below_it), note=method)]
    if stratum is None:
        return checks
    factor = _factor_by_strengths(own, stratum)
    if factor < 1:
        why = "By the strengths entered the soil gives way, whatever pressure is allowed."
        checks.append(made("bearing", say("Strength of {}", stratum.name), partial(_collapse_use, factor), note=why))
    elif factor < _LEAST_FACTOR:
        message = f"The allowable pressure cannot be right for {stratum.label}: its strengths give a factor under 1.5."
        unmade = not_checked("bearing", stratum.gap("allowable", message), say("Strength of {}", stratum.name))
        checks.append(replace(unmade, size_may_help=True))
    if not _can_test_an_allowable(stratum):
        checks += _beyond_an_allowable(own, stratum)
    return checks


def founding_checks(own: Surroundings, below_it: bool = False) -> list[Check]:
    """With `below_it`, soil that is dug out below the level of the base counts against it too."""
    rules, stratum = own.setting.rules, own.setting.founding_stratum(own.footing.base.depth)
    if rules.method == "allowable":
        return _allowable_checks(own, stratum, below_it)
    if stratum is None:
        return [not_checked("bearing", NO_LAYERS)]
    return _formula_checks(own, stratum, below_it)


def borrowed_allowable_checks(own: Surroundings, founding: Collection[Stratum | None]) -> list[Check]:
    """An allowable pressure is for one soil. With footings on several, only each soil's strengths can vouch for it."""
    stratum = own.setting.founding_stratum(own.footing.base.depth)
    if own.setting.rules.method != "allowable" or len(founding) < 2 or stratum is None:
        return []
    if _can_test_an_allowable(stratum):
        return []
    message = (
        f"Footings stand on other soil too, and {stratum.label} lacks the strength to test the allowable pressure."
    )
    return [not_checked("bearing", stratum.gap("allowable_layer", message), say("Strength of {}", stratum.name))]


def unlikely_soil_checks(own: Surroundings) -> list[Check]:
    """An unmade check for each stratum under the footing that is too strong or a hazard, and any too heavy."""
    checks, depth = [], own.footing.base.depth
    for stratum in own.setting.strata:
        kind = "lower_layer" if stratum.lies_below(depth) else "bearing"
        if stratum.holds(depth) or stratum.lies_below(depth):
            for symbol in stratum.strengths_too_high:
                message = f"The {symbol} of {stratum.label} is too high for such a soil. Check it, and its unit."
                checks.append(not_checked(kind, stratum.gap("strength", message), say("Strength of {}", stratum.name)))
            if is_named_as_a_hazard(stratum.soil.name):
                message = f"By its name, {stratum.label} has a hazard such as voids or swelling, which no check covers."
                checks.append(not_checked(kind, stratum.gap("hazard", message), say("Hazard of {}", stratum.name)))
        if is_too_heavy(stratum.soil):
            gap = stratum.gap("density", f"The density of {stratum.label} is too high for a soil. Check it.")
            checks.append(not_checked(kind, gap, say("Density of {}", stratum.name)))
    return checks


def doubt_of_the_allowable(own: Surroundings) -> str:
    """A warning if the founding layer's strengths are missing, or do not bear what its allowable pressure lets pass."""
    stratum = own.setting.founding_stratum(own.footing.base.depth)
    if own.setting.rules.method != "allowable" or stratum is None:
        return ""
    factor = _factor_by_strengths(own, stratum)
    used = f"The allowable pressure is used for {stratum.label}"
    if _LEAST_FACTOR <= factor < own.setting.rules.factors.bearing:
        given = f"they give a factor of only {math.floor(10 * factor) / 10:.1f}"
        return f"{used}, but by the strengths entered it would fail in bearing: {given}."
    if not _can_test_an_allowable(stratum):
        return f"{used}, and is taken on trust, since that layer lacks the strength to test it."
    return ""
