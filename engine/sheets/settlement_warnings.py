"""What is said beside the footings' verdict: what stands in the way of a Pass, and what one takes for granted."""

import numpy as np

from ..errors import InputError
from ..files.tables.remarks import some
from ..foundation import settlement
from ..foundation.building import Building
from ..foundation.compression import ground_doubts
from ..foundation.soil import settles
from ..foundation.soil_doubts import doubts_of_a_layer
from ..project import Results
from ..project.acceptances import lapsed_acceptances, unmade_checks
from ..project.evaluate import settlement as evaluate
from ..project.evaluate.inputs import untraced
from ..project.evaluate.settlement_building import settling_loads
from ..project.model.underlay import unscaled
from ..stress import Ground
from ..units import about, say
from .settlement_criteria import lax_criteria

CLEARED = "Cleared by the designer:"
_ELSEWHERE = 200.0  # m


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


def _soil_doubts(results: Results, building: Building) -> list[str]:
    stress = results.inputs.child("stress")
    if (ground := evaluate.soil_of(stress, with_strength=True)) is None:
        return []
    doubts = _cut_off_by_the_base(ground)
    top = min(footing.base.depth for footing in building.footings)
    for index, row in enumerate(stress.rows("layers")):
        if ground.levels[index + 1] > top:
            texts = doubts_of_a_layer(ground, index, row.model.stiffness == "firm", building.limits.pore_factor)
            doubts += [f"{ground.label(index)} {text}" for text in texts]
    if ground.water_table is not None and ground.water_table > ground.logged_depth:
        doubts.append("The water table is below all the layers. Check that it is a depth, and not a level.")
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
    warnings += lax_criteria(results, building)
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
    cleared = [f"{CLEARED} {doubt}" for doubt in stress.cleared]
    return [*warnings, *_soil_doubts(results, building), *loads, *cleared]
