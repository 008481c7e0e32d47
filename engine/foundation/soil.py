"""How the layers compress. An error's field is "layers.N.name", with N counted from 0."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import groupby

import numpy as np

from ..constants import WATER_DENSITY, Array
from ..errors import InputError, require
from ..stress import Ground, Layer
from ..units import about, say

UNDRAINED = 0.49  # a Poisson's ratio from which a modulus gives only what settles at once
_PEAT_DENSITY = 1500.0  # kg/m³; soil that is lighter is taken as peat
_NEARLY_UNDRAINED = 0.45  # no fine soil has a drained Poisson's ratio as high
_DENSE_SAND = math.radians(34.9)  # the φ′ from which a sand is dense, less its rounding
_HEAVIEST_GRAINS = 3000.0  # kg/m³
_DENSITY_SCATTER = 1.1  # between the samples that give a layer's density and its void ratio
_FINE_SOILS = re.compile(r"\b(clay|peat|mud|soft\b.*\b(silt|alluvium))\b", re.IGNORECASE)
_ORGANIC_SOILS = re.compile(r"\b(peaty?|organic|muck|landfill)\b", re.IGNORECASE)
_MADE_GROUND = re.compile(r"\b(made ground|top ?soil|(land)?fill|refuse|peat)\b", re.IGNORECASE)
_ENGINEERED = re.compile(r"\b(engineered|compacted|structural|controlled)\b", re.IGNORECASE)
_SOFT_OR_LOOSE = re.compile(r"\b(soft\b.*\b(clay|silt|alluvium|mud)|loose)\b", re.IGNORECASE)
_ORGANIC_MV, _ORGANIC_CC = 1e-6, 0.7  # the first in m²/N
_COARSE_SOILS = re.compile(r"\b(sands?|gravels?|cobbles|rubble|expanded)\b", re.IGNORECASE)
_VERY_STIFF_CLAY = 150e3  # Pa; the cu from which a clay is classed as very stiff
_PRECONSOLIDATION = ("overconsolidation_ratio", "preoverburden_pressure", "preconsolidation_pressure")


def refusal(ground: Ground, index: int, name: str, message: str) -> InputError:
    return InputError(say("In {}, {}", ground.label(index), message), f"layers.{index}.{name}")


def consolidates(layer: Layer) -> bool:
    return layer.volume_compressibility is not None or layer.compression_index is not None


def settles(layer: Layer) -> bool:
    return layer.modulus is not None or consolidates(layer)


def is_only_undrained(layer: Layer) -> bool:
    """Whether its stiffness gives what settles at once, and nothing of what follows."""
    least = UNDRAINED if is_coarse(layer) else _NEARLY_UNDRAINED
    return layer.modulus is not None and (layer.poisson_ratio or 0) >= least and not consolidates(layer)


def is_light_as_peat(density: float) -> bool:
    return density < _PEAT_DENSITY


def is_sure_to_settle(layer: Layer) -> bool:
    """Whether its other values show a soil of which “Does not settle” cannot be right."""
    is_loose_sand = layer.coarse and not layer.cohesion and 0 < (layer.friction_angle or 0) < _DENSE_SAND
    is_clay = 0 < (layer.undrained_strength or 0) < _VERY_STIFF_CLAY
    return is_loose_sand or is_clay or is_peat(layer.name, layer.density)


def is_too_dense_for_its_voids(layer: Layer) -> bool:
    """Whether its e0 is used, and even saturated with the heaviest grains it would weigh much less than it does."""
    if not layer.void_ratio or not (layer.compression_index or layer.creep_index):
        return False
    heaviest = (_HEAVIEST_GRAINS + layer.void_ratio * WATER_DENSITY) / (1 + layer.void_ratio)
    return layer.density > _DENSITY_SCATTER * heaviest


def is_named_as_clay(layer: Layer) -> bool:
    """As "Soft sandy clay" is, and "Sand with clay bands" is not."""
    return bool(_FINE_SOILS.search(layer.name)) and not _COARSE_SOILS.search(layer.name)


def is_named_as_made_ground(layer: Layer) -> bool:
    """Or as topsoil or peat, which are no more fit to build on. Engineered fill is not counted."""
    return bool(_MADE_GROUND.search(layer.name)) and not _ENGINEERED.search(layer.name)


def is_named_as_soft_or_loose(layer: Layer) -> bool:
    return bool(_SOFT_OR_LOOSE.search(layer.name))


def is_named_as_weak(layer: Layer) -> bool:
    return is_named_as_soft_or_loose(layer) or is_named_as_made_ground(layer)


def is_coarse(layer: Layer) -> bool:
    """Whether it is marked so, and its name does not say otherwise. Only then is it excused what a clay needs."""
    return layer.coarse and not is_named_as_clay(layer)


def is_peat(name: str, density: float) -> bool:
    return is_light_as_peat(density) or bool(_ORGANIC_SOILS.search(name))


def creeps_much(name: str, density: float, volume_compressibility: float, compression_index: float) -> bool:
    """Whether it is a peat, or as compressible as an organic clay. Give 0 for a compressibility that it lacks."""
    return is_peat(name, density) or volume_compressibility >= _ORGANIC_MV or compression_index >= _ORGANIC_CC


def lacks_its_creep(layer: Layer) -> bool:
    """Such soil may creep more than it consolidates, and under a slight load, so it needs Cα however deep it lies."""
    compressibilities = layer.volume_compressibility or 0, layer.compression_index or 0
    return layer.creep_index is None and creeps_much(layer.name, layer.density, *compressibilities)


def runs_of_one_soil(
    ground: Ground, indices: Iterable[int], kind_of: Callable[[int], object] = lambda index: None
) -> list[list[int]]:
    """These layers, joined where one differs from the next only in name and thickness, and is of the same kind."""

    def soil(index: int) -> tuple[Layer, object]:
        return replace(ground.layers[index], name="", thickness=1), kind_of(index)

    return [list(run) for _, run in groupby(indices, soil)]


def _check_ranges(layer: Layer) -> None:
    for name in ("modulus", "volume_compressibility", "compression_index", "void_ratio", "consolidation_coefficient"):
        if (value := getattr(layer, name)) is not None:
            require(value, name)
    for name in ("recompression_index", "creep_index"):
        require(getattr(layer, name) or 0, name, low=0)
    require(layer.poisson_ratio or 0, "poisson_ratio", low=0, high=0.5, label="Poisson's ratio")


def _fault(ground: Ground, index: int) -> tuple[str, str] | None:
    layer, bottom = ground.layers[index], ground.levels[index + 1]
    if layer.modulus is not None and layer.poisson_ratio is None:
        return "poisson_ratio", "a modulus needs its Poisson's ratio."
    if layer.volume_compressibility is not None and layer.compression_index is not None:
        return "compression_index", "mv and Cc both describe its consolidation. Give one."
    if layer.modulus is not None and consolidates(layer) and (layer.poisson_ratio or 0) < UNDRAINED:
        return "modulus", "a drained modulus already includes consolidation. Give one or the other, or Eu with ν = 0.5."
    if layer.compression_index is None:
        return None
    given = [name for name in _PRECONSOLIDATION if getattr(layer, name) is not None]
    if layer.void_ratio is None:
        return "void_ratio", "Cc needs the first void ratio."
    if len(given) > 1:
        return given[1], "the preconsolidation is given in two ways. Keep one."
    if (layer.recompression_index or 0) > layer.compression_index:
        return "recompression_index", "Cr is greater than Cc. Check them."
    deepest = np.array([min(bottom, 1e4)])
    present, most = ground.effective_stress(deepest)[0], preconsolidation(layer, ground.effective_stress(deepest))[0]
    if most < present * (1 - 1e-9):
        now = say("{} at its base", about(present, "pressure")) if bottom < math.inf else "which grows without end"
        return given[0], say("the preconsolidation is below the present effective stress, {}. Raise it.", now)
    if layer.recompression_index is None and most > present * (1 + 1e-9):
        return "recompression_index", "the soil is overconsolidated, so it needs Cr."
    return None


def check_stiffness(ground: Ground) -> None:
    for index, layer in enumerate(ground.layers):
        try:
            _check_ranges(layer)
        except InputError as error:
            raise InputError(
                say("In {}: {}", ground.label(index), error.message), f"layers.{index}.{error.field}"
            ) from None
        if ground.levels[index] < ground.levels[index + 1] and (fault := _fault(ground, index)):
            raise refusal(ground, index, *fault)


def preconsolidation(layer: Layer, present: Array) -> Array:
    if layer.preconsolidation_pressure is not None:
        return np.full_like(present, layer.preconsolidation_pressure)
    ratio = 1 if layer.overconsolidation_ratio is None else layer.overconsolidation_ratio
    return present * ratio + (layer.preoverburden_pressure or 0)


def log_strain(ground: Ground, index: int, depths: Array, increase: Array) -> Array:
    """The strain of a layer with Cc. `increase` has a row for each of the `depths`."""
    layer, present = ground.layers[index], ground.effective_stress(depths)[:, None]
    final, most = present + increase, preconsolidation(layer, present)
    if (final <= 0).any():
        depth = about(depths[(final <= 0).any(axis=1).argmax()], "length")
        raise refusal(
            ground,
            index,
            "compression_index",
            say("the unloading leaves no effective stress {} down. Use a modulus.", depth),
        )
    if layer.recompression_index is None and (increase < -1e-4 * present).any():
        raise refusal(ground, index, "recompression_index", "the soil is unloaded, so it needs Cr.")
    recompression = (layer.recompression_index or 0) * np.log10(np.minimum(final, most) / present)
    return (recompression + (layer.compression_index or 0) * np.log10(np.maximum(final, most) / most)) / (
        1 + (layer.void_ratio or 0)
    )


def compressibility(ground: Ground, index: int, depths: Array, increase: Array) -> Array:
    """mv at each depth: as given, or the secant of the log law for that increase."""
    if (given := ground.layers[index].volume_compressibility) is not None:
        return np.full(len(depths), given)
    step = np.where(np.abs(increase) > (least := 1e-3 * ground.effective_stress(depths)), increase, least)
    return np.maximum(log_strain(ground, index, depths, step[:, None])[:, 0] / step, 1e-14)


def linear_factors(ground: Ground) -> Array:
    """What multiplies the fall in Φ and in Ψ across each layer: 2 (elastic, by mv) × 2 × layers."""
    factors = np.zeros((2, 2, len(ground.layers)))
    for index, layer in enumerate(ground.layers):
        if layer.modulus is not None:
            ratio = layer.poisson_ratio or 0
            factors[0, :, index] = np.array([2 * (1 - ratio), 1]) * (1 + ratio) / layer.modulus
        factors[1, :, index] = np.array([2, 1]) * (layer.volume_compressibility or 0)
    return factors / (2 * math.pi)
