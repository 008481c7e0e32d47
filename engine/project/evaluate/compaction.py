"""From the project's materials and specifications to curves, peaks and criteria."""

import contextlib
import math
from dataclasses import dataclass
from functools import lru_cache

from ... import compaction
from ...compaction import EFFORTS, Criteria, Curve, Effort
from ...compaction.curve import peak_doubts
from ...compaction.field import field_density, oven_water_content
from ...compaction.oversize import THRESHOLD
from ...constants import Numeric
from ...earthwork.states import density_limits
from ...errors import InputError
from ...soil.phases import DENSITY_RANGE, density_at_relative_density, density_class, relative_density
from ...units import about, say
from ...working import Step, Working
from ..model.compaction import POINT_COLUMNS, Cohesionless, Material, Point, Specification, Weighed
from .compaction_oversize import apparent_gravity, method_doubts, oversize_of, with_stones
from .inputs import BlankError, Inputs, ProjectError, untraced

_fit = lru_cache(maxsize=512)(compaction.fit_curve)


@dataclass(frozen=True)
class Peak:
    """The peak in use, for the whole material. `tested` is the same before any correction for oversize."""

    max_dry_density: float
    optimum: float
    tested: tuple[float, float]
    corrected: bool
    origin: str
    working: tuple[Step, ...]
    warnings: tuple[str, ...]


def water_content_of(row: Inputs[Weighed], working: Working | None = None) -> float:
    """The water content as typed, or else from the tin's masses."""
    if row.model.water_content is not None or (row.model.tin_wet is None and row.model.tin_dry is None):
        return row.number("water_content")
    with row.blame():
        return oven_water_content(row.number("tin_wet"), row.number("tin_dry"), row.number("tin"), working)


def effort_of(material: Inputs[Material]) -> Effort | None:
    if material.model.effort != "custom":
        return EFFORTS.get(material.model.effort)
    counts = {name: int(material.number(name)) for name in ("layers", "blows")}
    return Effort("the project's own test", **material.numbers("rammer_mass", "drop", "mould_volume"), **counts)


def point_of(material: Inputs[Material], row: Inputs[Point], working: Working | None = None) -> tuple[float, float]:
    """One point's water content and dry density."""
    entry = material.model.entry
    water = water_content_of(row, working) if entry == "masses" else row.number("water_content")
    if entry != "masses":
        density = row.number(POINT_COLUMNS[entry][1])
        if 0 < density < DENSITY_RANGE[0]:
            raise row.error(
                POINT_COLUMNS[entry][1], say("A density of {} is too low. Check its unit.", about(density, "density"))
            )
        return water, density / (1 + water * (entry == "wet"))
    preset = EFFORTS.get(material.model.effort)
    volume = material.number("mould_volume", preset.mould_volume if preset else None)
    if (soil := row.number("filled_mass") - row.number("mould_mass")) <= 0:
        raise row.error("filled_mass", "The mould with soil weighs no more than the mould alone. Check both.")
    with row.blame():
        density = field_density(soil, volume, water, working).dry_density
    if not DENSITY_RANGE[0] <= density <= DENSITY_RANGE[1]:
        raise row.error(
            "filled_mass",
            say("These masses give a dry density of {}. Check them and the mould.", about(density, "density")),
        )
    return water, density


def point_rows(material: Inputs[Material]) -> list[Inputs[Point]]:
    columns = POINT_COLUMNS[material.model.entry]
    return [
        row for row in material.rows("points", "point") if any(getattr(row.model, name) is not None for name in columns)
    ]


def curve_of(material: Inputs[Material]) -> Curve:
    points = [point_of(material, row) for row in point_rows(material)]
    with material.blame(water_contents="points", dry_densities="points"):
        water, density = tuple(p[0] for p in points), tuple(p[1] for p in points)
        return _fit(water, density, material.optional("specific_gravity"), material.model.fit)


def peak_of(material: Inputs[Material]) -> Peak:
    source, working, share = material.model.peak, Working(), material.number("oversize", 0)
    if source == "fit":
        curve = curve_of(material)
        if curve.max_dry_density is None or curve.optimum_water_content is None:
            if not len(curve.water_contents):
                raise material.error(
                    "points", "There are no compaction points yet. Enter some, or give a peak.", BlankError
                )
            raise material.error("points", curve.no_peak, BlankError if len(curve.water_contents) < 3 else ProjectError)
        maximum, optimum, warnings = curve.max_dry_density, curve.optimum_water_content, list(curve.warnings)
        origin = f"the fitted curve: {compaction.FITS[material.model.fit]}"
    else:
        maximum, optimum = material.number(f"{source}_max"), material.number(f"{source}_optimum")
        warnings = peak_doubts(maximum, optimum, material.optional("specific_gravity"))
        origin = "the laboratory's report" if source == "reported" else "the engineer's own value"
    tested, corrected = (maximum, optimum), source != "fit" and material.model.already_corrected
    if share > THRESHOLD and not corrected:
        oversize = oversize_of(material)
        with material.blame():
            maximum, optimum = oversize.correct(maximum, optimum, share, working)
        warnings += filter(None, [oversize.doubt(share)])
        if source == "reported":
            warnings += _twice_corrected(material, tested[0])
    warnings += [*method_doubts(material, share), *material.model.doubts]
    working.given(f"Maximum dry density, from {origin}", "rho_max", maximum, "density")
    working.given("Optimum water content", "w_opt", optimum, "ratio")
    return Peak(
        max_dry_density=maximum,
        optimum=optimum,
        tested=tested,
        corrected=corrected,
        origin=origin,
        working=working.steps,
        warnings=tuple(warnings),
    )


def _twice_corrected(material: Inputs[Material], reported: float) -> list[str]:
    with contextlib.suppress(InputError):
        if reported > (curve_of(material).max_dry_density or math.inf) + 30:
            return [
                "The reported peak lies well above the points, so it may already allow for oversize. If so, say so."
            ]
    return []


def limits_of(material: Inputs[Material], share: Numeric | None = None) -> tuple[Numeric, Numeric]:
    """The loosest and the densest dry density of a cohesionless soil, with its oversize or with `share` of it.

    Displacement corrects both, so that the relative density of the whole is that of the fines between the stones.
    """
    share, (loosest, densest) = material.number("oversize", 0) if share is None else share, _tested_limits(material)
    return with_stones(material, loosest, share), with_stones(material, densest, share)


def _tested_limits(material: Inputs[Material]) -> tuple[float, float]:
    by_density = material.model.loosest_density is not None or material.model.densest_density is not None
    if by_density and (material.model.max_void_ratio is not None or material.model.min_void_ratio is not None):
        raise material.error(
            "loosest_density", "The limits are given both as void ratios and as densities. Clear one pair."
        )
    with material.blame(min_dry_density="loosest_density"):
        if not by_density:
            return density_limits(**material.numbers("max_void_ratio", "min_void_ratio", "specific_gravity"))
        limits = material.number("loosest_density"), material.number("densest_density")
        relative_density(limits[0], *limits)
        return limits


def convert_cohesionless(
    given: Inputs[Cohesionless], material: Inputs[Material]
) -> tuple[float, float, float, str, tuple[Step, ...]]:
    """Dry density, relative density, relative compaction (against the densest state), class, and the working."""
    loosest, densest = limits_of(material)
    w, measure = Working(), given.model.given_as
    stones = ", with the oversize" * (material.number("oversize", 0) > THRESHOLD)
    w.given(f"Loosest dry density{stones}", "rho_min", loosest, "density")
    w.given(f"Densest dry density{stones}", "rho_max", densest, "density")
    if measure == "relative_density":
        dr = w.given("Relative density", "D_r", given.number(measure), "ratio")
        density = density_at_relative_density(dr, loosest, densest)
        w.step("Dry density", "rho_d = rho_max * rho_min / (rho_max - D_r * (rho_max - rho_min))", density, "density")
    else:
        if measure == "dry_density":
            density = w.given("Dry density", "rho_d", given.number(measure), "density")
        else:
            density = w.given("Relative compaction", "R", given.number(measure), "ratio") * densest
            w.step("Dry density", "rho_d = R * rho_max", density, "density")
        dr = relative_density(density, loosest, densest)
        w.step("Relative density", "D_r = rho_max * (rho_d - rho_min) / (rho_d * (rho_max - rho_min))", dr, "ratio")
    if measure != "relative_compaction":
        w.step("Relative compaction", "R = rho_d / rho_max", density / densest, "ratio")
    return density, dr, density / densest, density_class(dr), w.steps


def specification_of(
    spec: Inputs[Specification], with_plant: bool = False, for_limit: bool = True
) -> compaction.Specification:
    """The lift and passes are read only `with_plant`. The limit counts as used only `for_limit`."""
    kind = spec.model.kind
    with contextlib.nullcontext() if for_limit else untraced():
        limit = spec.number("relative_compaction" if kind == "method" else kind)
    with spec.blame():
        return compaction.Specification(
            kind,
            limit,
            spec.optional("dry_side"),
            spec.optional("wet_side"),
            spec.number("lift") if with_plant else None,
            int(spec.number("passes")) if with_plant else None,
            spec.model.plant,
            spec.optional("volume_per_test"),
            spec.model.counts_loose_volume,
        )


def optional_peak(material: Inputs[Material]) -> Peak | None:
    """The peak, or None if the material has not been tested. A mistake in its data is still an error."""
    return None if material.model.peak == "fit" and not point_rows(material) else peak_of(material)


def criteria_of(material: Inputs[Material], spec: Inputs[Specification], peak_needed: bool = True) -> Criteria:
    """What a specification asks of a material."""
    specification = specification_of(spec)
    needs_peak = peak_needed and specification.kind in ("relative_compaction", "method")
    peak = peak_of(material) if needs_peak else optional_peak(material)
    if specification.kind == "air_voids":
        material.number("specific_gravity")
    limits = limits_of(material) if specification.kind == "relative_density" else (math.nan, math.nan)
    maximum, optimum = (peak.max_dry_density, peak.optimum) if peak else (math.nan, math.nan)
    return Criteria(specification, maximum, optimum, apparent_gravity(material) or math.nan, *limits)
