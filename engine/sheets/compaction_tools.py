"""Sheets for the soil calculators."""

from dataclasses import replace

from ..compaction import similar_soils, suitable_plant
from ..compaction.estimates import SOIL_GROUPS
from ..figures import compaction as figures
from ..project import Results
from ..project.evaluate import compaction as evaluate
from ..project.evaluate import compaction_tools as tools
from ..soil.solver import QUANTITIES
from ..units import about, say
from ..working import Step
from .base import Headline, Sheet, figures_table
from .compaction import chosen_material


def cohesionless_sheet(results: Results) -> Sheet:
    given = results.inputs.child("laboratory").child("cohesionless")
    density, relative, compaction, grade, working = evaluate.convert_cohesionless(given, chosen_material(results))
    headlines = [
        Headline("Relative density", relative, "ratio", grade.capitalize()),
        Headline("Relative compaction", compaction, "ratio", "Of the densest state"),
        Headline("Dry density", density, "density"),
    ]
    warnings = (
        []
        if -1e-9 <= relative <= 1 + 1e-9
        else ["This density lies outside the loosest and densest states. Check them."]
    )
    return Sheet("Relative density", headlines, working=working, warnings=warnings)


def estimates_sheet(results: Results) -> Sheet:
    headlines, working = [], list[Step]()
    for e in tools.estimates_of(results.inputs.child("laboratory").child("index")):
        headlines += [
            Headline(
                "Estimated maximum",
                e.max_dry_density,
                "density",
                say("{}, ± {}", e.method, about(e.density_error, "density")),
            ),
            Headline(
                "Estimated optimum",
                e.optimum_water_content,
                "ratio",
                say("{}, ± {}", e.method, about(e.water_error, "ratio")),
            ),
        ]
        working += [replace(s, name=f"{s.name} ({e.method})") if s.formula else s for s in e.working]
    warning = (
        "These are estimates for standard effort, not test results. The ± figures are root-mean-square errors on ten "
        "soils in HRB Bulletin 319; plastic clays were the furthest out."
    )
    return Sheet("Estimates from index tests", headlines, working=working, warnings=[warning])


def plant_sheet(results: Results) -> Sheet:
    material, statements, similar = chosen_material(results), [], []
    if peak := evaluate.optional_peak(material):
        effort = evaluate.effort_of(material)
        similar = similar_soils(*peak.tested, modified=bool(effort and effort.energy > 1.5e6))
        listed = "; ".join(name for name, _ in similar) or "none is near it"
        statements.append(f"Likely soil type, as an estimate from nine reference soils with known peaks: {listed}.")
    if group := material.model.soil_group or (similar and similar[0][1]):
        good, poor = suitable_plant(group)
        statements += [
            f"Plant that suits {SOIL_GROUPS[group].lower()}: {'; '.join(good)}.",
            f"Least suitable: {'; '.join(poor)}.",
        ]
    return Sheet(
        f"Soil type and plant: {material.model.name}",
        statements=statements or ["Choose a soil group to see suitable plant."],
    )


def soil_state_sheet(results: Results) -> Sheet:
    state, units = tools.soil_state_of(results.inputs.child("laboratory").child("state")), results.project.units
    everything = {name: Headline(q.label, getattr(state, name), q.kind) for name, q in QUANTITIES.items()}
    relative = [
        Headline("Relative density", state.relative_density, "ratio"),
        Headline("Relative compaction", state.relative_compaction, "ratio"),
    ]
    return Sheet(
        "Soil state",
        headlines=[everything[name] for name in ("dry_density", "void_ratio", "saturation", "air_voids")],
        statements=[
            say("Relative density is {}: {}.", about(state.relative_density or 0, "ratio"), state.density_class)
        ]
        if state.density_class
        else [],
        pictures={"Phase diagram": lambda: figures.phases(state, units)},
        tables=[figures_table("Every quantity", [*everything.values(), *relative], units)],
        working=state.working,
        warnings=state.warnings,
    )
