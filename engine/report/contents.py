"""What a report holds: for each topic, the inputs and the same sheets that its page shows."""

import datetime
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from .. import __version__
from ..errors import InputError
from ..foundation.checks import KINDS
from ..project import Project, Results, new_project
from ..project.evaluate.borrow import chosen_pair
from ..project.evaluate.inputs import BlankError
from ..project.evaluate.plan import zones_in_use
from ..project.model.borrow import follows
from ..project.model.quantities import METHODS
from ..sheets import borrow, compaction, compaction_tools, footing, plan, quantities, settlement, water
from ..sheets import field as fieldwork
from ..sheets import quantities_site as site
from ..sheets import settlement_views as views
from ..sheets.base import Listing, Sheet
from ..sheets.compare import comparison_sheet
from ..sheets.entered import entered
from ..sheets.footing_newmark import point_sheet
from ..sheets.origins import with_origins
from ..sheets.plan_bill import bill_sheet
from ..sheets.settlement_checks import governing_check_sheet, one_footing_sheet, sheet_of_the_deepest

TOPICS = {
    "quantities": "Quantities",
    "compaction": "Compaction specification",
    "borrow": "Borrow pit and trucks",
    "water": "Water to add",
    "plan": "Haul plan",
    "field": "Field tests",
    "footing": "Footing stress",
    "settlement": "Settlement and bearing",
}
PARTS = {"inputs": "Inputs", "figures": "Figures", "tables": "Tables", "working": "Working"}
_MOST_REPEATS = 10
Comparison = tuple[tuple[str, Project], tuple[str, Project]]
Builder = Callable[[Results], Sheet]
Entered = tuple[str, str] | tuple[str, str, Sequence[str]]


@dataclass
class Chapter:
    """`problems` are the reasons why a part has no result."""

    topic: str
    inputs: list[Listing] = field(default_factory=list)
    sheets: list[Sheet] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)

    @property
    def title(self) -> str:
        return TOPICS.get(self.topic, "Comparison")


def title_block(project: Project) -> list[tuple[str, str]]:
    return [
        ("Project", project.name),
        ("Job number", project.job_number),
        ("Prepared by", project.prepared_by),
        ("Checked by", project.checked_by),
        ("Date", project.date or datetime.date.today().isoformat()),
        ("Version", f"Earthwork Planner {__version__}"),
    ]


def _compaction_parts(results: Results) -> tuple[list[Entered], list[Builder]]:
    root = results.inputs
    material = compaction.chosen_material(results)
    others = [row for row in root.rows("materials") if row.path != material.path][:_MOST_REPEATS]
    project, blank = results.project, new_project(results.project)
    begun = (project.materials, project.specifications) != (blank.materials, blank.specifications)
    sheets: list[Builder] = [compaction.compaction_sheet, *[compaction.specifications_sheet] * begun]
    sheets += [compaction.oversize_sheet] if material.model.oversize else []
    sheets += [partial(compaction.compaction_sheet, material=row) for row in others] + [
        compaction.materials_sheet
    ] * bool(others)
    sheets += [
        compaction_tools.cohesionless_sheet,
        compaction_tools.estimates_sheet,
        compaction_tools.soil_state_sheet,
    ]
    return [
        *((row.owner, row.path) for row in (material, *others)),
        ("Specification", "specifications"),
    ], sheets


def _plan_parts(results: Results) -> tuple[list[Entered], list[Builder]]:
    project = results.project
    tables = ("sources", "zones", "waste_sites", "bars", "fleet", "terms", "water", "uncertainty")
    compared = [partial(plan.sources_sheet, zone=i) for i in range(len(zones_in_use(results.inputs)))][:_MOST_REPEATS]
    return [(name.replace("_", " ").capitalize(), name) for name in tables], [
        plan.plan_sheet,
        *compared[: len(compared) * (len(project.sources) > 1)],
        plan.fleet_sheet,
        plan.crew_water_sheet,
        bill_sheet,
        plan.spread_sheet,
    ]


def _quantities_parts(project: Project) -> tuple[list[Entered], list[Builder]]:
    """The way of measuring that is on show, and any other that a zone or source follows."""

    def leading(method: str, results: Results) -> Sheet:
        return replace(quantities.BY_METHOD[method](results), leads=True)

    followed = (row.measured_by for row in (*project.zones, *project.sources) if follows(row))
    methods = list(dict.fromkeys([project.quantities.method, *followed]))
    sheets: list[Builder] = [partial(leading, method) for method in methods]
    if "surfaces" in methods and not project.quantities.surfaces.record:
        sheets += [site.site_section_sheet, site.site_haul_sheet, site.as_built_sheet]
    return [(METHODS[method], f"quantities.{method}") for method in methods], sheets


def _parts(results: Results, topic: str) -> tuple[list[Entered], list[Builder]]:
    """A topic's inputs and sheets. The first sheet is the main one."""
    project, root = results.project, results.inputs
    source, zone = chosen_pair(root)
    pair: list[Entered] = [(source.owner, source.path), (zone.owner, zone.path)]
    match topic:
        case "borrow":
            return [*pair, ("Truck", "fleet", ("payload", "body_volume"))], [borrow.borrow_sheet]
        case "water":
            return [*pair, ("Water", "water"), ("Water truck", "fleet", ("tank_volume",))], [water.water_sheet]
        case "compaction":
            return _compaction_parts(results)
        case "plan":
            return _plan_parts(results)
        case "field":
            return [("Field work", "fieldwork")], [
                fieldwork.log_sheet,
                fieldwork.reading_sheet,
                fieldwork.one_point_sheet,
                fieldwork.hilf_sheet,
            ]
        case "settlement":
            given: list[Entered] = [
                ("Checks", "settlement"),
                ("Footings", "stress.footprints"),
                ("Layers", "stress.layers"),
            ]
            return [
                *given,
                ("Ground", "stress", ("water_table", "base")),
                *[("Fill", "settlement.fill")] * bool(project.settlement.fill.density),
            ], [
                settlement.settlement_sheet,
                *[settlement.soil_sheet] * any(layer.stiffness != "none" for layer in project.stress.layers),
                *(partial(governing_check_sheet, kind=kind) for kind in KINDS),
                one_footing_sheet,
                sheet_of_the_deepest,
                views.settlement_map_sheet,
                views.settlement_section_sheet,
                views.settlement_point_sheet,
                views.time_sheet,
                views.fill_sheet,
            ]
        case "footing":
            profiles = [
                partial(footing.profile_sheet, point=point)
                for point in root.child("stress").rows("points", "Check point")
            ]
            return [("Stress", "stress")], [
                point_sheet,
                footing.named_plan_sheet,
                footing.checks_sheet,
                *profiles[:_MOST_REPEATS],
                footing.contour_sheet,
                footing.section_sheet,
            ]
    return _quantities_parts(project)


def _without_repeats(sheet: Sheet, earlier: list[Sheet]) -> Sheet:
    def fresh(name: str) -> list[str]:
        return [text for text in getattr(sheet, name) if not any(text in getattr(other, name) for other in earlier)]

    working = () if any(sheet.working == other.working for other in earlier) else sheet.working
    return replace(
        sheet, warnings=fresh("warnings"), assumptions=fresh("assumptions"), origins=fresh("origins"), working=working
    )


def chapters_of(results: Results, topics: Sequence[str] = (), compared: Comparison | None = None) -> list[Chapter]:
    """A chapter for each topic. A part that was never filled in is left out; one with a mistake says what it is."""
    if unknown := set(topics) - set(TOPICS):
        raise InputError(f"“{min(unknown)}” is not a topic. Use any of {', '.join(TOPICS)}.", "topics")
    chapters = []
    for topic in topics or TOPICS:
        chapter, (inputs, builders) = Chapter(topic), _parts(results, topic)
        for position, build in enumerate(builders):
            try:
                chapter.sheets.append(_without_repeats(with_origins(results, build), chapter.sheets))
            except InputError as error:
                if (not position or not isinstance(error, BlankError)) and error.message not in chapter.problems:
                    chapter.problems.append(error.message)
        if chapter.sheets:
            chapter.inputs = [table for given in inputs for table in entered(results.inputs.model, *given)]
        chapters.append(chapter)
    if compared:
        (one, first), (other, second) = compared
        sheet = comparison_sheet(Results(first), Results(second), (one, other), results.project.units)
        chapters.append(Chapter("compare", sheets=[sheet]))
    return chapters
