"""What is said beside the footings' verdict: what stands in the way of a Pass, and what one takes for granted."""

import re
from collections.abc import Iterator

import numpy as np

from ..errors import InputError
from ..files.tables.remarks import some
from ..foundation import settlement
from ..foundation.building import Building
from ..foundation.compression import ground_doubts
from ..foundation.soil import consolidates, is_light_as_peat, is_peat_without_creep, preconsolidation, settles
from ..project import Results
from ..project.acceptances import lapsed_acceptances, unmade_checks
from ..project.evaluate import settlement as evaluate
from ..project.evaluate.inputs import untraced
from ..project.evaluate.settlement_building import settling_loads
from ..project.model.underlay import unscaled
from ..stress import Ground, Layer
from ..units import about, say

_ELSEWHERE = 200.0  # m
_HARD_CLAY = 300e3  # Pa; the cu above which a clay is classed with weak rock
_CLAY = re.compile(r"\b(clay|peat)\b", re.IGNORECASE)
_MOST_COHESION = 25e3  # Pa; a c′ above this is that of a cemented soil or a rock
_SOFT_CLAY = 40e3  # Pa; the cu under which a clay is classed as soft
_LEAST_FOR_SOFT_CLAY = 0.7  # Skempton and Bjerrum's factor
_MOST_HISTORY = 12  # σ′p over cu, which is 4 or 5 in most clays
_ROCK = 1e9  # Pa; no soil has a modulus as high, so one that does was likely typed in the wrong unit


def _cut_off_by_the_base(ground: Ground) -> list[str]:
    doubts, bottom = [], 0.0
    for index, layer in enumerate(ground.layers):
        bottom += layer.thickness
        if ground.base is not None and settles(layer) and bottom > ground.base + 1e-6:
            message = "{} of {} lies below the rigid base, so its settlement is left out. Check the base's depth."
            doubts.append(
                say(message, about(min(layer.thickness, bottom - ground.base), "length"), ground.label(index))
            )
    return doubts


def _doubts_of_a_layer(layer: Layer, is_said_not_to_settle: bool) -> Iterator[str]:
    """Where what is entered for a layer does not agree. Each text follows the layer's name."""
    if is_light_as_peat(layer.density) and layer.creep_index is None and not is_peat_without_creep(layer):
        yield "is as light as peat, which creeps. With no Cα given, its creep is left out."
    is_like_a_clay = layer.compression_index or layer.consolidation_coefficient or _CLAY.search(layer.name)
    if layer.coarse and not layer.undrained_strength and is_like_a_clay:
        yield "is marked coarse, so it has no undrained check, but by its name or its consolidation it is a clay."
    if (layer.modulus or 0) > _ROCK or 0 < (layer.volume_compressibility or 0) < 1 / _ROCK:
        yield "is as stiff as rock. Check the unit of its stiffness."
    if layer.compression_index and layer.recompression_index == 0:
        yield "has a Cr of 0, so it does not settle at all below its preconsolidation pressure."
    if (layer.cohesion or 0) > _MOST_COHESION:
        yield "has the c′ of a cemented soil or a rock, which its bearing rests on. Check that it is not a cu."
    if is_said_not_to_settle and 0 < (layer.undrained_strength or 0) < _HARD_CLAY:
        yield "is set to “Does not settle”, but its cu is that of a clay that does. Its settlement is left out."


def _is_soft_clay(layer: Layer) -> bool:
    history = (layer.preoverburden_pressure, layer.preconsolidation_pressure, (layer.overconsolidation_ratio or 1) > 1)
    is_normally_consolidated = bool(layer.compression_index) and not any(history)
    return is_normally_consolidated or (consolidates(layer) and 0 < (layer.undrained_strength or 0) < _SOFT_CLAY)


def _is_too_weak_for_its_history(ground: Ground, index: int) -> bool:
    """Whether it is overconsolidated, near its top, beyond what its cu allows."""
    layer, top = ground.layers[index], ground.levels[index]
    if not layer.compression_index or not layer.undrained_strength:
        return False
    present = ground.effective_stress(np.array([top + min(layer.thickness, 2) / 2]))
    return bool(preconsolidation(layer, present)[0] > max(_MOST_HISTORY * layer.undrained_strength, 1.01 * present[0]))


def _soil_doubts(results: Results, building: Building) -> list[str]:
    stress = results.inputs.child("stress")
    if (ground := evaluate.soil_of(stress, with_strength=True)) is None:
        return []
    doubts = _cut_off_by_the_base(ground)
    top = min(footing.base.depth for footing in building.footings)
    for index, (layer, row) in enumerate(zip(ground.layers, stress.rows("layers"), strict=True)):
        if ground.levels[index + 1] > top:
            texts = _doubts_of_a_layer(layer, row.model.stiffness == "firm")
            doubts += [f"{ground.label(index)} {text}" for text in texts]
            if _is_too_weak_for_its_history(ground, index):
                doubts.append(f"{ground.label(index)} is too weak, by its cu, to be so overconsolidated. Check both.")
            if building.limits.pore_factor < _LEAST_FOR_SOFT_CLAY and _is_soft_clay(layer):
                doubts.append(
                    f"{ground.label(index)} is soft or normally consolidated, so its Skempton–Bjerrum factor is near 1."
                )
    founding = dict.fromkeys(ground.label(ground.index_at(footing.base.depth)) for footing in building.footings)
    if results.project.settlement.method == "allowable" and len(founding) > 1:
        doubts.append(f"The footings stand on {some(founding)}, and the one allowable pressure is used for each.")
    if not any(service.movement for service in building.services):
        return doubts
    found = settlement(
        settling_loads(results.loading(), ground), ground, *building.footings[0].centre, depth=top
    ).warnings
    # A layer that is said not to settle needs no warning, and one whose stiffness counts has its own.
    counted = {unmade.gap.depth for unmade in unmade_checks(building) if unmade.gap.cause == "stiffness"}
    doubts += [
        f"{layer.name} has no stiffness. It is too lightly stressed to need one, and is taken not to settle."
        for layer in building.unstated
        if top < layer.top < ground.levels[-1] and round(layer.top, 3) not in counted
    ]
    return doubts + [text for text in found if text not in ground_doubts(ground, top)]


def _site_is_elsewhere(results: Results, building: Building) -> bool:
    try:
        with untraced():
            low, high = results.ground().bounds[:, :2]
    except InputError:
        return False
    centres = np.array([footing.centre for footing in building.footings])
    return bool(((centres < low - _ELSEWHERE) | (centres > high + _ELSEWHERE)).any(axis=1).all())


def warnings_of(results: Results, building: Building) -> list[str]:
    """What stands in the way of a plain Pass comes first."""
    warnings = [error.message for _, error in building.mistakes]
    for unmade in unmade_checks(building):
        names, message = some(unmade.footings), unmade.gap.message
        if unmade.reason:
            warnings.append(
                say("Accepted unchecked at {}: {} The designer's reason: {}", names, message, unmade.reason)
            )
        else:
            warnings.append(say("Not checked at {}: {}", names, message))
    if lapsed := lapsed_acceptances(results.project, building):
        names = some(dict.fromkeys(row.footing for row in lapsed))
        warnings.append(f"An acceptance at {names} has lapsed, since what it accepted has changed or gone.")
    doubted: dict[str, list[str]] = {}
    for footing, own in zip(building.footings, building.stability, strict=True):
        for doubt in own.doubts:
            doubted.setdefault(doubt, []).append(footing.name)
    warnings += [say("{}: {}", some(names), doubt) for doubt, names in doubted.items()]
    stress, conditions = results.project.stress, results.project.settlement.conditions
    if _site_is_elsewhere(results, building):
        warnings.append("The survey on Quantities is far from every footing. It counts only if they share one x and y.")
    if conditions != "soil":
        warnings.append(f"Conditions are {conditions} only, so fine soil is not checked in its other state.")
    loads = (*results.loading().site.warnings, *stress.doubts, *unscaled(stress.underlay))
    cleared = [f"Cleared by the designer: {doubt}" for doubt in stress.cleared]
    return [*warnings, *_soil_doubts(results, building), *loads, *cleared]
