"""The site's map, which is also its canvas."""

import math
from typing import Any

import numpy as np
import streamlit as st

from engine.figures.quantities_map import relief_layer, works_layer
from engine.project import Project, get_value, set_value
from engine.project.edits import changed, set_rows
from engine.project.footing_edits import loops_typed
from engine.project.model.quantities_site import Element, TracedPoint
from engine.project.site_edits import ELEMENTS, SITE, corners_from
from engine.survey import Site, Surface
from pages.ui import state
from pages.ui.canvas import Drawing, mount, section_drawn, with_section

KEY = "site-canvas"
_FINDS = {"pad": "balance", "pit": "plan"}
Bounds = tuple[float, ...]


def _traced(points: tuple[TracedPoint, ...]) -> list[dict[str, Any]]:
    lines: dict[Any, dict[str, Any]] = {}
    for n, p in enumerate(points):
        if all(isinstance(value, float) for value in (p.x, p.y, p.level)):
            lines.setdefault(p.line or -n, {"level": p.level, "points": []})["points"].append([p.x, p.y])
    return list(lines.values())


def _with_traced(project: Project, drawn: list[dict[str, Any]]) -> Project:
    """The map only adds lines and spots. The table changes them."""
    points = list(project.quantities.surfaces.traced)
    for new in drawn[len(_traced(tuple(points))) :]:
        line = 1 + max((p.line for p in points if isinstance(p.line, float)), default=0) if new["points"][1:] else None
        points += [changed(TracedPoint(), x=x, y=y, level=new["level"], line=line) for x, y in new["points"]]
    return set_value(project, f"{SITE}.traced", points)


def _element(item: dict[str, Any], known: dict[str, Element], ground: Surface | None) -> Element:
    """An element with the outline drawn. A new road starts and ends at the level of the ground."""
    model, loops = item["model"], item["loops"]
    old = known.get(model.get("like", model["name"]))
    if old and loops == loops_typed(old.vertices):
        return old if old.name == model["name"] else changed(old, name=model["name"])
    if old:
        by_place = {(corner.x, corner.y): corner.level for corner in old.vertices}
        same = len(old.vertices) == sum(map(len, loops))
        levels = [c.level for c in old.vertices] if same else [by_place.get(tuple(at)) for at in loops[0]]
    elif model["kind"] == "road" and ground:
        ends = [None if math.isnan(z) else round(z, 2) for z in ground.level_at(np.array(loops[0])).tolist()]
        levels = [ends[0], *[None] * (len(ends) - 2), ends[-1]]
    else:
        levels = []
    like = old or changed(Element(), kind=model["kind"], find=_FINDS.get(model["kind"], "level"))
    return changed(like, name=model["name"], vertices=corners_from(loops, levels))


def _within(bounds: Bounds, view: Any) -> Bounds | None:
    """The part in view, if that is much less than the whole."""
    low, high = np.reshape(bounds, (2, 2))
    near, far = (np.maximum(low, view[:2]), np.minimum(high, view[2:])) if view else (low, high)
    small = (far - near > 0.01).all() and (far - near).prod() < 0.4 * (high - low).prod()
    return (*near.tolist(), *far.tolist()) if small else None


def _layers(ground: Surface | None, site: Site | None) -> dict[str, dict[str, Any]]:
    results, units, view = state.results(), state.units(), state.session().widgets.get(f"{KEY}-view")
    wanted: dict[str, tuple[Any, ...]] = {}
    if ground:
        whole = tuple(ground.bounds[:, :2].ravel().tolist())
        wanted["ground"] = relief_layer, ground, whole
        wanted |= {"detail": (relief_layer, ground, part)} if (part := _within(whole, view)) else {}
    if site and site.area:
        wanted["works"] = works_layer, site, _within(site.bounds, view) or site.bounds
    return {
        name: results.remember(f"layer-{name}", (what, units), lambda: what[0](*what[1:], units))  # noqa: B023
        for name, what in wanted.items()
    }


def site_canvas(ground: Surface | None, site: Site | None, trouble: Any = None, moves: Any = None) -> None:
    """`trouble` is a place to mark, and `moves` are arrows of haul."""
    project, settings = state.project(), state.project().quantities.surfaces

    def apply(project: Project, drawing: Drawing) -> Project:
        known = {element.name: element for element in get_value(project, ELEMENTS)}
        elements = [_element(item, known, ground) for item in drawing["items"]]
        project = set_rows(set_value(project, f"{SITE}.against", "elements"), ELEMENTS, elements)
        project = _with_traced(set_value(project, "chosen.element", drawing["footprint"]), drawing["traced"])
        return with_section(project, f"{SITE}.section", drawing["section"])

    items = [
        {
            "model": {"name": e.name, "like": e.name, "shape": "polygon", "kind": e.kind},
            "loops": loops_typed(e.vertices),
        }
        for e in settings.elements
    ]
    drawing = {
        "items": items,
        "points": [],
        "section": section_drawn(settings.section),
        "traced": _traced(settings.traced) if settings.ground == "traced" else [],
        "footprint": project.chosen.element,
        "point": "",
    }
    surveyed = ground if settings.ground != "flat" else None
    tools = ["select", "pad", "pit", "road", "strip", "pavement", "opening", "section"]
    with st.container(key="site-map"):
        mount(
            KEY,
            drawing,
            apply,
            tools + ["spot", "contour"] * (settings.ground == "traced"),
            f"{SITE}.underlay",
            _layers(surveyed, site),
            map=True,
            backdrop=surveyed.bounds[:, :2].tolist() if surveyed and settings.ground == "file" else None,
            flat=float(ground.points[0, 2]) if ground and not surveyed else None,
            trouble=trouble and list(map(float, trouble)),
            moves=None if moves is None else moves.tolist(),
        )
