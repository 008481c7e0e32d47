"""Settlement under all the loads together, layer by layer."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..constants import Array, Numeric
from ..errors import InputError, require
from ..stress import Ground, LineLoad, Load, PointLoad, vertical_stress
from ..stress.field import edge_count
from .far_field import distant
from .potentials import is_endless, potentials, size_of
from .soil import check_stiffness, linear_factors, log_strain, settles

_MAP = 300_000  # edge-point pairs, from which distant footprints take their far form and depths are fewer
_ENDLESS = 3000.0  # m of soil with Cc that stand for no end
Progress = Callable[[float], None] | None


@dataclass(frozen=True, eq=False)
class Settlement:
    """In metres, down, at the end of consolidation. `elastic` and `consolidation` have layers as first axis."""

    total: Numeric
    elastic: Array
    consolidation: Array
    warnings: tuple[str, ...]


def _linear(
    loads: Sequence[Load], ground: Ground, x: Array, y: Array, top: float, far: bool, progress: Progress
) -> Array:
    """The fall in Φ and Ψ across each layer, as 2 × layers × points."""
    used = np.flatnonzero(linear_factors(ground).any(axis=(0, 1)))
    edges = np.union1d(used, used + 1)
    edges = edges[np.isfinite(ground.levels[edges])]
    sums = np.zeros((2, len(ground.levels), len(x)))
    for done, load in enumerate(loads if len(edges) else ()):
        depths, which = np.unique(
            np.maximum(ground.levels[edges], max(top, load.depth)) - load.depth, return_inverse=True
        )
        if far and (seen := distant(load, x, y)):
            found, near = seen.potentials(depths), np.flatnonzero(seen.square < seen.reach**2)
            found[..., near] = potentials(load, x[near], y[near], depths)
        else:
            found = potentials(load, x, y, depths)
        for edge, k in zip(edges, which, strict=True):
            sums[:, edge] += found[:, k]
        if progress:
            progress(done / len(loads))
    return -np.diff(sums, axis=1)


def linear_settlement(load: Load, ground: Ground, x: Array, y: Array) -> Array:
    """That of the layers with E or mv alone."""
    falls = _linear([load], ground, x.ravel(), y.ravel(), 0.0, False, None)
    return np.einsum("kpl,pln->n", linear_factors(ground), falls).reshape(x.shape)


def depth_points(
    ground: Ground, top: float, levels: Iterable[float], size: float, coarse: bool
) -> Iterator[tuple[int, Array, Array]]:
    """For each layer with Cc, Gauss points and their weights, in panels that are finest just below each of `levels`."""
    ratio, order, finest = (3.0, 4, size / 2) if coarse else (1.5, 6, size / 40)
    nodes, weights = np.polynomial.legendre.leggauss(order)
    share, weights, levels = (nodes + 1) / 2, weights / 2, sorted(set(levels))
    for index, layer in enumerate(ground.layers):
        start, end = max(ground.levels[index], top, levels[0]), min(ground.levels[index + 1], _ENDLESS)
        if layer.compression_index is None or end <= start:
            continue
        # Whole powers, so that loads of different sizes share all but their finest panels.
        first = math.floor(math.log(min(finest, end / 27), ratio) + 0.5)
        steps, cuts = ratio ** np.arange(first, 30.0), [start, end, ground.water_table or 0, *levels]
        for level, following in zip(levels, [*levels[1:], math.inf], strict=True):
            cuts += (level + steps[level + steps < following]).tolist()
        edges = np.unique(np.clip(cuts, start, end).round(9))
        # At the surface the strain has a log singularity, which z = H·u³ takes out.
        power = np.where(edges[:-1] == 0, 3, 1)[:, None]
        height = np.diff(edges)[:, None]
        yield (
            index,
            (edges[:-1, None] + height * share**power).ravel(),
            (height * weights * power * share ** (power - 1)).ravel(),
        )


def _stresses(loads: Sequence[Load], x: Array, y: Array, depths: Array, far: bool, progress: Progress) -> Array:
    if not far:
        return vertical_stress(loads, x, y, depths[:, None])
    total = np.zeros((len(depths), len(x)))
    for done, load in enumerate(loads):
        if (seen := distant(load, x, y)) is None:
            total += vertical_stress([load], x, y, depths[:, None])
            continue
        below, near = depths - load.depth, np.flatnonzero(seen.square < seen.reach**2)
        shallow = np.flatnonzero((below >= 0) & (below < seen.reach))
        before = total[np.ix_(shallow, near)]
        for k in np.flatnonzero(below > 0):
            total[k] += seen.stress(below[k])
        total[np.ix_(shallow, near)] = before + vertical_stress([load], x[near], y[near], depths[shallow, None])
        if progress:
            progress(done / len(loads))
    return total


def _logarithmic(
    loads: Sequence[Load], ground: Ground, x: Array, y: Array, top: float, far: bool, progress: Progress
) -> tuple[Array, list[str]]:
    found, warnings = np.zeros((len(ground.layers), len(x))), []
    parts = list(depth_points(ground, top, (load.depth for load in loads), min(map(size_of, loads)), far))
    if not parts:
        return found, []
    every = _stresses(loads, x, y, np.concatenate([depths for _, depths, _ in parts]), far, progress)
    for (index, depths, weights), increase in zip(
        parts, np.split(every, np.cumsum([len(p[1]) for p in parts])), strict=False
    ):
        strain, voids = log_strain(ground, index, depths, increase), ground.layers[index].void_ratio or 0
        found[index] = weights @ strain
        if (weights @ np.maximum(strain - voids / (1 + voids), 0) > 0.005 * np.abs(found[index]).max()).any():
            warnings.append(
                f"Near the top of {ground.label(index)} the log law leaves no voids, so it settles too much."
            )
    return found, warnings


def ground_doubts(ground: Ground, top: float) -> list[str]:
    present = [i for i in range(len(ground.layers)) if ground.levels[i + 1] > max(top, ground.levels[i])]
    idle = [ground.label(i) for i in present if not settles(ground.layers[i])]
    if not idle:
        return []
    return [f"{', '.join(idle)} {'are' if len(idle) > 1 else 'is'} taken not to settle."]


def _load_doubts(loads: Sequence[Load], ground: Ground) -> list[str]:
    if ground.base is None and settles(ground.layers[-1]) and (endless := next(filter(is_endless, loads), None)):
        name = f"“{endless.name}”" if endless.name else "A strip or line load"
        raise InputError(
            f"{name} is endless, and so settles without limit on endless ground. Give a rigid base.", "base"
        )
    elastic = [i for i, layer in enumerate(ground.layers) if layer.modulus is not None and layer.poisson_ratio != 0.5]
    wide = elastic and max(map(size_of, loads)) > ground.levels[elastic[-1] + 1]
    doubts = {
        "A load is wide for the depth of soil. E and ν then understate its settlement, "
        "by up to a share of ν. Use mv.": wide,
        "Right under a point or line load, settlement has no meaning.": any(
            isinstance(load, PointLoad | LineLoad) for load in loads
        ),
        "A load lies on or below the rigid base, and settles nothing.": max(load.depth for load in loads)
        >= ground.levels[-1],
    }
    return [doubt for doubt, applies in doubts.items() if applies]


def settlement(
    loads: Iterable[Load],
    ground: Ground,
    x: ArrayLike,
    y: ArrayLike,
    *,
    depth: float = 0.0,
    pore_factor: float = 1.0,
    exact: bool | None = None,
    progress: Progress = None,
) -> Settlement:
    """How far the ground at `depth` settles. x and y broadcast, and scalars give a float.

    Layers with E or mv follow Steinbrenner's closed form. In those with Cc, the strain under all the loads' stress is
    integrated. `pore_factor` is Skempton and Bjerrum's, on consolidation. Unless `exact`, the default for few
    points, distant footprints take the form in `far_field`.

    >>> from shapely import box
    >>> from engine.stress import AreaLoad, Layer
    >>> ground = Ground((Layer(1, 1900, modulus=10e6, poisson_ratio=0.3),))
    >>> round(1000 * settlement([AreaLoad(box(-1, -1, 1, 1), 100e3)], ground, 0, 0).total, 3)
    20.424
    """
    check_stiffness(ground)
    require(depth, "depth", "length", low=0)
    require(pore_factor, "pore_factor")
    loads, (xs, ys) = list(loads), np.broadcast_arrays(np.asarray(x, float), np.asarray(y, float))
    if not np.isfinite(xs + ys).all():
        raise InputError("x or y holds a value that is not a finite number. Remove it.", "x")
    parts, warnings = np.zeros((2, len(ground.layers), xs.size)), list[str]()
    if loads:
        far = edge_count(loads) * xs.size > _MAP if exact is None else not exact
        warnings = ground_doubts(ground, max(depth, min(load.depth for load in loads))) + _load_doubts(loads, ground)
        where = (loads, ground, xs.ravel(), ys.ravel(), depth, far, progress)
        parts = np.einsum("kpl,pln->kln", linear_factors(ground), _linear(*where))
        by_log, doubts = _logarithmic(*where)
        parts[1], warnings = pore_factor * (parts[1] + by_log), warnings + doubts
    elastic, consolidation = parts.reshape(2, -1, *xs.shape)
    total = (elastic + consolidation).sum(axis=0)
    return Settlement(total if xs.shape else float(total), elastic, consolidation, tuple(warnings))
