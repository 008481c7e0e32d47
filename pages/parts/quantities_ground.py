"""The site's ground, and loading it and the other surfaces."""

from typing import Any

import streamlit as st

from engine import InputError
from engine.files import ReadOptions, Survey, read_survey
from engine.files.dxf_ground import ground_layers
from engine.files.feet import typing_doubt
from engine.files.points import POINT_ORDERS
from engine.files.schemas import SURVEY_POINTS
from engine.files.surfaces import surface_format
from engine.files.text import MAX_SURFACE_BYTES
from engine.notation import parse_quantity
from engine.project import Project, set_value
from engine.project.model.quantities_site import Element, TracedPoint
from engine.project.provenance import with_reading
from engine.project.site_edits import SITE, add_elements, ground_foot
from engine.project.stored_surface import store_surface
from engine.sheets.base import Listing
from pages.ui import state
from pages.ui.answers import read_with_answers
from pages.ui.display import listing
from pages.ui.editor import edit_table
from pages.ui.form import Form
from pages.ui.text import markdown
from pages.ui.upload import LENGTH_UNITS, Upload, ask_for_file, clear_doubts, pick, pick_unit, remarks, show_reading

_TITLES = {"existing": "Existing ground", "design": "Design surface", "later": "Later survey"}


def _read_whole(upload: Upload, kind: str, unit: str, foot: str) -> Survey:
    """Any file but a table of points."""
    units = {name: name or "As the file says" for name in LENGTH_UNITS}
    answers: dict[str, Any] = {"unit": unit, "origin": state.project().origin, "foot": foot}
    answers["height_unit"] = pick(upload, "height", "The unit of its levels", units)
    if kind == "dxf" and len(layers := upload.remember("layers", None, lambda: ground_layers(upload.data))) > 1:
        answers["layers"] = st.multiselect("Layers of the ground", layers, placeholder="All", key=f"pick-{upload.id}")
    bar = st.empty()

    def show(share: float) -> None:
        bar.progress(share)

    def read() -> Survey:
        return read_survey(upload.data, upload.name, progress=show, **answers)

    try:
        return upload.remember("read", answers, read)
    finally:
        bar.empty()


def _read(upload: Upload, foot: str) -> Survey | None:
    unit, origin = pick_unit(upload), state.project().origin
    if (kind := upload.remember("format", None, lambda: surface_format(upload.data))) != "points":
        return _read_whole(upload, kind, unit, foot)
    order = pick(upload, "order", "Order of the columns", {"": "As its header says"} | {n: n for n in POINT_ORDERS})
    label = state.units().heading("Trim boundary triangles longer than", "length")
    typed = st.text_input(label, placeholder="To suit the spacing", key=f"longest-{upload.id}")
    answers: dict[str, Any] = {"unit": unit, "order": order, "origin": origin, "foot": foot}
    answers["longest_edge"] = parse_quantity(typed, "length", state.units())[0] if typed else None

    def read(data: bytes, options: ReadOptions) -> Survey:
        return read_survey(data, upload.name, options=options, **answers)

    return read_with_answers(upload, SURVEY_POINTS, read, answers, MAX_SURFACE_BYTES)


def _load(which: str) -> None:
    upload = ask_for_file(
        which,
        "Survey points, LandXML, DXF, GeoTIFF, ASCII grid, LAS or LAZ",
        SURVEY_POINTS,
        MAX_SURFACE_BYTES,
        paste=False,
    )
    try:
        if not upload or not (survey := _read(upload, "" if which == "existing" else ground_foot(state.project()))):
            return
    except InputError as error:
        st.error(markdown(error.message))
        return
    names = {i: surface.name for i, surface in enumerate(survey.surfaces)}
    surface = survey.surfaces[pick(upload, "surface", "Surface", names) if len(names) > 1 else 0]
    rows = [("Least", *surface.bounds[0]), ("Greatest", *surface.bounds[1])]
    columns = (("", "text"), ("East", "length"), ("North", "length"), ("Level", "length"))
    listing(
        Listing(f"Read {len(surface.triangles):,} triangles. Check these:", columns, rows.copy),
        f"bounds-{which}",
        download=False,
    )
    show_reading(survey.reading, which)
    typing = typing_doubt(surface, survey.foot) * (which == "existing" and state.units().system == "US")
    remarks((*surface.notes, *typing), (*surface.warnings, *typing))

    def use(project: Project) -> Project:
        stored = store_surface(surface, upload.name, project.units, survey.foot)
        project = set_value(set_value(project, f"{SITE}.record", None), f"{SITE}.{which}", stored)
        if which == "design" and not any(element.kind == "surface" for element in project.quantities.surfaces.elements):
            project = add_elements(project, [Element(name="Design", kind="surface")])
        return with_reading(project, SURVEY_POINTS.name, survey.reading, survey.origin)

    upload.accept(f"Use as the {_TITLES[which].lower()}", use, "Loaded.")


def _status(which: str) -> str:
    stored = state.value(f"{SITE}.{which}")
    if stored.data:
        return f": {stored.file}, {stored.faces:,} triangles"
    return f": load {stored.file} again" if stored.file else ""


def surface_fold(form: Form, which: str) -> None:
    stored = state.value(f"{SITE}.{which}")
    icon = "check" if stored.data else "upload"
    for _ in form.fold(markdown(_TITLES[which] + _status(which)), which, f"{SITE}.{which}", icon=icon):
        _load(which)
        clear_doubts(f"{SITE}.{which}")


def ground_fold(form: Form, known: bool) -> None:
    quantities, settings = state.project().quantities, state.project().quantities.surfaces
    holds = (*(f"{SITE}.{name}" for name in ("existing", "flat_level", "traced", "stripping")), "quantities.shrinkage")
    for _ in form.fold("Ground, topsoil and shrinkage", "existing", *holds, icon="check" if known else "landscape"):
        if not settings.record:
            form.switch(f"{SITE}.ground")
        if settings.ground == "file":
            if status := _status("existing"):
                st.caption(markdown(_TITLES["existing"] + status))
            _load("existing")
            clear_doubts(f"{SITE}.existing")
        elif settings.ground == "traced" and not settings.record:
            edit_table(form, f"{SITE}.traced", TracedPoint(), ("x", "y", "level", "line"), "traced")
        if not settings.record:
            form.fields(SITE, *["flat_level"] * (settings.ground == "flat"), "stripping")
            given_as = quantities.shrinkage.given_as
            form.fields("quantities.shrinkage", "given_as", *[given_as] * (given_as != "borrow"))
