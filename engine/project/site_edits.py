"""Changes to the site that are more than one value."""

import base64
import contextlib
import math
from collections.abc import Iterable, Sequence
from typing import Any

from ..errors import InputError
from ..files.pictures import Picture
from .edits import changed, get_value, set_rows, set_value, unique_name
from .evaluate.quantities_site import compared_element
from .following import followers, send_volume
from .model import Project
from .model.borrow import Source, Zone, follows, measured_field
from .model.declarations import MAX_TEXT
from .model.quantities import Pad
from .model.quantities_site import Corner, Element
from .model.underlay import Underlay
from .results import Results
from .samples import new_project

SITE, ELEMENTS = "quantities.surfaces", "quantities.surfaces.elements"


def ground_foot(project: Project) -> str:
    """The foot that the site's ground came in, or nothing."""
    surfaces = project.quantities.surfaces
    return surfaces.existing.foot if surfaces.ground == "file" else ""


def _pad_on_the_site(project: Project) -> Project:
    pad, by_volume = project.quantities.pad, project.quantities.pad.find == "depth"
    element = Element(
        name="Pit" if by_volume else "Pad",
        kind="pit" if by_volume else "pad",
        find="volume" if by_volume else "level",
        vertices=tuple(Corner(**vars(vertex)) for vertex in pad.vertices),
        cut_slope=pad.side_slope,
        fill_slope=pad.side_slope,
        corners="sharp",
        own=("cut_slope", "fill_slope"),
        **pad.model_dump(include={"level", "required_volume", "outline_at", "doubts"}),
    )
    site = changed(
        project.quantities.surfaces, ground="flat", flat_level=pad.ground_level, elements=(element,), stripping=None
    )
    for path, _ in followers(project, "pad"):
        project = set_value(project, f"{path}.measured_by", "surfaces")
    method = project.quantities.method.replace("pad", "surfaces")
    return set_value(project, "quantities", changed(project.quantities, surfaces=site, pad=Pad(), method=method))


def as_site(project: Project) -> Project:
    """The project with a comparison of surfaces, or a pad on flat ground, as elements of its site.

    A pad stays as it is if the site has other ground, or if it would not give the same volumes there.
    """
    surfaces, quantities = project.quantities.surfaces, project.quantities
    if compared := compared_element(surfaces):
        moved = {"elements": (compared, *surfaces.elements), "vertices": (), "level": None, "doubts": ()}
        project = set_value(project, SITE, changed(surfaces, against="elements", **moved))
    in_use = surfaces.existing.file or surfaces.existing.data or surfaces.elements or compared or surfaces.traced
    if in_use or (quantities.pad == Pad() and quantities.method != "pad"):
        return project
    moved_pad = _pad_on_the_site(project)
    with contextlib.suppress(InputError):
        before = Results(project).measured("pad")
        with contextlib.suppress(InputError):
            after = Results(moved_pad).measured("surfaces")
            if math.isclose(before.cut - before.fill, after.cut - after.fill, rel_tol=1e-6):
                return moved_pad
        return project
    return moved_pad


def corners_from(loops: Iterable[Sequence[Sequence[float]]], levels: Sequence[Any] = ()) -> tuple[Corner, ...]:
    """`levels` are those of the first loop's corners."""
    return tuple(
        changed(Corner(), x=round(x, 9), y=round(y, 9), opening=n or None, level=levels[i] if i < len(levels) else None)
        for n, loop in enumerate(loops)
        for i, (x, y) in enumerate(loop)
    )


def add_elements(project: Project, elements: Sequence[Element]) -> Project:
    """Add elements after the others, and show the first of them."""
    kept = get_value(project, ELEMENTS)
    project = set_rows(set_value(project, f"{SITE}.against", "elements"), ELEMENTS, (*kept, *elements))
    return set_value(project, "chosen.element", get_value(project, ELEMENTS)[len(kept)].name)


def _spare(rows: Sequence[Zone | Source]) -> int | None:
    """A row that stands for no place yet, such as a new project's."""
    blank = (not (getattr(r, measured_field(r)) or r.measured_by or getattr(r, "distances", None)) for r in rows)
    return next((i for i, is_blank in enumerate(blank) if is_blank), None)


def follow_element(project: Project, role: str, element: str) -> Project:
    """Have a "zone", a site "cut" or a "pit" follow an element, or with a blank name the rest of the site."""
    path = "zones" if role == "zone" else "sources"
    rows = get_value(project, path)
    if any(row.measured_by == "surfaces" and row.element == element and follows(row) for row in rows):
        return project
    wanted = element if role == "pit" else f"{element[:180] or 'Site'} {'fill' if role == 'zone' else 'cut'}"
    name = unique_name(wanted, (row.name for row in rows))
    if role != "cut" and (spare := _spare(rows)) is not None:
        project = set_value(project, f"{path}.{spare}.name", wanted)
        name = get_value(project, f"{path}.{spare}.name")
    return send_volume(project, role, name, 0, method="surfaces", element=element)


def follow_site(project: Project) -> Project:
    """The site in the haul plan: its fill as a zone, each pit as a pit, and the rest of its cut as a site cut.

    A site that has no fill factor of its own takes the soil's, if that is known.
    """
    if not followers(project, "surfaces") and project.quantities.shrinkage == new_project().quantities.shrinkage:
        by_soil = set_value(project, "quantities.shrinkage.given_as", "borrow")
        project = project if Results(by_soil).site_factor()[1] else by_soil
    project = follow_element(project, "zone", "")
    pits = [element.name for element in get_value(project, ELEMENTS) if element.kind == "pit"]
    for name in pits:
        project = follow_element(project, "pit", name)
    shown = project.chosen.source or project.sources[0].name
    return set_value(follow_element(project, "cut", ""), "chosen.source", shown)


def underlay_of(picture: Picture, file: str, bounds: Sequence[float]) -> Underlay:
    """Over west, south, east and north, until it is scaled."""
    data, width = base64.b64encode(picture.jpeg).decode(), min(max(bounds[2] - bounds[0], 1), 1e5)
    return Underlay(
        file=file[:MAX_TEXT], data=data, aspect=picture.height / picture.width, x=bounds[0], y=bounds[1], width=width
    )
