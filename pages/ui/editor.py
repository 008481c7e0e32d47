"""Editable tables: the server's half of the grid in grid/. It sends a window of rows, and applies edits in order."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st

from engine import InputError, Units
from engine.project import Project, get_value
from engine.project.edits import set_rows
from engine.project.entering import like_the_row_above
from engine.project.evaluate.inputs import BlankError
from engine.project.model.declarations import Model
from engine.project.uses import USED, uses_in
from pages.ui import state
from pages.ui.columns import Column, column_of
from pages.ui.components import Edit, deliver, receipt, source
from pages.ui.form import DELETED, Form

_JS = source("outbox.js", *(f"grid/{name}.js" for name in ("rows", "paint", "keys", "main")))
_CSS = source("grid/grid.css")
_NEVER_EMPTY = ("sources", "zones")
_WINDOW_CELLS, _LEAST_WINDOW, _MOST_MESSAGES = 2000, 40, 3


@dataclass
class _Table:
    """`columns` keeps those no longer drawn too, since an edit may have been made before they went."""

    path: str
    blank: Model
    columns: dict[str, Column] = field(default_factory=dict)
    view: int = 0
    notes: list[str] = field(default_factory=list)


def _written(table: _Table, edit: Edit, project: Project) -> Project:
    rows, renames, notes = list(get_value(project, table.path)), {}, dict[str, None]()
    for index, texts in enumerate(edit["cells"], edit["row"]):
        if index > len(rows):
            raise InputError(f"Row {index + 1} is no longer there.")
        if is_new := index == len(rows):
            rows.append(like_the_row_above(table.blank, rows[-1] if rows else None))
        before = rows[index]
        for column, text in zip(map(table.columns.__getitem__, edit["labels"]), texts, strict=False):
            if not column.locked:
                rows[index], note = column.enter(rows[index], str(text))
                notes[note] = None
        if not is_new and getattr(before, "name", "") != getattr(rows[index], "name", ""):
            renames[before.name] = rows[index].name
    table.notes = list(filter(None, notes))[:_MOST_MESSAGES]
    return set_rows(project, table.path, rows, renames)


def _without(table: _Table, edit: Edit, project: Project) -> Project:
    rows, table.notes = get_value(project, table.path), []
    return set_rows(project, table.path, rows[: edit["remove"]] + rows[edit["remove"] + edit["count"] :])


def _apply(table: _Table, edit: Edit) -> None:
    if "view" in edit:
        table.view = int(edit["view"])
    elif "cells" in edit:
        state.update(partial(_written, table, edit))
    else:
        state.update(partial(_without, table, edit), DELETED)


def _cell(column: Column, row: Model, units: Units) -> dict[str, Any]:
    cell = {"text": column.show(row), "hint": column.hint(row)}
    try:
        column.check(row)
    except InputError as error:
        cell["fault"] = units.text(error.message)
    return {name: value for name, value in cell.items() if value}


def _spare(table: _Table, rows: Sequence[Model], columns: Sequence[Column]) -> dict[str, Any]:
    row = like_the_row_above(table.blank, rows[-1] if rows else None)
    return {
        "cells": [{"text": column.show(row)} if column.options else {"hint": column.show(row)} for column in columns]
    }


def _heading(column: Column, cells: Sequence[dict[str, Any]]) -> dict[str, Any]:
    longest = max((len(cell.get("text", "")) or len(cell.get("hint", "")) * 3 // 4 for cell in cells), default=0)
    letters = max(*map(len, column.label.split()), min(longest, 22) + 3 * bool(column.options), 7)
    width = 1 + 0.9 * -(-letters // 2)
    described = {name: getattr(column, name) for name in ("label", "help", "numeric", "locked")}
    return described | {"options": column.options or None, "width": round(width, 1)}


def _window(table: _Table, rows: Sequence[Model], start: int, columns: Sequence[Column]) -> dict[str, Any]:
    units, project = state.units(), state.project()
    uses = uses_in(project, table.path) if table.path in USED else {}
    lines = [{"cells": [_cell(column, row, units) for column in columns]} for row in rows]
    faults = []
    for number, (row, line) in enumerate(zip(rows, lines, strict=True), start + 1):
        name = getattr(row, "name", "")
        line |= {"uses": uses[name]} if name in uses else {}  # type: ignore[dict-item]
        faults += [f"Row {number}{f' ({name})' * bool(name)}: {c['fault']}" for c in line["cells"] if "fault" in c]
    headings = [_heading(column, [line["cells"][i] for line in lines]) for i, column in enumerate(columns)]
    return {"start": start, "rows": lines, "columns": headings, "faults": faults[:_MOST_MESSAGES]}


def _marked(data: dict[str, Any], error: InputError, path: str, columns: Sequence[Column]) -> bool:
    """Marks the cell that an error names. False if the table does not say what is wrong."""
    index, _, name = error.field.removeprefix(path).strip(".").partition(".")
    if not index.isdigit():
        return not data["grows"]
    if not 0 <= (at := int(index) - data["start"]) < len(data["rows"]):
        data["elsewhere"] = int(index)
        return False
    row, cells, named = state.value(f"{path}.{index}"), list(data["rows"][at]["cells"]), False
    for i in (i for i, column in enumerate(columns) if column.field(row) == name):
        named = True
        if isinstance(error, BlankError):
            cells[i] = cells[i] | {"needed": "text" not in cells[i]}
        elif name != "distances":
            cells[i] = {"fault": state.units().text(error.message)} | cells[i]
    data["rows"] = [*data["rows"][:at], data["rows"][at] | {"cells": cells}, *data["rows"][at + 1 :]]
    return not named and "distances" in (name, columns[-1].field(row))  # the sources have two tables


def edit_table(
    form: Form, path: str, blank: Model, columns: Sequence[str | Column], key: str = "", grows: bool = True
) -> None:
    """Edit the list at `path`. New rows start as `blank`. Faults are marked in their cells, and listed below."""
    shown = [column if isinstance(column, Column) else column_of(type(blank), column) for column in columns]
    title, results = key or path.rpartition(".")[2], state.results()
    key = f"table-{(key or path).replace('.', '-')}"
    name = f"cells-{title}-{path}".replace(".", "-")
    table = state.session().widgets.setdefault(name, _Table(path, blank))
    table.blank, table.columns = blank, table.columns | {column.label: column for column in shown}
    project = results.inputs.model if path in _NEVER_EMPTY else results.project
    rows, size = get_value(project, path), max(_LEAST_WINDOW, _WINDOW_CELLS // len(shown))
    start = max(0, min(table.view - size // 3, len(rows) - size))
    window, layout = rows[start : start + size], [(column.label, column.options) for column in shown]
    depends_on = (window, start, layout, project.units, path in USED and project)
    data = results.remember(name, depends_on, lambda: _window(table, window, start, shown))
    data = data | receipt(name, partial(_apply, table))
    data |= {"title": title.replace("_", " ").capitalize(), "count": len(rows), "elsewhere": None}
    data |= {"grows": grows, "least": path in _NEVER_EMPTY, "spare": _spare(table, rows, shown), "notes": table.notes}
    explained = form.error is not None and form.concerns(path) and _marked(data, form.error, path, shown)
    with st.container(key=key):
        grid = st.components.v2.component("typed_grid", js=_JS, css=_CSS, isolate_styles=False)
        grid(key=name, data=data, on_edits_change=lambda: deliver(name))
        if not (explained or data["faults"]):
            form.complain(path)
