"""Finding the peak on site without a full test: the one-point method and Hilf's rapid method."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..errors import InputError, require
from ..units import about, say
from ..working import Step, Working
from .curve import REPEATABILITY, Curve


@dataclass(frozen=True)
class RapidResult:
    max_dry_density: float
    optimum_water_content: float
    working: tuple[Step, ...]


class _Member(NamedTuple):
    """A curve of the family, with its density at the point's water content."""

    density: float
    maximum: float
    optimum: float
    name: str


def _between(dry_density: float, low: _Member, high: _Member, working: Working) -> tuple[float, float]:
    for index, curve in enumerate((low, high), 1):
        working.given(f"“{curve.name}” at this water content", f"rho_{index}", curve.density, "density")
        working.given(f"Maximum of “{curve.name}”", f"rho_max{index}", curve.maximum, "density")
        working.given(f"Optimum of “{curve.name}”", f"w_opt{index}", curve.optimum, "ratio")
    share = (dry_density - low.density) / (high.density - low.density)
    working.step("Position between the curves", "f = (rho_d - rho_1) / (rho_2 - rho_1)", share)
    maximum = low.maximum + share * (high.maximum - low.maximum)
    optimum = low.optimum + share * (high.optimum - low.optimum)
    working.step("Maximum", "rho_max = rho_max1 + f * (rho_max2 - rho_max1)", maximum, "density")
    working.step("Optimum", "w_opt = w_opt1 + f * (w_opt2 - w_opt1)", optimum, "ratio")
    return maximum, optimum


def _on_nearest(dry_density: float, family: list[_Member], working: Working) -> tuple[float, float]:
    density, maximum, optimum, name = min(family, key=lambda curve: abs(curve.density - dry_density))
    if abs(density - dry_density) > REPEATABILITY:
        message = "The point lies outside the project's curves: the nearest, “{}”, has {} there. Run a full test."
        raise InputError(say(message, name, about(density, "density")), "wet_density")
    working.given(f"Maximum of “{name}”, on which the point lies", "rho_max", maximum, "density")
    working.given(f"Optimum of “{name}”", "w_opt", optimum, "ratio")
    return maximum, optimum


def one_point(dry_density: float, water_content: float, curves: Mapping[str, Curve]) -> RapidResult:
    """Interpolate a peak between the two curves on either side of one compacted point.

    A point within the repeatability of the outermost curve takes that curve's peak. The point must lie at 80 to 100 %
    of the optimum found.
    """
    family = sorted(
        _Member(
            float(np.interp(water_content, c.line_water, c.line_density)),
            c.max_dry_density,
            c.optimum_water_content,
            name,
        )
        for name, c in curves.items()
        if c.max_dry_density and c.optimum_water_content and c.line_water[0] <= water_content <= c.line_water[-1]
    )
    if not family:
        raise InputError("No curve in the project was tested at this water content. Run a full test.", "water_content")
    working = Working()
    working.given("Dry density of the point", "rho_d", dry_density, "density")
    around = ((a, b) for a, b in pairwise(family) if a.density <= dry_density <= b.density and a.density < b.density)
    pair = next(around, None)
    maximum, optimum = _between(dry_density, *pair, working) if pair else _on_nearest(dry_density, family, working)
    if not 0.8 * optimum - 1e-9 <= water_content <= optimum + 1e-9:
        message = say(
            "The point must lie at 80 to 100 % of optimum, here {} to {}. Compact another in that range.",
            about(0.8 * optimum, "ratio"),
            about(optimum, "ratio"),
        )
        raise InputError(message, "water_content")
    return RapidResult(maximum, optimum, working.steps)


def hilf(
    field_wet_density: float, water_content: float | None, added_water: Sequence[float], wet_densities: Sequence[float]
) -> "HilfResult":
    """Hilf's rapid method. `added_water` is over the field-moist mass, negative where the soil was dried.

    The density ratio needs no water content. With one, the distance to optimum follows too.
    """
    require(field_wet_density, "field_wet_density", "density")
    if len(set(added_water)) < max(3, len(added_water)):
        raise InputError("Hilf's method needs at least three points, each with a different added water.", "points")
    order = np.argsort(added_water)
    z, wet = np.asarray(added_water, float)[order], np.asarray(wet_densities, float)[order]
    converted = wet / (1 + z)
    top = int(np.clip(np.argmax(converted), 1, len(z) - 2))
    a, b, c = np.polyfit(z[top - 1 : top + 2], converted[top - 1 : top + 2], 2)
    if a >= -1e-6 or not z[0] <= -b / (2 * a) <= z[-1]:
        side = "wetter" if converted[-1] > converted[0] else "drier"
        raise InputError(f"The converted densities have no peak between the points. Add a {side} point.", "points")
    working = Working()
    for i in range(len(z)):
        working.given(f"Point {i + 1}, added water", f"z_{i + 1}", z[i], "ratio")
        working.given(f"Point {i + 1}, wet density", f"rho_{i + 1}", wet[i], "density")
        working.step("Converted wet density", f"C_{i + 1} = rho_{i + 1} / (1 + z_{i + 1})", converted[i], "density")
    at = working.given("Added water at the parabola's peak", "z_m", -b / (2 * a), "ratio")
    peak = working.given("Peak converted wet density", "C_max", c - b * b / (4 * a), "density")
    working.given("Field wet density", "rho", field_wet_density, "density")
    ratio = working.step("Density ratio", "D = rho / C_max", field_wet_density / peak, "ratio")
    dry_of_optimum = None
    if water_content is not None:
        working.given("Field water content", "w", water_content, "ratio")
        dry_of_optimum = at * (1 + water_content)
        working.step("Optimum less field water content", "Delta_w = z_m * (1 + w)", dry_of_optimum, "ratio")
    return HilfResult(ratio, peak, at, dry_of_optimum, working.steps)


@dataclass(frozen=True)
class HilfResult:
    density_ratio: float
    peak_converted_density: float
    added_water_at_peak: float
    dry_of_optimum: float | None
    working: tuple[Step, ...]
