"""The compaction curve and its peak."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..constants import PCF, Array
from ..errors import InputError, require
from ..soil.phases import MAX_WATER_CONTENT, air_voids
from ..units import about, say
from .pieces import Pieces, modified_akima

FITS = {
    "akima": "Local smooth curve (modified Akima)",
    "spline": "Natural spline",
    "top_three": "Parabola through the top three",
    "highest": "Highest point",
    "cubic": "Least-squares cubic",
    "parabola": "Least-squares parabola",
}
PLAUSIBLE_DENSITY = (60 * PCF, 145 * PCF)
PLAUSIBLE_OPTIMUM = (0.05, 0.35)
REPEATABILITY = PCF  # one operator repeats a maximum to about this (HRB Bulletin 319)


@dataclass(frozen=True, eq=False)
class Curve:
    """The points used, the fitted line between them, and its peak. Without a peak, `no_peak` says what to test next."""

    water_contents: Array
    dry_densities: Array
    line_water: Array
    line_density: Array
    max_dry_density: float | None
    optimum_water_content: float | None
    no_peak: str
    warnings: tuple[str, ...]

    def range_reaching(self, dry_density: float) -> tuple[float, float] | None:
        """The water contents around the peak between which the line reaches a density, within the tested range."""
        w, above = self.line_water, self.line_density - dry_density
        if self.optimum_water_content is None or above.max() < 0:
            return None
        top = int(np.argmax(above))

        def end(step: int) -> float:
            i = top
            while 0 <= i + step < len(w) and above[i + step] >= 0:
                i += step
            if not 0 <= i + step < len(w):
                return float(w[i])
            return float(w[i] + (w[i + step] - w[i]) * above[i] / (above[i] - above[i + step]))

        return end(-1), end(1)


def _polynomial(fit: str, w: Array, density: Array, top: int) -> Pieces:
    """The fit as a piecewise polynomial, over only the range where it holds."""
    if fit == "akima" and len(w) > 3:
        return modified_akima(w, density)
    if fit == "highest":
        return Pieces(np.array([np.diff(density) / np.diff(w), density[:-1]]), w)
    if fit in ("cubic", "parabola"):
        degree = 3 if fit == "cubic" and len(w) > 3 else 2
        return Pieces(np.polyfit(w - w[0], density, degree)[:, None], w[[0, -1]])
    from scipy.interpolate import CubicSpline

    used = slice(top - 1, top + 2) if fit == "top_three" else slice(None)
    spline = CubicSpline(w[used], density[used], bc_type="natural" if fit == "spline" else "not-a-knot")
    return Pieces(spline.c, spline.x)


def _missing_peak(density: Array) -> str:
    if len(density) < 3:
        return (
            f"Too few points for a peak: {len(density)}. Test at least three water contents, on both sides of optimum."
        )
    if np.ptp(density) == 0:
        return "No peak: every point has the same density. Add a drier and a wetter point."
    if density[-1] > density[1:-1].max() and density[-1] >= density[0]:
        return "No peak: density is still rising at the wettest point. Add a wetter point."
    if density[0] > density[1:-1].max():
        return "No peak: density is highest at the driest point. Add a drier point."
    if density[-1] == density.max():
        return "No peak: density has not begun to fall at the wettest point. Add a wetter point."
    return "No peak: density is level at the driest point. Add a drier point." if density[0] == density.max() else ""


def peak_doubts(max_dry_density: float, optimum: float, specific_gravity: float | None) -> list[str]:
    """Warnings about a peak, however it was found."""
    doubts = []
    if not PLAUSIBLE_DENSITY[0] <= max_dry_density <= PLAUSIBLE_DENSITY[1]:
        doubts.append(
            say(
                "A maximum of {} is outside the usual {} to {}. Check the units.",
                *(about(value, "density") for value in (max_dry_density, *PLAUSIBLE_DENSITY)),
            )
        )
    if not PLAUSIBLE_OPTIMUM[0] <= optimum <= PLAUSIBLE_OPTIMUM[1]:
        doubts.append(say("An optimum of {} is outside the usual 5 to 35 %. Check it.", about(optimum, "ratio")))
    if specific_gravity and air_voids(max_dry_density, optimum, specific_gravity) < -1e-9:
        doubts.append("The peak lies above zero air voids. Check the specific gravity.")
    return doubts


def _shape_doubts(w: Array, density: Array, maximum: float) -> list[str]:
    doubts = []
    if len(w) < 4:
        doubts.append("Only three points: too few to fix the peak well. Five are usual.")
    dips = np.minimum(np.maximum.accumulate(density), np.maximum.accumulate(density[::-1])[::-1]) - density
    if dips.max() > REPEATABILITY / 2:
        where = about(w[dips.argmax()], "ratio")
        doubts.append(say("The curve has two peaks, with a dip at {}. The higher is used; check that point.", where))
    if abs(maximum - density.max()) > REPEATABILITY:
        side = "above" if maximum > density.max() else "below"
        doubts.append(
            say(
                "The fitted peak lies {} {} the highest point. Compare another fit, or test nearer optimum.",
                about(abs(maximum - density.max()), "density"),
                side,
            )
        )
    return doubts


def _check_points(water_contents: Sequence[float] | Array, dry_densities: Sequence[float] | Array, fit: str) -> None:
    if fit not in FITS:
        raise InputError(f"“{fit}” is not a fit. Use one of {', '.join(FITS)}.", "fit")
    if len(water_contents) != len(dry_densities):
        raise InputError("Give one dry density for each water content.", "dry_densities")
    for water_content, dry_density in zip(water_contents, dry_densities, strict=True):
        require(water_content, "water_contents", "ratio", low=0, high=MAX_WATER_CONTENT, label="A water content")
        require(dry_density, "dry_densities", "density", low=0, label="A dry density")


def _distinct_points(
    all_w: Array, all_density: Array, specific_gravity: float | None
) -> tuple[Array, Array, list[str]]:
    """The points in order, one for each water content, and doubts about them."""
    warnings = [
        say("The point at {} has a density of zero and is left out.", about(x, "ratio"))
        for x in all_w[all_density == 0]
    ]
    all_w, all_density = all_w[all_density > 0], all_density[all_density > 0]
    w, group = np.unique(all_w.round(8), return_inverse=True)
    density = np.bincount(group, all_density) / np.maximum(np.bincount(group), 1)
    if len(w) < len(all_w):
        warnings.append("Points at the same water content are averaged.")
    if specific_gravity and len(above := w[air_voids(density, w, specific_gravity) < -1e-9]):
        warnings.append(
            f"{len(above)} {'point lies' if len(above) == 1 else 'points lie'} above zero air voids for Gs "
            f"{specific_gravity:g} (at {', '.join(f'{100 * x:.1f}' for x in above)} %). Check Gs and the readings."
        )
    return w, density, warnings


def _highest(line: Pieces, fit: str) -> tuple[float, float, Array]:
    """Where a curve is highest, its height there, and the knots and turning points that were tried."""
    candidates = np.append(line.knots, line.turning_points())
    heights = line(candidates)
    optimum = float(
        candidates[heights >= heights.max() - 1e-9].mean() if fit == "highest" else candidates[heights.argmax()]
    )
    return optimum, float(heights.max()), candidates


def fit_curve(
    water_contents: Sequence[float] | Array,
    dry_densities: Sequence[float] | Array,
    specific_gravity: float | None = None,
    fit: str = "akima",
) -> Curve:
    """Fit a compaction curve. Points may be unsorted or repeated. A peak is never extrapolated.

    >>> curve = fit_curve([0.130, 0.145, 0.156, 0.168, 0.192], [1783, 1827, 1829, 1798, 1724])
    >>> round(curve.max_dry_density, -1), round(curve.optimum_water_content, 2)
    (1830.0, 0.15)
    """
    _check_points(water_contents, dry_densities, fit)
    all_w, all_density = np.asarray(water_contents, float), np.asarray(dry_densities, float)
    w, density, warnings = _distinct_points(all_w, all_density, specific_gravity)
    all_w, all_density = all_w[all_density > 0], all_density[all_density > 0]

    def curve(
        line_water: Array,
        line_density: Array,
        no_peak: str = "",
        peak: tuple[float | None, float | None] = (None, None),
    ) -> Curve:
        return Curve(
            water_contents=all_w,
            dry_densities=all_density,
            line_water=line_water,
            line_density=line_density,
            max_dry_density=peak[0],
            optimum_water_content=peak[1],
            no_peak=no_peak,
            warnings=(*warnings, *filter(None, [no_peak])),
        )

    if no_peak := _missing_peak(density):
        return curve(w, density, no_peak)

    line = _polynomial(fit, w, density, int(np.argmax(density)))
    optimum, maximum, candidates = _highest(line, fit)
    line_water = np.union1d(np.linspace(line.knots[0], line.knots[-1], 161), candidates)
    if not w[0] < optimum < w[-1]:
        no_peak = "No peak: this fit has none between the points. Choose another fit."
        return curve(line_water, line(line_water), no_peak)
    warnings += _shape_doubts(w, density, maximum) + peak_doubts(maximum, optimum, specific_gravity)
    return curve(line_water, line(line_water), peak=(maximum, optimum))
