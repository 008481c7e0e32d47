"""The user's answers about an uploaded table, where the file leaves a question open or was misread."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

import streamlit as st

from engine import InputError
from engine.files import ReadOptions, Schema
from engine.files.ags import is_ags_file
from engine.files.tables.evidence import choose_columns
from engine.files.tables.layout import Layout, choose_sheet, lay_out, locate
from engine.files.text import MAX_BYTES
from engine.project.provenance import remembered
from engine.units import units_of
from pages.ui import state
from pages.ui.text import markdown
from pages.ui.upload import Upload, pick

T = TypeVar("T")
_MOST_COLUMNS = 80
_ENCODINGS = ("utf-8", "cp1252", "cp1250", "cp1251", "cp1253", "cp850", "mac_roman")
_FORMATS: dict[str, tuple[str, dict[Any, str]]] = {
    "sideways": ("Layout", {None: "Work it out", False: "Upright", True: "Sideways"}),
    "header_row": ("Header ends on line", {None: "Work it out", 0: "No header"} | {n: str(n) for n in range(1, 101)}),
    "decimal": ("Decimal mark", {"": "Work it out", ".": "Point: 1,850.5", ",": "Comma: 1.850,5"}),
    "encoding": ("Text encoding", {"": "Work it out"} | {name: name for name in _ENCODINGS}),
    "day_first": ("Dates", {None: "Work it out", True: "Day first", False: "Month first"}),
}
_ANSWERED_HERE = {*_FORMATS, "layout", "columns", "units", "sheet"}


def _formats(upload: Upload, schema: Schema, options: ReadOptions) -> ReadOptions:
    dated = any(column.kind == "date" for column in schema.columns)
    for index, name in enumerate(name for name in _FORMATS if dated or name != "day_first"):
        if index % 2 == 0:
            places = st.columns(2)
        with places[index % 2]:
            options = replace(options, **{name: pick(upload, name, *_FORMATS[name])})
    return options


def _columns(upload: Upload, schema: Schema, options: ReadOptions, layout: Layout) -> ReadOptions:
    """The options as they are until a meaning is changed. From then on, every column is as it is shown."""
    recalled = options.recalling(layout.header.fingerprint, layout.names)
    choice = upload.remember("choice", recalled, lambda: choose_columns(layout, schema, recalled))
    found = {key: tuple(chosen) for key, chosen in choice.columns.items() if chosen and key not in choice.rivals}
    meanings = {None: "Not used"} | {column.key: column.label for column in schema.columns}
    view, units = f"{options.sheet}-{options.sideways}-{options.header_row}-{layout.header.fingerprint}", {}
    picked = {
        key: hidden for key, chosen in found.items() if (hidden := tuple(i for i in chosen if i >= _MOST_COLUMNS))
    }
    for index, heading in enumerate(layout.headings[:_MOST_COLUMNS]):
        left, right = st.columns([3, 2], vertical_alignment="bottom")
        title = f"“{heading.text[:60]}”" if heading.text else layout.title(index)
        with left:
            usual = next((key for key, chosen in found.items() if index in chosen), None)
            key = pick(upload, f"{view}-{index}", markdown(f"{title} is"), meanings, usual)
        if key and key not in picked and schema[key].numeric and schema[key].kind != "number":
            choices = {"": "As the file says"} | {unit: unit for unit in units_of(schema[key].kind)}
            with right:
                label = f"Unit of {schema[key].label.lower()}"
                units[key] = pick(upload, f"{view}-{index}-{key}", label, choices, recalled.units.get(key))
        if key:
            picked[key] = (*picked.get(key, ()), index)
    for key, chosen in picked.items():
        if len(chosen) > 1 and not set(chosen) <= set(found.get(key, ())):
            raise InputError(f"Two columns are set to {meanings[key].lower()}. Set one to Not used.", "columns")
    units = {key: unit for key, unit in units.items() if unit}
    if units == recalled.units and {k: set(v) for k, v in picked.items()} == {k: set(v) for k, v in found.items()}:
        return options
    return replace(options, columns={column.key: picked.get(column.key) for column in schema.columns}, units=units)


def _ask(upload: Upload, schema: Schema, options: ReadOptions, limit: int) -> ReadOptions:
    options = _formats(upload, schema, options)
    sheets, remarks = upload.remember("sheets", options, lambda: locate(upload.data, schema, options, limit))
    if len(sheets) > 1:
        names = {"": f"Work it out: {sheets[0].grid.name}"} | {sheet.grid.name: sheet.grid.name for sheet in sheets}
        options = replace(options, sheet=pick(upload, "sheet", "Sheet", names))
    found = choose_sheet(sheets, schema, options, remarks.copy())
    return _columns(
        upload, schema, options, upload.remember("layout", options, lambda: lay_out(found, schema, options, remarks))
    )


def read_with_answers(
    upload: Upload, schema: Schema, read: Callable[[bytes, ReadOptions], T], also: Any = None, limit: int = MAX_BYTES
) -> T | None:
    """Read a table, letting the user set its columns, units and formats. `also` is whatever else `read` depends on.

    None, with the reason shown, if it cannot be read.
    """
    verdict, switch = st.container(), f"{upload.key}-{upload.id}-remap"
    options = remembered(state.project(), schema.name)
    try:
        if not upload.remember("ags", None, lambda: is_ags_file(upload.data)):
            if switch not in st.session_state:
                try:
                    upload.remember("read", (options, also), lambda: read(upload.data, options))
                except InputError as error:
                    st.session_state[switch] = error.field in _ANSWERED_HERE
            if st.toggle("Set columns, units and formats", key=switch):
                options = _ask(upload, schema, options, limit)
        return upload.remember("read", (options, also), lambda: read(upload.data, options))
    except InputError as error:
        verdict.error(markdown(error.message))
        return None
