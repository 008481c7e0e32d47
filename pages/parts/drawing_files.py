"""Importing and exporting outlines."""

from collections.abc import Callable

import streamlit as st

from engine import InputError
from engine.files import Drawing, Shape, read_drawing, write_dxf, write_geojson
from engine.files.drawings import drawing_format, dxf_layers
from engine.files.schemas import VERTICES
from engine.project import Project
from engine.project.drawing import USUAL_PRESSURE, add_footprints, footprints_from
from engine.project.model_stress import Footprint
from engine.sheets.base import file_name
from engine.units import about, say
from pages.ui import state
from pages.ui.display import words
from pages.ui.text import markdown
from pages.ui.upload import TABLE_TYPES, Upload, ask_for_file, pick_unit, read_with_answers, remarks


def _read(upload: Upload) -> Drawing | None:
    if (kind := upload.remember("format", None, lambda: drawing_format(upload.data))) == "table":
        return read_with_answers(upload, VERTICES, lambda data, options: read_drawing(data, options=options))
    layers = upload.remember("layers", None, lambda: dxf_layers(upload.data)) if kind == "dxf" else []
    chosen = st.multiselect("Layers", layers, key=f"layers-{upload.id}") if len(layers) > 1 else []
    unit = pick_unit(upload)
    try:
        return upload.remember("read", (chosen, unit), lambda: read_drawing(upload.data, chosen, unit))
    except InputError as error:
        if error.field != "layers" or chosen or len(layers) < 2:
            raise
        st.info("Choose the layers that hold the outlines.")
        return None


def upload_drawing(key: str) -> tuple[Upload, Drawing] | None:
    """The drawing in an uploaded file, once it can be read, with its size and what was skipped on show."""
    if not (
        upload := ask_for_file(
            key, "DXF, GeoJSON, WKT or a vertex table", ("dxf", "geojson", "json", "wkt", *TABLE_TYPES), VERTICES
        )
    ):
        return None
    try:
        drawing = _read(upload)
    except InputError as error:
        st.error(markdown(error.message))
        return None
    if drawing is None:
        return None
    count = len(drawing.shapes)
    words(
        say(
            "Read {} outline{}, {} by {} overall, covering {}. Check that size.",
            count,
            "s" * (count > 1),
            *(about(side, "length") for side in drawing.size),
            about(drawing.area, "area"),
        )
    )
    remarks((), drawing.remarks)
    return upload, drawing


def _importing(drawing: Drawing, pressure: float, replace: bool) -> Callable[[Project], Project]:
    return lambda project: add_footprints(project, footprints_from(drawing.shapes, pressure), replace, with_point=True)


def footprint_files() -> None:
    if found := upload_drawing("footprints"):
        upload, drawing = found
        units, spec = state.units(), Footprint().field("pressure")[1]
        typed = st.text_input(
            units.heading("Pressure on each", "pressure"),
            units.editable(USUAL_PRESSURE, "pressure"),
            key=f"pressure-{units.system}",
        )
        if isinstance(pressure := spec.parse(typed, units)[0], float):
            upload.accept("Replace the footprints", _importing(drawing, pressure, True), "Imported.")
            upload.accept("Add to the footprints", _importing(drawing, pressure, False), "Imported.", primary=False)
        else:
            st.error("Enter the pressure as a number.")
    try:
        shapes = [Shape(load.name, load.footprint) for load in state.results().site().applied if load.footprint]
    except InputError:
        return
    name, unit = state.project().name, state.units().unit("length")
    with st.container(horizontal=True):
        for label, extension, write in (
            ("GeoJSON", ".geojson", lambda: write_geojson(shapes)),
            ("DXF", ".dxf", lambda: write_dxf(shapes, unit)),
        ):
            st.download_button(
                f"Export {label}",
                write,
                file_name(name, extension),
                on_click="ignore",
                icon=":material/download:",
                disabled=not shapes,
            )
