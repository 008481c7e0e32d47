"""What each field test is held to: its own peak or its material's, corrected once for its oversize."""

from collections import defaultdict
from dataclasses import dataclass, field, replace

import numpy as np

from ...compaction import Criteria
from ...compaction.acceptance import Flags
from ...compaction.oversize import THRESHOLD
from ...constants import Array
from ...errors import InputError
from ...units import say
from ..model import Project
from ..model.compaction import Material, Specification
from .compaction import Peak, criteria_of, limits_of, optional_peak
from .compaction_oversize import apparent_gravity, method_doubts, oversize_of
from .inputs import Inputs


@dataclass
class Findings:
    """`remarks` and `doubts` are by row. A doubt could change the verdict, and `warnings` concern many rows."""

    remarks: dict[int, list[str]] = field(default_factory=lambda: defaultdict(list))
    doubts: dict[int, list[str]] = field(default_factory=lambda: defaultdict(list))
    warnings: list[str] = field(default_factory=list)


def _material(root: Inputs[Project], name: str, all_own: bool) -> Inputs[Material]:
    if (material := root.named("materials", name)) is None:
        if not all_own:
            raise InputError(f"There is no material “{name}”. Add it, or give the test its maximum dry density.")
        return Inputs(Material())
    return material.but(points=(), peak="fit") if all_own else material


def _peaks(material: Inputs[Material], peak: Peak | None, columns: dict[str, Array]) -> tuple[Array, Array, Flags]:
    """Each test's maximum and optimum, and whether they were corrected here for its own oversize."""
    share, final = columns["oversize"], np.isfinite(columns["corrected_max"])
    own = np.isfinite(columns["max_dry_density"])
    measured = np.isfinite(share) & (own | ~final & bool(peak and not peak.corrected))
    tested, whole = (peak.tested, (peak.max_dry_density, peak.optimum)) if peak else ((np.nan, np.nan),) * 2
    maximum = np.where(own, columns["max_dry_density"], np.where(measured, tested[0], whole[0]))
    # The material's optimum does not belong with a test's own maximum.
    typed = own | final | np.isfinite(columns["optimum"])
    optimum = np.where(typed, columns["optimum"], np.where(measured, tested[1], whole[1]))
    stony = measured & (share > THRESHOLD)
    if stony.any():
        oversize = oversize_of(material)
        known = stony & np.isfinite(maximum)
        maximum[known] = oversize.max_dry_density(maximum[known], share[known])
        optimum[stony] = oversize.total_water_content(optimum[stony], share[stony])
    optimum = np.where(np.isfinite(columns["corrected_optimum"]), columns["corrected_optimum"], optimum)
    return np.where(final, columns["corrected_max"], maximum), optimum, stony & ~final


def _remark_on_stones(material: Inputs[Material], rows: Array, share: Array, what: str, found: Findings) -> None:
    oversize = oversize_of(material, "displacement" * (what != "maximum is"))
    for row, value in zip(rows.tolist(), share.tolist(), strict=True):
        found.remarks[row].append(f"The {what} corrected for {value:.0%} oversize of Gs {oversize.specific_gravity:g}.")
        if doubt := oversize.doubt(value):
            found.doubts[row].append(doubt)
    found.warnings += method_doubts(material, float(share.max())) * (what == "maximum is")


def criteria_for(
    root: Inputs[Project],
    material_name: str,
    spec: Inputs[Specification],
    rows: Array,
    columns: dict[str, Array],
    found: Findings,
) -> Criteria:
    """A value for each of some tests that share a material, a specification and a Gs of the oversize."""
    own = np.isfinite(np.fmax(columns["max_dry_density"], columns["corrected_max"]))
    material, kind = _material(root, material_name, bool(own.all())), spec.model.kind
    if np.isfinite(stones := columns["oversize_gravity"][0]):
        material = material.but(oversize_gravity=float(stones))
    criteria, peak = criteria_of(material, spec, peak_needed=False), optional_peak(material)
    maximum, optimum, corrected = _peaks(material, peak, columns)
    usual, measured = material.number("oversize", 0), np.isfinite(columns["oversize"])
    share = np.where(measured, columns["oversize"], usual)
    criteria = replace(criteria, max_dry_density=maximum, optimum_water_content=optimum)
    if (gravity := apparent_gravity(material, share)) is not None:
        criteria = replace(criteria, specific_gravity=gravity)
    if kind == "relative_density":
        loosest, densest = limits_of(material, share)
        criteria = replace(criteria, loosest_density=loosest, densest_density=densest)
    what = {"relative_density": "loosest and densest states are", "air_voids": "air voids are"}.get(kind)
    if (stony := share > THRESHOLD if what else corrected).any():
        _remark_on_stones(material, rows[stony], share[stony], what or "maximum is", found)
    if peak:
        found.warnings += [say("{}: {}", material.owner, doubt) for doubt in peak.warnings]
        for row in rows[measured & ~own & peak.corrected].tolist():
            found.remarks[row].append("The peak already allows for oversize, so it is not corrected again.")
    if not what and usual > THRESHOLD and (bare := int((own & ~measured & np.isnan(columns["corrected_max"])).sum())):
        found.warnings.append(
            f"{material.owner} has {usual:.0%} oversize, but a test's own maximum is used as it stands, on {bare:,} "
            "of the tests. If it is that of the fines, give the test its oversize."
        )
    return criteria
