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
from .soil import check_stiffness, compressibility, consolidates, refusal, runs_of_one_soil

END_OF_PRIMARY = 0.95
_CELLS, _LEAST_CELLS = 400, 40  # through a stack of layers, and through each at least
# The share of its effective stress that loads must add somewhere in a soil to start all its creep. Less starts less.
_CREEPS_FULLY = 0.01
Increase = Callable[[Array], Array]  # the stress increase at some depths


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

    def time_to(self, degree: float, ramp: float = 0.0) -> float:
        from scipy.optimize import brentq

        def short(log_time: float) -> float:
            return float(self.degree(np.exp(np.array(log_time)), ramp)) - degree

        return math.exp(brentq(short, -20, 50)) if short(-20) < 0 < short(50) else 0.0


@dataclass(frozen=True)
class Creep:
    """The creep of one soil, which begins at the `start` (s) at which that soil is 95 % consolidated."""

    label: str
    creep_index: float
    void_ratio: float
    thickness: float
    start: float
    share: float = 1.0  # of the soil's creep that the loads bring about

    @property
    def rate(self) -> float:
        """The settlement for each tenfold time."""
        return self.creep_index / (1 + self.void_ratio) * self.thickness * self.share

    def cycles(self, time: Numeric) -> Numeric:
        return np.log10(np.maximum(time / max(self.start, 1), 1))


def _present(ground: Ground, top: float) -> list[int]:
    """The layers between the depth `top` and the rigid base."""
    levels = ground.levels
    return [i for i in range(len(ground.layers)) if levels[i + 1] > max(top + 1e-9, levels[i])]


def _stacks(ground: Ground, top: float) -> Iterator[list[int]]:
    """Runs of layers between those that drain freely."""
    slow = (consolidates(layer) or layer.consolidation_coefficient is not None for layer in ground.layers)
    for is_slow, run in groupby(_present(ground, top), list(slow).__getitem__):
        if is_slow:
            yield list(run)


def _cells(ground: Ground, stack: list[int], top: float, increase: Increase, count: int) -> Array:
    """Each cell's thickness, mv, cv and first pore pressure, with `count` cells for each soil."""
    cells, grading = [], (1 - np.cos(np.linspace(0, math.pi, count + 1))) / 2
    runs = runs_of_one_soil(ground, stack)
    for run in runs:
        index = run[0]
        layer, start, end = ground.layers[index], max(top, ground.levels[index]), ground.levels[run[-1] + 1]
        if layer.consolidation_coefficient is None:
            raise refusal(ground, index, "consolidation_coefficient", "the time needs a coefficient of consolidation.")
        if end == math.inf:
            raise InputError(
                "The last layer has no end, so it never finishes consolidating. Give a rigid base.", "base"
            )
        if not consolidates(layer) and len(runs) > 1:
            raise refusal(ground, index, "volume_compressibility", "the flow between layers needs mv or Cc.")
        edges = start + (end - start) * grading
        pressure = increase(depths := (edges[1:] + edges[:-1]) / 2)
        mv = compressibility(ground, index, depths, pressure) if consolidates(layer) else np.ones(len(depths))
        # One mv for the layer, as in Terzaghi's theory. With one cv, a varying mv would vary the permeability too.
        mv = np.full(len(depths), np.average(mv, weights=np.diff(edges) * np.maximum(np.abs(pressure), 1e-30)))
        cells.append([np.diff(edges), mv, np.full(len(depths), layer.consolidation_coefficient), pressure])
    return np.concatenate(cells, axis=1)


def _stack_modes(
    ground: Ground, stack: list[int], top: float, increase: Increase, drained_base: bool, count: int
) -> tuple[Array, Array]:
    """The rates at which a stack's pore pressure decays, and how much each of its soils settles at each rate."""
    from scipy.linalg import eigh_tridiagonal

    thickness, mv, cv, pressure = _cells(ground, stack, top, increase, count)
    resistance, root = thickness / (2 * cv * mv), np.sqrt(mv * thickness)
    drains = drained_base or ground.levels[stack[-1] + 1] < ground.levels[-1]
    flow = np.concatenate([[1 / resistance[0]], 1 / (resistance[1:] + resistance[:-1]), [drains / resistance[-1]]])
    rates, vectors = eigh_tridiagonal((flow[1:] + flow[:-1]) / root**2, -flow[1:-1] / (root[1:] * root[:-1]))
    by_soil = (root[:, None] * vectors).reshape(-1, count, len(rates)).sum(axis=1)
    return rates, by_soil * ((root * pressure) @ vectors)


def _modes(ground: Ground, top: float, increase: Increase, drained_base: bool) -> Modes:
    rates, shares = [], []
    for stack in _stacks(ground, top):
        count = max(_LEAST_CELLS, _CELLS // len(stack))
        own_rates, by_soil = _stack_modes(ground, stack, top, increase, drained_base, count)
        rates.append(own_rates)
        shares.append(by_soil.sum(axis=0))
    if not rates:
        raise InputError("No layer consolidates. Give one mv or Cc, and a coefficient of consolidation.", "layers")
    every = np.concatenate(shares)
    return Modes(np.concatenate(rates), every / (every.sum() or 1))


def creep_of(
    ground: Ground, run: list[int], top: float, increase: Increase, drained_base: bool, ramp: float, quick: bool = False
) -> Creep:
    """For a `run` of layers of one soil with Cα, below the depth `top`. Slower clay elsewhere does not delay it.

    `quick` takes the fewest cells, which changes the creep by about 0.1 %.
    """
    index, layer = run[0], ground.layers[run[0]]
    if not consolidates(layer):
        raise refusal(ground, index, "creep_index", "creep follows consolidation, so it needs mv or Cc.")
    if layer.void_ratio is None:
        raise refusal(ground, index, "void_ratio", "creep needs the first void ratio.")
    stack = next(stack for stack in _stacks(ground, top) if index in stack)

    def loading(depths: Array) -> Array:
        return np.maximum(np.abs(increase(depths)), 1.0)

    count = _LEAST_CELLS if quick else max(_LEAST_CELLS, _CELLS // len(stack))
    rates, by_soil = _stack_modes(ground, stack, top, loading, drained_base, count)
    shares = by_soil[runs_of_one_soil(ground, stack).index(run)]
    start = Modes(rates, shares / shares.sum()).time_to(END_OF_PRIMARY, ramp)
    upper, lower = max(top, float(ground.levels[index])), float(ground.levels[run[-1] + 1])
    depths = upper + (lower - upper) * np.array([0.01, 0.1, 0.3, 0.6, 1.0])
    added = float((np.abs(increase(depths)) / ground.effective_stress(depths)).max())
    share = min(1.0, added / _CREEPS_FULLY)
    return Creep(ground.label(index), layer.creep_index or 0, layer.void_ratio, lower - upper, start, share)


def creeping_soils(ground: Ground, top: float) -> list[list[int]]:
    """Each run of layers of one soil that has Cα and lies below the depth `top`."""
    return [run for run in runs_of_one_soil(ground, _present(ground, top)) if ground.layers[run[0]].creep_index]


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
    creeps: tuple[Creep, ...] = ()  # the soils that make up `creep_rate`, each with its own start

    def time_to(self, degree: float) -> float:
        return self.modes.time_to(degree, self.construction_time)

    def parts(self, time: ArrayLike) -> tuple[Array, Array, Array]:
        """The elastic part, consolidation, and creep, which starts at 95 % consolidation."""
        times, ramp = _times(time), self.construction_time
        built = np.minimum(times / ramp, 1) if ramp else np.ones_like(times)
        if self.creeps:
            creep = np.sum([soil.rate * soil.cycles(times) for soil in self.creeps], axis=0)
        else:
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
    final = settlement(loads, ground, x, y, depth=depth, pore_factor=pore_factor)

    def increase(depths: Array) -> Array:
        return vertical_stress(loads, x, y, depths)

    modes = _modes(ground, depth, increase, drained_base)
    creeps = tuple(
        creep_of(ground, run, depth, increase, drained_base, construction_time)
        for run in creeping_soils(ground, depth)
        if final.consolidation[run].sum() > 0
    )
    elastic, consolidation = float(final.elastic.sum()), float(final.consolidation.sum())
    return History(elastic, consolidation, sum(soil.rate for soil in creeps), modes, construction_time, creeps)
