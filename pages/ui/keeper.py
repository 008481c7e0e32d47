"""Opens share links, and keeps the visitor's work in their own browser.

Its component is on every page, so it draws the project bar too.
"""

import contextlib
import hashlib
from typing import Any

import streamlit as st

from engine import InputError
from engine.project import Project, decode_link, get_value, new_project
from engine.project.codec import join_bulk, pack, split_bulk, unpack
from engine.project.entering import enter
from engine.project.model.declarations import Number, Text
from engine.project.site_edits import as_site
from pages.ui import state, team
from pages.ui.components import Edit, deliver, receipt, source

COOKIE = "earthwork_kept"
_JS, _CSS = source("outbox.js", "bar.js", "keeper.js"), source("keeper.css")


def _mount(key: str, data: dict[str, Any]) -> None:
    component = st.components.v2.component("keeper", js=_JS, css=_CSS)
    component(
        key=key,
        data=data,
        on_kept_change=lambda: _restore(key),
        on_stored_change=lambda: _stored(key),
        on_reconnected_change=lambda: None,
        on_picked_change=lambda: _picked(key),
        on_edits_change=lambda: deliver(key),
    )


def _act(edit: Edit) -> None:
    if edit["action"] == "forward":
        deliver(edit["key"], edit)
    elif edit["action"] == "start":
        state.open_project(new_project(state.project()))
    elif edit["action"] == "adopt":
        state.put("sample", "")
    else:
        state.travel(forward=edit["action"] == "redo")


def _bar(session: state.Session) -> dict[str, Any]:
    project, history = session.project, session.history
    steps = {"undo": history.past, "redo": history.future}
    edited = bool(history.past) or session.origin != "own" or bool(session.team)
    return {"name": project.name, "sample": project.sample, "edited": edited} | {
        name: changes[-1][0] if changes else "" for name, changes in steps.items()
    }


def _with_typing(project: Project, typing: dict[str, str]) -> Project:
    """Apply what was in an input box but had not reached the server when the page was closed or the server lost."""
    for key, text in list(typing.items())[:50]:
        parent, _, name = key.replace("-", ".").rpartition(".")
        with contextlib.suppress(InputError, LookupError, AttributeError, ValueError):
            spec = get_value(project, parent).field(name)[1]
            if isinstance(spec, Number | Text):
                typed = spec.parse(text, project.units)[0] if isinstance(spec, Number) else text
                project = enter(project, f"{parent}.{name}".strip("."), typed)
    return project


def _unpacked(kept: dict[str, Any]) -> Project:
    project = unpack(str(kept["text"]))
    return join_bulk(project, unpack(str(kept["bulk"]))) if kept.get("bulk") else project


def _picked(key: str) -> None:
    if isinstance(kept := st.session_state[key].get("picked"), dict):
        try:
            state.session().widgets[key] = as_site(_unpacked(kept))
        except InputError as error:
            state.session().refusal = error.message


def _restore(key: str) -> None:
    kept, session = st.session_state[key].get("kept"), state.session()
    st.session_state.answered = True
    if not isinstance(kept, dict) or not kept.get("text") or not (session.untouched or kept.get("asked")):
        return
    try:
        project = _unpacked(kept)
    except InputError as error:
        session.notice = (
            "The work kept in this browser cannot be opened here, and is left as it is. "
            f"{error.message.partition('. ')[0]}."
        )
        return
    if kept.get("lost"):
        session.notice = "This browser no longer holds the project's surfaces or its long test log. Load them again."
    state.open_project(_with_typing(project, dict(kept.get("typing") or {})), "kept", str(kept.get("slot")))
    session.author = str(kept.get("author") or "")[:200]
    match kept.get("team"):
        # Without its surfaces, the copy would seem to have deleted them for everyone.
        case {"key": str(team_key), "number": int(number)} if not kept.get("lost"):
            session.team = state.Team(team_key, number, unsaved=bool(kept["team"].get("unsaved")))


def _stored(key: str) -> None:
    st.session_state.stored_bulk = st.session_state[key].get("stored")


def _open_team_link() -> None:
    key, number = st.query_params.pop("k"), st.query_params.pop("r", None)
    try:
        team.open_link(key, number)
    except InputError as error:
        state.session().notice = f"{error.message} What you see below is not the project in that link."


def _open_link() -> None:
    if "k" in st.query_params:
        _open_team_link()
    session, link = state.session(), st.query_params.get("p")
    if link is None or (link == session.link and link):
        return
    session.link = link
    # The address would go stale with the first edit, and a reload would undo that edit.
    del st.query_params["p"]
    try:
        state.open_project(decode_link(link), "link")
    except InputError as error:
        session.notice = f"{error.message} What you see below is not the project in that link."


def _autosave() -> dict[str, Any]:
    results = state.results()

    def packed() -> tuple[str, tuple[Any, ...]]:
        core, bulk = split_bulk(results.project)
        return pack(core), bulk

    def packed_bulk() -> tuple[str, str]:
        text = pack(join_bulk(Project(), bulk)) if any(bulk) else ""
        return text, text and hashlib.sha256(text.encode()).hexdigest()[:20]

    text, bulk = results.remember("autosave", results.project, packed)
    bulk_text, bulk_id = results.remember("autosave_bulk", bulk, packed_bulk)
    if not bulk_id:
        st.session_state.stored_bulk = ""
    return {
        "text": text,
        "bulkId": bulk_id,
        "bulk": "" if st.session_state.get("stored_bulk") == bulk_id else bulk_text,
    }


def keep() -> bool:
    """Save the project in the browser. False while the browser has yet to hand back the work that it holds."""
    _open_link()
    session = state.session()
    # The cookie says only that there is something to wait for. A first-time visitor does not wait.
    waiting = session.untouched and st.context.cookies.get(COOKIE) == "1" and not st.session_state.get("answered")
    data = {name: getattr(session, name) for name in ("id", "origin", "slot", "untouched")} | receipt("keeper", _act)
    if (shared := session.team) and shared.base:
        shared.unsaved = team.is_changed(shared)
    data |= {"team": shared and {"key": shared.key, "number": shared.number, "unsaved": shared.unsaved}}
    data |= {"author": session.author}
    _mount("keeper", data | {"waiting": waiting, "cookie": COOKIE} | _bar(session) | _autosave())
    return not waiting


def pick(side: str) -> Project | None:
    """The same list, to choose from."""
    _mount(f"pick-{side}", {"shelf": True, "pick": True})
    return state.session().widgets.get(f"pick-{side}")


def shelf() -> None:
    """The list of projects kept in this browser."""
    _mount("shelf", {"shelf": True, "name": state.project().name, "opened": state.session().opened})
