"""What a shared project adds to every page: its line under the project bar, its clashes, and its part of Share."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import streamlit as st

from pages import page
from pages.ui import state
from pages.ui import team as ties
from pages.ui.state import Team
from pages.ui.text import markdown

if TYPE_CHECKING:
    from engine.store import Entry

_MOST_CLASHES = 30


def described(entry: "Entry") -> str:
    return (
        f"revision {entry.number}" + f" by {entry.name}" * bool(entry.name) + f": {entry.note[:120]}" * bool(entry.note)
    )


def _name_box(key: str) -> None:
    st.text_input("Your name", state.session().author, 200, key=key)


def _typed_name(key: str) -> str:
    state.session().author = st.session_state.get(key, "").strip()
    return state.session().author


def _save_form(team: Team) -> None:
    def save() -> None:
        st.session_state["team-save"] = False
        ties.save(team, _typed_name("team-name"), st.session_state.get("team-note", ""))

    with st.form("team-form", border=False, clear_on_submit=True):
        _name_box("team-name")
        st.text_input("What changed", max_chars=2000, key="team-note")
        st.form_submit_button("Save a revision", type="primary", on_click=save)


def _clashes(team: Team) -> None:
    assert team.rival
    keys = {clash.key: f"clash-{team.rival.number}-{clash.key}" for clash in team.clashes}

    def settle() -> None:
        choices = {
            clash: str(st.session_state.get(key) or st.session_state.get("clash-rest") or "")
            for clash, key in keys.items()
        }
        if "" in choices.values():
            state.session().refusal = "Choose one of the two for every value."
        else:
            ties.settle(team, choices)

    with st.container(border=True, key="clashes"):
        st.markdown(f"**Choose which to keep.** Your copy clashes with {markdown(described(team.rival))}")
        for clash in team.clashes[:_MOST_CLASHES]:
            texts = {"mine": f"Mine: {markdown(clash.mine)}", "theirs": f"Theirs: {markdown(clash.theirs)}"}
            st.radio(markdown(clash.where), list(texts), None, texts.__getitem__, keys[clash.key], horizontal=True)
        if (more := len(keys) - _MOST_CLASHES) > 0:
            label = f"The other {more:,}, and any left open above. The Compare page lists them."
            st.radio(label, ["mine", "theirs"], None, str.capitalize, "clash-rest", horizontal=True)
        label = "Use these and save" if team.to_save else "Use these"
        st.button(label, type="primary", on_click=settle)


@st.fragment(run_every=ties.POLL)
def _watch(shown: tuple[object, ...]) -> None:
    """Draws nothing, and has the page drawn again only if there is news."""
    if team := state.session().team:
        ties.look(team)
        if (team.latest, team.trouble) != shown:
            st.rerun()


def line() -> None:
    if not (team := state.session().team):
        return
    ties.look(team)
    ties.refresh_clashes(team)
    newer = team.latest if team.latest and team.latest.number > team.number else None
    changed = "with changes that are not saved to the team" if team.can_edit else "with your own trial changes"
    status = f"**{'Team project' if team.can_edit else 'View link'}**, revision {team.number}"
    status += f", {changed}." if team.unsaved else "."
    with st.container(horizontal=True, vertical_alignment="center", key="team"):
        st.markdown(status, width="content")
        if team.can_edit:
            popover = st.popover("Save to the team", icon=":material/cloud_upload:", key="team-save", on_change="rerun")
            if popover.open:
                with popover:
                    _save_form(team)
        st.page_link(page("compare"), label="Revisions →")
        if newer and not team.clashes:
            st.markdown(f":material/notifications: **Newer:** {markdown(described(newer))}", width="content")
            st.button("Bring it in", on_click=ties.catch_up, args=(team,))
        _watch((team.latest, team.trouble))
    if team.trouble and not state.session().notice:
        st.warning(markdown(f"{team.trouble} Your work is still here, in this browser."))
    if team.clashes:
        _clashes(team)


def view_query(team: Team, number: int | None = None) -> str:
    from engine.store.keys import view_key

    return f"k={view_key(team.key)}" + f"&r={number}" * bool(number)


def _manage(team: Team) -> None:
    with st.expander("Replace the links, or delete"):
        st.caption("New links shut out everyone who has the old. Deleting removes every revision, for good.")
        sure = st.checkbox("I am sure", key=f"sure-{team.key[-4:]}")
        with st.container(horizontal=True):
            st.button("Replace the links", disabled=not sure, on_click=ties.replace_links, args=(team,))
            st.button("Delete the shared project", disabled=not sure, on_click=ties.delete, args=(team,))


def links(link_to: Callable[[str], str]) -> None:
    """`link_to` gives this page's address with a query."""
    if not ties.store_url():
        return
    if team := state.session().team:
        st.markdown("**Team links** open the latest saved revision, on this page.")
        shown = {"view": ("To view", view_query(team))} | (
            {"edit": ("To edit", f"k={team.key}")} if team.can_edit else {}
        )
        for key, (label, query) in shown.items():
            with st.container(key=f"{key}-link", gap=None):
                st.caption(label)
                st.code(link_to(query), language=None, wrap_lines=True)
        if team.can_edit:
            st.caption("Keep the edit link: the server cannot give it out again.")
            _manage(team)
    if not team or not team.can_edit or team.trouble:
        with st.form("share-form", border=False):
            _name_box("share-name")
            label = f"Share {'my copy ' * bool(team)}with the team: save it on this server"
            st.form_submit_button(label, type="primary", on_click=lambda: ties.share(_typed_name("share-name")))
        st.caption("That keeps the whole project, ground included, and gives a short link to view and one to edit.")
    st.divider()
