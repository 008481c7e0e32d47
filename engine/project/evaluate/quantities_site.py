"""From the project's ground and elements to what the grading takes, and from that to what the plan follows."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from ... import survey
from ...errors import PlaceError
from ...files.dxf_ground import surface_through
from ...survey import Aim, Sides, Site, Surface
from ...survey.facets import split
from ...survey.movement import lumps
from ..model.quantities import Surfaces
from ..model.quantities_site import Corner, Element, ElementRecord
from .footing_loads import outline_of
from .inputs import BlankError, Inputs, ProjectError

_FLAT_MARGIN = 30_000.0  # m of flat ground round the works, which no slope outruns


class SiteError(ProjectError):
    """A `ProjectError` with a `place` on the map."""

    place: tuple[float, float]


@dataclass(frozen=True, eq=False)
class Grading:
    """A graded site, with a record for each element. `notes` say how the pits that follow the plan were sized."""

    site: Site
    records: tuple[ElementRecord, ...]
    warnings: tuple[str, ...]
    notes: tuple[str, ...] = ()


def compared_element(surfaces: Surfaces) -> Element | None:
    """The element that a comparison by `against` stands for."""
    if surfaces.against == "elements" or not (
        surfaces.design.file or surfaces.design.data or surfaces.against == "level"
    ):
        return None
    by_level = surfaces.against == "level"
    return Element(
        name="Level" if by_level else "Design",
        kind="level" if by_level else "surface",
        level=surfaces.level if by_level else None,
        vertices=tuple(Corner(**vars(vertex)) for vertex in surfaces.vertices),
        doubts=surfaces.doubts if surfaces.vertices else (),
    )


def element_rows(settings: Inputs[Surfaces]) -> list[Inputs[Element]]:
    rows = [settings.row("elements", i) for i in range(len(settings.model.elements))]
    compared = compared_element(settings.model)
    return [Inputs(compared, settings.path), *rows] if compared else rows


def flat_ground_of(settings: Inputs[Surfaces]) -> Surface:
    corners = (vertex for row in element_rows(settings) for vertex in row.model.vertices)
    known = ((v.x, v.y) for v in corners if isinstance(v.x, float) and isinstance(v.y, float))
    x, y = (round(value, -4) for value in next(known, (0.0, 0.0)))
    bounds = x - _FLAT_MARGIN, y - _FLAT_MARGIN, x + _FLAT_MARGIN, y + _FLAT_MARGIN
    return survey.flat_ground(settings.number("flat_level"), bounds)


def traced_ground_of(settings: Inputs[Surfaces]) -> Surface:
    lines: dict[float, list[list[float]]] = {}
    for number, row in enumerate(rows := settings.rows("traced", "point")):
        lines.setdefault(row.number("line", -1 - number), []).append(list(row.numbers("x", "y", "level").values()))
    if len(rows) < 3:
        raise settings.error("traced", "Trace contours or spot levels on the map, or type three or more.", BlankError)
    with settings.blame(**{"": "traced"}):
        return surface_through("Traced ground", [np.array(line) for line in lines.values()])


def _sides(row: Inputs[Element]) -> Sides:
    element = row.model
    benched = element.kind == "pit" and (element.bench_height is not None or element.bench_width is not None)
    return Sides(
        cut_slope=row.number("cut_slope"),
        fill_slope=0 if element.kind == "pit" else row.number("fill_slope"),
        sharp=element.corners == "sharp",
        bench=(row.number("bench_height"), row.number("bench_width")) if benched else None,
        limit=row.number("limit", math.inf),
        walled=element.walled,
        inward=element.kind != "road" and element.outline_at == "ground",
    )


def aim_of(row: Inputs[Element], fill_factor: Callable[[], float], need: float) -> Aim | None:
    if "find" not in row.model.in_use() or row.model.find == "level":
        return None
    lowest = row.number("lowest", -math.inf) if "lowest" in row.model.in_use() else -math.inf
    if row.model.find != "balance":
        return Aim(need if row.model.find == "plan" else row.number("required_volume"), lowest=lowest)
    if row.model.kind == "pit":
        raise row.error("find", "A pit has no fill to balance. Dig a volume, or what the plan needs.")
    return Aim(fill_factor=fill_factor(), lowest=lowest)


def _line(row: Inputs[Element]) -> list[tuple[float, ...]]:
    line = [(p.number("x"), p.number("y"), p.number("level", math.nan)) for p in row.rows("vertices", "point")]
    if len(line) < 2:
        raise row.error("vertices", "There is no line yet. Draw one, or enter its points.", BlankError)
    if math.isnan(line[0][2] + line[-1][2]):
        raise row.error("vertices", "Enter the line's level at its first and last points.", BlankError)
    return list(line)


def element_of(row: Inputs[Element], aim: Aim | None, design: Surface | None) -> survey.elements.Element:
    name, kind = row.model.name, row.model.kind
    if kind == "road":
        return survey.corridor(name, np.array(_line(row)), row.number("width"), _sides(row), aim)
    if kind in ("surface", "level"):
        boundary = outline_of(row) if row.rows("vertices") else None
        return survey.Cover(name, design or (0.0 if aim else row.number("level")), boundary, aim)
    outline = outline_of(row)
    if kind in ("strip", "pavement"):
        return survey.Lowering(name, outline, row.number("thickness"), topsoil=kind == "strip")
    fall = row.number("fall", 0) if kind == "pad" else 0
    level, bearing = 0.0 if aim else row.number("level"), row.number("bearing") if fall else 0
    return survey.pad(name, outline, level, _sides(row), fall=fall, bearing=bearing, aim=aim, fills=kind == "pad")


def placed(row: Inputs[Element], error: PlaceError) -> SiteError:
    found = SiteError(row.error(error.field, error.message).message, row.at(error.field))
    found.place = error.place
    return found


def outline_centre(element: Element) -> tuple[float, float]:
    corners = [(v.x, v.y) for v in element.vertices if isinstance(v.x, float) and isinstance(v.y, float)]
    return shapely.MultiPoint(corners).convex_hull.centroid.coords[0] if corners else (0.0, 0.0)


def records_of(site: Site, elements: list[Element]) -> Iterator[ElementRecord]:
    """A pit lies at its outline's centre whatever its depth, since its depth may follow from its haul distances."""
    for number, (graded, element) in enumerate(zip(site.elements, elements, strict=True)):
        x, y, before, after = site.facets[..., site.owners == number]
        share, centres = [], []
        for depth in (before - after, after - before):
            volume, centre = lumps(split(np.stack([x, y, depth]), depth)[0])
            share.append(total if (total := float(volume.sum())) > 1e-6 else 0.0)
            centres.append(
                tuple(centre @ volume / total) if share[-1] and element.kind != "pit" else outline_centre(element)
            )
        own = {name: getattr(graded, name) for name in ("name", "cut", "fill", "topsoil", "area", "level")}
        yield ElementRecord.model_validate(own | {"share": share, "centres": centres})
