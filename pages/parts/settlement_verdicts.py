"""The table of verdicts, accepting a check that was not made, and sizing."""

from functools import partial

import streamlit as st

from engine.files.tables.remarks import some
from engine.foundation.building import Building
from engine.foundation.checks import CAUSES
from engine.project import Project, Results, set_value
from engine.project.acceptances import Unmade, accept, lapsed_acceptances, unmade_checks, without
from engine.project.model.declarations import MAX_TEXT
from engine.project.schedule import keep_sizes
from engine.sheets.base import Listing
from engine.sheets.settlement_sizes import sizes_sheet
from pages.ui import state
from pages.ui.display import Outcome, attempt, listing, show, words
from pages.ui.form import Form, lazy_fold
from pages.ui.text import markdown

_MOST_UNMADE = 20  # each has its own form; the rest come into view as these are dealt with


def table(outcome: Outcome) -> None:
    """While there is no result it lists the footings alone, so that the soil's table below stays where it is."""
    names = [row.name for row in state.project().stress.footprints if row.given_as != "excavation"]
    with st.container(key="verdicts"):
        if outcome.sheet:
            listing(outcome.sheet.tables[0], "verdicts", download=False)
        elif names:
            columns = (("Footing", "text"), ("Verdict", "text"))
            rows = [(name, "No result yet") for name in names]
            listing(Listing("Utilisation of each check", columns, rows.copy), "verdicts", download=False)


def _give_reason(unmade: Unmade, key: str) -> None:
    reason = st.session_state[f"reason-{key}"]
    only = st.session_state.get(f"footings-{key}", ())
    if reason.strip():
        state.update(lambda project: accept(project, unmade, reason, only), "Accepted. The report says so.")
    else:
        state.session().refusal = "Nothing was accepted. Give a reason first."


def _one_unmade(unmade: Unmade) -> None:
    key = f"{hash((unmade.gap, unmade.gap.message, unmade.reason, tuple(unmade.footings))):x}"
    where = markdown(f"{some(unmade.footings)}: {', '.join(unmade.titles).lower()}.")
    st.markdown(f"**{where}** {markdown(unmade.gap.message)}")
    if unmade.example:
        words(unmade.example)
    if not unmade.gap.cause:
        st.caption("This can be corrected, but not accepted.")
    elif unmade.reason:
        withdraw = partial(accept, unmade=unmade, reason="")
        with st.container(horizontal=True, vertical_alignment="center"):
            words(f"Accepted: {unmade.reason}")
            st.button("Withdraw", f"withdraw-{key}", on_click=state.action(withdraw, "Withdrawn."))
    else:
        with st.form(f"accept-{key}", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
            example = "Such as: temporary works by others"
            st.text_input("Reason", key=f"reason-{key}", placeholder=example, max_chars=MAX_TEXT)
            if len(unmade.footings) > 1:
                st.multiselect("At", list(unmade.footings), key=f"footings-{key}", placeholder="All of them", width=300)
            st.form_submit_button("Accept unchecked", on_click=_give_reason, args=(unmade, key))


def acceptances(building: Building) -> None:
    every, lapsed = unmade_checks(building), lapsed_acceptances(state.project(), building)
    if not every and not lapsed:
        return
    for _ in lazy_fold("Checks that were not made: see why, or accept one with a reason", "unmade", "rule"):
        st.caption("An acceptance lapses if the footing shrinks or nears a dig, or the loads, soil or digs change.")
        for unmade in every[:_MOST_UNMADE]:
            _one_unmade(unmade)
        if len(every) > _MOST_UNMADE:
            st.caption(f"{len(every) - _MOST_UNMADE:,} more are listed under Tables.")
        if lapsed:
            gone = dict.fromkeys(f"{CAUSES[row.cause]}: {row.reason}" for row in lapsed)
            words("These acceptances have lapsed, and count for nothing:", *list(gone)[:_MOST_UNMADE])
            st.button("Remove them", on_click=state.action(partial(without, lapsed=lapsed), "Removed."))


def _with_proposed_sizes(project: Project) -> Project:
    for path, footprint in Results(project, state.session().memory).sizes()[0].items():
        project = set_value(project, path, footprint)
    return project


def _kept_sizes(form: Form) -> None:
    rows = [row for row in state.project().stress.footprints if row.given_as != "excavation"]
    names, kept = [row.name for row in rows], [row.name for row in rows if row.keeps_size]

    def keep(chosen: list[str]) -> None:
        state.update(partial(keep_sizes, names=chosen))

    form.several("kept-sizes", names, kept, "Keep the size of", keep)


def sizing(form: Form) -> None:
    """A proposal stands until anything changes, and changes nothing until it is accepted."""
    widgets = state.session().widgets
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if st.button("Size the footings", icon=":material/straighten:"):
            widgets["sized"] = state.project()
        with st.container(width=150):
            form.field("settlement.step")
        _kept_sizes(form)
    if widgets.get("sized") is state.project():
        outcome = attempt(sizes_sheet, st.empty())
        show(outcome.part("warnings", "statements", "tables"), "sizes", open_tables=1)
        if outcome.sheet and outcome.sheet.tables:
            done = "Sized. Undo brings the old sizes back."
            st.button("Accept these sizes", type="primary", on_click=state.action(_with_proposed_sizes, done))
