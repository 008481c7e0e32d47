"""Loading surfaces, and the inputs of their comparison."""

import contextlib
from typing import Any

import streamlit as st

from engine import InputError
from engine.files import ReadOptions, Survey, read_survey
from engine.files.points import POINT_ORDERS
from engine.files.schemas import SURVEY_POINTS
from engine.files.surfaces import surface_format
from engine.files.text import MAX_SURFACE_BYTES
from engine.notation import parse_quantity
from engine.project import Project, set_value
from engine.project.footing_edits import loops_in, vertices_from
from engine.project.model.footing import Vertex
from engine.project.provenance import with_reading
from engine.project.stored_surface import store_surface
from engine.sheets.base import Listing
from pages.parts.drawing_files import upload_drawing, with_provenance
from pages.ui import state
from pages.ui.answers import read_with_answers
from pages.ui.canvas import outline_canvas
from pages.ui.display import listing
from pages.ui.editor import edit_table
from pages.ui.form import Form
from pages.ui.text import markdown
from pages.ui.upload import Upload, ask_for_file, clear_doubts, pick, pick_unit, remarks, show_reading

PATH = "quantities.surfaces"
_TITLES = {"existing": "Existing ground", "design": "Design surface"}


def _read(upload: Upload) -> Survey | None:
    unit, origin = pick_unit(upload), state.project().origin
    if upload.remember("format", None, lambda: surface_format(upload.data)) != "points":
        return upload.remember("read", unit, lambda: read_survey(upload.data, upload.name, unit=unit))
    order = pick(upload, "order", "Order of the columns", {"": "As its header says"} | {n: n for n in POINT_ORDERS})
    label = state.units().heading("Trim boundary triangles longer than", "length")
    typed = st.text_input(label, placeholder="To suit the spacing", key=f"longest-{upload.id}")
    answers: dict[str, Any] = {"unit": unit, "order": order, "origin": origin}
    answers["longest_edge"] = parse_quantity(typed, "length", state.units())[0] if typed else None

    def read(data: bytes, options: ReadOptions) -> Survey:
        return read_survey(data, upload.name, options=options, **answers)

    return read_with_answers(upload, SURVEY_POINTS, read, answers, MAX_SURFACE_BYTES)


def _load(which: str) -> None:
    upload = ask_for_file(which, "LandXML, DXF 3DFACEs or survey points", SURVEY_POINTS, MAX_SURFACE_BYTES, paste=False)
    try:
        if not upload or not (survey := _read(upload)):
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
    remarks(surface.notes, surface.warnings)

    def use(project: Project) -> Project:
        stored = store_surface(surface, upload.name, project.units)
        project = set_value(set_value(project, f"{PATH}.record", None), f"{PATH}.{which}", stored)
        return with_reading(project, SURVEY_POINTS.name, survey.reading, survey.origin)

    upload.accept(f"Use as the {_TITLES[which].lower()}", use, "Loaded.")


def outline(form: Form, path: str, backdrop: list[list[float]] | None = None) -> None:
    """An outline by canvas, vertex table or file."""
    outline_canvas(path, backdrop)
    edit_table(form, f"{path}.vertices", Vertex(), ("x", "y", "opening"))
    if st.toggle("Take the outline from a file", key=f"from-file-{path}") and (found := upload_drawing("outline")):
        upload, drawing = found
        shapes = drawing.shapes
        shape = shapes[
            pick(upload, "shape", "Outline", {i: s.name for i, s in enumerate(shapes)}) if len(shapes) > 1 else 0
        ]
        upload.accept(
            "Use this outline",
            lambda p: with_provenance(
                set_value(p, f"{path}.vertices", vertices_from(loops_in(shape.footprint))), path, upload, drawing
            ),
            "Loaded.",
        )


def inputs(form: Form) -> None:
    settings = state.value(PATH)
    for which in ("existing", "design") if settings.against == "design" else ("existing",):
        stored = getattr(settings, which)
        status = (
            f": {stored.file}, {stored.faces:,} triangles"
            if stored.data
            else f": load {stored.file} again"
            if stored.file
            else ""
        )
        if not stored.data and not settings.record:
            st.session_state.setdefault(f"fold-{which}", True)
        for _ in form.fold(markdown(_TITLES[which] + status), which, icon="check" if stored.data else "upload"):
            _load(which)
    if settings.record:
        return
    clear_doubts(f"{PATH}.existing", f"{PATH}.design", PATH)
    form.fields(PATH, "against", "stripping", *["level"] * (settings.against == "level"))
    for _ in form.fold("Boundary and section line", "boundary", f"{PATH}.vertices", f"{PATH}.section"):
        backdrop = None
        with contextlib.suppress(InputError):
            (west, south, _z), (east, north, _z) = state.results().surface("existing").bounds.tolist()
            backdrop = [[west, south], [east, south], [east, north], [west, north]]
        st.caption("Volumes are measured inside the boundary, if you draw one. The green box is the survey's extent.")
        outline(form, PATH, backdrop)
        form.fields(f"{PATH}.section", "x1", "y1", "x2", "y2")
