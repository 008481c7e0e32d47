"""Values that a layer cannot have, by its name or its other values, and that would flatter a footing.

Each is likely a slip of the unit or the decimal point, so it holds back a Pass. A layer named as a rock is exempt.
"""

import math

from ..constants import WATER_DENSITY
from ..stress import Ground, Layer
from .soil import consolidates, is_overconsolidated, preconsolidation_inside, settles
from .soil_kinds import SOFT_CLAY, VERY_STIFF_CLAY, is_coarse, is_only_undrained, is_peat, may_not_settle
from .soil_names import is_named_as_rock, is_named_as_soft_or_loose, is_named_as_weak, most_cu_of

_HEAVIEST_GRAINS = 3000.0  # kg/m³
_HEAVIEST_SOIL = 2500.0  # kg/m³; a very dense till comes to about 2,400
_DENSITY_SCATTER = 1.1  # between the samples that give a layer's density and its void ratio

STIFFEST_SOIL = 1e9  # Pa; no soil has a modulus as high
_IMPOSSIBLE_STIFFNESS = 5000  # a modulus over cu. Drained it is a few hundred, unless its unit has slipped
_STIFFEST_FINE_SOIL = 300e6  # Pa, drained; about twice that of a hard till
_STIFFEST_SOFT_SOIL, _STIFFEST_LOOSE_SOIL = 50e6, 150e6  # Pa, drained; several times the usual greatest
# A fine soil's Cc is about 0.3·(e0 − 0.27) or more. The least that is believed is a third of that, or less.
_LEAST_CC_FOR_VOIDS, _VOIDS_WITH_NO_CC = 0.1, 0.5
_MOST_PRELOAD = 10  # σ′p less σ′0, over cu. The whole of σ′p is 4 or 5 times cu in most clays

STRONGEST_CLAY = 600e3  # Pa; the cu at which hard clay gives way to very weak rock
_MOST_CU_OVER_ITS_NAME = 4
_MOST_FRICTION_IF_WEAK = math.radians(40)
_MOST_FINE_FRICTION, _MOST_COARSE_FRICTION = math.radians(45), math.radians(50)
_MOST_COHESION_IF_WEAK, _MOST_COHESION = 25e3, 50e3  # Pa


def is_too_dense_for_its_voids(layer: Layer) -> bool:
    """Whether its e0 is used, and even saturated with the heaviest grains it would weigh much less than it does."""
    if not layer.void_ratio or not (layer.compression_index or layer.creep_index):
        return False
    heaviest = (_HEAVIEST_GRAINS + layer.void_ratio * WATER_DENSITY) / (1 + layer.void_ratio)
    return layer.density > _DENSITY_SCATTER * heaviest


def is_too_heavy(layer: Layer) -> bool:
    """For any soil. Such a density would overstate the bearing, and the overburden."""
    return max(layer.density, layer.saturated_density or 0) > _HEAVIEST_SOIL and not is_named_as_rock(layer.name)


def stiffness_of(layer: Layer) -> float:
    """The greater of its modulus and 1/mv."""
    return max(layer.modulus or 0, 1 / (layer.volume_compressibility or math.inf))


def drained_stiffness_of(layer: Layer) -> float:
    """Soil that consolidates is judged by its mv, since its modulus is an undrained one. With Cc it is 0."""
    if consolidates(layer):
        return 1 / (layer.volume_compressibility or math.inf)
    return layer.modulus or 0


def _most_drained_stiffness(layer: Layer) -> float:
    is_granular = is_coarse(layer) and not consolidates(layer)
    if is_named_as_soft_or_loose(layer.name) or is_peat(layer.name, layer.density):
        return _STIFFEST_LOOSE_SOIL if is_granular else _STIFFEST_SOFT_SOIL
    return STIFFEST_SOIL if is_granular else _STIFFEST_FINE_SOIL


def is_too_stiff(layer: Layer) -> bool:
    """For its name, for its cu, or for any soil of its grain."""
    if is_named_as_rock(layer.name):
        return False
    most = min(STIFFEST_SOIL, _IMPOSSIBLE_STIFFNESS * (layer.undrained_strength or math.inf))
    return stiffness_of(layer) > most or drained_stiffness_of(layer) > _most_drained_stiffness(layer)


def has_too_low_a_cc(layer: Layer) -> bool:
    """For a fine soil with its void ratio, unless that ratio is itself in doubt."""
    if layer.compression_index is None or is_coarse(layer) or is_named_as_rock(layer.name):
        return False
    if is_too_dense_for_its_voids(layer):
        return False
    return layer.compression_index < _LEAST_CC_FOR_VOIDS * ((layer.void_ratio or 0) - _VOIDS_WITH_NO_CC)


def lacks_its_cr(layer: Layer) -> bool:
    """With a Cr of 0, an overconsolidated soil would not settle at all under a light load."""
    return bool(layer.compression_index) and layer.recompression_index == 0 and is_overconsolidated(layer)


def is_too_overconsolidated(ground: Ground, layer: Layer, top: float, bottom: float) -> bool:
    """For its cu, or with no cu for a soil that is named as soft."""
    strength = layer.undrained_strength
    if not strength and is_named_as_soft_or_loose(layer.name) and not is_coarse(layer):
        strength = SOFT_CLAY
    if not strength or layer.compression_index is None or is_named_as_rock(layer.name):
        return False
    present, most = preconsolidation_inside(ground, layer, top, bottom)
    return most - present > _MOST_PRELOAD * strength


def strengths_too_high(layer: Layer) -> tuple[str, ...]:
    """Which of cu, φ′ and c′ are too high for its name, or for any soil of its grain."""
    if is_named_as_rock(layer.name):
        return ()
    most_cu = STRONGEST_CLAY
    most_friction = _MOST_COARSE_FRICTION if is_coarse(layer) else _MOST_FINE_FRICTION
    if is_named_as_soft_or_loose(layer.name):
        most_cu, most_friction = VERY_STIFF_CLAY, _MOST_FRICTION_IF_WEAK
    most_cohesion = _MOST_COHESION_IF_WEAK if is_named_as_weak(layer.name) else _MOST_COHESION
    strengths = (
        ("cu", layer.undrained_strength, min(most_cu, _MOST_CU_OVER_ITS_NAME * most_cu_of(layer.name))),
        ("φ′", layer.friction_angle, most_friction),
        ("c′", layer.cohesion, most_cohesion),
    )
    return tuple(symbol for symbol, value, most in strengths if (value or 0) > most)


def understates_its_settlement(layer: Layer) -> bool:
    """Whether its stiffness, or its lack of one, cannot be right, and so counts as missing."""
    if not settles(layer):
        return not may_not_settle(layer)
    return is_only_undrained(layer) or is_too_stiff(layer) or has_too_low_a_cc(layer) or lacks_its_cr(layer)
