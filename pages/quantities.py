"""Quantities: cut and fill from surfaces, sections and shapes."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from engine.files import ReadOptions, Schema, Table, read_sections, read_table
from engine.files.schemas import LEVELS, SECTIONS
from engine.project.following import followers, let_go, send_volume
from engine.project.imports import use_table
from engine.project.model.declarations import Model, specs
from engine.project.model.footing import Vertex
from engine.project.model.quantities import METHODS, Level, Pad, Prism, Station
from engine.sheets import quantities as sheets
from engine.sheets.base import Sheet
from pages import main, page
from pages.parts import quantities_site
from pages.ui import frame, state
from pages.ui.answers import read_with_answers
from pages.ui.display import attempt, show, two_sides
from pages.ui.editor import edit_table
from pages.ui.form import Form, chosen_path, grid
from pages.ui.text import markdown
from pages.ui.upload import ask_for_file, clear_doubts, preview


def _upload(path: str, schema: Schema, model: type[Model]) -> None:
    def read(data: bytes, options: ReadOptions) -> Table:
        return read_sections(data, options) if schema is SECTIONS else read_table(data, schema, options)

    upload = ask_for_file(model.__name__.lower(), f"A table of {schema.name.removeprefix('a ')}", schema)
    if upload and (table := read_with_answers(upload, schema, read)):
        preview(table)
        upload.accept("Use this table", lambda project: use_table(project, path, table, model, upload.name), "Loaded.")


def _table(form: Form, path: str, schema: Schema, model: type[Model], columns: Sequence[str]) -> None:
    edit_table(form, path, model(), columns)
    clear_doubts(path.rpartition(".")[0])
    for _ in form.fold("Upload or paste", model.__name__, icon="upload"):
        _upload(path, schema, model)


def _section_columns(stations: Sequence[Station]) -> list[str]:
    """Areas, unless the table came with volumes alone."""
    pairs = [(f"cut_{what}", f"fill_{what}") for what in ("area", "volume")]
    used = [pair for pair in pairs if any(getattr(row, name) is not None for row in stations for name in pair)]
    return ["station", *(name for pair in used or pairs[:1] for name in pair)]


def _inputs(form: Form, method: str) -> None:
    quantities, path = state.project().quantities, f"quantities.{method}"
    if method == "sections":
        _table(form, f"{path}.stations", SECTIONS, Station, _section_columns(quantities.sections.stations))
        form.fields(path, "free_haul", "prismoidal")
    elif method == "prism":
        form.fields(path, *specs(Prism))
    elif method == "pad":
        target = "level" if quantities.pad.find == "volume" else "required_volume"
        form.fields(path, "find", "outline_at")
        form.fields(path, "ground_level", target, "side_slope", across=3)
        edit_table(form, f"{path}.vertices", Vertex(), ("x", "y", "opening"))
        clear_doubts(path)
    else:
        _table(form, f"{path}.points", LEVELS, Level, tuple(specs(Level)))
        form.field(f"{path}.level")
    if method == "sections":
        given_as = quantities.shrinkage.given_as
        form.fields("quantities.shrinkage", "given_as", *[given_as] * (given_as != "borrow"))


def _following(method: str) -> None:
    for path, row in followers(state.results().inputs.model, method):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(markdown(f"“{row.name}” follows this {'fill' if path.startswith('zones') else 'cut'}."))
            st.button(
                "Keep today's volume",
                key=f"let-go-{path}",
                type="tertiary",
                icon=":material/link_off:",
                on_click=state.action(
                    partial(let_go, path=path, volume=row.measured), f"“{row.name}” no longer follows."
                ),
            )


def _send(sheet: Sheet, method: str) -> None:
    """One click makes a zone follow the fill, or a source the cut."""
    cut, fill = (float(figure.value or 0) for figure in sheet.headlines[:2])
    project, zone, source = (
        state.project(),
        state.value(chosen_path("zones", "zone")),
        state.value(chosen_path("sources", "source")),
    )
    pit = source.name if source.kind == "pit" else "Pit"
    roles = (
        ("zone", fill, "Fill zone", "Send the fill", project.zones, zone.name),
        ("cut", cut, "Site cut", "Send as a site cut", project.sources, "Site cut"),
        ("pit", cut, "Pit", "Send as its capacity", project.sources, pit),
    )

    def send(role: str, volume: float) -> None:
        name = st.session_state[f"send-to-{role}"][:190]
        done = f"“{name}” now has {state.units().format(volume, 'volume')}, and follows any change here."
        state.update(lambda project: send_volume(project, role, name, volume, method=method), done)

    with st.container(border=True):
        st.markdown("**Send to the plan.** Choose a row to update, or type a new name.")
        with grid("send"):
            for role, volume, label, action, rows, usual in (entry for entry in roles if entry[1]):
                names = dict.fromkeys([usual, *(row.name for row in rows if getattr(row, "kind", "zone") == role)])
                st.selectbox(label, list(names), key=f"send-to-{role}", accept_new_options=True)
                st.button(
                    action,
                    key=f"send-{role}",
                    on_click=send,
                    args=(role, volume),
                    type="primary" if role == "zone" else "secondary",
                    width="stretch",
                )
        _following(method)
        st.page_link(page("plan"), label="Open the haul plan →")


def render() -> None:
    frame.header(
        "Quantities", "Cut and fill from the survey, ready to become a fill zone, a site cut or a pit.", "quantities"
    )
    quantities = state.project().quantities
    # A pad of its own is only what an earlier project could not move onto its site.
    apart = quantities.pad != Pad() or quantities.method == "pad"
    Form().switch("quantities.method", {key: label for key, label in METHODS.items() if key != "pad" or apart})
    if quantities.method == "surfaces":
        quantities_site.render()
        return
    left, right = two_sides(0.38)
    outcome = attempt(sheets.quantities_sheet, right.empty())
    with left:
        _inputs(outcome.form, quantities.method)
    with right:
        show(outcome, "quantities")
    if outcome.sheet:
        with right if quantities.method in ("pad", "sections", "grid") else left:
            _send(outcome.sheet, quantities.method)


if __name__ == "__main__":
    main()
