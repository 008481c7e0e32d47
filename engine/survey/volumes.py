"""Cut and fill between two surfaces, exact for their triangulations."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ..constants import Array
from ..errors import InputError, require
from ..units import about, say
from ..working import Step, Working
from .overlay import Pieces, overlay, within
from .surface import Surface, plan_areas

FAR_APART = 50.0  # m of mean separation that suggests another datum or unit
_BATCH = 200_000


def positive_volume(area: Array, depth: Array) -> float:
    """The volume above zero over plane triangles. `depth` is 3 × n, sorted down each column."""
    total = 0.0
    for at in range(0, len(area), _BATCH):
        size, (low, middle, high) = area[at : at + _BATCH], depth[:, at : at + _BATCH]
        total += size[middle > 0] @ (low + middle + high)[middle > 0]
        # A corner alone on its side of zero holds a tetrahedron, which is added or given back.
        for alone, tip, a, b in (
            ((high > 0) & (middle <= 0), high, middle, low),
            ((low < 0) & (middle > 0), low, middle, high),
        ):
            d = tip[alone]
            total += size[alone] @ (np.abs(d) ** 3 / ((d - a[alone]) * (d - b[alone])))
    return float(total) / 3


@dataclass(frozen=True, eq=False)
class CutFill:
    """Cut (bank m³) is where the stripped ground lies above the design; fill is in compacted m³.

    `balance_shift` raises the design to where cut equals fill × the fill factor. `zero_line` holds segments, n × 2 × 2.
    """

    existing: Surface
    design: Surface | float
    boundary: shapely.Geometry | None
    stripping: float
    cut: float
    fill: float
    area: float
    uncovered_area: float
    fill_factor: float
    balance_shift: float
    bounds: tuple[float, float, float, float]
    zero_line: Array
    working: tuple[Step, ...]
    warnings: tuple[str, ...]

    @property
    def net(self) -> float:
        """Cut less fill, before any shrinkage."""
        return self.cut - self.fill

    @property
    def topsoil(self) -> float:
        return self.area * self.stripping


def _zero_segments(pieces: Pieces, depth: Array) -> Array:
    above = depth > 0
    mixed = np.flatnonzero(above.any(axis=0) & (depth < 0).any(axis=0))
    piece, corner = np.nonzero((above != np.roll(above, -1, axis=0))[:, mixed].T)
    piece, following = mixed[piece], (corner + 1) % 3
    share = depth[corner, piece] / (depth[corner, piece] - depth[following, piece])
    ends = [
        axis[corner, piece] + share * (axis[following, piece] - axis[corner, piece]) for axis in (pieces.x, pieces.y)
    ]
    return np.column_stack(ends).reshape(-1, 2, 2)


def balance_shift(area: Array, depth: Array, fill_factor: float) -> float:
    from scipy.optimize import brentq

    whole, mean = area.sum(), area @ depth.sum(axis=0) / 3 / area.sum()
    if fill_factor == 1 or np.ptp(depth) < 1e-9:
        return float(mean)

    def surplus(shift: float) -> float:
        cut = sum(
            positive_volume(area[at : at + _BATCH], depth[:, at : at + _BATCH] - shift)
            for at in range(0, len(area), _BATCH)
        )
        return cut - fill_factor * (cut - whole * (mean - shift))

    return float(brentq(surplus, depth.min() - 1e-6, depth.max() + 1e-6, xtol=1e-10))


def _pieces(
    existing: Surface,
    design: Surface | float,
    boundary: shapely.Geometry | None,
    progress: Callable[[float], None] | None,
) -> tuple[Iterator[Pieces], float]:
    """The plane pieces that both cover, batch by batch, and the area that is to be measured."""
    if isinstance(design, Surface):
        wanted = design.triangles if boundary is None else within(design.triangles, boundary)
        design_area = float(np.abs(plan_areas(wanted)).sum())
        batches = overlay(wanted, existing.triangles, existing.index, progress)
    else:
        require(design, "level", "length", low=-math.inf)
        ground = existing.triangles if boundary is None else within(existing.triangles, boundary)
        design_area = existing.area if boundary is None else boundary.area
        x, y, z = ground.T
        batches = iter([Pieces(np.abs(plan_areas(ground)), x, y, np.full_like(z, design), z)])
    return batches, design_area


def _gather(batches: Iterator[Pieces], stripping: float) -> tuple[Array, Array, list[Array], list[tuple[float, float]]]:
    """Each piece's area and sorted depths of cut, the zero line, and the extremes of each batch."""
    areas, depths, segments, corners = [np.empty(0)], [np.empty((3, 0))], [], []
    for pieces in batches:
        if len(pieces.area):
            depth = pieces.second - pieces.first - stripping
            areas.append(pieces.area)
            depths.append(np.sort(depth, axis=0))
            segments.append(_zero_segments(pieces, depth))
            corners += [(pieces.x.min(), pieces.y.min()), (pieces.x.max(), pieces.y.max())]
    return np.concatenate(areas), np.concatenate(depths, axis=1), segments, corners


def _working(result: CutFill, pieces: int) -> tuple[Step, ...]:
    w = Working()
    w.given(f"Area compared, in {pieces:,} plane pieces", "A", result.area, "area")
    w.given("Cut, bank: Σ piece area × mean depth above the design", "C", result.cut, "volume")
    w.given("Fill, compacted: the same below it", "F", result.fill, "volume")
    w.step("Net, cut less fill", "V = C - F", result.net, "volume")
    w.step("Mean height of the ground above the design", "d = V / A", result.net / result.area, "length")
    w.given("Fill factor, bank over compacted", "f", result.fill_factor)
    w.step("Surplus after shrinkage, bank", "S = C - f * F", result.cut - result.fill_factor * result.fill, "volume")
    if result.stripping:
        w.given("Topsoil stripped", "t", result.stripping, "thickness")
        w.step("Topsoil, bank", "V_top = A * t", result.topsoil, "volume")
    return w.steps


def surface_doubts(surface: Surface) -> list[str]:
    folded = say("Triangles of “{}” overlap each other in plan, and that area counts twice.", surface.name)
    return [*(say("“{}”: {}", surface.name, doubt) for doubt in surface.warnings), *[folded] * surface.folds_over]


def _warnings(result: CutFill, design_area: float) -> tuple[str, ...]:
    surfaces = [surface for surface in (result.existing, result.design) if isinstance(surface, Surface)]
    warnings = [doubt for surface in surfaces for doubt in surface_doubts(surface)]
    if uncovered := result.uncovered_area:
        message = "The survey does not cover {} of the design ({}). No volume is counted there."
        warnings.append(say(message, about(uncovered, "area"), about(uncovered / design_area, "ratio")))
    if (apart := abs(result.net / result.area)) > FAR_APART:
        message = "The surfaces lie {} apart in height on average, which is implausible. "
        message += "Check that they share a datum and units."
        warnings.append(say(message, about(apart, "length")))
    return tuple(warnings)


def compare_surfaces(
    existing: Surface,
    design: Surface | float,
    *,
    boundary: shapely.Geometry | None = None,
    stripping: float = 0.0,
    fill_factor: float = 1.0,
    progress: Callable[[float], None] | None = None,
) -> CutFill:
    """Compare the ground, less `stripping` (m), with a design surface or a level, where both exist.

    `fill_factor` is bank over compacted volume, and affects only the balancing level.
    """
    require(stripping, "stripping", "thickness", low=0)
    require(fill_factor, "fill_factor")
    batches, design_area = _pieces(existing, design, boundary, progress)
    area, depth, segments, corners = _gather(batches, stripping)
    if area.sum() < 1e-9:
        raise no_overlap(existing, design, boundary)
    whole = float(area.sum())
    west, south, east, north = map(float, (*np.min(corners, axis=0), *np.max(corners, axis=0)))
    uncovered = design_area - whole if design_area - whole > 1e-6 * design_area else 0.0
    result = CutFill(
        existing=existing,
        design=design,
        boundary=boundary,
        stripping=stripping,
        cut=positive_volume(area, depth),
        fill=positive_volume(area, -depth[::-1]),
        area=whole,
        uncovered_area=uncovered,
        fill_factor=fill_factor,
        balance_shift=balance_shift(area, depth, fill_factor),
        bounds=(west, south, east, north),
        zero_line=np.concatenate(segments),
        working=(),
        warnings=(),
    )
    return replace(result, working=_working(result, len(area)), warnings=_warnings(result, design_area))


def no_overlap(existing: Surface, design: Surface | float, boundary: shapely.Geometry | None) -> InputError:
    def place(surface: Surface) -> str:
        return say(
            "“{}” lies around east {}, north {}",
            surface.name,
            *(about(v, "length") for v in surface.bounds.mean(axis=0)[:2]),
        )

    if boundary is not None or not isinstance(design, Surface):
        return InputError(
            say("The surfaces do not overlap inside the boundary: {}. Move or clear the boundary.", place(existing)),
            "boundary",
        )
    message = say(
        "The surfaces do not overlap: {}, and {}. Check their units, grid, and the order of east and north.",
        place(existing),
        place(design),
    )
    return InputError(message, "design")
