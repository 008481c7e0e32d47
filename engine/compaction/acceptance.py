"""Judging field tests, a whole log at once."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..constants import WATER_DENSITY, Array, Numeric
from ..soil.phases import air_voids, density_at_air_voids
from ..units import about, say
from .specification import Specification

ROUNDINGS = {"tenth": "To 0.1 %", "whole": "To a whole percent", "none": "No rounding"}
SUSPECT_COMPACTION = 1.05
Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Criteria:
    """What a group of tests is held to. Its values may differ from test to test; NaN stands for a value not known."""

    specification: Specification
    max_dry_density: Numeric = math.nan
    optimum_water_content: Numeric = math.nan
    specific_gravity: Numeric = math.nan
    loosest_density: Numeric = math.nan
    densest_density: Numeric = math.nan

    def required_density(self, water_content: Numeric) -> Numeric:
        """The least dry density that passes at a water content."""
        limit = self.specification.limit
        if self.specification.kind == "air_voids":
            return density_at_air_voids(water_content, self.specific_gravity, limit)
        if self.specification.kind == "relative_density":
            return 1 / ((1 - limit) / self.loosest_density + limit / self.densest_density)
        return limit * self.max_dry_density + 0 * water_content


@dataclass(frozen=True, eq=False)
class Judgement:
    """One entry a test. `measure` is what the specification limits; it is NaN where `judged` is false."""

    criteria: Criteria
    dry_density: Array
    water_content: Array
    relative_compaction: Array
    from_optimum: Array
    measure: Array
    judged: Flags
    too_loose: Flags
    too_dry: Flags
    too_wet: Flags
    above_zero_air_voids: Flags

    @property
    def passed(self) -> Flags:
        return self.judged & ~(self.too_loose | self.too_dry | self.too_wet)

    def remedy(self, index: int) -> str:
        """What to do about one test; empty if it passed or was not judged."""
        change = self.criteria.specification.aim - self.from_optimum[index]
        if self.too_dry[index] or self.too_wet[index]:
            water = about(abs(change) * self.dry_density[index] / WATER_DENSITY, "water_per_volume")
            action = "Add {} of water ({:.1f} points), mix" if self.too_dry[index] else "Dry back by {} ({:.1f} points)"
            return say(action.format("{}", 100 * abs(change)) + " and roll again.", water)
        return "Roll more." if self.too_loose[index] else ""

    def doubts(self) -> dict[int, str]:
        """A remark on each test whose result is hard to believe."""
        doubts = dict.fromkeys(
            np.flatnonzero(self.above_zero_air_voids).tolist(), "Above zero air voids: check the readings and Gs."
        )
        for index in np.flatnonzero(self.relative_compaction > SUSPECT_COMPACTION).tolist():
            doubts[index] = f"{doubts.get(index, '')} Over 105 %: this is probably the wrong curve.".strip()
        return doubts


def rounded(ratio: Numeric, rounding: str) -> Numeric:
    """A ratio as it is compared with a limit. Halves round away from zero."""
    scale = {"tenth": 1e3, "whole": 1e2, "none": 1e10}[rounding]
    return np.sign(ratio) * np.floor(np.abs(ratio) * scale + 0.5 + 1e-7) / scale


def judge_tests(dry_density: Numeric, water_content: Numeric, criteria: Criteria, rounding: str = "tenth") -> Judgement:
    """Judge tests against one specification. Results are rounded by `rounding` before they are compared.

    A test that lacks a value the specification needs is not judged, unless what is known already fails it.
    """
    density, w = np.atleast_1d(np.asarray(dry_density, float)), np.atleast_1d(np.asarray(water_content, float))
    spec, slack = criteria.specification, 1e-12
    compaction, offset = density / criteria.max_dry_density, w - criteria.optimum_water_content
    voids = air_voids(density, w, criteria.specific_gravity)
    loosest, densest = criteria.loosest_density, criteria.densest_density
    measure = {
        "relative_compaction": compaction,
        "relative_density": densest * (density - loosest) / (density * (densest - loosest)),
        "air_voids": voids,
        "method": np.full_like(density, math.nan),
    }[spec.kind]
    shortfall = (
        rounded(measure, rounding) - spec.limit if spec.kind == "air_voids" else spec.limit - rounded(measure, rounding)
    )
    too_loose, known = shortfall > slack, np.isfinite(measure)
    too_dry = known & (rounded(offset, rounding) < -(math.inf if spec.dry_side is None else spec.dry_side) - slack)
    too_wet = known & (rounded(offset, rounding) > (math.inf if spec.wet_side is None else spec.wet_side) + slack)
    no_window = spec.dry_side is None and spec.wet_side is None
    judged = known & (np.isfinite(offset) | no_window | too_loose)
    return Judgement(
        criteria=criteria,
        dry_density=density,
        water_content=w,
        relative_compaction=compaction,
        from_optimum=offset,
        measure=measure,
        judged=judged,
        too_loose=too_loose,
        too_dry=too_dry,
        too_wet=too_wet,
        above_zero_air_voids=voids < -1e-9,
    )


def percent_within_limits(
    values: Sequence[float] | Array, limit: float, upper: bool = False
) -> tuple[float, float] | None:
    """The quality index Q and the estimated share of a lot within a limit; None for fewer than three tests.

    >>> [round(x, 3) for x in percent_within_limits([96, 97, 99, 100], 96.3)]
    [0.931, 0.81]
    """
    from scipy.special import betainc

    n = len(values)
    if n < 3:
        return None
    margin, deviation = float(np.mean(values) - limit) * (-1 if upper else 1), float(np.std(values, ddof=1))
    quality = margin / deviation if deviation > 1e-12 else math.copysign(math.inf, margin + 1e-12)
    x = min(1.0, max(0.0, 0.5 - quality * math.sqrt(n) / (2 * (n - 1))))
    return quality, float(1 - betainc(n / 2 - 1, n / 2 - 1, x))
