"""How the layers compress. An error's field is "layers.N.name", with N counted from 0."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import groupby

import numpy as np

from ..constants import Array
from ..errors import InputError, require
from ..stress import Ground, Layer
from ..units import about, say

UNDRAINED = 0.49  # a Poisson's ratio from which a modulus gives only what settles at once
_TYPICAL_DEPTH = 5.0  # m into a thick layer; its one cu is usually that of its upper part
_PRECONSOLIDATION = ("overconsolidation_ratio", "preoverburden_pressure", "preconsolidation_pressure")


def refusal(ground: Ground, index: int, name: str, message: str) -> InputError:
    return InputError(say("In {}, {}", ground.label(index), message), f"layers.{index}.{name}")


def consolidates(layer: Layer) -> bool:
    return layer.volume_compressibility is not None or layer.compression_index is not None


def settles(layer: Layer) -> bool:
    return layer.modulus is not None or consolidates(layer)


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


def is_overconsolidated(layer: Layer) -> bool:
    by_pressure = layer.preoverburden_pressure or layer.preconsolidation_pressure
    return bool(by_pressure) or (layer.overconsolidation_ratio or 1) > 1


def preconsolidation_inside(ground: Ground, layer: Layer, top: float, bottom: float) -> tuple[float, float]:
    """σ′0 and σ′p at the middle of a layer, or in the upper part of a thick one."""
    present = ground.effective_stress(np.array([min((top + bottom) / 2, top + _TYPICAL_DEPTH)]))
    return float(present[0]), float(preconsolidation(layer, present)[0])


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
