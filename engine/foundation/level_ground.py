"""Whether a footing can stand where it is, and whether the ground that supports it is level, as the formulas assume."""

import math
from collections.abc import Sequence
from dataclasses import replace

import shapely

from ..errors import InputError
from ..stress.digging import Dig, Digs
from ..stress.footprints import overlapping
from ..units import about, say
from .bearing_checks import founding_checks
from .checks import Check, Gap, Status, not_applicable, not_checked, place_mark
from .digs import may_blow_out, may_boil, slip_depth
from .footings import Footing
from .lower_layers import lower_layer_checks
from .setting import Setting
from .surroundings import NearDig, Surroundings

# The zone of support runs down from the edge of a base, at so much across for each one down. It is wider for an open
# face than for a deeper footing, whose backfill holds the soil up.
DIG_SLOPE, FOOTING_SLOPE = 2.0, 1.0
_SAME_LEVEL = 1e-6  # m
_SUMP_HEAD = 1.5  # m of water, up to which a sump is taken to keep a footing's hole dry without boiling


def placing_errors(footings: Sequence[Footing], setting: Setting) -> dict[int, InputError]:
    """Why a footing is impossible where it stands, by its index. Each error's field is the footing's own."""
    errors = {}
    for one, other in overlapping([footing.base.footprint for footing in footings]) if footings else ():
        for index, rival in ((one, other), (other, one)):
            message = "It stands on the same ground as “{}”. Move one, or join their loads on one footing."
            errors[index] = InputError(say(message, footings[rival].name), "x")
    digs = Digs([excavation.dig for excavation in setting.excavations])
    base = setting.ground.base if setting.ground else None
    for index, footing in enumerate(footings):
        depth = footing.base.depth
        if dig := digs.round(footing.base.footprint, depth):
            message = (
                "It is in mid-air, above the floor of “{}”, which is {} down. Depths are from the original ground."
            )
            errors[index] = InputError(say(message, dig.name, about(dig.depth, "length")), "depth")
        elif base is not None and depth > base + _SAME_LEVEL:
            message = "It is founded below the rigid base, which is {} down. Correct one of the two depths."
            errors[index] = InputError(say(message, about(base, "length")), "depth")
    return errors


def deeper_neighbours(footings: Sequence[Footing]) -> list[list[Footing]]:
    """For each footing, the deeper ones within its zone of support, and every deeper one whose hole may stand open."""
    outlines = [footing.base.footprint for footing in footings]
    deepest = max(footing.base.depth for footing in footings)
    reaches = [FOOTING_SLOPE * (deepest - footing.base.depth) for footing in footings]
    pits = [footing for footing in footings if footing.may_stand_open]
    found = [[pit for pit in pits if pit.base.depth > footing.base.depth + _SAME_LEVEL] for footing in footings]
    for upper, lower in shapely.STRtree(outlines).query(outlines, "dwithin", reaches).T.tolist():
        step = footings[lower].base.depth - footings[upper].base.depth
        is_in_the_zone = outlines[upper].distance(outlines[lower]) < FOOTING_SLOPE * step - _SAME_LEVEL
        if is_in_the_zone and not footings[lower].may_stand_open:
            found[upper].append(footings[lower])
    return found


def _beside(cause: str, dig: Dig, from_centre: float, message: str, detail: str = "") -> Check:
    outline = (*dig.area.bounds, dig.area.area)
    gap = Gap(cause, message, dig.name, dig.depth, place_mark(from_centre, *outline))
    return not_checked("level_ground", gap, say("Ground beside {}", dig.name), detail)


def _in_the_zone(cause: str, dig: Dig, footing: Footing, from_centre: float) -> Check:
    message = f"“{dig.name}” goes below the base, within the zone of support. Bearing assumes level ground."
    clear, step = footing.base.footprint.distance(dig.area), dig.depth - footing.base.depth
    detail = say("It is {} away and {} deeper.", about(clear, "length"), about(step, "length"))
    return _beside(cause, dig, from_centre, message, detail)


def _bears_with_the_digs(own: Surroundings) -> bool:
    """With the soil that they take from below the base counted as a negative surcharge."""
    if own.footing.holding_load <= 0:
        return True

    def failures(below_it: bool) -> set[str]:
        checks = (*founding_checks(own, below_it), *lower_layer_checks(own, {}, below_it))
        return {check.name for check in checks if check.status is Status.FAILED}

    return failures(below_it=True) <= failures(below_it=False)


def _dig_check(own: Surroundings, near: NearDig, is_drawn: bool = True) -> Check | None:
    dig, footing, setting = near.dig, own.footing, own.setting
    if near.distance < DIG_SLOPE * (dig.depth - footing.base.depth) - _SAME_LEVEL:
        return _in_the_zone("dig" if is_drawn else "deeper_footing", dig, footing, near.from_centre)
    if near.distance < DIG_SLOPE * slip_depth(dig.depth, own.width_of(dig), setting, with_blanks=not near.holds_it):
        message = (
            f"The dig for “{dig.name}” may slip or heave as far as the footing, in clay that is soft or has no cu."
        )
        return _beside("dig_slip", dig, near.from_centre, message)
    is_wet = may_blow_out(dig, setting) or may_boil(dig, setting, 0.0 if is_drawn else _SUMP_HEAD)
    if is_wet and near.distance < DIG_SLOPE * dig.depth:
        message = (
            f"Water could lift or boil the floor of the dig for “{dig.name}”, and loosen the ground under the footing."
        )
        return _beside("dig_blow_out", dig, near.from_centre, message)
    return None


def _own_hole_checks(own: Surroundings) -> list[Check]:
    """Every footing needs a hole, whatever its load. Footings on one level share a gap, which holds at any size."""
    footing, setting = own.footing, own.setting
    if not footing.base.depth or own.stands_on_a_digs_floor:
        return []
    depth = footing.base.depth

    def unmade(cause: str, name: str, message: str) -> Check:
        return not_checked("level_ground", Gap(cause, message, depth=depth, place=setting.basis.ground), name)

    checks = []
    if slip_depth(depth, max(math.sqrt(footing.area), footing.usual_width), setting, with_blanks=False):
        message = "The hole for the footing may slip or heave, in clay that is soft."
        checks.append(unmade("hole_slip", "The sides of its own hole", message))
    if may_blow_out(footing.hole, setting) or may_boil(footing.hole, setting, _SUMP_HEAD):
        message = "Water could lift or boil the floor of the hole for the footing, and loosen the ground under it."
        checks.append(unmade("hole_floor", "The floor of its own hole", message))
    return checks


def doubt_of_its_hole(own: Surroundings) -> str:
    """A warning for a hole in wet coarse soil that has too little water in it for an unmade check."""
    hole, setting = own.footing.hole, own.setting
    if own.stands_on_a_digs_floor or not may_boil(hole, setting, 0.0) or may_boil(hole, setting, _SUMP_HEAD):
        return ""
    return "Its hole goes below the water table in coarse soil. A sump is taken to keep it dry without loosening it."


def _deeper_footing_check(own: Surroundings, other: Footing) -> Check | None:
    if other.may_stand_open:
        return _dig_check(own, own.near(other.hole), is_drawn=False)
    return _in_the_zone("deeper_footing", other.hole, own.footing, math.dist(own.footing.centre, other.centre))


def _why_it_is_level(own: Surroundings) -> str:
    why = "No dig or deeper footing is within the zone of support, and no surveyed slope is near."
    if not own.surcharge_lost:
        return why
    return say("{} Digs do take {} of its drained surcharge.", why, about(own.surcharge_lost, "ratio"))


def level_ground_checks(own: Surroundings, deeper: Sequence[Footing] = ()) -> list[Check]:
    """`deeper` are its `deeper_neighbours`."""
    footing = own.footing
    checks = [check for near in own.digs if not near.basement and (check := _dig_check(own, near))]
    checks += [check for other in deeper if (check := _deeper_footing_check(own, other))]
    below = [near for near in own.digs if near.dig.depth > footing.base.depth + _SAME_LEVEL]
    if below and not checks and not _bears_with_the_digs(own):
        near = min(below, key=lambda near: near.from_centre)
        message = (
            f"“{near.dig.name}” goes below the base near enough to cut the failure wedge, with no margin to spare."
        )
        checks.append(replace(_beside("dig_near", near.dig, near.from_centre, message), size_may_help=True))
    checks += _own_hole_checks(own)
    checks += [not_checked("level_ground", gap, "Sloping ground") for gap in own.setting.slopes(footing.base.footprint)]
    return checks or [not_applicable("level_ground", _why_it_is_level(own))]
