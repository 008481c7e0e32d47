"""Uploading or pasting a file: the preview of what was read, and the user's answers where it was not clear."""

import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import streamlit as st

from engine import InputError
from engine.files import ReadOptions, Schema, Table
from engine.files.lab import ags_text
from engine.files.tables.table import choose_layout, locate
from engine.files.text import MAX_BYTES
from engine.project import Project
from engine.sheets.base import Listing
from engine.units import KINDS, units_of

from . import state
from .display import listing, words
from .text import markdown

T = TypeVar("T")
TABLE_TYPES = ("csv", "tsv", "txt", "dat", "xlsx", "xlsm", "xls", "ods")
LENGTH_UNITS = ("", "m", "mm", "cm", "ft", "US survey ft", "in", "yd")
_PREVIEW_ROWS = 6
_FORMATS: dict[str, tuple[str, dict[Any, str]]] = {
    "decimal": ("Decimal mark", {"": "Work it out", ".": "Point: 1,850.5", ",": "Comma: 1.850,5"}),
    "day_first": ("Dates", {None: "Work it out", True: "Day first", False: "Month first"}),
    "encoding": (
        "Text encoding",
        {"": "Work it out"}
        | {name: name for name in ("utf-8", "cp1252", "cp1250", "cp1251", "cp1253", "cp850", "mac_roman")},
    ),
}


@dataclass(frozen=True)
class Upload:
    """`key` is the uploader's, and `id` differs from file to file, so that answers about one do not
    carry to the next.
    """

    key: str
    id: str
    name: str
    data: bytes

    def remember(self, step: str, answers: Any, read: Callable[[], T]) -> T:
        with st.spinner("Reading…"):
            return state.results().remember(f"upload-{self.key}-{step}", (self.id, answers), read)

    def accept(self, label: str, change: Callable[[Project], Project], done: str, primary: bool = True) -> None:
        """A button that applies the file and clears the uploader."""

        def apply() -> None:
            if state.update(change, done):
                st.session_state[f"round-{self.key}"] = st.session_state.get(f"round-{self.key}", 0) + 1

        st.button(label, f"accept-{self.key}-{label}", type="primary" if primary else "secondary", on_click=apply)


def ask_for_file(
    key: str, label: str, types: Sequence[str], schema: Schema, limit: int = MAX_BYTES, paste: bool = True
) -> Upload | None:
    round_ = st.session_state.get(f"round-{key}", 0)
    with st.container(key=f"upload-{key}"):
        file = st.file_uploader(label, list(types), key=f"file-{key}-{round_}", max_upload_size=limit // 10**6)
    if file:
        return Upload(key, file.file_id, file.name, file.getvalue())
    pasted = (
        st.text_area("Or paste, with the header row", key=f"paste-{key}-{round_}", height=80).encode() if paste else b""
    )
    if pasted.strip():
        return Upload(key, str(zlib.crc32(pasted)), "Pasted", pasted)
    st.download_button(
        "Template",
        schema.template(state.units()),
        f"{schema.name}.csv",
        "text/csv",
        key=f"template-{key}",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )
    memory = state.session().memory
    for name in [name for name in memory if name.startswith(f"upload-{key}-")]:
        del memory[name]
    return None


def pick(upload: Upload, name: str, label: str, options: dict[Any, str], default: Any = None) -> Any:
    keys = list(options)
    chosen = st.selectbox(
        label,
        range(len(keys)),
        keys.index(default) if default in keys else 0,
        lambda i: options[keys[i]],
        key=f"{upload.key}-{upload.id}-{name}",
    )
    return keys[chosen]


def pick_unit(upload: Upload) -> str:
    return pick(
        upload, "unit", "The file's unit of length", {unit: unit or "As the file says" for unit in LENGTH_UNITS}
    )


def _remap(upload: Upload, schema: Schema) -> ReadOptions:
    options = ReadOptions(
        **{
            name: pick(upload, name, *question)
            for name, question in _FORMATS.items()
            if name != "day_first" or any(column.kind == "date" for column in schema.columns)
        }
    )
    layouts, _ = upload.remember("layout", options.encoding, lambda: locate(upload.data, schema, options.encoding))
    if len(layouts) > 1:
        options = replace(
            options, sheet=pick(upload, "sheet", "Sheet", {layout.grid.name: layout.grid.name for layout in layouts})
        )
    layout, columns, units = choose_layout(layouts, schema, options), dict[str, int | None](), {}
    meanings = {None: "Not used"} | {column.key: column.label for column in schema.columns}
    found = {index: key for key, index in layout.columns.items()}
    for index, header in enumerate(layout.headers[:60]):
        left, right = st.columns([3, 2], vertical_alignment="bottom")
        with left:
            key = pick(
                upload,
                f"{options.sheet}-{index}",
                markdown(f"“{header[:60]}” is" if header else f"Column {index + 1} is"),
                meanings,
                found.get(index),
            )
        if key in columns:
            raise InputError(f"Two columns are set to {meanings[key].lower()}. Set one to Not used.", "columns")
        if key:
            columns[key] = index
            if schema[key].kind in KINDS and schema[key].kind != "number":
                with right:
                    choices = {"": "As the file says"} | {unit: unit for unit in units_of(schema[key].kind)}
                    units[key] = pick(
                        upload, f"{options.sheet}-{index}-{key}", f"Unit of {schema[key].label.lower()}", choices
                    )
    return replace(
        options,
        columns=dict.fromkeys(layout.columns) | columns,
        units={key: unit for key, unit in units.items() if unit},
    )


def read_with_answers(upload: Upload, schema: Schema, read: Callable[[bytes, ReadOptions], T]) -> T | None:
    """Read a table, letting the user set its columns, units and formats.

    None, with the reason shown, if it cannot be read.
    """
    verdict, switch, options = st.container(), f"{upload.key}-{upload.id}-remap", ReadOptions()
    try:
        if not upload.remember("ags", None, lambda: bool(ags_text(upload.data))):
            if switch not in st.session_state:
                try:
                    upload.remember("read", options, lambda: read(upload.data, options))
                except InputError as error:
                    st.session_state[switch] = bool(error.field)
            if st.toggle("Set columns, units and formats", key=switch):
                options = _remap(upload, schema)
        return upload.remember("read", options, lambda: read(upload.data, options))
    except InputError as error:
        verdict.error(markdown(error.message))
        return None


def remarks(notes: Sequence[str], problems: Sequence[str] = ()) -> None:
    if problems:
        more = f" There are {len(problems) - 8:,} more." if len(problems) > 8 else ""
        st.warning("  \n".join(map(markdown, problems[:8])) + more)
    if notes:
        words(*notes[:12], *[f"There are {len(notes) - 12:,} more notes."] * (len(notes) > 12))


def preview(table: Table) -> None:
    columns = [column for column in table.schema.columns if column.key in table.numbers or column.key in table.texts]
    cells = [(table.numbers[c.key] if c.key in table.numbers else table.texts[c.key])[:_PREVIEW_ROWS] for c in columns]
    headings = [(column.label, column.kind if column.kind in KINDS else "text") for column in columns]
    title = f"Read {len(table):,} rows" + (f"; the first {_PREVIEW_ROWS}:" if len(table) > _PREVIEW_ROWS else "")
    listing(Listing(title, headings, lambda: zip(*cells, strict=True)), "preview", download=False)
    remarks(table.notes, list(table.problems().values()))
