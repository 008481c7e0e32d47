"""The plan canvas. It is given the drawing in metres, and hands the whole drawing back after each change."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from engine.project import Project, get_value, set_value
from engine.project.edits import changed, set_rows
from engine.project.footing_edits import loops_drawn, vertices_from
from engine.project.model.footing import CheckPoint, Footprint, Line
from engine.project.typical import drawn_like
from engine.stress.footprints import CIRCLE_SIDES
from pages.ui import state
from pages.ui.components import source

_PARTS = ("geometry", "paint", "layers", "tools", "site_tools", "main")
_JS, _CSS = source(*(f"plan_canvas/{name}.js" for name in _PARTS)), source("plan_canvas/canvas.css")
_LAYER_JS = source("plan_canvas/layer.js")
_SHAPES = ["select", "polygon", "rectangle", "circle", "opening"]
Drawing = dict[str, Any]


def _underlay(path: str) -> dict[str, Any] | None:
    place = state.value(path).model_dump(exclude={"file", "data"}) if path and state.value(path).data else {}
    place |= {name: 0.0 for name in ("x", "y", "rotation") if place.get(name, 0) is None}
    usable = place and all(isinstance(value, float | bool) for value in place.values()) and place["width"] > 0
    return place if usable else None


def mount(
    key: str,
    drawing: Drawing,
    apply: Callable[[Project, Drawing], Project],
    tools: list[str],
    underlay: str = "",
    layers: dict[str, dict[str, Any]] | None = None,
    **settings: Any,
) -> None:
    """`underlay` is a path. It and the `layers` are elements of their own, and so are sent only when they change."""
    session, units, place, layers = state.session(), state.units(), _underlay(underlay), dict(layers or {})
    if place:
        picture = {"image": f"data:image/jpeg;base64,{state.value(underlay).data}", "aspect": place["aspect"]}
        works = {name: layers.pop(name) for name in ("works",) if name in layers}
        layers |= {"underlay": picture} | works

    def applied(project: Project, drawn: Drawing) -> Project:
        if drawn.get("underlay") and drawn["underlay"] != place:
            project = set_value(project, underlay, changed(get_value(project, underlay), **drawn["underlay"]))
        return apply(project, drawn)

    def edited() -> None:
        if edit := (st.session_state.get(key) or {}).get("edit"):
            session.widgets[f"{key}-seen"] = edit["number"]
            state.update(lambda project: applied(project, edit["drawing"]))

    def looked() -> None:
        session.widgets[f"{key}-view"] = (st.session_state.get(key) or {}).get("view")

    data = {
        "key": key,
        "drawing": drawing | {"underlay": place},
        "tools": tools + ["scale", "align"] * bool(place),
        "layers": [f"{key}-{name}" for name in layers],
        "opened": session.opened,
        "seen": session.widgets.get(f"{key}-seen", 0),
        "reveal": session.widgets.get(f"{key}-reveal", 0),
        "unit": units.label("length"),
        "metres": units.stored(1.0, "length"),
        "sides": CIRCLE_SIDES,
        **settings,
    }
    canvas = st.components.v2.component("plan_canvas", js=_JS, css=_CSS)
    canvas(key=key, data=data, on_edit_change=edited, on_view_change=looked)
    with st.container(key=f"layers-{key}"):
        for name, layer in layers.items():
            st.components.v2.component("plan_layer", js=_LAYER_JS)(
                key=f"{key}-{name}", data=layer | {"key": f"{key}-{name}"}
            )


def section_drawn(line: Line) -> list[list[Any]] | None:
    ends = [[line.x1, line.y1], [line.x2, line.y2]]
    return ends if all(isinstance(value, float) for end in ends for value in end) else None


def with_section(project: Project, path: str, ends: Any) -> Project:
    if ends == section_drawn(get_value(project, path)):
        return project
    return set_value(
        project, path, dict(zip(("x1", "y1", "x2", "y2"), (*ends[0], *ends[1]), strict=True)) if ends else {}
    )


def reveal_footings() -> None:
    """Scroll the canvas into view, to show what a button further down has done."""
    widgets = state.session().widgets
    widgets["footing-canvas-reveal"] = widgets.get("footing-canvas-reveal", 0) + 1


def footing_canvas() -> None:
    project, stress = state.project(), state.project().stress

    def item(footprint: Footprint) -> dict[str, Any]:
        loops = loops_drawn(footprint)
        return {
            "model": footprint.model_dump(exclude_defaults=True, exclude={"vertices"} if loops else None),
            "loops": loops,
        }

    def apply(project: Project, drawing: Drawing) -> Project:
        footprints = [
            changed(
                Footprint(),
                **item["model"]
                | (
                    {"vertices": vertices_from(item["loops"])}
                    if item["model"].get("shape") == "polygon" and item["loops"]
                    else {}
                ),
            )
            for item in drawing["items"]
        ]
        project = set_rows(project, "stress.footprints", footprints)
        project = set_rows(project, "stress.points", (changed(CheckPoint(), **point) for point in drawing["points"]))
        project = set_value(
            project, "chosen", changed(project.chosen, footprint=drawing["footprint"], point=drawing["point"])
        )
        return with_section(project, "stress.section", drawing["section"])

    drawing = {
        "items": state.results().remember("canvas", stress.footprints, lambda: list(map(item, stress.footprints))),
        "points": [point.model_dump() for point in stress.points],
        "section": section_drawn(stress.section),
        "footprint": project.chosen.footprint,
        "point": project.chosen.point,
    }
    load = drawn_like(stress.footprints[-1] if stress.footprints else None, project.system)
    mount("footing-canvas", drawing, apply, [*_SHAPES, "point", "section"], "stress.underlay", load=load)
