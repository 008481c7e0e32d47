"""What kind of soil a layer is, by its name and its values."""

import math

from ..stress import Layer
from .soil import UNDRAINED, consolidates
from .soil_names import is_named_as_clay, is_named_as_hard, is_named_as_organic, is_named_as_weak

_PEAT_DENSITY = 1500.0  # kg/m³; soil that is lighter is taken as peat
_NEARLY_UNDRAINED = 0.45  # no fine soil has a drained Poisson's ratio as high
_DENSE_SAND = math.radians(34.9)  # the φ′ from which a sand is dense, less its rounding
_ORGANIC_MV, _ORGANIC_CC = 1e-6, 0.7  # the first in m²/N
SOFT_CLAY = 40e3  # Pa; the cu under which a clay is classed as soft
VERY_STIFF_CLAY = 150e3  # Pa; the cu from which a clay is classed as very stiff


def is_only_undrained(layer: Layer) -> bool:
    """Whether its stiffness gives what settles at once, and nothing of what follows."""
    least = UNDRAINED if is_coarse(layer) else _NEARLY_UNDRAINED
    return layer.modulus is not None and (layer.poisson_ratio or 0) >= least and not consolidates(layer)


def is_light_as_peat(density: float) -> bool:
    return density < _PEAT_DENSITY


def may_not_settle(layer: Layer) -> bool:
    """Whether its strength bears out “Does not settle”, or with no strength its name does."""
    if is_named_as_weak(layer.name) or is_peat(layer.name, layer.density):
        return False
    if layer.undrained_strength:
        return layer.undrained_strength >= VERY_STIFF_CLAY
    if is_coarse(layer) and layer.friction_angle:
        return layer.friction_angle >= _DENSE_SAND or (bool(layer.cohesion) and is_named_as_hard(layer.name))
    return is_named_as_hard(layer.name) and not is_named_as_clay(layer.name)


def is_coarse(layer: Layer) -> bool:
    """Whether it is marked so, and its name does not say otherwise. Only then is it excused what a clay needs."""
    return layer.coarse and not is_named_as_clay(layer.name)


def is_peat(name: str, density: float) -> bool:
    return is_light_as_peat(density) or is_named_as_organic(name)


def creeps_much(name: str, density: float, volume_compressibility: float, compression_index: float) -> bool:
    """Whether it is a peat, or as compressible as an organic clay. Give 0 for a compressibility that it lacks."""
    return is_peat(name, density) or volume_compressibility >= _ORGANIC_MV or compression_index >= _ORGANIC_CC


def lacks_its_creep(layer: Layer) -> bool:
    """Such soil may creep more than it consolidates, and under a slight load, so it needs Cα however deep it lies."""
    compressibilities = layer.volume_compressibility or 0, layer.compression_index or 0
    return layer.creep_index is None and creeps_much(layer.name, layer.density, *compressibilities)
