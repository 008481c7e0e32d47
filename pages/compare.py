"""Compare: any two projects side by side, and a shared project's revisions."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import streamlit as st

from engine import InputError
from engine.project import Results
from engine.project.edits import unique_name
from engine.sheets.base import Listing
from engine.sheets.compare import comparison_sheet
from pages import main
from pages.parts.compare_sides import Side, choose_side
from pages.ui import frame, state
from pages.ui import team as ties
from pages.ui.display import Outcome, listing, show, two_sides
from pages.ui.team_controls import described, view_query
from pages.ui.text import markdown

if TYPE_CHECKING:
    from engine.store import Entry

_MOST_OPTIONS = 10


def _hold() -> None:
    session = state.session()
    name = unique_name(st.session_state["option-name"].strip() or "Option", session.options)
    session.options = dict([*session.options.items(), (name, session.project)][-_MOST_OPTIONS:])
    session.toast = f"Holding “{name}”. Change the project, and come back here."


def _side(side: str, entries: Sequence["Entry"]) -> Side | None:
    try:
        return choose_side(side, entries)
    except InputError as error:
        st.error(markdown(error.message))
        return None


def _revisions(team: state.Team, entries: Sequence["Entry"]) -> None:
    rows = [(str(e.number), f"{e.saved_at:%d %b %Y, %H:%M} UTC", e.name, e.note) for e in entries]
    listing(Listing("Revisions", [(name, "text") for name in ("No.", "Saved", "By", "Note")], rows.copy), "revisions")
    by_number = {entry.number: described(entry) for entry in entries}
    number = st.selectbox("Link to one revision, or restore it", list(by_number), format_func=by_number.__getitem__)
    with st.container(key="pinned-link"):
        st.code(frame.link_to("", view_query(team, number)), language=None, wrap_lines=True)
    if team.can_edit:
        st.button(
            f"Restore revision {number}",
            disabled=number == entries[0].number,
            help="It is saved again as a new revision, and the others stay.",
            on_click=lambda: ties.restore(team, number, state.session().author),
        )


def render() -> None:
    top, session, entries = st.container(), state.session(), list["Entry"]()
    left, right = two_sides(0.3)
    with left:
        if session.team and not session.team.trouble:
            try:
                entries = ties.store().history(session.team.key)
            except InputError as error:
                st.error(markdown(error.message))
        first, second = _side("First", entries), _side("Second", entries)
        with st.form("option-form", clear_on_submit=True):
            st.text_input("Hold this project as an option", max_chars=80, key="option-name", placeholder="Pad at 103 m")
            st.form_submit_button("Hold it", on_click=_hold)
            st.caption("Then change a level or a pit, and compare. Options last until you reload.")
    with right:
        session.comparison = None
        if first and second:
            one, other = [
                Results(project, session.memory if project is session.project else session.memories.setdefault(n, {}))
                for n, (_, project) in enumerate((first, second))
            ]
            session.comparison = first, second, session.project
            sheet = comparison_sheet(one, other, (first[0], second[0]), state.units())
            filled = [table for table in sheet.tables[:2] if any(table.rows())]
            show(Outcome(replace(sheet, tables=[*filled, *sheet.tables[2:]])), "compare", open_tables=len(filled))
        else:
            st.info("Choose two projects, or hold this one as an option and then change it.")
        if session.team and entries:
            st.divider()
            _revisions(session.team, entries)
    with top:
        frame.header(
            "Compare", "What differs between two revisions or options, and what that does to the results.", "compare"
        )


if __name__ == "__main__":
    main()
