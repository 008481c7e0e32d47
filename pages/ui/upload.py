"""Uploading or pasting a file: the preview of what was read, and the doubts that stay with it."""

import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any, TypeVar

import streamlit as st

from engine.files import Reading, Schema, Table
from engine.files.text import MAX_BYTES
from engine.project import Project
from engine.project.model.declarations import MAX_DOUBTS
from engine.project.provenance import without_doubts
from engine.sheets.base import Listing
from engine.sheets.reading import reading_table
from engine.units import KINDS
from pages.ui import state
from pages.ui.display import listing, words
from pages.ui.text import markdown

T = TypeVar("T")
LENGTH_UNITS = ("", "m", "mm", "cm", "ft", "US survey ft", "in", "yd")
_PREVIEW_ROWS = 6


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
    key: str, label: str, schema: Schema | None, limit: int = MAX_BYTES, paste: bool = True
) -> Upload | None:
    """Any file is taken, whatever its name ends in, so that a reader can say what it is."""
    round_ = st.session_state.get(f"round-{key}", 0)
    with st.container(key=f"upload-{key}"):
        file = st.file_uploader(label, key=f"file-{key}-{round_}", max_upload_size=limit // 10**6)
    if file:
        return Upload(key, file.file_id, file.name, file.getvalue())
    pasted = (
        st.text_area("Or paste, with the header row", key=f"paste-{key}-{round_}", height=80).encode() if paste else b""
    )
    if pasted.strip():
        return Upload(key, str(zlib.crc32(pasted)), "Pasted", pasted)
    if schema:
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


def remarks(notes: Sequence[str], problems: Sequence[str] = ()) -> None:
    notes = [note for note in notes if note not in problems]
    if problems:
        # Every warning that a project can keep is shown, since the user may go on to clear them all.
        more = f" Warnings not shown: {len(problems) - MAX_DOUBTS:,}." if len(problems) > MAX_DOUBTS else ""
        st.warning("  \n".join(map(markdown, problems[:MAX_DOUBTS])) + more)
    if notes:
        words(*notes[:12], *[f"There are {len(notes) - 12:,} more notes."] * (len(notes) > 12))


def show_reading(reading: Reading | None, key: str = "") -> None:
    if reading:
        with st.container(key=f"reading-{key}"):
            listing(reading_table(reading), "reading", download=False)


def clear_doubts(*paths: str) -> None:
    """A button that takes a file's warnings off the result, once the user has looked into them."""
    if held := [path for path in paths if state.value(f"{path}.doubts")]:

        def clear() -> None:
            state.update(lambda project: reduce(without_doubts, held, project))

        label, explained = (
            "Clear the file's warnings",
            "They stay on the result and in reports until you have checked them.",
        )
        st.button(
            label, key=f"clear-{paths[0]}", on_click=clear, help=explained, type="tertiary", icon=":material/done_all:"
        )


def preview(table: Table) -> None:
    columns = [column for column in table.schema.columns if column.key in table.numbers or column.key in table.texts]
    cells = [(table.numbers[c.key] if c.key in table.numbers else table.texts[c.key])[:_PREVIEW_ROWS] for c in columns]
    headings = [(column.label, column.kind if column.kind in KINDS else "text") for column in columns]
    title = f"Read {len(table):,} row{'s' * (len(table) != 1)}" + (
        f"; the first {_PREVIEW_ROWS}:" if len(table) > _PREVIEW_ROWS else ""
    )
    listing(Listing(title, headings, lambda: zip(*cells, strict=True)), "preview", download=False)
    show_reading(table.reading)
    remarks(table.notes, [*table.problems().values(), *table.doubts()])
