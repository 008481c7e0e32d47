"""Grades a project's site, one remembered element at a time, and sizes the pits that follow the plan."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from ..earthwork import plan_haul
from ..errors import InputError, PlaceError
from ..survey import Aim, Graded, Site, Surface
from ..survey.grading import grade
from ..survey.terrain import Terrain
from ..units import about, say
from .evaluate import quantities_site as evaluate
from .evaluate.inputs import BlankError, Inputs
from .evaluate.plan import job_of
from .evaluate.quantities import fill_factor_of
from .evaluate.settlement_fill import with_extra_fill
from .following import Measured, as_measured, measured_on_site
from .model.borrow import Source, follows
from .model.quantities_site import Element
from .model.underlay import unscaled

if TYPE_CHECKING:
    from .results import Results

_UNLIMITED = 1e9


def _follows_plan(element: Element) -> bool:
    return element.find == "plan" and "find" in element.in_use()


def _graded(row: Inputs[Element], terrain: Terrain, aim: Aim | None, design: Surface | None, last: bool) -> Graded:
    with row.blame(boundary="vertices", design="kind"):
        try:
            return grade(terrain, evaluate.element_of(row, aim, design), last)
        except PlaceError as error:
            raise evaluate.placed(row, error) from None


def _pass(results: "Results", needs: Mapping[str, float] | None) -> evaluate.Grading:
    """Without `needs`, the pits that follow the plan are left out."""
    root = Inputs(results.project)
    settings = root.child("quantities").child("surfaces")
    ground, stripping, rows = results.ground(), settings.number("stripping", 0), evaluate.element_rows(settings)
    terrain = results.remember("terrain", (ground, stripping), lambda: Terrain(ground, stripping))
    graded, used, doubts, sized = [], list[Element](), list[str](), False
    for number, row in enumerate(rows):
        if _follows_plan(row.model) and needs is None:
            continue
        sized, last = sized or _follows_plan(row.model), row is rows[-1]
        aim = evaluate.aim_of(row, lambda: fill_factor_of(root), (needs or {}).get(row.model.name, 0.0))
        design = results.surface("design") if row.model.kind == "surface" else None
        compute = partial(_graded, row, terrain, aim, design, last)
        graded.append(results.remember(f"element-{number}-{sized}", (row.model, terrain, aim, design, last), compute))
        terrain, used = graded[-1].terrain, [*used, row.model]
        doubts += [f"“{row.model.name}”: {doubt}" for doubt in row.model.doubts]

    doubts += unscaled(settings.model.underlay)

    def summed() -> evaluate.Grading:
        site = Site(ground, stripping, tuple(graded))
        return evaluate.Grading(site, tuple(evaluate.records_of(site, used)), (*site.warnings, *doubts))

    return results.remember(f"grading-{sized}", (terrain, doubts), summed)


def _from_the_plan(results: "Results", without: evaluate.Grading, pits: list[Element]) -> dict[str, float]:
    """What the plan would dig from each pit if it had no limit, with the overburden that comes off too."""
    unlimited = [
        evaluate.ElementRecord(name=pit.name, share=(_UNLIMITED, 0), centres=(evaluate.outline_centre(pit),) * 2)
        for pit in pits
    ]

    def measure(method: str, element: str) -> Measured:
        if method != "surfaces":
            return results.measured(method)
        return measured_on_site(results.project, [*without.records, *unlimited], (), element)

    project = with_extra_fill(
        as_measured(results.project, measure), lambda: results.settling_fill(without.site).settled.extra
    )
    plan = plan_haul(job_of(Inputs(project))[0])
    dug = dict.fromkeys((source.name for source in project.sources), 0.0)
    for route, volume in enumerate(plan.volume * plan.rates.dug * (1 + plan.routes.inputs.stripping)):
        dug[plan.names(route)[0]] += float(volume)
    return {pit.name: dug[source.name] for pit in pits if (source := _follower(results, pit))}


def _follower(results: "Results", pit: Element) -> Source | None:
    sources = (row for row in results.project.sources if row.kind == "pit" and row.measured_by == "surfaces")
    return next((row for row in sources if row.element == pit.name and follows(row)), None)


def _needs(results: "Results", without: evaluate.Grading, pits: list[Element]) -> tuple[dict[str, float], str]:
    why = "it is not in the haul plan yet"
    if all(_follower(results, pit) for pit in pits):
        try:
            needs = _from_the_plan(results, without, pits)
        except InputError:
            why = "the haul plan has no result yet"
        else:
            sized = (
                say("“{}” is sized for the haul plan, which wants {} bank from it.", n, about(v, "volume"))
                for n, v in needs.items()
            )
            return needs, say(" ".join(["{}"] * len(needs)), *sized)
    factor, source = fill_factor_of(Inputs(results.project)), Inputs(_follower(results, pits[0]) or Source(), "sources")
    short = max(0.0, factor * without.site.fill - without.site.cut)
    need = short * (1 + source.number("stripping", 0)) / (1 - source.number("unusable_share", 0))
    message = "“{}” is sized for the site's own shortfall of {} bank, at a fill factor of {}, since {}."
    return {pits[0].name: need}, say(message, pits[0].name, about(short, "volume"), about(factor, "number"), why)


def grading_of(results: "Results") -> evaluate.Grading:
    settings = Inputs(results.project).child("quantities").child("surfaces")
    without, rows = _pass(results, None), evaluate.element_rows(settings)
    if not rows:
        raise settings.error(
            "elements", "Draw a pad, a pit or a road on the map, or load a design surface.", BlankError
        )
    if not (pits := [row.model for row in rows if _follows_plan(row.model)]):
        return without
    needs, note = _needs(results, without, pits)
    return replace(_pass(results, needs), notes=(note,))
