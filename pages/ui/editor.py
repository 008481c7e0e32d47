"""Editable tables. Every cell is text and goes through our own parser, since numeric columns corrupt pasted values."""

import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from engine import InputError, Units
from engine.project.edits import changed, set_rows
from engine.project.model.borrow import DISTANCE, Source
from engine.project.model.declarations import MAX_TEXT, Choice, Model, Number, Text, specs
from pages.ui import state
from pages.ui.form import Form
from pages.ui.text import markdown

WINDOW = 500  # rows in the editor at a time


@dataclass(frozen=True)
class Column:
    """`show` gives a row's cell; `enter` gives the row with a cell's new text, and any note on how it was read."""

    label: str
    show: Callable[[Any], str]
    enter: Callable[[Any, str], tuple[Any, str]]
    check: Callable[[Any], None] = lambda row: None
    options: tuple[str, ...] = ()
    numeric: bool = False
    locked: bool = False
    help: str = ""


@dataclass
class _Table:
    """The rows that an editor started from. It reports edits against these, so it keeps its cursor between them."""

    base: tuple[Any, ...]
    layout: Any
    frame: Any
    written: tuple[Any, ...]
    key: str = field(default_factory=lambda: secrets.token_hex(4))
    added: int = 0
    notes: list[str] = field(default_factory=list)


def _text(value: Any, spec: Number, units: Units, with_unit: bool = False) -> str:
    if not isinstance(value, float | int):
        return value or ""
    if spec.kind == "station":
        return units.number(value, "station")
    unit = units.unit(spec.kind) if with_unit and "¤" not in units.unit(spec.kind) else ""
    return f"{units.editable(value, spec.kind)} {unit}".strip()


def column_of(model: type[Model], name: str, label: str = "", free: bool = False) -> Column:
    """The column for a model's field.

    With `free`, a reference is typed rather than picked, so that it can be pasted.
    """
    units, declared = state.units(), model().field(name)[1]
    varies = declared is not specs(model).get(name)

    def value(row: Model) -> Any:
        return getattr(row, row.field(name)[0])

    if isinstance(declared, Number):

        def enter(row: Model, text: str) -> tuple[Model, str]:
            target, spec = row.field(name)
            entered, note = spec.parse(text, units)
            return changed(row, **{target: entered}), note

        heading = label or declared.label
        return Column(
            heading if varies else units.heading(heading, declared.kind),
            lambda row: _text(value(row), row.field(name)[1], units, varies),
            enter,
            lambda row: row.field(name)[1].check(value(row)),
            numeric=True,
            help="" if varies else declared.help,
        )
    if isinstance(declared, Choice):
        keys = {text: key for key, text in declared.options.items()}
        return Column(
            label or declared.label,
            lambda row: declared.options[value(row)],
            lambda row, text: (changed(row, **{name: keys.get(text, value(row))}), ""),
            options=tuple(keys),
            help=declared.help,
        )
    names = (
        tuple(row.name for row in state.value(declared.refers))
        if isinstance(declared, Text) and declared.refers and not (free or varies)
        else ()
    )
    return Column(
        label or declared.label,
        lambda row: value(row) or "".join(names[:1]),
        lambda row, text: (changed(row, **{name: text.strip()[:MAX_TEXT]}), ""),
        options=names,
    )


def distance_column(place: str) -> Column:
    units = state.units()

    def enter(row: Source, text: str) -> tuple[Source, str]:
        entered, note = DISTANCE.parse(text, units)
        return changed(row, distances=row.distances | {place: entered}), note

    return Column(
        units.heading(f"To {place}", "distance"),
        lambda row: _text(row.distances.get(place), DISTANCE, units),
        enter,
        lambda row: DISTANCE.check(row.distances.get(place)),
        numeric=True,
    )


def _commit(path: str, table: _Table, columns: Sequence[Column], blank: Model, start: int) -> None:
    edits = st.session_state.get(table.key)
    if not edits:
        return
    window, notes = list(table.base[start : start + WINDOW]), []

    def entered(row: Any, cells: dict[str, Any]) -> Any:
        for index, column in enumerate(columns):
            if str(index) in cells:
                row, note = column.enter(row, str(cells[str(index)] or ""))
                notes.append(note)
        return row

    for position, cells in edits["edited_rows"].items():
        window[int(position)] = entered(window[int(position)], cells)
    window = [row for position, row in enumerate(window) if position not in edits["deleted_rows"]]
    window += [entered(blank, cells) for cells in edits["added_rows"]]
    rows = (*table.base[:start], *window, *table.base[start + WINDOW :])
    removed = bool(edits["deleted_rows"]) or len(edits["added_rows"]) < table.added
    pairs = zip(table.written[start:], window, strict=False) if not removed and hasattr(blank, "name") else ()
    renames = {old.name: new.name for old, new in pairs if old.name != new.name}
    accepted = state.update(lambda project: set_rows(project, path, rows, renames))
    before, stored = table.written, state.value(path)
    table.written, table.added, table.notes = stored, len(edits["added_rows"]), list(dict.fromkeys(filter(None, notes)))
    # Start afresh where the cells on screen no longer tell the truth: a new choice changes what its neighbours mean.
    chose = any(
        c.options and c.show(old) != c.show(new)
        for old, new in zip(before[start:], stored[start : start + WINDOW], strict=False)
        for c in columns
    )
    renamed = any(
        getattr(typed, "name", "") not in ("", getattr(kept, "name", ""))
        for typed, kept in zip(window, stored[start:], strict=False)
    )
    if removed or chose or renamed or not accepted:
        table.layout = None


def _faults(rows: Sequence[Any], columns: Sequence[Column], start: int) -> list[str]:
    faults = []
    for number, row in enumerate(rows, start + 1):
        for column in columns:
            try:
                column.check(row)
            except InputError as error:
                faults.append(
                    f"Row {number}{f' ({row.name})' if getattr(row, 'name', '') else ''}: "
                    f"{state.units().text(error.message)}"
                )
    return faults


def _column_config(shown: Sequence[Column], blank: Model) -> dict[str, Any]:
    return {
        str(i): st.column_config.SelectboxColumn(
            c.label, options=c.options, default=c.show(blank), required=True, help=c.help or None
        )
        if c.options
        else st.column_config.TextColumn(
            c.label,
            default=c.show(blank) or None,
            disabled=c.locked,
            help=c.help or None,
            alignment="right" if c.numeric else None,
        )
        for i, c in enumerate(shown)
    }


def edit_table(
    form: Form, path: str, blank: Model, columns: Sequence[str | Column], key: str = "", grows: bool = True
) -> None:
    """Edit the list at `path`. New rows start as `blank`. Faults are listed under the table, by row."""
    import pandas as pd

    shown = [column if isinstance(column, Column) else column_of(type(blank), column) for column in columns]
    rows, key, start = state.value(path), key or path, 0
    if len(rows) > WINDOW:
        start = st.selectbox(
            f"Rows, of {len(rows):,}",
            range(0, len(rows), WINDOW),
            format_func=lambda i: f"{i + 1:,} to {i + WINDOW:,}",
            key=f"window-{key}",
        )
    tables, layout = (
        state.session().widgets,
        (path, start, state.units(), [(column.label, column.options) for column in shown]),
    )
    table = tables.get(f"table-{key}")
    if table is None or table.layout != layout or table.written != rows or table.key not in st.session_state:
        cells = {str(i): [column.show(row) for row in rows[start : start + WINDOW]] for i, column in enumerate(shown)}
        table = tables[f"table-{key}"] = _Table(rows, layout, pd.DataFrame(cells, dtype="string"), rows)
    with st.container(key=f"table-{key.replace('.', '-')}"):
        st.data_editor(
            table.frame,
            key=table.key,
            column_config=_column_config(shown, blank),
            hide_index=True,
            num_rows="dynamic" if grows else "fixed",
            row_height=30,
            placeholder="",
            on_change=_commit,
            args=(path, table, shown, blank, start),
        )
        faults = _faults(rows[start : start + WINDOW], shown, start)
        for fault in faults[:3]:
            st.error(markdown(fault))
        if not faults and grows != (form.error is not None and form.error.field.endswith(".distances")):
            form.complain(path)
        if table.notes:
            st.caption(markdown(" ".join(table.notes[:3])))
