"""The visitor's project. It lives in session state, and changes only in callbacks, before a page is drawn."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from engine import InputError, Units
from engine.project import SAMPLES, Project, Results, get_value, set_value
from engine.project.results import Memory


def _token() -> str:
    return secrets.token_hex(6)


@dataclass
class Session:
    """`opened` changes whenever another project is opened. `untouched` means the starting sample, not yet edited."""

    project: Project = field(default_factory=next(iter(SAMPLES.values())))
    id: str = field(default_factory=_token)
    opened: str = field(default_factory=_token)
    origin: str = "own"
    slot: str = ""
    untouched: bool = True
    link: str = ""
    notice: str = ""
    toast: str = ""
    memory: Memory = field(default_factory=dict)
    widgets: dict[str, Any] = field(default_factory=dict)


def session() -> Session:
    if "session" not in st.session_state:
        st.session_state.session = Session()
    return st.session_state.session


def project() -> Project:
    return session().project


def units() -> Units:
    return session().project.units


def value(path: str) -> Any:
    return get_value(project(), path)


def results(progress: Callable[[float], None] | None = None) -> Results:
    return Results(project(), session().memory, progress)


def update(change: Callable[[Project], Project], done: str = "") -> bool:
    """Apply a change. If it is refused, the project stays as it was and the page says why."""
    current = session()
    try:
        current.project = change(current.project)
    except InputError as error:
        current.notice = f"Nothing was changed. {units().text(error.message)}"
        return False
    except IndexError:  # the row was deleted while this edit was on its way
        return False
    current.untouched, current.notice, current.toast = False, "", done
    return True


def put(path: str, new: Any) -> None:
    update(lambda project: set_value(project, path, new))


def open_project(opened: Project, origin: str = "own", slot: str = "") -> None:
    """Show another project. The browser keeps it apart from the one before, so nothing is overwritten."""
    current = session()
    current.project, current.origin, current.slot, current.opened = opened, origin, slot, _token()
    current.untouched, current.memory, current.widgets = False, {}, {}
