"""Input widgets for the project's fields. Labels, units and limits all come from the model."""

import secrets
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine import InputError
from engine.notation import read_written
from engine.project import get_value, set_value
from engine.project.edits import changed, set_rows, unique_name
from engine.project.entering import like_the_row_above, stand_in
from engine.project.evaluate.inputs import BlankError
from engine.project.model.declarations import MAX_TEXT, Choice, Flag, Model, Number, Text
from engine.project.uses import uses_in
from pages.ui import state
from pages.ui.text import markdown

DELETED = "Deleted. Undo brings it back."


@dataclass
class _Widget:
    """A widget, what it shows, and the state of the project that this stands for."""

    key: str
    shown: Any
    stands_for: Any

    def on_change(self, commit: Callable[[Any], None]) -> Callable[[], None]:
        """A callback that commits what the user has entered, if that is new.

        Streamlit also calls back for a widget that has left the page, when a slow browser sends its value once more.
        Committing that would take back an Undo, or put a value of the last project into the next.
        """

        def callback() -> None:
            entered = st.session_state.get(self.key, self.shown)
            if entered != self.shown:
                self.shown = entered
                commit(entered)

        return callback


def _widget(prefix: str, path: str, stands_for: Any, shown: Any) -> _Widget:
    """The same widget while the project agrees with it, so that text stays as typed; otherwise a fresh one.

    Setting a widget's state instead would be lost if the run were cut short, and leave a stale value on screen.
    """
    widgets, name = state.session().widgets, f"{prefix}-{path.replace('.', '-')}"
    if name not in widgets or widgets[name].stands_for != stands_for:
        widgets[name] = _Widget(f"{name}--{secrets.token_hex(3)}", shown, stands_for)
    return widgets[name]


def _declared(path: str) -> Any:
    parent, _, name = path.rpartition(".")
    return state.value(parent).field(name)[1]


def _held(path: str) -> tuple[Any, str]:
    """A number as it was typed. For one that was not, nothing, and the words that stand in its box."""
    parent, _, name = path.rpartition(".")
    row = state.value(parent)
    if getattr(row, "measured_by", ""):
        row = get_value(state.results().inputs.model, parent)
    hint = stand_in(row, name, state.units())
    return None if hint else getattr(row, name), hint


def lazy_fold(label: str, key: str, icon: str | None = None) -> Iterator[None]:
    """`for _ in lazy_fold(...)` runs its body inside an expander, and only while that is open."""
    box = st.expander(label, key=f"fold-{key}", icon=icon and f":material/{icon}:", on_change="rerun")
    if box.open:
        with box:
            yield


def tab(labels: Sequence[str], key: str) -> str:
    """A row of tabs, and the label of the open one. `st.tabs` would add about a sixth to the time of every edit."""
    return st.segmented_control(
        "View",
        labels,
        default=labels[0],
        key=f"tab-{key}",
        required=True,
        wrap=True,
        width="stretch",
        label_visibility="collapsed",
    )


def grid(name: str, across: int = 2) -> DeltaGenerator:
    """Fields side by side. It redraws faster than `st.columns`.

    A container or a widget with a key takes one cell. Anything else, such as a message, takes a line of its own.
    """
    return st.container(key=f"grid{across}-{name}")


class Form:
    """Draws fields by their path.

    `error` is why the page has no result, and is shown beside the field that it names.
    """

    def __init__(self, error: InputError | None = None) -> None:
        self.error = error

    def concerns(self, *paths: str) -> bool:
        return self.error is not None and any(f"{self.error.field}.".startswith(f"{path}.") for path in paths)

    def complain(self, path: str) -> None:
        """A mistake is explained beside its field. A blank is asked for only in place of the result."""
        if self.error and self.concerns(path) and not isinstance(self.error, BlankError):
            st.error(markdown(self.error.message))

    def fold(self, label: str, key: str, *holds: str, icon: str | None = None) -> Iterator[None]:
        """A fold for rare inputs. It opens by itself when one of the paths that it `holds` is at fault."""
        widgets, fault = state.session().widgets, self.error.field if self.error and self.concerns(*holds) else ""
        if fault and (widgets.get(f"fault-{key}") != fault or f"fold-{key}" not in st.session_state):
            st.session_state[f"fold-{key}"] = True
        widgets[f"fault-{key}"] = fault
        return lazy_fold(label, key, icon)

    def fields(self, parent: str, *names: str, across: int = 2) -> None:
        """Several fields of one part of the project, side by side."""
        self.paths(*(f"{parent}.{name}".strip(".") for name in names), across=across)

    def paths(self, *paths: str, across: int = 2) -> None:
        if paths:
            with grid(paths[0], across):
                for path in paths:
                    self.field(path)

    def field(self, path: str, label: str = "", placeholder: str = "") -> None:
        spec = _declared(path)
        if isinstance(spec, Number):
            self._number(path, spec, label or spec.label, placeholder)
            return
        if isinstance(spec, Choice):
            self.select(path, spec.options, label or spec.label, spec.help)
        elif isinstance(spec, Text) and spec.refers:
            self.select(path, {row.name: row.name for row in state.value(spec.refers)}, label or spec.label)
        else:
            widget = _widget("in", path, state.value(path), state.value(path))

            def commit(entered: Any) -> None:
                widget.stands_for = entered
                state.put(path, entered[:MAX_TEXT] if isinstance(entered, str) else entered)

            draw = st.checkbox if isinstance(spec, Flag) else st.text_input
            draw(
                label or spec.label,
                widget.shown,
                key=widget.key,
                help=spec.help or None,
                on_change=widget.on_change(commit),
            )
        self.complain(path)

    def _number(self, path: str, spec: Number, label: str, placeholder: str) -> None:
        units = state.units()
        value, hint = _held(path)
        unit = units.unit(spec.kind)
        widget = _widget("in", path, (value, unit), spec.editable(value, units))
        if self.error and isinstance(self.error, BlankError) and self.concerns(path):
            placeholder = "Needed"

        def commit(text: str) -> None:
            entered = spec.parse(text, units)[0]
            widget.stands_for = (entered, unit)
            state.put(path, entered)

        typed = st.text_input(
            markdown(units.heading(label, spec.kind)),
            widget.shown,
            key=widget.key,
            help=spec.help or None,
            on_change=widget.on_change(commit),
            placeholder=hint or placeholder or None,
            autocomplete="off",
        )
        try:
            spec.check(value)
        except InputError as error:
            st.error(markdown(error.message))
            return
        if value is not None and (doubt := spec.parse(typed, units)[1]):
            st.caption(markdown(doubt))
        elif value is not None and (written := read_written(typed, spec.kind)) and written.suffix not in ("", unit):
            st.caption(markdown(f"That is {units.format(value, spec.kind, 6)}."))
        self.complain(path)

    def select(
        self,
        path: str,
        options: Mapping[Any, str],
        label: str,
        help: str = "",
        put: Callable[[Any], object] | None = None,
    ) -> None:
        """A blank reference shows as the first option, which is what it means."""
        value, keys = state.value(path), list(options)
        fallback = next(iter(keys), None) if not value or path.startswith("chosen") else None
        widget = _widget("pick", path, (value, options), value if value in options else fallback)

        def commit(picked: Any) -> None:
            if picked is not None:
                widget.stands_for = (picked, options)
                put(picked) if put else state.put(path, picked)

        st.selectbox(
            label,
            keys,
            keys.index(widget.shown) if widget.shown in options else None,
            options.__getitem__,
            widget.key,
            help or None,
            widget.on_change(commit),
            filter_mode=None if len(keys) < 12 else "fuzzy",
        )

    def several(
        self, name: str, options: list[str], chosen: list[str], label: str, put: Callable[[list[str]], object]
    ) -> None:
        """A choice of any number of the `options`, which is no single field of the project."""
        widget = _widget("several", name, (options, chosen), chosen)

        def commit(picked: list[str]) -> None:
            widget.stands_for = (options, [option for option in options if option in picked])
            put(picked)

        on_change = widget.on_change(commit)
        st.multiselect(label, options, widget.shown, key=widget.key, on_change=on_change, placeholder="None", width=300)

    def switch(self, path: str, options: Mapping[str, str] | None = None) -> None:
        spec, widget = _declared(path), _widget("switch", path, state.value(path), state.value(path))
        options = options or spec.options

        def commit(picked: str) -> None:
            widget.stands_for = picked
            state.put(path, picked)

        st.segmented_control(
            spec.label,
            list(options),
            default=widget.shown,
            format_func=options.__getitem__,
            key=widget.key,
            required=True,
            wrap=True,
            label_visibility="collapsed",
            on_change=widget.on_change(commit),
        )


def chosen_path(collection: str, chosen: str) -> str:
    """The path of the row that the pages show, or "" if the list is empty."""
    names = [row.name for row in state.value(collection)]
    wanted = state.value(f"chosen.{chosen}")
    return f"{collection}.{names.index(wanted) if wanted in names else 0}" if names else ""


def add_row(collection: str, chosen: str, row: Model, name: str) -> None:
    rows = state.value(collection)
    name = unique_name(name, (other.name for other in rows))
    state.update(
        lambda project: set_value(
            set_rows(project, collection, (*rows, changed(row, name=name))), f"chosen.{chosen}", name
        )
    )


def row_buttons(collection: str, chosen: str, blank: Model, name: str) -> None:
    """Add, copy and delete, for the list whose chosen row a form is showing."""
    rows, path = state.value(collection), chosen_path(collection, chosen)
    with st.container(horizontal=True):
        blank = like_the_row_above(blank, rows[-1] if rows else None)
        st.button(
            "Add", f"add-{chosen}", icon=":material/add:", on_click=add_row, args=(collection, chosen, blank, name)
        )
        if path:
            row = state.value(path)
            st.button(
                "Copy",
                f"copy-{chosen}",
                icon=":material/content_copy:",
                on_click=add_row,
                args=(collection, chosen, row, row.name),
            )
            rest = [other for other in rows if other is not row]
            with st.popover(
                "Delete",
                icon=":material/delete:",
                disabled=not rest and "." not in collection,
                key=f"delete-{path}-{len(rows)}",
            ):
                if uses := uses_in(state.project(), collection).get(row.name):
                    st.warning(markdown(uses))
                st.button(
                    markdown(f"Delete “{row.name}”"),
                    f"confirm-{chosen}",
                    type="primary",
                    on_click=state.action(lambda project: set_rows(project, collection, rest), DELETED),
                )
