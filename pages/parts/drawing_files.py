"""Importing and exporting outlines."""

import zlib
from collections.abc import Callable

import streamlit as st

from engine import InputError
from engine.figures.regions import MARKS, regions
from engine.files import Drawing, Shape, read_drawing, write_dxf, write_geojson
from engine.files.drawings import drawing_format, dxf_layers
from engine.files.feet import drawing_on_grid
from engine.files.schemas import VERTICES
from engine.project import Project
from engine.project.footing_edits import USUAL_PRESSURE, add_footprints, footprints_from
from engine.project.model.footing import Footprint
from engine.project.provenance import with_doubts, with_reading
from engine.sheets.base import file_name
from engine.units import about, say
from pages.ui import state
from pages.ui.answers import read_with_answers
from pages.ui.chart import chart
from pages.ui.display import words
from pages.ui.text import markdown
from pages.ui.upload import Upload, ask_for_file, pick_unit, remarks, show_reading


def _show_regions(drawing: Drawing, key: str) -> None:
    """What is taken as loaded. A click on a mark, or the list under it, switches a region."""
    count, switched = len(drawing.regions), st.session_state.get(key, [])
    figure, picture = regions(drawing.regions, state.units()), f"{key}-{st.session_state.get(f'{key}-clicks', 0)}"

    def switch() -> None:
        if (clicked := st.session_state.get(f"picture-{picture}")) is None:  # a slow browser has sent the click again
            return
        marks = [p for p in clicked.selection.points if figure["data"][p["curve_number"]]["name"] == MARKS]
        st.session_state[key] = sorted(set(switched) ^ {mark["point_index"] + 1 for mark in marks})
        st.session_state[f"{key}-clicks"] = st.session_state.get(f"{key}-clicks", 0) + 1

    chart("Regions of the drawing, shaded where they are loaded", figure, picture, switch)
    st.multiselect("Regions to take the other way", range(1, count + 1), key=key, placeholder="None")


def _read_dxf(upload: Upload) -> Drawing | None:
    layers = upload.remember("layers", None, lambda: dxf_layers(upload.data))
    ask = len(layers) > 1 or list(layers) != list(layers.values())
    chosen = (
        st.multiselect("Layers", list(layers), format_func=layers.__getitem__, key=f"layers-{upload.id}") if ask else []
    )
    unit = pick_unit(upload)
    key = f"regions-{upload.id}-{zlib.crc32(repr((chosen, unit)).encode())}"
    switched = st.session_state.get(key, [])
    try:
        drawing = upload.remember(
            "read", (chosen, unit, switched), lambda: read_drawing(upload.data, chosen, unit, switched=switched)
        )
    except InputError as error:
        if error.field == "switched":
            st.multiselect("Regions to take the other way", switched, key=key)
        if error.field != "layers" or chosen or not ask:
            raise
        st.info("Choose the layers that hold the outlines.")
        return None
    if len(drawing.regions) > 1:
        _show_regions(drawing, key)
    return drawing


def _read(upload: Upload) -> Drawing | None:
    kind, origin = upload.remember("format", None, lambda: drawing_format(upload.data)), state.project().origin
    if kind == "dxf":
        return _read_dxf(upload)
    if kind == "table":
        return read_with_answers(
            upload, VERTICES, lambda data, options: read_drawing(data, options=options, origin=origin), origin
        )
    unit = pick_unit(upload)
    return upload.remember("read", (unit, origin), lambda: read_drawing(upload.data, unit=unit, origin=origin))


def upload_drawing(key: str, foot: str = "") -> tuple[Upload, Drawing] | None:
    """The drawing in an uploaded file, once it can be read, with its size and what was skipped on show."""
    if not (upload := ask_for_file(key, "DXF, GeoJSON, WKT or a vertex table", VERTICES)):
        return None
    try:
        drawing = _read(upload)
    except InputError as error:
        st.error(markdown(error.message))
        return None
    if drawing is None:
        return None
    drawing = drawing_on_grid(drawing, foot)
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
    show_reading(drawing.reading)
    remarks(drawing.remarks, drawing.warnings)
    return upload, drawing


def with_provenance(project: Project, path: str, upload: Upload, drawing: Drawing, add: bool = False) -> Project:
    project = with_doubts(project, path, drawing.warnings, upload.name, add)
    return with_reading(project, VERTICES.name, drawing.reading, drawing.origin)


def _importing(upload: Upload, drawing: Drawing, pressure: float, replace: bool) -> Callable[[Project], Project]:
    def change(project: Project) -> Project:
        project = add_footprints(project, footprints_from(drawing.shapes, pressure), replace, with_point=True)
        return with_provenance(project, "stress", upload, drawing, not replace)

    return change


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
            upload.accept("Replace the footprints", _importing(upload, drawing, pressure, True), "Imported.")
            upload.accept(
                "Add to the footprints", _importing(upload, drawing, pressure, False), "Imported.", primary=False
            )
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
