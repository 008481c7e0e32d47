"""Settlement and bearing: each footing's verdict, and the ground's movement."""

from dataclasses import replace

import streamlit as st

from engine.foundation.building import Building
from engine.sheets import settlement as sheets
from engine.sheets import settlement_checks as checks
from engine.sheets import settlement_views as views
from pages import main, page
from pages.parts import footing_schedule, settlement_inputs, settlement_verdicts
from pages.ui import frame, state
from pages.ui.display import Outcome, answer_above, attempt, listing, show, two_sides, words, working
from pages.ui.form import Form, tab
from pages.ui.text import markdown

_VIEWS = {
    "Footings": sheets.settlement_sheet,
    "One footing": checks.one_footing_sheet,
    "Map": views.settlement_map_sheet,
    "Section": views.settlement_section_sheet,
    "Points": views.settlement_point_sheet,
    "Time": views.time_sheet,
    "Under a fill": views.fill_sheet,
}
_MOST_ERRORS = 3


def _choose_footing(form: Form) -> None:
    if footings := {row.name: row.name for row in state.project().stress.footprints if row.given_as != "excavation"}:
        form.select("chosen.footprint", footings, "Footing")


def _inputs(label: str, form: Form) -> None:
    if label == "Under a fill":
        form.fields("settlement.fill", "source", "density")
        if state.project().settlement.fill.source == "site":
            elements = {row.name: row.name for row in state.project().quantities.surfaces.elements}
            form.select("settlement.fill.element", {"": "The whole site"} | elements, "Element")
        form.field("settlement.fill.zone")
        form.field("settlement.fill.added")
        return
    if label == "Points":
        form.field("chosen.point")
        st.page_link(page("footing"), label="Place check points on Footing stress →")
    elif label in ("Section", "Time"):
        _choose_footing(form)
    if label == "Time":
        form.fields("settlement", "construction_time", "life")
        form.field("settlement.drained_base")
    elif label == "Section":
        form.fields("stress.section", "x1", "y1", "x2", "y2", across=4)
    elif label in ("Footings", "One footing"):
        settlement_inputs.checks(form)


def _one_check(building: Building) -> None:
    index, units = checks.chosen_footing(state.results()), state.units()
    worked = {units.text(check.name): check for check in checks.worked_checks(building, index)}
    if name := st.selectbox("Working of", list(worked), filter_mode=None):
        sheet = checks.working_of(building, index, worked[name])
        words(*sheet.statements)
        working(sheet.working, (), "check")


def _checks(label: str, outcome: Outcome, building: Building | None) -> None:
    """The list of checks, which stands above the inputs."""
    if label == "Footings":
        settlement_verdicts.table(outcome)
        if building:
            for _, error in building.mistakes[:_MOST_ERRORS]:
                st.error(markdown(error.message))
            footing_schedule.file_warnings()
            settlement_verdicts.acceptances(building)
    elif label == "One footing":
        with st.container(width=300):
            _choose_footing(outcome.form)
        with st.container(key="checks"):
            if outcome.sheet:
                listing(outcome.sheet.tables[0], "checks")


def _result(label: str, outcome: Outcome, building: Building | None) -> None:
    if not outcome.sheet:
        return
    parts, key = ("statements", "pictures", "tables", "working", "assumptions"), label.split()[0]
    if label == "Footings":
        settlement_verdicts.sizing(outcome.form)
        show(outcome.part(*parts), key)
    elif label == "One footing" and building:
        _one_check(building)
        by_layer = replace(outcome.sheet, tables=outcome.sheet.tables[1:])
        show(Outcome(by_layer).part(*parts), key, open_tables=1)
    else:
        show(outcome.part(*parts), key, open_tables=1)


def _footings_form(outcome: Outcome, building: Building | None) -> Form:
    """An impossible footing leaves the others their results, but its own cell is still marked."""
    if building and building.mistakes:
        return Form(building.mistakes[0][1])
    return outcome.form


def render() -> None:
    frame.header(
        "Settlement and bearing",
        "Whether each footing holds and how far it settles, with all the loads together.",
        "settlement",
    )
    label = tab(list(_VIEWS), "settlement")
    outcome = attempt(_VIEWS[label], st.empty())
    form = outcome.form
    judging = label in ("Footings", "One footing")
    building = state.results().building() if judging and outcome.sheet else None
    with st.container(key="judged" if judging else "viewed"):
        answer_above(outcome)
        _checks(label, outcome, building)
    settlement_inputs.soil(form, judging, label == "Time")
    left, right = two_sides(0.34)
    with right:
        _result(label, outcome, building)
    with left:
        form.paths("stress.water_table", "stress.base", *(["settlement.raised_by"] if judging else []))
        with st.container():
            _inputs(label, form)
        if (log := attempt(sheets.soil_sheet)).sheet:
            show(log.part("pictures"), "log")
    form = _footings_form(outcome, building)
    for _ in form.fold("The footings: sizes and loads", "footings", "stress.footprints"):
        footing_schedule.table(form)


if __name__ == "__main__":
    main()
