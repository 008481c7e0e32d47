"""A fill's settlement, and the extra fill that holds its grade. That extra settles in turn."""

from dataclasses import dataclass

import numpy as np
from shapely import box

from ..constants import GRAVITY, WATER_DENSITY, Array
from ..errors import InputError, require
from ..stress import AreaLoad, Ground, vertical_stress
from .compression import depth_points, ground_doubts, linear_settlement
from .soil import check_stiffness, log_strain

_ROUNDS = 200


@dataclass(frozen=True, eq=False)
class SettledFill:
    """Grids of settlement, `as_placed` and once `topped_up`, and the compacted `extra` (m³) over the fill."""

    as_placed: Array
    topped_up: Array
    extra: float
    warnings: tuple[str, ...]


def settle_fill(
    heights: Array,
    cell: tuple[float, float],
    density: float,
    ground: Ground,
    cover: Array | None = None,
    buoyant: bool = True,
) -> SettledFill:
    """`heights` are rows of cells, each `cell` wide and long. `cover` is the share of each that has fill on it.

    `density` is wet. With `buoyant`, fill that sinks below the water table weighs less.
    """
    from scipy.fft import irfft2, next_fast_len, rfft2

    check_stiffness(ground)
    require(density, "density", "density")
    cover = (heights > 0).astype(float) if cover is None else cover
    (rows, columns), shape = heights.shape, [next_fast_len(2 * size - 1) for size in heights.shape]
    # Every cell acts like every other, so the sum over them is a convolution.
    y, x = (np.minimum(np.arange(n), n - np.arange(n)) * size for n, size in zip(shape, cell[::-1], strict=True))
    unit = AreaLoad(box(-cell[0] / 2, -cell[1] / 2, cell[0] / 2, cell[1] / 2), 1.0)
    linear = rfft2(linear_settlement(unit, ground, *np.meshgrid(x, y)))
    parts = [
        (index, depths, weights, rfft2(vertical_stress([unit], x, y[:, None], depths[:, None, None])))
        for index, depths, weights in depth_points(ground, 0, [0], min(cell), coarse=True)
    ]

    def under(masses: Array) -> Array:
        pressure = rfft2(GRAVITY * masses, shape)
        total = irfft2(linear * pressure, shape)[:rows, :columns]
        for index, depths, weights, kernel in parts:
            increase = irfft2(kernel * pressure, shape)[:, :rows, :columns].reshape(len(depths), -1).clip(0)
            total = total + (weights @ log_strain(ground, index, depths, increase)).reshape(rows, columns)
        return total

    water = np.inf if ground.water_table is None or not buoyant else ground.water_table
    first = settled = under(density * heights)
    for _ in range(_ROUNDS):
        sunk = settled.clip(0)
        before, settled = (
            settled,
            under(density * heights + cover * (density * sunk - WATER_DENSITY * (sunk - water).clip(0))),
        )
        if np.abs(settled - before).max() <= 1e-6 * np.abs(settled).max():
            warnings = ground_doubts(ground, 0)
            if any(layer.modulus is not None and layer.poisson_ratio != 0.5 for layer in ground.layers):
                warnings.append("E and ν understate the settlement of a wide fill, by up to a share of ν. Use mv.")
            return SettledFill(
                first, settled, float((settled.clip(0) * cover).sum()) * cell[0] * cell[1], tuple(warnings)
            )
        if settled.max() > 1000:
            break
    raise InputError("The fill sinks as fast as it is topped up. Check the layers' stiffness and its unit.", "layers")
