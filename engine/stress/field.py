"""Stress from many loads at many points."""

import math
import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numpy.typing import ArrayLike

from ..constants import Array, Numeric
from ..errors import InputError, require
from .footprints import check_size
from .kernels import polygon_stress
from .loads import AreaLoad, Load, PointLoad
from .simple import elastic_stress, spread_stress

THEORIES = {"boussinesq": "Boussinesq", "westergaard": "Westergaard", "2:1": "2:1 spread"}
_CHUNK = 8192
_WORTH_THREADS = 1_000_000  # edge-point pairs


def depth_scale(theory: str, poisson_ratio: float) -> float:
    """η for Westergaard, where η² = (1 − 2ν)/(2 − 2ν); otherwise 1."""
    if theory not in THEORIES:
        raise InputError(f"“{theory}” is not a theory. Use one of {', '.join(THEORIES)}.", "theory")
    if theory != "westergaard":
        return 1.0
    require(poisson_ratio, "poisson_ratio", low=0, high=0.499, label="Poisson's ratio")
    return math.sqrt((1 - 2 * poisson_ratio) / (2 - 2 * poisson_ratio))


def edge_count(loads: Sequence[Load]) -> int:
    """The cost of one point, in edges."""
    return sum(len(load.outline.length) if isinstance(load, AreaLoad) else 4 for load in loads)


def _sum(loads: Sequence[Load], x: Array, y: Array, z: Array, theory: str, scale: float) -> Array:
    total, top = np.zeros(len(z)), z.min()
    for load in loads:
        below = slice(None) if load.depth <= top else z >= load.depth
        points = x[below], y[below], (z[below] - load.depth) * scale
        if theory == "2:1":
            stress = spread_stress(load, *points)
        elif isinstance(load, AreaLoad):
            stress = polygon_stress(load.outline, load.pressure, load.gradient, *points, theory == "boussinesq")
        else:
            stress = elastic_stress(load, *points, theory == "boussinesq")
        total[below] += stress
    return total


def vertical_stress(
    loads: Iterable[Load],
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike,
    theory: str = "boussinesq",
    *,
    poisson_ratio: float = 0.0,
    progress: Callable[[float], None] | None = None,
) -> Numeric:
    """The increase in vertical stress, in Pa. x, y and z broadcast; scalars give a float.

    Exactly at a point or line load the stress is infinite. `progress` is called with the share done.

    >>> from shapely import box
    >>> round(vertical_stress([AreaLoad(box(0, 0, 1, 1), pressure=1.0)], 0, 0, 1), 6)
    0.175221
    """
    loads, scale = list(loads), depth_scale(theory, poisson_ratio)
    areas = [load.footprint for load in loads if isinstance(load, AreaLoad)]
    check_size(len(areas), 0)
    edges = edge_count(loads)
    check_size(0, edges - 4 * (len(loads) - len(areas)))
    arrays = [np.asarray(values, float) for values in (x, y, z)]
    for name, values in zip("xyz", arrays, strict=True):
        if not np.isfinite(values).all():
            raise InputError(f"{name} holds a value that is not a finite number. Remove it.", name)
    require(float(arrays[2].min(initial=0)), "z", "length", low=0, label="The depth z, positive down,")
    shape = np.broadcast_shapes(*(values.shape for values in arrays))
    xs, ys, zs = (np.broadcast_to(values, shape).reshape(-1) for values in arrays)
    result = np.empty(len(zs))
    workers = min(os.cpu_count() or 1, 8) if edges * len(zs) > _WORTH_THREADS else 1
    size = max(1, min(_CHUNK, math.ceil(len(zs) / workers)))

    def work(begin: int) -> None:
        part = slice(begin, begin + size)
        result[part] = _sum(loads, xs[part], ys[part], zs[part], theory, scale)

    starts = range(0, len(zs), size)
    pool = ThreadPoolExecutor(workers)
    try:
        for done, _ in enumerate((pool.map if workers > 1 else map)(work, starts), 1):
            if progress:
                progress(done / len(starts))
    finally:
        pool.shutdown(cancel_futures=True)
    return result.reshape(shape) if shape else float(result[0])


def greatest_stress(
    loads: Sequence[Load], z: float, theory: str = "boussinesq", *, poisson_ratio: float = 0.0
) -> tuple[float, float, float]:
    """The greatest stress at a depth, and its x and y.

    It starts from points on every load and on a coarse grid, and climbs from the best of them, so it is a search and
    not a proof.
    """
    if not loads:
        raise InputError("There is no load. Add a footprint.", "loads")

    def stress(points: Array) -> Array:
        return vertical_stress(loads, points[..., 0], points[..., 1], z, theory, poisson_ratio=poisson_ratio)

    seeds: list[Array] = []
    for load in loads:
        if isinstance(load, AreaLoad):
            inside, corners = (
                np.array(load.footprint.point_on_surface().coords[0]),
                load.outline.start + load.outline.centre,
            )
            seeds += [inside, load.outline.centre]
            if len(loads) <= 50 or any(load.gradient):
                seeds += list(0.9 * corners[:: math.ceil(len(corners) / 8)] + 0.1 * inside)
        else:
            seeds.append(np.array([load.x, load.y]))
    endless = sum(not isinstance(load, AreaLoad | PointLoad) for load in loads)
    margin = z + 1 + (np.ptp(seeds, axis=0).max() if endless > 1 else 0)
    low, high = np.min(seeds, axis=0) - margin, np.max(seeds, axis=0) + margin
    grid = np.stack(np.meshgrid(*np.linspace(low, high, 32).T), axis=-1).reshape(-1, 2)
    points = np.vstack([seeds, grid])
    best = points[np.argsort(-stress(points), kind="stable")[:8]]
    step = np.full(len(best), (high - low).max() / 32)
    pattern = np.array([(i, j) for i in (0, -1, 1, -0.5, 0.5) for j in (0, -1, 1, -0.5, 0.5)])
    for _ in range(40):
        trials = best[:, None] + step[:, None, None] * pattern
        values = stress(trials)
        winner = np.argmax(values >= values.max(axis=1, keepdims=True) * (1 - 1e-13 * np.sign(values.max())), axis=1)
        best = trials[np.arange(len(best)), winner]
        step *= np.where(np.abs(pattern[winner]).max(axis=1) == 1, 0.9, 0.35)
        if step.max() < 2e-4:
            break
    values = stress(best)
    top = int(np.argmax(values))
    return float(values[top]), float(best[top, 0]), float(best[top, 1])
