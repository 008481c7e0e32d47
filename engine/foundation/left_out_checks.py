"""The checks on movement that stand as not made, since the soil's values are missing or something is left out."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..units import about, say
from .bearing_checks import Influences
from .checks import FULL_USE, Check, Gap, not_applicable, not_checked, place_mark
from .distortion import Distortions
from .filled_in import FILLED_IN
from .footings import Footing
from .influence import Influence
from .left_out import UNKNOWN
from .rules import Limits
from .service import LeftOut, Service
from .setting import Setting
from .soil import consolidates, settles
from .soil_kinds import is_only_undrained, may_not_settle
from .soil_limits import has_too_low_a_cc, is_too_dense_for_its_voids, is_too_stiff, lacks_its_cr
from .strata import Stratum
from .timing import Creep

_MUCH_CREEP = 0.008  # strain for each tenfold time; few inorganic clays creep as much
_BELOW_THE_BASE = Gap(
    "below_base",
    "With the soil that is entered below the rigid base, a limit on movement is exceeded. Check its depth.",
)
_OWN_HOLE = Gap(
    "own_hole",
    "A footing is judged on its net load, but if its hole heaves before it is cast, a limit on movement is exceeded. "
    "Draw the dig of a pit or basement, or accept this if the hole is filled in at once.",
)


def _unsound_values(footing: Footing, setting: Setting) -> list[Gap]:
    """A gap for each stratum under the footing whose values, as they are entered, give too little settlement."""
    assert setting.ground
    gaps, factor = [], setting.limits.pore_factor
    for stratum in setting.strata:
        if max(stratum.top, footing.base.depth) >= min(stratum.bottom, setting.ground.levels[-1]):
            continue
        # Only its whole consolidation can stand in for what settles at once.
        if factor < 1 and consolidates(stratum.soil) and stratum.soil.modulus is None:
            message = f"With a Skempton–Bjerrum factor under 1, settlement needs Eu for {stratum.label}."
            gaps.append(replace(stratum.gap("immediate", message), place=place_mark(factor)))
        if is_too_dense_for_its_voids(stratum.soil):
            message = f"No soil as dense as {stratum.label} has so high an e0, which lessens its settlement."
            gaps.append(stratum.gap("void_ratio", message))
    return gaps


def _stiffness_needed(stratum: Stratum) -> str:
    if is_only_undrained(stratum.soil):
        return f"With ν near 0.5, {stratum.label} has no consolidation. Give mv, Cc, or its drained E and ν."
    if is_too_stiff(stratum.soil):
        return f"The stiffness of {stratum.label} is too high for such a soil. Check it, and its unit."
    if has_too_low_a_cc(stratum.soil):
        return f"The Cc of {stratum.label} is too low for its e0. Check both."
    if lacks_its_cr(stratum.soil):
        return f"With a Cr of 0, {stratum.label} does not settle below its preconsolidation pressure. Enter its Cr."
    if stratum.is_too_overconsolidated:
        return f"No soil as weak as {stratum.label} is so overconsolidated. Check its OCR, POP or σ′p."
    if may_not_settle(stratum.soil):
        return f"Settlement needs a stiffness for {stratum.label}, or else “Does not settle”."
    return f"Settlement needs a stiffness for {stratum.label}, which does settle unless its values show hard ground."


def stiffness_gaps(footing: Footing, setting: Setting, influences: Influences) -> tuple[list[Gap], Influences]:
    """A gap for each stratum whose stiffness is missing and counts, and the strata that are too lightly stressed."""
    assert setting.ground
    gaps, slight = _unsound_values(footing, setting), {}
    depth, base = footing.base.depth, setting.ground.levels[-1]
    for stratum in setting.strata:
        if not stratum.stiffness_unstated or max(stratum.top, depth) >= min(stratum.bottom, base) - 1e-9:
            continue
        influence = influences.get(stratum)
        if influence is None or influence.significant:
            gaps.append(stratum.gap("stiffness", _stiffness_needed(stratum)))
        else:
            slight[stratum] = influence
    return gaps, slight


def _if_it_is_soft(stratum: Stratum, influence: Influence) -> LeftOut:
    message = f"Settlement needs a stiffness for {stratum.label}: if it is soft, a limit is exceeded."
    if settles(stratum.soil):
        message = f"{_stiffness_needed(stratum)} If it is soft, a limit is exceeded."
    note = say("Its stiffness is not known, so it is tried as soft. {}", influence.note)
    return LeftOut(say("Settlement in {}", stratum.name), influence.if_soft, stratum.gap("stiffness", message), note)


def parts_left_out(slight: Influences, below_the_base: float, from_its_hole: float, filled_in: float) -> list[LeftOut]:
    """Of one footing's settlement. `slight` are the lightly stressed strata that have no stiffness."""
    parts = [_if_it_is_soft(stratum, influence) for stratum, influence in slight.items()]
    if below_the_base:
        note = "Soil that settles is entered below the rigid base."
        parts.append(LeftOut("Settlement below the rigid base", below_the_base, _BELOW_THE_BASE, note))
    if from_its_hole:
        note = "Its hole is taken as filled in before it can heave."
        parts.append(LeftOut("Settlement after its hole heaves", from_its_hole, _OWN_HOLE, note))
    if filled_in:
        note = "A dig that holds a footing is taken to stay open."
        parts.append(LeftOut("Settlement with the dig filled in", filled_in, FILLED_IN, note))
    return parts


def creep_left_out(creeps: Sequence[Creep], limits: Limits) -> list[LeftOut]:
    """Creep counts from the end of consolidation, but a slow soil creeps before then.

    One that creeps much, or of whose creep none is counted, is tried with a whole tenfold time.
    """
    parts = []
    for soil in creeps:
        counted = float(soil.cycles(limits.life))
        is_fast = soil.creep_index / (1 + soil.void_ratio) >= _MUCH_CREEP
        if not counted or (is_fast and counted < 1):
            note = f"{soil.label} consolidates so slowly that only some of its creep, or none, is counted."
            gap = Gap("slow_creep", f"{note} With one tenfold time of creep, a limit is exceeded.", soil.label)
            parts.append(LeftOut(f"Earlier creep in {soil.label}", soil.rate * (1 - counted), gap, note))
    return parts


def left_out_checks(service: Service, limits: Limits) -> list[Check]:
    """What is left out needs no check, unless together it would take the footing past its limit."""
    limit = FULL_USE * limits.settlement
    could_decide = service.settlement <= limit < service.settlement + service.left_out_of_distortion
    checks = []
    for part in service.parts_left_out:
        amount = "What that would add cannot be found."
        if part.adds < UNKNOWN:
            amount = say("That would add up to {}.", about(part.adds, "thickness"))
        if could_decide:
            checks.append(not_checked("settlement", part.gap, part.name, amount))
        else:
            note = say("{} {} It does not decide this check.", part.note, amount)
            checks.append(not_applicable("settlement", note, part.name))
    return checks


def uneven_checks(index: int, found: Distortions, services: Sequence[Service], limits: Limits) -> list[Check]:
    """An unmade check for each thing that is left out of settlement, if with it a pair would be too distorted."""
    gaps = []
    for pair in np.flatnonzero((found.pairs == index).any(axis=1)).tolist():
        members = found.pairs[pair].tolist()
        settled = found.settled[pair] + [services[member].left_out_of_distortion for member in members]
        if found.ratios[pair] <= limits.distortion < np.ptp(settled) / found.spans[pair]:
            lower = members[int(settled.argmax())]
            gaps += [part.gap for part in services[lower].parts_left_out]
    return [not_checked("distortion", gap, "Distortion with what is left out") for gap in dict.fromkeys(gaps)]
