"""Whether a footing can stand where it is, and whether the ground that supports it is level, as the formulas assume."""

from collections.abc import Sequence
from dataclasses import replace

import shapely

from ..errors import InputError
from ..stress.digging import Digs
from ..stress.footprints import overlapping
from ..units import about, say
from .bearing_checks import founding_checks, lower_layer_checks
from .checks import Check, Gap, Status, not_applicable, not_checked
from .footings import Footing
from .setting import Setting
from .surroundings import Surroundings

# The zone of support runs down from the edge of a base, at so much across for each one down. It is wider for an open
# face than for a deeper footing, whose backfill holds the soil up.
DIG_SLOPE, FOOTING_SLOPE = 2.0, 1.0
_SAME_LEVEL = 1e-6  # m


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
    """For each footing, the deeper ones within its zone of support."""
    outlines = [footing.base.footprint for footing in footings]
    deepest = max(footing.base.depth for footing in footings)
    reaches = [FOOTING_SLOPE * (deepest - footing.base.depth) for footing in footings]
    found: list[list[Footing]] = [[] for _ in footings]
    for upper, lower in shapely.STRtree(outlines).query(outlines, "dwithin", reaches).T.tolist():
        step = footings[lower].base.depth - footings[upper].base.depth
        if outlines[upper].distance(outlines[lower]) < FOOTING_SLOPE * step - _SAME_LEVEL:
            found[upper].append(footings[lower])
    return found


def _in_the_zone(cause: str, name: str, depth: float, footing: Footing, distance: float) -> Check:
    message = say(
        "“{}” is {} away and goes {} below the base, within the zone of support. Bearing assumes level ground.",
        name,
        about(distance, "length"),
        about(depth - footing.base.depth, "length"),
    )
    return not_checked("level_ground", Gap(cause, message, name, depth), say("Ground beside {}", name))


def _bears_with_the_digs(own: Surroundings) -> bool:
    """With the soil that they take from below the base counted as a negative surcharge."""
    if own.footing.holding_load <= 0:
        return True
    plain = (*founding_checks(own), *lower_layer_checks(own, {}))
    dug = (*founding_checks(own, below_it=True), *lower_layer_checks(own, {}, below_it=True))
    return all(
        after.status is not Status.FAILED or before.status is Status.FAILED
        for before, after in zip(plain, dug, strict=True)
    )


def level_ground_checks(own: Surroundings, deeper: Sequence[Footing] = ()) -> list[Check]:
    """`deeper` are the footings within its zone of support."""
    footing, depth = own.footing, own.footing.base.depth
    below = [near for near in own.digs if near.dig.depth > depth + _SAME_LEVEL]
    within = [near for near in below if near.distance < DIG_SLOPE * (near.dig.depth - depth) - _SAME_LEVEL]
    checks = [_in_the_zone("dig", near.dig.name, near.dig.depth, footing, near.distance) for near in within]
    if below and not within and not _bears_with_the_digs(own):
        dig = min(below, key=lambda near: near.distance).dig
        message = f"“{dig.name}” goes below the base near enough to cut the failure wedge, with no margin to spare."
        gap = Gap("dig_near", message, dig.name, dig.depth)
        checks.append(replace(not_checked("level_ground", gap, say("Ground beside {}", dig.name)), size_may_help=True))
    for other in deeper:
        if all(near.dig.name != other.name for near in within):
            distance = footing.base.footprint.distance(other.base.footprint)
            checks.append(_in_the_zone("deeper_footing", other.name, other.base.depth, footing, distance))
    return checks or [not_applicable("level_ground", "No dig or deeper footing is within the zone of support.")]
