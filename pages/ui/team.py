"""The visitor's tie to a shared project: opening it, saving to it, and taking in others' revisions."""

import contextlib
import os
import time
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

import streamlit as st

from engine import InputError
from engine.project import Project
from engine.project.differences import differences
from engine.project.history import History
from engine.project.merging import ClashError, merge
from engine.project.site_edits import as_site
from pages.ui import state
from pages.ui.state import Team

if TYPE_CHECKING:
    from engine.store import Revision, Store

POLL, _AFTER_FAILURE = 10, 30  # s


def store_url() -> str:
    """Blank if there is no store."""
    url = os.environ.get("EARTHWORK_STORE", "")
    with contextlib.suppress(FileNotFoundError):
        url = url or str(st.secrets.get("EARTHWORK_STORE", ""))
    return "" if url.strip().lower() == "off" else url.strip()


@st.cache_resource(show_spinner=False)
def _opened(url: str) -> "Store":
    from engine.store import open_store

    return open_store(url)


def store() -> "Store":
    """Opened at its first use, so that a copy whose visitors share nothing writes nothing."""
    if not (url := store_url()):
        raise InputError("This copy keeps no shared projects. Use the copy that made the link.")
    return _opened(url)


@contextlib.contextmanager
def refusing(what: str) -> Iterator[None]:
    session = state.session()
    session.notice = ""
    try:
        yield
    except InputError as error:
        session.notice = f"{what} {error.message} Your work is still here, in this browser."


def fetch(key: str, number: str | None) -> "Revision":
    """What a link's `k` and `r` name."""
    if number is not None and not (number := number.strip(" .,;)>")[:9]).isdecimal():
        raise InputError("The link's revision is not a number. Copy the whole link again.")
    return store().load(key, None if number is None else int(number))


def open_link(key: str, number: str | None) -> None:
    revision = fetch(key, number)
    state.open_project(revision.project, "link")
    state.session().team = Team(key.strip(" .,;)>").lower(), revision.number, state.project())


def base_of(team: Team) -> Project:
    """The revision that the visitor's copy was made from. After a reload it is read again."""
    team.base = team.base or as_site(store().load(team.key, team.number).project)
    return team.base


def look(team: Team) -> None:
    """Ask for the latest revision's number, unless that was done a moment ago."""
    if time.monotonic() < team.next_look:
        return
    try:
        (team.latest,), team.trouble = store().history(team.key, 1), ""
        base_of(team)
    except InputError as error:
        team.trouble = error.message
    team.next_look = time.monotonic() + (_AFTER_FAILURE if team.trouble else POLL / 2)


def is_changed(team: Team) -> bool:
    """Whether the visitor's copy has inputs that its revision has not."""
    project, base = state.project(), team.base
    return base is None or any(differences(base, project))


def _go_on_from(team: Team, number: int, base: Project, project: Project) -> None:
    session = state.session()
    if project != session.project:
        # An undo from before the merge would take back other people's changes, as if they were the visitor's own.
        session.project, session.history = project, History()
    team.number, team.base, team.next_look, team.clashes, team.rival = number, base, 0, (), None


def _take_in(team: Team, rival: "Revision", choices: Mapping[str, str]) -> bool:
    theirs = as_site(rival.project)
    try:
        _go_on_from(team, rival.number, theirs, merge(base_of(team), state.project(), theirs, choices))
    except ClashError as error:
        team.clashes, team.rival, team.asked_of = error.clashes, rival, state.project()
        return False
    return True


def catch_up(team: Team) -> None:
    with refusing("The newer revision was not brought in."):
        team.to_save = None
        if _take_in(team, store().load(team.key), {}):
            state.session().toast = f"Brought in revision {team.number}."


def save(team: Team, name: str, note: str) -> None:
    session, team.next_look = state.session(), 0
    with refusing("Nothing was saved to the team."):
        try:
            saved = store().save(team.key, session.project, team.number, name, note)
        except ClashError:
            team.to_save = name, note
            if _take_in(team, store().load(team.key), {}):
                save(team, name, note)
            return
        others = ", with others' changes since yours began" * (saved.number > team.number + 1)
        _go_on_from(team, saved.number, saved.project, saved.project)
        team.to_save, session.toast = None, f"Saved as revision {saved.number}{others}."


def settle(team: Team, choices: Mapping[str, str]) -> None:
    """The choices hold for the revision that they were shown against. One saved since is merged afresh."""
    with refusing("The two were not merged."):
        if team.rival and _take_in(team, team.rival, choices) and team.to_save and is_changed(team):
            save(team, *team.to_save)


def refresh_clashes(team: Team) -> None:
    """What is offered as the visitor's must be what their copy holds now."""
    if team.rival and team.asked_of is not state.project():
        try:
            merge(base_of(team), state.project(), as_site(team.rival.project))
        except ClashError as error:
            team.clashes, team.asked_of = error.clashes, state.project()
            return
        except InputError:
            pass
        team.clashes, team.rival = (), None


def restore(team: Team, number: int, name: str) -> None:
    """As a new revision, which stands in place of all that the visitor has been told of."""
    with refusing("Nothing was restored."):
        if is_changed(team):
            raise InputError("You have changes that are not saved. Save or undo them first.")
        try:
            saved = store().restore(team.key, number, team.latest.number if team.latest else team.number, name)
        except ClashError:
            raise InputError("Someone saved a newer revision just now. Look at it, and try again.") from None
        _go_on_from(team, saved.number, project := as_site(saved.project), project)
        state.session().toast = f"Restored revision {number}, as revision {saved.number}."


def share(name: str) -> None:
    session = state.session()
    with refusing("The project was not shared."):
        session.team = Team(store().create(session.project, name, "Shared.").edit, 1, session.project)
        session.untouched = False


def replace_links(team: Team) -> None:
    with refusing("The links were not replaced."):
        team.key = store().replace_keys(team.key).edit
        state.session().toast = "The old links no longer work. Send the new ones."


def delete(team: Team) -> None:
    with refusing("The project was not deleted."):
        store().delete(team.key)
        state.session().team, state.session().toast = None, "Deleted from the server. Your copy is still here."
