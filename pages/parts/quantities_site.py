"""The site: its map, with the answer and the inputs beside it and the other views below."""

import contextlib
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import streamlit as st

from engine import InputError
from engine.files import write_dxf_faces, write_landxml
from engine.project import Results
from engine.project.following import followers
from engine.project.model.declarations import specs
from engine.project.model.quantities_site import HaulBands
from engine.project.site_edits import SITE, ground_foot
from engine.sheets import quantities_site as sheets
from engine.sheets.base import Headline, Sheet, file_name
from engine.survey import Site
from pages.parts import quantities_elements as elements
from pages.parts import quantities_ground as ground
from pages.parts.underlay import underlay_fold
from pages.ui import state
from pages.ui.display import Outcome, answer_above, attempt, show
from pages.ui.form import Form, tab
from pages.ui.site_canvas import site_canvas

T = TypeVar("T")
_VIEWS = ("Quantities", "Section", "3D", "Haul", "As built", "Table", "Export")


def _if_any(find: Callable[[Results], T]) -> T | None:
    with contextlib.suppress(InputError):
        return find(state.results())
    return None


def _with_trips(results: Results) -> Sheet:
    """Once the plan follows the site, its trips take the place of the net volume."""
    sheet = sheets.site_sheet(results)
    if not followers(results.project, "surfaces"):
        return replace(sheet, headlines=sheet.headlines[:3])
    try:
        plan = results.plan()
    except InputError as error:
        trips = Headline("Truck trips", None, "count", "See the haul plan")
        return replace(sheet, headlines=[*sheet.headlines[:2], trips], statements=[error.message, *sheet.statements])
    trips = Headline("Truck trips", plan.trips.sum(), "count", "By the haul plan")
    warnings = dict.fromkeys([*sheet.warnings, *(doubt for doubt in plan.warnings if "short" in doubt)])
    return replace(sheet, headlines=[*sheet.headlines[:2], trips], warnings=list(warnings))


def _export(site: Site | None) -> None:
    if site is None or not site.area:
        st.caption("There is no design to export yet.")
        return
    project, unit = state.project(), state.units().label("length")
    unit = ground_foot(project) or unit if unit == "ft" else unit
    st.caption(f"The finished surface of all disturbed ground, in {unit}. **Report** has the plan to scale.")
    writers = {
        "LandXML": (".xml", lambda: write_landxml(site.design, unit, project.origin)),
        "DXF": (".dxf", lambda: write_dxf_faces(site.design, unit)),
    }
    with st.container(horizontal=True):
        for label, (ending, write) in writers.items():
            name = file_name(f"{project.name[:100]} design", ending)
            st.download_button(f"Export {label}", write, name, on_click="ignore", icon=":material/download:")


def _view(label: str, outcome: Outcome, site: Site | None) -> None:
    if label == "Quantities" and outcome.sheet:
        show(outcome.part("statements", "tables", "working", "assumptions"), "site", open_tables=1)
    elif label == "Section":
        to_scale = not st.toggle("Stretch the heights")
        shown = attempt(lambda results: sheets.site_section_sheet(results, to_scale))
        show(shown.part("statements", "pictures", "tables"), "section")
        shown.form.fields(f"{SITE}.section", "x1", "y1", "x2", "y2", across=4)
    elif label == "3D":
        show(attempt(sheets.solid_sheet).part("statements", "pictures"), "solid")
    elif label == "Haul":
        shown = attempt(sheets.site_haul_sheet)
        show(shown.part("headlines", "tables", "assumptions"), "haul", open_tables=1)
        shown.form.fields(f"{SITE}.bands", *specs(HaulBands), across=3)
    elif label == "As built":
        if state.project().quantities.surfaces.later.data:
            show(attempt(sheets.as_built_sheet), "built", open_tables=1)
        else:
            st.caption("Load a later survey to see what was really dug, or what a stockpile holds.")
        ground.surface_fold(Form(), "later")
    elif label == "Table":
        elements.elements_table()
    elif label == "Export":
        _export(site)


def render() -> None:
    settings = state.project().quantities.surfaces
    left, right = st.columns([0.67, 0.33], gap="medium")
    outcome = attempt(_with_trips, right.empty())
    form, terrain = outcome.form, _if_any(Results.ground)
    site = _if_any(lambda results: results.grading().site) if outcome.sheet and not settings.record else None
    with right, st.container(key="beside-map"):
        answer_above(outcome)
    with left:
        if settings.record:
            show(outcome.part("statements", "pictures", "tables"), "site", open_tables=1)
        else:
            hauling = site and st.session_state.get("tab-site") == "Haul" and _if_any(sheets.movement_of)
            site_canvas(terrain, site, getattr(outcome.error, "place", None), hauling.arrows() if hauling else None)
            _view(tab(_VIEWS, "site"), outcome, site)
    with right:
        with st.container():
            if not settings.record and (terrain or settings.elements):
                elements.element_form(form)
        with st.container():
            if outcome.sheet:
                elements.send_site()
        ground.ground_fold(form, terrain is not None)
        ground.surface_fold(form, "design")
        if settings.record:
            return
        for _ in form.fold("Outlines from a drawing", "outlines", icon="upload"):
            elements.import_elements()
        underlay_fold(
            form,
            f"{SITE}.underlay",
            terrain.bounds[:, :2].ravel().tolist() if terrain and settings.ground == "file" else (0, 0, 100, 70),
        )
