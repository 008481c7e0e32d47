"""Sheets for a material: its curve and specification, oversize, and comparisons."""

import contextlib
import math
from dataclasses import replace

from ..compaction import OVERSIZE_METHODS, Criteria, Curve, judge_tests
from ..compaction.oversize import THRESHOLD
from ..constants import WATER_DENSITY
from ..errors import InputError
from ..figures import compaction as figures
from ..project import Results
from ..project.evaluate import compaction as evaluate
from ..project.evaluate import compaction_tools as tools
from ..project.evaluate.borrow import tests_due
from ..project.evaluate.compaction_oversize import apparent_gravity, oversize_of
from ..project.evaluate.inputs import BlankError, Inputs
from ..project.model.compaction import Material, Specification
from ..soil import air_voids, saturation
from ..units import about, say
from ..working import Working
from .base import Headline, Listing, Sheet

MEASURES = {"relative_density": "Relative density", "air_voids": "Air voids"}


def chosen_material(results: Results) -> Inputs[Material]:
    return results.inputs.chosen("materials", results.project.chosen.material)


def chosen_specification(results: Results) -> Inputs[Specification]:
    return results.inputs.chosen("specifications", results.project.chosen.specification)


def _at_optimum(peak: evaluate.Peak, gravity: float | None, w: Working) -> list[str]:
    if not gravity or peak.max_dry_density >= gravity * WATER_DENSITY:
        return []
    w.given("Specific gravity, with any oversize", "G_s", gravity)
    w.given("Density of water", "rho_w", WATER_DENSITY, "density")
    state = (peak.max_dry_density, peak.optimum, gravity)
    full = w.step("Saturation at optimum", "S = w_opt * G_s / (G_s * rho_w / rho_max - 1)", saturation(*state), "ratio")
    air = w.step("Air voids at optimum", "n_a = 1 - rho_max * (1 / G_s + w_opt) / rho_w", air_voids(*state), "ratio")
    return [say("At optimum, saturation is {} and air voids are {}.", about(full, "ratio"), about(air, "ratio"))]


def _reach(curve: Curve, criteria: Criteria) -> list[str]:
    limit = criteria.specification.limit
    if criteria.specification.kind != "relative_compaction" or not curve.max_dry_density:
        return []
    if (ends := curve.range_reaching(limit * curve.max_dry_density)) is None:
        return [say("At this effort the curve never reaches {}.", about(limit, "ratio"))]
    edge = " That is as far as it was tested." if {curve.line_water[0], curve.line_water[-1]} & set(ends) else ""
    return [
        say("The curve reaches {} from {} to {} water.{}", *(about(value, "ratio") for value in (limit, *ends)), edge)
    ]


def _field_result(
    results: Results, criteria: Criteria, w: Working
) -> tuple[list[Headline], list[figures.Mark], list[str]]:
    if (field := tools.field_check_of(results.inputs.child("laboratory").child("check"))) is None:
        return [], [], []
    judged = judge_tests(field.dry_density, field.water_content, criteria, results.project.fieldwork.rounding)
    w.extend(field.working)
    if math.isfinite(criteria.max_dry_density):
        w.step("Field relative compaction", "R_field = rho_d / rho_max", judged.relative_compaction[0], "ratio")
        w.step("Field water content, from optimum", "Delta_w = w - w_opt", judged.from_optimum[0], "ratio")
    if not judged.judged[0]:
        return [Headline("Field result", "Not judged", note="Nothing here sets its limits")], [], []
    verdict = "pass" if judged.passed[0] else "fail"
    note = say(
        "{} {}. {}",
        about(judged.measure[0], "ratio"),
        MEASURES.get(criteria.specification.kind, "compaction").lower(),
        judged.remedy(0),
    )
    mark = (f"Field: {verdict}", field.water_content, field.dry_density)
    return [Headline("Field result", verdict.capitalize(), note=note)], [mark], list(judged.doubts().values())


def _points_table(material: Inputs[Material], curve: Curve) -> Listing:
    gravity = material.optional("specific_gravity")
    columns = (
        ("Water content", "ratio"),
        ("Dry density", "density"),
        ("Wet density", "density"),
        ("Air voids", "ratio"),
    )
    points = sorted(zip(curve.water_contents, curve.dry_densities, strict=True))
    return Listing(
        "Compaction points",
        columns,
        lambda: [(w, d, d * (1 + w), gravity and air_voids(d, w, gravity)) for w, d in points],
    )


def curve_only_sheet(results: Results) -> Sheet:
    """The points alone, for when they have no peak."""
    material = chosen_material(results)
    curve, gravity = evaluate.curve_of(material), material.optional("specific_gravity")
    pictures = {"Compaction points": lambda: figures.curve(curve, gravity, None, [], results.project.units)}
    return Sheet(
        material.owner,
        pictures=pictures if len(curve.water_contents) else {},
        warnings=[*(w for w in curve.warnings if w != curve.no_peak), *material.model.doubts],
    )


def _peak_headlines(material: Inputs[Material], peak: evaluate.Peak) -> list[Headline]:
    sources = {"fit": "Fitted", "reported": "As reported", "own": "Your own"}
    source = "With oversize" if peak.tested[0] != peak.max_dry_density else sources[material.model.peak]
    return [
        Headline("Maximum dry density", peak.max_dry_density, "density", source),
        Headline("Optimum water content", peak.optimum, "ratio", source),
    ]


def _peaks(
    material: Inputs[Material], curve: Curve, peak: evaluate.Peak | None
) -> tuple[list[figures.Mark], list[str]]:
    """Marks for the peak in use and the laboratory's, and what sets them apart from the curve."""
    marks: list[figures.Mark] = []
    statements = []
    if peak:
        changed = peak.tested[0] != peak.max_dry_density
        marks.append(("Peak with oversize" if changed else "Peak", peak.optimum, peak.max_dry_density))
        if changed:
            statements.append(
                "The curve is that of the fines alone. The zone and the figures above are for the whole material."
            )
    reported = material.optional("reported_optimum"), material.optional("reported_max")
    if reported[0] and reported[1] and curve.max_dry_density and curve.optimum_water_content:
        marks.append(("Reported peak", reported[0], reported[1]))
        statements.append(
            say(
                "The laboratory reported {} at {}; the fit gives {} at {}.",
                about(reported[1], "density"),
                about(reported[0], "ratio"),
                about(curve.max_dry_density, "density"),
                about(curve.optimum_water_content, "ratio"),
            )
        )
    return marks, statements


def _required(
    spec: Inputs[Specification], criteria: Criteria, peak: evaluate.Peak | None, w: Working
) -> list[Headline]:
    rule = criteria.specification
    if not math.isfinite(required := criteria.required_density(criteria.optimum_water_content + rule.aim)):
        return []
    label = "Expected dry density" if rule.kind == "method" else "Required dry density"
    if rule.kind in MEASURES:
        w.given(f"{label}, at the specified {MEASURES[rule.kind].lower()}", "rho_req", required, "density")
    else:
        w.given("Specified relative compaction", "R", rule.limit, "ratio")
        w.step(label, "rho_req = R * rho_max", required, "density")
    note = spec.model.name
    if peak and rule.dry_side is not None and rule.wet_side is not None:
        note = say(
            "At {} to {} water",
            about(peak.optimum - rule.dry_side, "ratio"),
            about(peak.optimum + rule.wet_side, "ratio"),
        )
    return [Headline(label, required, "density", note)]


def compaction_sheet(results: Results, material: Inputs[Material] | None = None) -> Sheet:
    """For the material on the page, with its field result; or for another, without."""
    on_page, material = material is None, material or chosen_material(results)
    spec, gravity = chosen_specification(results), apparent_gravity(material)
    criteria, curve, peak = (
        evaluate.criteria_of(material, spec),
        evaluate.curve_of(material),
        evaluate.optional_peak(material),
    )
    w, headlines, statements = Working(), list[Headline](), list[str]()
    if material.model.entry == "masses" and (rows := evaluate.point_rows(material)):
        evaluate.point_of(material, rows[0], w)
    if effort := evaluate.effort_of(material):
        w.extend(effort.working)
    if peak:
        w.extend(peak.working)
        headlines, statements = _peak_headlines(material, peak), _at_optimum(peak, gravity, w) + _reach(curve, criteria)
    marks, differences = _peaks(material, curve, peak)
    headlines, statements = headlines + _required(spec, criteria, peak, w), statements + differences
    if spec.model.kind == "relative_density" and material.number("oversize", 0) > THRESHOLD:
        statements.append("The loosest and densest states are taken as those of the fines, and corrected for oversize.")
    verdict, field_marks, doubts = _field_result(results, criteria, w) if on_page else ([], [], [])
    return Sheet(
        f"Compaction: {material.model.name}",
        headlines=headlines + verdict,
        statements=statements,
        pictures={
            "Compaction curve": lambda: figures.curve(
                curve, gravity, criteria, marks + field_marks, results.project.units
            )
        },
        tables=[_points_table(material, curve)],
        working=w.steps,
        warnings=[*(peak.warnings if peak else ()), *doubts],
        failures=[say("The field result fails. {}", figure.note) for figure in verdict if figure.value == "Fail"],
        assumptions=[
            "The peak is taken between the points and never beyond them.",
            "Laboratories differ on one soil by about 35 kg/m³ (2.2 pcf) and 1 point of water content.",
        ],
    )


def clause_of(results: Results, spec: Inputs[Specification]) -> str:
    effort = evaluate.effort_of(chosen_material(results))
    test = effort.name if effort else "the laboratory compaction test"
    if effort and chosen_material(results).model.effort == "custom":
        test = say("a laboratory test with an energy of {}", about(effort.energy, "energy"))
    return evaluate.specification_of(spec, with_plant=True).clause(spec.model.name, test)


def zones_sheet(results: Results) -> Sheet:
    root, rows = results.inputs, []
    for zone in root.rows("zones"):
        volume = zone.optional("volume")
        rows.append(
            (
                zone.model.name,
                zone.follow("specification", root).model.name,
                volume,
                tests_due(root, zone, volume) if volume else None,
            )
        )
    columns = (("Zone", "text"), ("Specification", "text"), ("Volume, compacted", "volume"), ("Tests due", "count"))
    return Sheet("Specifications", tables=[Listing("Zones and their tests", columns, lambda: rows)])


def specifications_sheet(results: Results) -> Sheet:
    return replace(
        zones_sheet(results), statements=[clause_of(results, spec) for spec in results.inputs.rows("specifications")]
    )


def oversize_sheet(results: Results) -> Sheet:
    material = chosen_material(results)
    peak, share, methods, left_out = evaluate.peak_of(material), material.number("oversize", 0), [], []
    if peak.corrected:
        raise material.error(
            "already_corrected", "This peak already allows for oversize, so it is not corrected again.", BlankError
        )
    for key, name in OVERSIZE_METHODS.items():
        try:
            (method := oversize_of(material, key)).max_dry_density(peak.tested[0], share)
            methods.append(method)
        except InputError as error:
            left_out.append(
                say(
                    "{} is not compared. {}",
                    name,
                    "It needs more inputs." if isinstance(error, BlankError) else error.message,
                )
            )
    note = OVERSIZE_METHODS[material.model.oversize_method] if share > THRESHOLD else "No correction up to 5 %"
    columns = (("Method", "text"), ("Maximum dry density", "density"), ("Optimum", "ratio"), ("Holds up to", "ratio"))
    rows = [
        (
            OVERSIZE_METHODS[m.method],
            m.max_dry_density(peak.tested[0], share),
            m.total_water_content(peak.tested[1], share),
            m.valid_up_to,
        )
        for m in methods
    ]
    return Sheet(
        f"Oversize: {material.model.name}",
        headlines=[
            Headline("Maximum, as tested", peak.tested[0], "density", "The fines alone"),
            Headline("Maximum, whole material", peak.max_dry_density, "density", note),
            Headline("Optimum, whole material", peak.optimum, "ratio"),
        ],
        statements=left_out,
        pictures={
            "Corrections against oversize": lambda: figures.oversize(
                methods, peak.tested[0], (share, peak.max_dry_density), results.project.units
            )
        },
        tables=[Listing("Every method at this oversize", columns, lambda: rows)],
        working=peak.working,
        warnings=peak.warnings,
    )


def materials_sheet(results: Results, names: list[str] | None = None) -> Sheet:
    root, rows = results.inputs, []
    curves = {name: curve for name, curve in tools.family_of(root).items() if not names or name in names}
    for material in root.rows("materials"):
        fitted: tuple[float | None, float | None] = (None, None)
        effort, remark = None, ""
        try:
            effort, curve = evaluate.effort_of(material), evaluate.curve_of(material)
            fitted, remark = (
                (curve.max_dry_density, curve.optimum_water_content),
                " ".join(map(results.project.units.text, curve.warnings)),
            )
        except InputError as error:
            remark = error.message
        reported = (
            value if isinstance(value, float) else None
            for value in (material.model.reported_max, material.model.reported_optimum)
        )
        rows.append((material.model.name, effort.energy if effort else None, *fitted, *reported, remark))
    columns = (
        ("Material", "text"),
        ("Energy", "energy"),
        ("Fitted maximum", "density"),
        ("Fitted optimum", "ratio"),
        ("Reported maximum", "density"),
        ("Reported optimum", "ratio"),
        ("Remarks", "text"),
    )
    gravity = None
    with contextlib.suppress(InputError):
        gravity = chosen_material(results).optional("specific_gravity")
    return Sheet(
        "Materials compared",
        statements=[f"The air-voids lines are for Gs {gravity:g}, that of “{chosen_material(results).model.name}”."]
        if gravity and curves
        else [],
        pictures={"Curves and the line of optimums": lambda: figures.family(curves, gravity, [], results.project.units)}
        if curves
        else {},
        tables=[Listing("Materials", columns, lambda: rows)],
    )
