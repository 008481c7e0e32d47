"""Settlement and bearing: each footing's verdict, and the ground's movement."""

import streamlit as st

from engine.project import Project, Results, set_value
from engine.sheets import settlement as sheets
from engine.sheets import settlement_views as views
from pages import main, page
from pages.parts import footing_schedule, settlement_inputs
from pages.ui import frame, state
from pages.ui.display import Outcome, answer_above, attempt, show, two_sides
from pages.ui.form import Form, tab

_VIEWS = {
    "Footings": sheets.settlement_sheet,
    "One footing": sheets.one_footing_sheet,
    "Map": views.settlement_map_sheet,
    "Section": views.settlement_section_sheet,
    "Points": views.settlement_point_sheet,
    "Time": views.time_sheet,
    "Under a fill": views.fill_sheet,
}


def _accept(project: Project) -> Project:
    for path, footprint in Results(project, state.session().memory).sizes()[0].items():
        project = set_value(project, path, footprint)
    return project


def _sizing(form: Form) -> None:
    """A proposal stands until anything changes, and changes nothing until it is accepted."""
    widgets = state.session().widgets
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if st.button("Size the footings", icon=":material/straighten:"):
            widgets["sized"] = state.project()
        with st.container(width=150):
            form.field("settlement.step")
    if widgets.get("sized") is state.project():
        outcome = attempt(sheets.sizes_sheet, st.empty())
        show(outcome.part("warnings", "statements", "tables"), "sizes", open_tables=1)
        if outcome.sheet:
            st.button(
                "Accept them all the same" if outcome.sheet.warnings else "Accept these sizes",
                type="secondary" if outcome.sheet.warnings else "primary",
                on_click=state.action(_accept, "Sized. Undo brings the old sizes back."),
            )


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
    elif label in ("One footing", "Section", "Time") and state.project().stress.footprints:
        footings = {row.name: row.name for row in state.project().stress.footprints if row.given_as != "excavation"}
        form.select("chosen.footprint", footings, "Footing")
    if label == "Time":
        form.fields("settlement", "construction_time", "life")
        form.field("settlement.drained_base")
    elif label == "Section":
        form.fields("stress.section", "x1", "y1", "x2", "y2", across=4)
    elif label in ("Footings", "One footing"):
        settlement_inputs.checks(form)


def _result(label: str, outcome: Outcome) -> None:
    if not outcome.sheet:
        return
    if label == "Footings":
        _sizing(outcome.form)
    show(outcome.part("statements", "pictures", "tables", "working", "assumptions"), label.split()[0], open_tables=1)


def render() -> None:
    frame.header(
        "Settlement and bearing",
        "Whether each footing holds and how far it settles, with all the loads together.",
        "settlement",
    )
    label = tab(list(_VIEWS), "settlement")
    outcome = attempt(_VIEWS[label], st.empty())
    form = outcome.form
    answer_above(outcome)
    settlement_inputs.soil(form, label in ("Footings", "One footing"), label == "Time")
    left, right = two_sides(0.34)
    with right:
        _result(label, outcome)
    with left:
        form.fields("stress", "water_table", "base")
        with st.container():
            _inputs(label, form)
        if (log := attempt(sheets.soil_sheet)).sheet:
            show(log.part("pictures"), "log")
    for _ in form.fold("The footings: sizes and loads", "footings", "stress.footprints"):
        footing_schedule.table(form)


if __name__ == "__main__":
    main()
