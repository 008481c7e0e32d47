"""The visitor's project. It lives in session state, and changes only in callbacks, before a page is drawn."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import streamlit as st

from engine import InputError, Units
from engine.project import SAMPLES, Project, Results, get_value
from engine.project.entering import enter
from engine.project.history import History
from engine.project.merging import Clash
from engine.project.results import Memory
from engine.project.site_edits import as_site

if TYPE_CHECKING:
    from engine.store import Entry, Revision


def _token() -> str:
    return secrets.token_hex(6)


@dataclass
class Team:
    """The shared project of which the visitor's is a copy, made from revision `number`, which is `base`.

    `clashes` are between `rival` and the copy as it was in `asked_of`. `to_save` is a name and note that wait.
    """

    key: str = field(repr=False)
    number: int
    base: Project | None = None
    unsaved: bool = False
    latest: "Entry | None" = None
    trouble: str = ""
    next_look: float = 0.0
    clashes: tuple[Clash, ...] = ()
    rival: "Revision | None" = None
    asked_of: Project | None = None
    to_save: tuple[str, str] | None = None

    @property
    def can_edit(self) -> bool:
        return self.key.startswith("e")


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
    page: str = ""
    notice: str = ""
    toast: str = ""
    refusal: str = ""
    memory: Memory = field(default_factory=dict)
    widgets: dict[str, Any] = field(default_factory=dict)
    history: History = field(default_factory=History)
    seen: dict[str, int] = field(default_factory=dict)  # the last edit applied from each component
    appliers: dict[str, Callable[[Any], None]] = field(default_factory=dict)
    team: Team | None = None
    author: str = ""
    options: dict[str, Project] = field(default_factory=dict)
    # Each side's label and project, and the visitor's project when they were compared.
    comparison: tuple[tuple[str, Project], tuple[str, Project], Project] | None = None
    memories: dict[int, Memory] = field(default_factory=dict)  # of those sides

    def __post_init__(self) -> None:
        self.project = as_site(self.project)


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
        changed = change(current.project)
    except InputError as error:
        current.refusal = f"Nothing was changed. {current.project.units.text(error.message)}"
        return False
    except IndexError:  # the row was deleted while this edit was on its way
        return False
    current.history.record(current.project, changed)
    current.project, current.untouched, current.notice, current.toast = changed, False, "", done
    return True


def action(change: Callable[[Project], Project], done: str = "") -> Callable[[], None]:
    """A button's callback that makes a change."""

    def act() -> None:
        update(change, done)

    return act


def put(path: str, new: Any) -> None:
    update(lambda project: enter(project, path, new))


def travel(forward: bool) -> None:
    """Undo or redo, and say what."""
    current = session()
    change, current.project = current.history.travel(current.project, forward)
    done, nothing = ("Redid", "redo") if forward else ("Undid", "undo")
    current.notice, current.toast = "", f"{done} {change}." if change else f"There is nothing to {nothing}."


def open_project(opened: Project, origin: str = "own", slot: str = "") -> None:
    """Show another project. The browser keeps it apart from the one before, so nothing is overwritten."""
    current = session()
    current.project, current.origin, current.slot, current.opened = as_site(opened), origin, slot, _token()
    current.untouched, current.memory, current.widgets, current.history = False, {}, {}, History()
    current.team, current.comparison, current.memories = None, None, {}
