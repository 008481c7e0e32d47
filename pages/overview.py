"""The project as a whole: its name and units, each page's headline figures, and opening and saving."""

import base64
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from engine import InputError
from engine.figures.thumbnail import thumbnail
from engine.project import SAMPLES, Project, Results, load_project, new_project
from engine.project.evaluate.inputs import BlankError
from engine.project.model.quantities import METHODS
from engine.sheets import borrow, compaction, field, footing, plan, quantities, settlement, water
from engine.sheets.base import Sheet
from engine.sheets.plan_bill import bill_sheet
from pages import PAGES, home_of, main, page
from pages.ui import frame, keeper, state
from pages.ui.display import Outcome, attempt, figure_cards, two_sides
from pages.ui.form import Form, lazy_fold
from pages.ui.text import markdown, markup


def _plan_and_bid(results: Results) -> Sheet:
    sheet, bill = plan.plan_sheet(results), bill_sheet(results)
    return replace(sheet, headlines=[*sheet.headlines, *[bill.headlines[1]] * bill.leads])


# For each page: its title, its main sheet, and which headlines stand for it.
_CARDS: dict[str, tuple[str, Callable[[Results], Sheet], tuple[int, ...]]] = {
    "borrow": ("Borrow pit and trucks", borrow.borrow_sheet, (0, 3)),
    "water": ("Water to add", water.water_sheet, (0, -1)),
    "plan": ("Haul plan", _plan_and_bid, (0, 3, 4)),
    "compaction": ("Compaction specification", compaction.compaction_sheet, (0, 1)),
    "field": ("Field tests", field.log_sheet, (0, 2)),
    "quantities": ("Quantities", quantities.quantities_sheet, (0, 1)),
    "footing": ("Footing stress", footing.checks_summary, (0, 1)),
    "settlement": ("Settlement and bearing", settlement.settlement_sheet, (0, 2)),
}
_FIRST_STEPS = {
    "borrow": "I have a fill volume, and want bank volume and truck trips",
    "quantities": "I have a survey, sections or a shape to measure",
    "compaction": "I have Proctor points",
    "field": "I have field density tests to judge",
    "footing": "I have a footing, and want the stress under it",
}
_MOST_ITEMS = 3  # of each topic, under "Needs attention"


def _open(project: Callable[[], Project]) -> None:
    try:
        state.open_project(project())
        state.session().notice, state.session().toast = "", f"Opened “{state.project().name}”."
    except InputError as error:
        state.session().notice = error.message


def _uploader_key() -> str:
    return f"project-file-{state.session().opened}"


def _open_file(key: str) -> None:
    """A slow browser may send a file again once it is open, and that must not take back the edits made since."""
    if key == _uploader_key() and (file := st.session_state.get(key)):
        _open(lambda: load_project(file.getvalue()))


def _project() -> None:
    form = Form()
    form.field("name")
    form.fields("", "weights", "currency")
    with st.container(horizontal=True):
        st.button("New", icon=":material/add:", on_click=_open, args=(partial(new_project, state.project()),))
        st.menu_button(
            "Samples",
            list(SAMPLES),
            key="sample",
            icon=":material/auto_stories:",
            on_click=lambda: _open(SAMPLES[st.session_state.sample]),
        )
        frame.save_button("save")
    for _ in lazy_fold("Open a project file", "open", "folder_open"):
        key = _uploader_key()
        st.file_uploader(
            "Project file", ["json"], key=key, on_change=_open_file, args=(key,), label_visibility="collapsed"
        )
    for _ in lazy_fold("Title block for reports", "title", "badge"):
        form.fields("", "job_number", "date", "prepared_by", "checked_by")
    st.subheader("Kept in this browser", anchor=False)
    keeper.shelf()


def _picture(address: str, sheet: Sheet) -> str:
    if not sheet.pictures:
        return ""
    title, build = next(iter(sheet.pictures.items()))
    svg = state.results().remember(f"thumbnail-{address}", state.project(), lambda: thumbnail(build()))
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"
    return f'<img src="{source}" alt="{markup(title)}">' * bool(svg)


def _card(address: str, sheet: Sheet) -> None:
    title, _, chosen = _CARDS[address]
    title += f": {METHODS[state.project().quantities.method].lower()}" * (address == "quantities")
    with st.container(border=True, height="stretch", key=f"card-{address}"):
        st.page_link(page(address), label=f"**{title}** →")
        figures = figure_cards([sheet.headlines[i] for i in chosen if i < len(sheet.headlines)])
        mark = f'<div class="origins"><p class="sample" title="{markup(sheet.from_sample)}">Has sample values</p></div>'
        st.html(f'<div class="card">{figures}{_picture(address, sheet)}</div>{mark * bool(sheet.from_sample)}')


def _attention(outcomes: dict[str, Outcome]) -> None:
    """Each matter once, with a link to the first page that it stops or casts doubt on."""
    found: dict[str, str] = {}
    for address, outcome in outcomes.items():
        mistakes = [outcome.error.message] if outcome.error and not isinstance(outcome.error, BlankError) else []
        items = [*outcome.sheet.failures, *outcome.sheet.warnings] if outcome.sheet else mistakes
        items = [text for text in map(markdown, items) if text not in found]
        if len(items) > _MOST_ITEMS:
            items[_MOST_ITEMS:] = [f"{len(items) - _MOST_ITEMS:,} more on the {PAGES[address][0]} page."]
        found |= dict.fromkeys(items, home_of(outcome.error.field if outcome.error else "") or address)
    if found:
        with st.container(border=True, key="attention", gap=None):
            st.markdown("**Needs attention**")
            for text, address in found.items():
                st.page_link(page(address), label=f"**{PAGES[address][0]}.** {text}", icon=":material/warning:")


def _next_steps(outcomes: dict[str, Outcome]) -> None:
    blank = {address: o.error for address, o in outcomes.items() if isinstance(o.error, BlankError)}
    if not blank:
        return
    with st.container(border=True, key="next", gap=None):
        if len(blank) == len(outcomes):
            st.markdown("**Start from what you have**")
            for address, text in _FIRST_STEPS.items():
                st.page_link(page(address), label=text, icon=f":material/{PAGES[address][1]}:")
            return
        st.markdown("**To add more**")
        for address, error in blank.items():
            label = f"**{PAGES[address][0]}.** {markdown(error.message)}"
            st.page_link(page(address), label=label, icon=f":material/{PAGES[address][1]}:")


def render() -> None:
    frame.header(
        "Earthwork Planner",
        "From the lab sheet and the survey to trucks, water, cost and stress, with the working shown.",
    )
    left, right = two_sides(0.3)
    with left:
        _project()
    outcomes = {address: attempt(build) for address, (_, build, _) in _CARDS.items()}
    sheets = [(address, outcome.sheet) for address, outcome in outcomes.items() if outcome.sheet]
    with right:
        _attention(outcomes)
        for start in range(0, len(sheets), 2):
            for column, card in zip(st.container(key=f"cards-{start}").columns(2), sheets[start:], strict=False):
                with column:
                    _card(*card)
        _next_steps(outcomes)


if __name__ == "__main__":
    main()
