"""Footing stress."""

import streamlit as st

from engine.sheets import footing as sheets
from engine.sheets.footing_newmark import point_sheet
from pages import main
from pages.parts import drawing_files, footing_inputs, footing_schedule
from pages.parts.underlay import underlay_fold
from pages.ui import frame, state
from pages.ui.canvas import footing_canvas
from pages.ui.display import Outcome, attempt, show, two_sides
from pages.ui.form import tab

_VIEWS = {
    "Newmark's chart": point_sheet,
    "With depth": sheets.profile_sheet,
    "Contours": sheets.contour_sheet,
    "Section": sheets.section_sheet,
    "Check points": sheets.checks_sheet,
}


def _view(label: str) -> Outcome:
    outcome = attempt(_VIEWS[label], st.empty())
    several = outcome.sheet is not None and label == "Newmark's chart" and len(state.results().site().loads) > 1
    open_tables = 3 if label == "Check points" else int(several)
    with st.container():
        show(outcome, label.split()[0], open_tables=open_tables)
    if label == "Contours":
        outcome.form.fields("stress", "plan_depth", across=3)
    elif label == "Section":
        outcome.form.fields("stress.section", "x1", "y1", "x2", "y2", across=4)
        outcome.form.fields("stress", "section_depth", "plan_depth", across=4)
        st.caption(
            "Left blank, the section runs west to east through the check point. The canvas's Section tool sets it too."
        )
    return outcome


def render() -> None:
    frame.header(
        "Footing stress",
        "The stress under any foundation, exactly, with a Newmark chart that can be counted.",
        "footing",
    )
    left, right = two_sides(0.5)
    with left:
        footing_canvas()
    with right:
        outcome = _view(tab(list(_VIEWS), "footing"))
    with left:
        form = outcome.form
        for part in (
            footing_inputs.footprint,
            footing_inputs.point,
            footing_inputs.more_about_footprint,
            footing_inputs.tables,
        ):
            with st.container():
                part(form)
        footing_schedule.file_warnings()
        for _ in form.fold("Import and export", "drawing-file", icon="upload"):
            drawing_files.footprint_files()
        underlay_fold(form, "stress.underlay")
    for _ in form.fold("Paste or upload a column schedule", "schedule", icon="upload"):
        footing_schedule.upload_schedule()
    footing_inputs.all_of_them(form)


if __name__ == "__main__":
    main()
