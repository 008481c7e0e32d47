"""The plan canvas. It is given the drawing in metres, and hands the whole drawing back after each change."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from engine.project import Project, set_value
from engine.project.edits import changed, set_rows
from engine.project.footing_edits import loops_drawn, loops_typed, vertices_from
from engine.project.model.footing import CheckPoint, Footprint, Line
from engine.project.typical import typical_footprint
from engine.stress.footprints import CIRCLE_SIDES
from pages.ui import state
from pages.ui.components import source

_JS = source(*(f"plan_canvas/{name}.js" for name in ("geometry", "paint", "tools", "main")))
_CSS = source("plan_canvas/canvas.css")
Drawing = dict[str, Any]


def _mount(key: str, drawing: Drawing, apply: Callable[[Project, Drawing], Project], **settings: Any) -> None:
    session, units = state.session(), state.units()

    def edited() -> None:
        if edit := st.session_state[key].get("edit"):
            session.widgets[f"{key}-seen"] = edit["number"]
            state.update(lambda project: apply(project, edit["drawing"]))

    data = {
        "key": key,
        "drawing": drawing,
        "opened": session.opened,
        "seen": session.widgets.get(f"{key}-seen", 0),
        "reveal": session.widgets.get(f"{key}-reveal", 0),
        "unit": units.label("length"),
        "metres": units.stored(1.0, "length"),
        "sides": CIRCLE_SIDES,
        **settings,
    }
    st.components.v2.component("plan_canvas", js=_JS, css=_CSS)(key=key, data=data, on_edit_change=edited)


def _section(line: Line) -> list[list[Any]] | None:
    ends = [[line.x1, line.y1], [line.x2, line.y2]]
    return ends if all(isinstance(value, float) for end in ends for value in end) else None


def _with_section(project: Project, path: str, line: Line, ends: Any) -> Project:
    if ends == _section(line):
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
        return _with_section(project, "stress.section", project.stress.section, drawing["section"])

    drawing = {
        "items": state.results().remember("canvas", stress.footprints, lambda: list(map(item, stress.footprints))),
        "points": [point.model_dump() for point in stress.points],
        "section": _section(stress.section),
        "footprint": project.chosen.footprint,
        "point": project.chosen.point,
    }
    like = stress.footprints[-1] if stress.footprints else Footprint()
    like = like if getattr(like, like.field("value")[0]) else typical_footprint(project.system)
    load = like.model_dump(include={"given_as", "basis", "depth", "pressure", "load"})
    load["assumed"] = [name for name in like.assumed if name == "pressure"]
    _mount("footing-canvas", drawing, apply, many=True, sections=True, load=load)


def outline_canvas(path: str, backdrop: list[list[float]] | None = None) -> None:
    """One outline, the `vertices` at `path`, with its section line if it has one.

    `backdrop` is a loop drawn behind it.
    """
    owner = state.value(path)
    loops, sections = loops_typed(owner.vertices), hasattr(owner, "section")

    def apply(project: Project, drawing: Drawing) -> Project:
        if (drawn := drawing["items"][-1]["loops"] if drawing["items"] else []) != loops:
            project = set_value(project, f"{path}.vertices", vertices_from(drawn))
        return _with_section(project, f"{path}.section", owner.section, drawing["section"]) if sections else project

    items = [{"model": {"name": "", "shape": "polygon"}, "loops": loops}] * bool(loops)
    drawing = {
        "items": items,
        "points": [],
        "section": _section(owner.section) if sections else None,
        "footprint": "",
        "point": "",
    }
    _mount(f"{path.rpartition('.')[2]}-canvas", drawing, apply, many=False, sections=sections, backdrop=backdrop)
