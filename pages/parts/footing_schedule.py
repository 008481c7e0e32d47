"""Many footings at once: a column schedule, the table of them all, and a change to several."""

from functools import partial

import streamlit as st

from engine.files import ReadOptions, Table, read_table
from engine.files.schemas import SCHEDULE
from engine.files.tables.remarks import some
from engine.foundation.checks import short_mark
from engine.project import Project
from engine.project.model.footing import Footprint
from engine.project.provenance import without_footing_doubt
from engine.project.schedule import (
    change_several,
    footprints_in,
    left_out_of,
    schedule_doubts,
    schedule_notes,
    use_schedule,
)
from engine.project.typical import typical_footprint
from pages.ui import state
from pages.ui.answers import read_with_answers
from pages.ui.columns import Column, column_of
from pages.ui.display import words
from pages.ui.editor import edit_table
from pages.ui.form import Form, grid
from pages.ui.text import markdown
from pages.ui.upload import ask_for_file, preview, remarks

_TOGETHER = ("width", "length", "diameter", "depth", "load", "pressure")


def _read(data: bytes, options: ReadOptions) -> Table:
    footprints_in(table := read_table(data, SCHEDULE, options))
    return table


def upload_schedule() -> None:
    upload = ask_for_file("schedule", "Name, x, y, B, L or diameter, depth, load and moments", SCHEDULE)
    if upload and (table := read_with_answers(upload, SCHEDULE, _read)):
        preview(table)
        remarks(schedule_notes(table), schedule_doubts(table)[len(table.doubts()) :])
        if gone := left_out_of(table, state.project()):
            words(f"Replacing removes what this schedule lacks: {some(gone)}. It leaves any excavation.")
        for label, replace in (("Replace the footings", True), ("Add to the footings", False)):
            upload.accept(
                label, partial(use_schedule, table=table, file=upload.name, replace=replace), "Imported.", replace
            )


def _clear(doubt: str) -> None:
    state.update(partial(without_footing_doubt, doubt=doubt))


def file_warnings() -> None:
    """They keep a job from passing, so each stands in full beside the button that clears it."""
    explained = "Press it once the footings allow for this warning. The report lists it as cleared."
    for doubt in dict.fromkeys(state.project().stress.doubts):
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            st.warning(markdown(doubt))
            st.button("Clear", key=f"clear-{short_mark(doubt)}", on_click=_clear, args=(doubt,), help=explained)


def table(form: Form) -> None:
    shapes = {row.shape for row in state.project().stress.footprints}
    columns: tuple[str | Column, ...] = (
        *("name", "x", "y", column_of(Footprint, "width", "B, along x"), column_of(Footprint, "length", "L, along y")),
        *(["diameter"] if shapes & {"circle", "ring"} else []),
        *("depth", "given_as", column_of(Footprint, "value", "Its value"), "basis"),
        *("moment_x", "moment_y", "horizontal_x", "horizontal_y"),
    )
    edit_table(form, "stress.footprints", typical_footprint(state.project().system), columns, "footprints")


def several() -> None:
    names, units = [row.name for row in state.project().stress.footprints], state.units()

    def change(project: Project) -> Project:
        texts = {name: st.session_state[f"several-{name}"] for name in _TOGETHER}
        return change_several(project, st.session_state["several"] or names, texts)

    with st.form("several-form", border=False, enter_to_submit=False, clear_on_submit=True):
        st.multiselect("Change several at once", names, key="several", placeholder="All of them")
        with grid("several", 3):
            for name in _TOGETHER:
                spec = Footprint().field(name)[1]
                st.text_input(
                    units.heading(f"New {spec.label.lower()}", spec.kind), key=f"several-{name}", placeholder="As it is"
                )
        st.form_submit_button("Change them", on_click=state.action(change, "Changed."))
