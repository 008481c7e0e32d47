"""Choosing one side of a comparison."""

from collections.abc import Sequence
from typing import TYPE_CHECKING
from urllib.parse import parse_qs

import streamlit as st

from engine.project import Project, decode_link, load_project
from engine.project.site_edits import as_site
from pages.ui import keeper, state
from pages.ui import team as ties
from pages.ui.team_controls import described

if TYPE_CHECKING:
    from engine.store import Entry

Side = tuple[str, Project]
NOW, HELD, REVISION, FILE, LINK, KEPT = (
    "This project as it is now",
    "A held option",
    "A revision",
    "A project file",
    "A link",
    "Kept in this browser",
)


def _linked(text: str) -> Side:
    query = {name: values[0] for name, values in parse_qs("".join(text.split()).rpartition("?")[2]).items()}
    if "k" in query:
        revision = ties.fetch(query["k"], query.get("r"))
        return f"revision {revision.number} of “{revision.project.name}”", as_site(revision.project)
    project = as_site(decode_link(query.get("p", text)))
    return f"a snapshot of “{project.name}”", project


def _revision(side: str, entries: Sequence["Entry"]) -> Side:
    team, by_number = state.session().team, {entry.number: described(entry) for entry in entries}
    assert team
    own = list(by_number).index(team.number) if team.number in by_number else 0
    start = own + (side == "First" and not ties.is_changed(team) and own + 1 < len(entries))
    number = st.selectbox(f"{side} revision", list(by_number), start, by_number.__getitem__)
    return by_number[number], state.results().remember(
        f"side-{side}", (team.key, number), lambda: as_site(ties.store().load(team.key, number).project)
    )


def choose_side(side: str, entries: Sequence["Entry"]) -> Side | None:
    """Its label and project, once there is one."""
    session, remember = state.session(), state.results().remember
    kinds = [*[HELD] * bool(session.options), *[REVISION] * bool(entries), FILE, LINK, KEPT]
    kind = st.selectbox(
        f"{side} side", [*kinds, NOW] if side == "First" else [NOW, *kinds], key=f"{side}-{len(session.options)}"
    )
    if kind == NOW:
        return "this project as it is now", session.project
    if kind == REVISION:
        return _revision(side, entries)
    if kind == HELD:
        name = st.selectbox(f"{side} option", list(session.options)[::-1])
        return f"option “{name}”", session.options[name]
    if kind == FILE and (file := st.file_uploader(f"{side} project file", ["json"], key=f"upload-{side}")):
        return f"the file {file.name}", remember(
            f"side-{side}", file.file_id, lambda: as_site(load_project(file.getvalue()))
        )
    if kind == LINK and (text := st.text_input(f"{side} link", placeholder="A team link or a snapshot link").strip()):
        return remember(f"side-{side}", text, lambda: _linked(text))
    if kind == KEPT and (kept := keeper.pick(side)):
        return f"“{kept.name}”, kept in this browser", kept
    return None
