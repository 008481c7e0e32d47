"""Volumes of simple shapes: prisms, pads and pits with side slopes, and a grid of levels."""

from dataclasses import dataclass

import numpy as np
import shapely

from ..constants import Array
from ..errors import InputError, require
from ..units import Amount, about, say
from ..working import Step, Working
from .volumes import positive_volume

DEEPEST = 500.0


@dataclass(frozen=True)
class ShapeVolume:
    """Cut in bank m³, fill in compacted m³, and the plan area in m²."""

    cut: float
    fill: float
    area: float
    working: tuple[Step, ...]
    warnings: tuple[str, ...] = ()


def prism_volume(
    width: float,
    height: float,
    side_slope: float,
    length: float,
    *,
    end_height: float | None = None,
    trench: bool = False,
) -> ShapeVolume:
    """An embankment (`width` at its crest) or a trench (`width` at its floor). Slopes are horizontal to one vertical.

    The height may change evenly to `end_height`, for which the prismoidal formula is exact.
    """
    far = height if end_height is None else end_height
    for name, value in (("width", width), ("height", height), ("side_slope", side_slope), ("end_height", far)):
        require(value, name, low=0)
    require(length, "length", "length")
    w = Working()
    w.given("Floor width" if trench else "Crest width", "b", width, "length")
    w.given("Side slope, horizontal to 1 vertical", "s", side_slope)
    w.given("Length", "L", length, "length")
    w.given("Height at the start", "h_1", height, "length")
    areas = [h * (width + side_slope * h) for h in (height, (height + far) / 2, far)]
    w.step("Section area", "A_1 = h_1 * (b + s * h_1)", areas[0], "area")
    formula = "A_1 * L"
    if far != height:
        w.given("Height at the end", "h_2", far, "length")
        w.step("Height midway", "h_m = (h_1 + h_2) / 2", (height + far) / 2, "length")
        w.step("Section area midway", "A_m = h_m * (b + s * h_m)", areas[1], "area")
        w.step("Section area at the end", "A_2 = h_2 * (b + s * h_2)", areas[2], "area")
        formula = "L * (A_1 + 4 * A_m + A_2) / 6"
    volume = w.step("Volume", f"V = {formula}", length * (areas[0] + 4 * areas[1] + areas[2]) / 6, "volume")
    return ShapeVolume(volume * trench, volume * (not trench), length * (width + side_slope * (height + far)), w.steps)


def offset_outline(outline: shapely.Geometry, distance: float) -> shapely.Geometry:
    """The outline moved out (or in) with its sides parallel, so that plane slopes meet in sharp hips."""
    return shapely.buffer(outline, distance, join_style="mitre", mitre_limit=50)


def _swept(outline: shapely.Geometry, height: float, run: float) -> float:
    """∫ area dh.

    The area is quadratic in h until a side vanishes, so Simpson's rule, halved at such kinks, is exact.
    """
    west, south, *_ = outline.bounds
    local = shapely.transform(outline, lambda xy: xy - (west, south))
    total, bands = 0.0, np.array([(0.0, height)])
    for level in range(18):
        a = shapely.area(offset_outline(local, run * np.linspace(*bands.T, 5)))  # type: ignore
        size = bands[:, 1] - bands[:, 0]
        coarse, fine = size * (a[0] + 4 * a[2] + a[4]) / 6, size * (a[0] + 4 * a[1] + 2 * a[2] + 4 * a[3] + a[4]) / 12
        done = (np.abs(fine - coarse) <= 1e-12 * local.area * height) | (level == 17) | (len(bands) > 32)
        total += fine[done].sum()
        low, high = bands[~done].T
        bands = np.column_stack([np.append(low, (low + high) / 2), np.append((low + high) / 2, high)])
        if not len(bands):
            break
    return float(total)


def pad_volume(
    outline: shapely.Geometry, ground_level: float, level: float, side_slope: float, *, outline_at_ground: bool = False
) -> ShapeVolume:
    """A pad above flat ground, or a pit below it.

    The outline is the finished level's edge, with slopes running outward, or else the edge on the ground, with slopes
    running inward.
    """
    require(side_slope, "side_slope", low=0)
    height, run = abs(level - ground_level), -side_slope if outline_at_ground else side_slope
    require(height, "level", "length", high=DEEPEST, label="The difference between the two levels")
    w = Working()
    w.given("Height or depth", "h", height, "length")
    near = w.given("Area of the outline", "A_1", outline.area, "area")
    middle = w.given("Area at half height", "A_m", offset_outline(outline, run * height / 2).area, "area")
    far = w.given("Area at the slopes' other end", "A_2", offset_outline(outline, run * height).area, "area")
    volume, prismoid = _swept(outline, height, run), height * (near + 4 * middle + far) / 6
    w.step("Prismoidal volume", "V = h * (A_1 + 4 * A_m + A_2) / 6", prismoid, "volume")
    if not np.isclose(volume, prismoid, rtol=1e-7):
        w.given("Volume, taken in bands because a side vanishes on the way", "V_bands", volume, "volume")
    warnings = () if far else ("The side slopes meet before that level is reached. The volume stops where they meet.",)
    return ShapeVolume(
        volume * (level < ground_level), volume * (level > ground_level), max(near, far), w.steps, warnings
    )


def depth_for_volume(
    outline: shapely.Geometry, volume: float, side_slope: float, *, outline_at_ground: bool = True
) -> float:
    """How deep a pit must go to give a bank volume."""
    from scipy.optimize import brentq

    require(volume, "required_volume", "volume")
    run, deep = -side_slope if outline_at_ground else side_slope, min(volume / outline.area, DEEPEST)
    while (most := _swept(outline, deep, run)) < volume * (1 - 1e-12):
        if deep >= DEEPEST or offset_outline(outline, run * deep).is_empty:
            message = say(
                "This pit gives at most {}. Enlarge its outline or steepen its slopes.", about(most, "volume")
            )
            raise InputError(message, "required_volume")
        deep = min(2 * deep, DEEPEST)
    return deep if most <= volume else float(brentq(lambda h: _swept(outline, h, run) - volume, 0, deep, xtol=1e-11))


def grid_volume(x: Array, y: Array, depth: Array) -> ShapeVolume:
    """The borrow-pit method: each cell holds its area × the mean depth of cut at its four corners.

    A cell with both cut and fill is split into four triangles about its centre, which keeps its net volume.
    """
    (xs, column), (ys, row) = (np.unique(np.round(values, 6), return_inverse=True) for values in (x, y))
    if len(xs) * len(ys) > 50 * len(depth):
        raise InputError("These points do not form a grid along x and y. Load them as a surface instead.", "grid")
    grid = np.full((len(ys), len(xs)), np.nan)
    grid[row, column] = depth
    for i in np.flatnonzero(np.abs(grid[row, column] - depth) > 1e-9)[:1]:
        where = (Amount(x[i], "length", 10), Amount(y[i], "length", 10))
        raise InputError(
            say("The point at x {}, y {} is given twice with different levels. Delete one.", *where), "grid"
        )
    corners = np.stack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]])
    whole = np.isfinite(corners).all(axis=0)
    if not whole.any():
        raise InputError("No cell has a level at all four corners. Add the missing points.", "grid")
    area, corners = np.outer(np.diff(ys), np.diff(xs))[whole], corners[:, whole]
    quarters = np.sort([corners.ravel(), np.roll(corners, 1, axis=0).ravel(), np.tile(corners.mean(axis=0), 4)], axis=0)
    cut, fill = (positive_volume(np.tile(area / 4, 4), d) for d in (quarters, -quarters[::-1]))

    w, touching = Working(), np.pad(whole, 1).astype(int)
    cells = touching[:-1, :-1] + touching[:-1, 1:] + touching[1:, :-1] + touching[1:, 1:]
    if np.allclose(area, area[0], rtol=1e-9):
        w.given("Area of one cell", "A", area[0], "area")
        for n in range(1, 5):
            w.given(
                f"Sum of depths at corners shared by {n} cell{'s' * (n > 1)}",
                f"h_{n}",
                grid[cells == n].sum(),
                "length",
            )
        w.step("Net volume, cut less fill", "V = A * (h_1 + 2 * h_2 + 3 * h_3 + 4 * h_4) / 4", cut - fill, "volume")
    else:
        w.given("Net volume: Σ cell area × mean corner depth", "V", cut - fill, "volume")
    w.given("Fill, from the parts of cells below the final level", "F", fill, "volume")
    w.step("Cut", "C = V + F", cut, "volume")
    unused = int((np.isfinite(grid) & (cells == 0)).sum())
    warnings = [f"{unused} of the points belong to no complete cell and add nothing."] if unused else []
    if not whole.all():
        warnings.append(f"{int((~whole).sum())} of {whole.size} cells lack a corner and are left out.")
    return ShapeVolume(cut, fill, float(area.sum()), w.steps, tuple(warnings))
