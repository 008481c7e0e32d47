"""The project as a whole: its name and units, each page's headline figures, and opening and saving."""

from collections.abc import Callable

import streamlit as st

from engine import InputError
from engine.project import SAMPLES, Project, Results, load_project, new_project
from engine.project.evaluate.inputs import BlankError
from engine.sheets import borrow, compaction, field, footing, plan, quantities, water
from engine.sheets.base import Sheet
from pages import main, page
from pages.ui import frame, keeper, state
from pages.ui.display import attempt, headlines, two_sides
from pages.ui.form import Form, lazy_fold
from pages.ui.text import markdown

# For each page: its title, its main sheet, and which headlines stand for it.
_CARDS: dict[str, tuple[str, Callable[[Results], Sheet], tuple[int, ...]]] = {
    "borrow": ("Borrow pit and trucks", borrow.borrow_sheet, (0, 3)),
    "water": ("Water to add", water.water_sheet, (0, -1)),
    "plan": ("Haul plan", plan.plan_sheet, (0, 3)),
    "compaction": ("Compaction specification", compaction.compaction_sheet, (0, 1)),
    "field": ("Field tests", field.log_sheet, (0, 2)),
    "quantities": ("Quantities", quantities.quantities_sheet, (0, 1)),
    "footing": ("Footing stress", footing.checks_summary, (0, 1)),
}


def _open(project: Callable[[], Project]) -> None:
    try:
        state.open_project(project())
        state.session().notice, state.session().toast = "", f"Opened “{state.project().name}”."
    except InputError as error:
        state.session().notice = error.message


def _open_file(key: str) -> None:
    if file := st.session_state[key]:
        _open(lambda: load_project(file.getvalue()))


def _project() -> None:
    form = Form()
    form.field("name")
    form.fields("", "weights", "currency")
    with st.container(horizontal=True):
        st.button("New", icon=":material/add:", on_click=_open, args=(new_project,))
        st.menu_button(
            "Samples",
            list(SAMPLES),
            key="sample",
            icon=":material/auto_stories:",
            on_click=lambda: _open(SAMPLES[st.session_state.sample]),
        )
        frame.save_button("save")
    for _ in lazy_fold("Open a project file", "open", "folder_open"):
        key = f"project-file-{state.session().opened}"
        st.file_uploader(
            "Project file", ["json"], key=key, on_change=_open_file, args=(key,), label_visibility="collapsed"
        )
    for _ in lazy_fold("Title block for reports", "title", "badge"):
        form.fields("", "job_number", "date", "prepared_by", "checked_by")
    st.subheader("Kept in this browser", anchor=False)
    keeper.shelf()


def _card(address: str) -> None:
    title, build, chosen = _CARDS[address]
    with st.container(border=True, height="stretch", key=f"card-{address}"):
        st.page_link(page(address), label=f"**{title}** →")
        outcome = attempt(build)
        if sheet := outcome.sheet:
            headlines([sheet.headlines[i] for i in chosen if i < len(sheet.headlines)], plain=True)
            if sheet.warnings:
                st.caption(f":orange[:material/warning:] {markdown(sheet.warnings[0])}")
        elif outcome.error:
            (st.caption if isinstance(outcome.error, BlankError) else st.error)(markdown(outcome.error.message))


def render() -> None:
    frame.header(
        "Earthwork Planner",
        "From the lab sheet and the survey to trucks, water, cost and stress, with the working shown.",
    )
    left, right = two_sides(0.33)
    with left:
        _project()
    addresses = list(_CARDS)
    for start in range(0, len(addresses), 2):
        for column, address in zip(
            right.container(key=f"cards-{start}").columns(2), addresses[start : start + 2], strict=False
        ):
            with column:
                _card(address)


if __name__ == "__main__":
    main()
