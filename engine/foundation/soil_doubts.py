"""Warnings where the values that are entered for a layer do not agree with each other, or are unlikely."""

import math
from collections.abc import Iterator

from ..stress import Ground, Layer
from .soil import consolidates, is_overconsolidated, preconsolidation_inside
from .soil_kinds import SOFT_CLAY, is_coarse, is_only_undrained, lacks_its_creep
from .soil_limits import STIFFEST_SOIL, STRONGEST_CLAY, drained_stiffness_of, stiffness_of
from .soil_names import (
    is_named_as_clay,
    is_named_as_hard,
    is_named_as_made_ground,
    is_named_as_rock,
    is_named_as_soft_or_loose,
    is_named_as_wet,
    may_be_fine,
    most_cu_of,
)

_MOST_COHESION = 25e3  # Pa; a c′ above this is that of a cemented soil or a rock
_LEAST_FOR_SOFT_CLAY = 0.7  # Skempton and Bjerrum's factor
_MOST_HISTORY = 7  # σ′p over cu, which is 4 or 5 in most clays
_UNLIKELY_STIFFNESS = 2000  # a modulus over cu. Drained, it is a few hundred
_UNLIKELY_IF_SOFT = 400  # a soft clay's drained modulus over its cu
_STIFFNESS_IF_NAMED_SOFT, _STIFFNESS_IF_NAMED_FIRM = 200, 400  # a drained modulus over its consistency's greatest cu
_UNLIKELY_CU = 2  # over the greatest of the consistency that is named
_MOST_FINE_FRICTION = math.radians(38)
_MOST_COARSE_FRICTION = math.radians(46)
_SEASONAL_DEPTH = 1.0  # m; the least depth at which footings in a shrinkable clay are usually founded
_MOST_DRAINED_POISSON = 0.4
_MOST_CC_OVER_CR = 50  # it is 5 to 10 in most clays
_MOST_IF_SOFT = 75e3  # Pa; the greatest cu of a firm clay
_STIFFEST_IF_SOFT, _STIFFEST_IF_LOOSE = 15e6, 50e6  # Pa; beyond the usual drained moduli of such soils
_MOST_FRICTION_IF_LOOSE, _MOST_FRICTION_UNLESS_DENSE = math.radians(36), math.radians(40)
_MOST_COARSE_COHESION = 5e3  # Pa; clean sand and gravel have none


def _is_stiffer_than_its_name(layer: Layer) -> bool:
    most = math.inf
    if is_named_as_soft_or_loose(layer.name):
        most = _STIFFEST_IF_LOOSE if is_coarse(layer) else _STIFFEST_IF_SOFT
    if is_named_as_clay(layer.name):
        strength = most_cu_of(layer.name)
        most = min(most, strength * (_STIFFNESS_IF_NAMED_SOFT if strength <= SOFT_CLAY else _STIFFNESS_IF_NAMED_FIRM))
    return drained_stiffness_of(layer) > most


def _is_stiffer_than_its_cu(layer: Layer) -> bool:
    strength = layer.undrained_strength or math.inf
    is_too_stiff_if_soft = strength < SOFT_CLAY and drained_stiffness_of(layer) > _UNLIKELY_IF_SOFT * strength
    return is_too_stiff_if_soft or stiffness_of(layer) > _UNLIKELY_STIFFNESS * strength


def _is_stronger_than_its_name(layer: Layer) -> bool:
    strength, friction = layer.undrained_strength or 0, layer.friction_angle or 0
    if is_named_as_soft_or_loose(layer.name) and (strength > _MOST_IF_SOFT or friction > _MOST_FRICTION_IF_LOOSE):
        return True
    if is_coarse(layer) and friction > _MOST_FRICTION_UNLESS_DENSE and not is_named_as_hard(layer.name):
        return True
    return strength > _UNLIKELY_CU * most_cu_of(layer.name) and not is_named_as_rock(layer.name)


def _is_soft_clay(layer: Layer) -> bool:
    if layer.compression_index and not is_overconsolidated(layer):
        return True
    return consolidates(layer) and 0 < (layer.undrained_strength or 0) < SOFT_CLAY


def _is_too_weak_for_its_history(ground: Ground, index: int) -> bool:
    layer = ground.layers[index]
    if not layer.undrained_strength or not is_overconsolidated(layer):
        return False
    _, most = preconsolidation_inside(ground, layer, ground.levels[index], ground.levels[index + 1])
    return most > _MOST_HISTORY * layer.undrained_strength


def doubt_of_made_ground(ground: Ground | None, depth: float) -> str:
    """A warning if a footing at this depth stands in such soil, or above it."""
    below = ground.layers[ground.index_at(depth) :] if ground else ()
    names = [layer.name for layer in below if is_named_as_made_ground(layer.name)]
    if not names:
        return ""
    return f"It stands on or above “{names[0]}”, whose values can seldom be relied on. Check its founding depth."


def doubt_of_the_seasons(ground: Ground | None, depth: float) -> str:
    """A warning if a footing at this depth stands on fine soil that the weather reaches."""
    if ground is None or depth >= _SEASONAL_DEPTH:
        return ""
    layer = ground.layers[ground.index_at(depth)]
    if is_coarse(layer) or is_named_as_rock(layer.name):
        return ""
    return "It is shallow, on fine soil. Frost, shrinkage and swelling are not checked, so check its founding depth."


def _doubts_of_its_strength(layer: Layer) -> Iterator[str]:
    strength, friction = layer.undrained_strength or 0, layer.friction_angle or 0
    if strength > STRONGEST_CLAY and not is_named_as_rock(layer.name):
        yield "has the cu of a rock. Check its unit."
    elif _is_stronger_than_its_name(layer):
        yield "is stronger than its name suggests. Check its strength, and the unit."
    if friction > (_MOST_FINE_FRICTION if strength else _MOST_COARSE_FRICTION):
        yield "has a φ′ that few such soils reach. Check it."
    if (layer.cohesion or 0) > _MOST_COHESION:
        yield "has the c′ of a cemented soil or a rock, which its bearing rests on. Check that it is not a cu."
    elif (layer.cohesion or 0) > _MOST_COARSE_COHESION and is_coarse(layer) and not is_named_as_rock(layer.name):
        yield "has a c′, which its bearing rests on, though sand and gravel have none unless cemented. Check it."


def _doubts_of_its_blanks(ground: Ground, layer: Layer) -> Iterator[str]:
    """Where an optional value is likely to matter."""
    is_soft = not is_coarse(layer) and (_is_soft_clay(layer) or is_named_as_soft_or_loose(layer.name))
    if is_soft and layer.creep_index is None and not lacks_its_creep(layer):
        yield "is soft or normally consolidated, and has no Cα, so its creep is left out. Enter its Cα and cv."
    if is_soft and ground.water_table is None:
        yield "is soft or normally consolidated, and such soil is seldom dry. Enter the water table."
    elif is_named_as_wet(layer.name) and ground.water_table is None:
        yield "is wet by its name, but the ground is taken as dry. Enter the water table."


def doubts_of_a_layer(ground: Ground, index: int, is_said_not_to_settle: bool, pore_factor: float) -> Iterator[str]:
    """Each text follows the layer's name."""
    layer = ground.layers[index]
    is_like_a_clay = layer.compression_index or layer.consolidation_coefficient
    if is_coarse(layer) and not layer.undrained_strength:
        if is_like_a_clay:
            yield "is marked coarse, so it has no undrained check, but by its consolidation it is a clay."
        elif may_be_fine(layer.name):
            yield "is marked coarse, so it has no undrained check. If it drains slowly, mark it fine and give its cu."
    is_wet = ground.water_table is not None and ground.water_table < ground.levels[index + 1]
    if is_wet and is_coarse(layer) and is_named_as_soft_or_loose(layer.name):
        yield "is loose and below the water table. Liquefaction, and settling under vibration, are not checked."
    if stiffness_of(layer) > STIFFEST_SOIL:
        yield "is as stiff as rock. Check the unit of its stiffness."
    elif _is_stiffer_than_its_cu(layer):
        yield "is far stiffer than its cu suggests. Check both."
    elif _is_stiffer_than_its_name(layer):
        yield "is stiffer than its name suggests. Check its stiffness."
    yield from _doubts_of_its_strength(layer)
    if layer.compression_index and layer.recompression_index == 0:
        yield "has a Cr of 0, so it does not settle at all below its preconsolidation pressure."
    elif (layer.compression_index or 0) > _MOST_CC_OVER_CR * (layer.recompression_index or math.inf):
        yield "has a Cr that is very small beside its Cc. Check both."
    if (layer.poisson_ratio or 0) > _MOST_DRAINED_POISSON and not (consolidates(layer) or is_only_undrained(layer)):
        yield "has a ν that is high for drained soil, which lessens its settlement. Check that its E and ν are drained."
    if is_said_not_to_settle and ground.levels[index] < ground.levels[-1]:
        yield "is set to “Does not settle”, so its settlement is left out."
    if _is_too_weak_for_its_history(ground, index):
        yield "is too weak, by its cu, to be so overconsolidated. Check both."
    yield from _doubts_of_its_blanks(ground, layer)
    if pore_factor < _LEAST_FOR_SOFT_CLAY and _is_soft_clay(layer):
        yield "is soft or normally consolidated, so its Skempton–Bjerrum factor should be near 1."
