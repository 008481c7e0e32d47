"""The two integrals of a load from which elastic settlement follows, with R the distance from each part of it:

    Φ = ∫p/R dA      Ψ = z² ∫p/R³ dA      w = (1 + ν)/(2πE) · (2(1 − ν)Φ + Ψ)

For endless loads Φ lacks a constant, which cancels between a layer's top and its base.
"""

import math

import numpy as np

from ..constants import Array
from ..stress import AreaLoad, LineLoad, Load, PointLoad, StripLoad
from ..stress.kernels import BLOCK
from ..stress.simple import across_from, bands_of

NEAREST = 0.05  # m; closer to a point or line load, its settlement has no meaning


def edge_terms(h: Array, first: Array, second: Array, z: float) -> tuple[Array, Array, Array]:
    """For each edge: its part of Φ and of Ψ under unit pressure, and ∫dt/R."""
    square = np.maximum(h * h + z * z, 1e-200)
    root, near, far = np.sqrt(square), np.sqrt(square + first * first), np.sqrt(square + second * second)
    log = np.arcsinh(second / root) - np.arcsinh(first / root)
    if not z:
        return h * log, np.zeros_like(h), log
    angle = 2 * z * np.arctan2(h * (second - first), near * far + z * (near + far) + square + first * second)
    return h * log - angle, angle, log


def _polygon(load: AreaLoad, x: Array, y: Array, depths: Array) -> Array:
    outline, found = load.outline, np.empty((2, len(depths), len(x)))
    x, y, size = x - outline.centre[0], y - outline.centre[1], max(1, BLOCK // len(outline.length))
    slope = outline.normal @ load.gradient
    for part in (slice(begin, begin + size) for begin in range(0, len(x), size)):
        h, first, second = outline.frame(x[part], y[part])
        local = load.pressure + load.gradient[0] * x[part] + load.gradient[1] * y[part]
        for k, z in enumerate(depths.tolist()):
            phi, psi, log = edge_terms(h, first, second, z)
            found[:, k, part] = phi.sum(axis=0) * local, psi.sum(axis=0) * local
            if any(load.gradient):
                square = h * h + z * z
                along = second * np.sqrt(square + second**2) - first * np.sqrt(square + first**2) + square * log
                found[:, k, part] += slope @ along / 2, -z * z * (slope @ log)
    return found


def _strip(load: StripLoad, across: Array, z: Array) -> Array:
    found = np.zeros((2, len(z), len(across)))
    for left, right, at_left, slope in bands_of(load):
        local = at_left + slope * (across - left)
        for sign, offset in ((-1, left - across), (1, right - across)):
            square, angle = offset**2 + z * z, np.arctan2(offset, z)
            log = np.log(np.maximum(square, 1e-300))
            found[0] -= sign * (local * (offset * (log - 2) + 2 * z * angle) + slope * (square * log - offset**2) / 2)
            found[1] += sign * (2 * local * z * angle + slope * z * z * log)
    return load.pressure * found


def potentials(load: Load, x: Array, y: Array, depths: Array) -> Array:
    """Φ and Ψ as 2 × depths × points. The depths are finite, and below the loaded plane."""
    if isinstance(load, AreaLoad):
        return _polygon(load, x, y, depths)
    z = depths[:, None]
    if isinstance(load, PointLoad):
        inverse = np.maximum((x - load.x) ** 2 + (y - load.y) ** 2 + z * z, NEAREST**2) ** -0.5
        return load.force * np.array([inverse, z * z * inverse**3])
    if isinstance(load, LineLoad):
        square = np.maximum(across_from(load, x, y) ** 2 + z * z, NEAREST**2)
        return load.intensity * np.array([-np.log(square), 2 * z * z / square])
    return _strip(load, across_from(load, x, y), z)


def cell_potentials(starts: Array, ends: Array, cell: Array, points: Array, depths: Array) -> Array:
    """Φ and Ψ under unit pressure on each of many cells, as 2 × depths × points × cells. Edges are in order of cell."""
    along = (ends - starts) / np.abs(ends - starts)
    one, other = ((corners - points[:, None]) / along for corners in (starts, ends))
    first = np.flatnonzero(np.diff(cell, prepend=-1))
    terms = (edge_terms(-one.imag, one.real, other.real, z)[:2] for z in depths.tolist())
    return np.array([[np.add.reduceat(term, first, axis=1) for term in pair] for pair in terms]).swapaxes(0, 1)


def is_endless(load: Load) -> bool:
    return isinstance(load, LineLoad | StripLoad)


def size_of(load: Load) -> float:
    """The length over which its stress changes with depth."""
    if isinstance(load, AreaLoad):
        return 2 * load.footprint.area / load.footprint.length
    return (load.width + load.left_slope + load.right_slope) / 2 if isinstance(load, StripLoad) else math.sqrt(NEAREST)
