"""Consolidation against time, by finite volumes through the layers. Water flows only up and down.

A layer that neither consolidates nor has a coefficient of consolidation drains freely, and so does the surface.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from numpy.typing import ArrayLike

from ..constants import Array, Numeric
from ..errors import InputError, require
from ..stress import Ground, Load, vertical_stress
from .compression import settlement
from .soil import check_stiffness, compressibility, consolidates, refusal

END_OF_PRIMARY, _CELLS = 0.95, 400


@dataclass(frozen=True, eq=False)
class Modes:
    """What is still to settle, as a sum of `shares` that each decay at one of the `rates`."""

    rates: Array
    shares: Array

    def degree(self, time: Array, ramp: float = 0.0) -> Array:
        """Under a load that rises steadily over `ramp`."""
        t, rates = time[..., None], self.rates
        if not ramp:
            return -np.expm1(-rates * t) @ self.shares
        loaded = np.minimum(t, ramp)
        return (loaded + np.exp(-rates * (t - loaded)) * np.expm1(-rates * loaded) / rates) / ramp @ self.shares


def _stacks(ground: Ground, top: float) -> Iterator[list[int]]:
    """Runs of layers between those that drain freely."""
    present = (i for i in range(len(ground.layers)) if ground.levels[i + 1] > max(top, ground.levels[i]))
    slow = (consolidates(layer) or layer.consolidation_coefficient is not None for layer in ground.layers)
    for is_slow, run in groupby(present, list(slow).__getitem__):
        if is_slow:
            yield list(run)


def _cells(ground: Ground, stack: list[int], top: float, increase: Callable[[Array], Array]) -> Array:
    """Each cell's thickness, mv, cv and first pore pressure."""
    cells, grading = [], (1 - np.cos(np.linspace(0, math.pi, max(40, _CELLS // len(stack)) + 1))) / 2
    for index in stack:
        layer, start, end = ground.layers[index], max(top, ground.levels[index]), ground.levels[index + 1]
        if layer.consolidation_coefficient is None:
            raise refusal(ground, index, "consolidation_coefficient", "the time needs a coefficient of consolidation.")
        if end == math.inf:
            raise InputError(
                "The last layer has no end, so it never finishes consolidating. Give a rigid base.", "base"
            )
        if not consolidates(layer) and len(stack) > 1:
            raise refusal(ground, index, "volume_compressibility", "the flow between layers needs mv or Cc.")
        edges = start + (end - start) * grading
        pressure = increase(depths := (edges[1:] + edges[:-1]) / 2)
        mv = compressibility(ground, index, depths, pressure) if consolidates(layer) else np.ones(len(depths))
        # One mv for the layer, as in Terzaghi's theory. With one cv, a varying mv would vary the permeability too.
        mv = np.full(len(depths), np.average(mv, weights=np.diff(edges) * np.maximum(np.abs(pressure), 1e-30)))
        cells.append([np.diff(edges), mv, np.full(len(depths), layer.consolidation_coefficient), pressure])
    return np.concatenate(cells, axis=1)


def _modes(ground: Ground, top: float, increase: Callable[[Array], Array], drained_base: bool) -> Modes:
    from scipy.linalg import eigh_tridiagonal

    rates, shares = [], []
    for stack in _stacks(ground, top):
        thickness, mv, cv, pressure = _cells(ground, stack, top, increase)
        resistance, root = thickness / (2 * cv * mv), np.sqrt(mv * thickness)
        drains = drained_base or ground.levels[stack[-1] + 1] < ground.levels[-1]
        flow = np.concatenate([[1 / resistance[0]], 1 / (resistance[1:] + resistance[:-1]), [drains / resistance[-1]]])
        values, vectors = eigh_tridiagonal((flow[1:] + flow[:-1]) / root**2, -flow[1:-1] / (root[1:] * root[:-1]))
        rates.append(values)
        shares.append((root @ vectors) * ((root * pressure) @ vectors))
    if not rates:
        raise InputError("No layer consolidates. Give one mv or Cc, and a coefficient of consolidation.", "layers")
    every = np.concatenate(shares)
    return Modes(np.concatenate(rates), every / (every.sum() or 1))


def _times(time: ArrayLike) -> Array:
    times = np.asarray(time, float)
    require(float(times.min(initial=0)), "time", low=0)
    return times


def degree_of_consolidation(
    ground: Ground, time: ArrayLike, drained_base: bool = False, *, construction_time: float = 0.0
) -> Numeric:
    """The share of its final consolidation that a wide load has caused after `time` (s). The top drains.

    A layer with Cc takes its mv at the present stress.
    """
    check_stiffness(ground)
    require(construction_time, "construction_time", low=0)
    degree = _modes(ground, 0.0, np.ones_like, drained_base).degree(_times(time), construction_time)
    return degree if degree.shape else float(degree)


@dataclass(frozen=True, eq=False)
class History:
    """Settlement at one point against time from the start of building. `creep_rate` is for each tenfold time."""

    elastic: float
    consolidation: float
    creep_rate: float
    modes: Modes
    construction_time: float

    def time_to(self, degree: float) -> float:
        from scipy.optimize import brentq

        def short(log_time: float) -> float:
            return float(self.modes.degree(np.exp(np.array(log_time)), self.construction_time)) - degree

        return math.exp(brentq(short, -20, 50)) if short(-20) < 0 < short(50) else 0.0

    def parts(self, time: ArrayLike) -> tuple[Array, Array, Array]:
        """The elastic part, consolidation, and creep, which starts at 95 % consolidation."""
        times, ramp = _times(time), self.construction_time
        built = np.minimum(times / ramp, 1) if ramp else np.ones_like(times)
        creep = self.creep_rate * np.log10(np.maximum(times / max(self.time_to(END_OF_PRIMARY), 1), 1))
        return self.elastic * built, self.consolidation * self.modes.degree(times, ramp), creep


def settlement_with_time(
    loads: Iterable[Load],
    ground: Ground,
    x: float,
    y: float,
    *,
    depth: float = 0.0,
    drained_base: bool = False,
    construction_time: float = 0.0,
    pore_factor: float = 1.0,
) -> History:
    """The first pore pressure is the stress increase below the point. The soil drains at `depth`, as under a mat."""
    loads = list(loads)
    require(construction_time, "construction_time", low=0)
    final, rate = settlement(loads, ground, x, y, depth=depth, pore_factor=pore_factor), 0.0
    modes = _modes(ground, depth, lambda z: vertical_stress(loads, x, y, z), drained_base)
    for index in (i for stack in _stacks(ground, depth) for i in stack if ground.layers[i].creep_index):
        layer = ground.layers[index]
        if layer.void_ratio is None:
            raise refusal(ground, index, "void_ratio", "creep needs the first void ratio.")
        thickness = ground.levels[index + 1] - max(depth, ground.levels[index])
        rate += (layer.creep_index or 0) / (1 + layer.void_ratio) * thickness * (final.consolidation[index] > 0)
    return History(float(final.elastic.sum()), float(final.consolidation.sum()), rate, modes, construction_time)
