"""Changes to the plan that are more than one value: adding, converting, moving and repeating footprints."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely

from ..errors import InputError
from ..files import Shape
from ..stress.footprints import check_size, loops_of
from .edits import changed, set_rows, set_value
from .evaluate.footing_loads import footprint_of
from .evaluate.inputs import Inputs, ProjectError
from .model import Project
from .model.footing import CheckPoint, Footprint, Vertex

USUAL_PRESSURE = 100e3
Loops = list[list[list[float]]]


def vertices_from(loops: Iterable[Sequence[Sequence[float]]]) -> tuple[Vertex, ...]:
    return tuple(
        changed(Vertex(), x=round(x, 9), y=round(y, 9), opening=i or None)
        for i, loop in enumerate(loops)
        for x, y in loop
    )


def loops_in(footprint: shapely.Polygon) -> Loops:
    return [loop[:-1].tolist() for loop in loops_of(footprint)]


def loops_typed(vertices: Iterable[Vertex]) -> Loops:
    """A vertex table as loops, even if they cross, so that they can be drawn and mended.

    None while a row is unfinished.
    """
    loops: dict[Any, list[list[float]]] = {0: []}
    for vertex in vertices:
        if isinstance(vertex.x, float) and isinstance(vertex.y, float):
            loops.setdefault(vertex.opening or 0, []).append([vertex.x, vertex.y])
        elif vertex != Vertex():
            return []
    return list(loops.values()) if loops[0] else []


def loops_drawn(footprint: Footprint) -> Loops:
    if footprint.shape == "polygon":
        return loops_typed(footprint.vertices)
    try:
        return loops_in(footprint_of(Inputs(footprint)))
    except ProjectError:
        return []


def with_shape(footprint: Footprint, shape: str) -> Footprint:
    """The footprint as another shape, with blank sizes filled in from its present outline."""
    loops = loops_drawn(footprint)
    if shape == "polygon" or not loops:
        return changed(footprint, shape=shape, vertices=vertices_from(loops) or footprint.vertices)
    (west, south), (east, north) = np.min(loops[0], axis=0).round(3), np.max(loops[0], axis=0).round(3)
    least = min(east - west, north - south)
    sizes = {
        "width": east - west,
        "length": north - south,
        "diameter": least,
        "inner_diameter": least / 2,
        "leg": least / 2,
    }
    new = {name: float(value) for name, value in sizes.items() if getattr(footprint, name) is None}
    if footprint.shape == "polygon":
        new |= {"x": west, "y": south} if shape == "ell" else {"x": (west + east) / 2, "y": (south + north) / 2}
    return changed(footprint, shape=shape, **new)


def moved(footprint: Footprint, east: float, north: float, turn: float = 0.0) -> Footprint:
    """Turned anticlockwise about its centroid, and then moved."""
    given = Inputs(footprint, owner=f"Footprint “{footprint.name}”")
    outline = footprint_of(given)
    centre, cos, sin = np.array(outline.centroid.coords[0]), math.cos(turn), math.sin(turn)

    def place(points: Any) -> Any:
        return ((np.asarray(points) - centre) @ [[cos, sin], [-sin, cos]] + centre + (east, north)).round(9).tolist()

    if footprint.shape == "polygon":
        return changed(footprint, vertices=vertices_from(map(place, loops_in(outline))))
    x, y = place([given.number("x"), given.number("y")])
    return changed(
        footprint, x=x, y=y, rotation=math.remainder(given.number("rotation", 0) + turn, 2 * math.pi) or None
    )


def add_footprints(
    project: Project, footprints: Iterable[Footprint], replace: bool = False, with_point: bool = False
) -> Project:
    """Add footprints, and show the first of them. `with_point` adds a check point under it, if it has none.

    To `replace` leaves the excavations, since an imported file holds none and the footings' checks rest on them.
    """
    kept = [row for row in project.stress.footprints if not replace or row.given_as == "excavation"]
    project = set_rows(project, "stress.footprints", (*kept, *footprints))
    if replace:
        project = set_value(project, "stress.cleared", ())
    if not (added := project.stress.footprints[len(kept) :]):
        return project
    project = set_value(project, "chosen.footprint", added[0].name)
    if with_point:
        outline, points = footprint_of(Inputs(added[0])), project.stress.points
        placed = [shapely.Point(p.x, p.y) for p in points if isinstance(p.x, float) and isinstance(p.y, float)]
        if not any(map(outline.intersects, placed)):
            x, y = (round(value, 3) for value in outline.point_on_surface().coords[0])
            point = CheckPoint(name=f"Under {added[0].name}"[:190], x=x, y=y, z=points[-1].z if points else 2)
            project = set_rows(project, "stress.points", (*points, point))
            project = set_value(project, "chosen.point", project.stress.points[-1].name)
    return project


def _place_of(footprint: Footprint) -> tuple[tuple[float, ...], ...]:
    """The corners of its outline, to the millimetre."""
    return tuple(sorted((round(x, 3), round(y, 3)) for loop in loops_drawn(footprint)[:1] for x, y in loop))


def repeat_on_grid(project: Project, index: int, columns: int, rows: int, east: float, north: float) -> Project:
    """Copies of a footprint on a column grid, of which it is the first. A place that has one already gets no other."""
    check_size(len(project.stress.footprints) + columns * rows - 1, 0)
    first = project.stress.footprints[index]
    check_size(0, columns * rows * len(first.vertices))
    places = [(i, j) for j in range(rows) for i in range(columns)][1:]
    copies = (changed(moved(first, i * east, j * north), name=f"{first.name[:180]} {i + 1}/{j + 1}") for i, j in places)
    taken = set(map(_place_of, project.stress.footprints))
    if not (new := [copy for copy in copies if not (place := _place_of(copy)) or place not in taken]) and places:
        raise InputError("That grid is there already.")
    return set_value(add_footprints(project, new), "chosen.footprint", first.name)


def footprints_from(shapes: Iterable[Shape], pressure: float) -> list[Footprint]:
    return [
        Footprint(name=s.name[:190], shape="polygon", vertices=vertices_from(loops_in(s.footprint)), pressure=pressure)
        for s in shapes
    ]
