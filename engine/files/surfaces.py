"""Surfaces from LandXML, DXF 3DFACEs and survey point files."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError
from ..survey import Surface, triangulate
from ..survey.surface import check_triangle_count
from ..units import factor
from .degrees import Origin
from .drawings import length_unit
from .dxf import dxf_errors, hidden_layers, is_dxf, open_dxf, stated_unit, to_world, walk
from .formats import refuse_other_formats
from .landxml import read_landxml
from .points import read_points, survey_points
from .tables.options import ReadOptions
from .tables.reading import Reading
from .text import MAX_SURFACE_BYTES, check_bytes


@dataclass(frozen=True)
class Survey:
    """A file's surfaces. A table of points also has a `reading`, and one in degrees an `origin`."""

    surfaces: list[Surface]
    reading: Reading | None = None
    origin: Origin | None = None


def surface_format(data: bytes) -> str:
    """ "landxml", "dxf" or "points"."""
    check_bytes(len(data), MAX_SURFACE_BYTES)
    refuse_other_formats(data)
    if data[:2000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"<"):
        return "landxml"
    return "dxf" if is_dxf(data) else "points"


def _from_dxf(data: bytes, unit: str) -> list[Surface]:
    check_triangle_count(data.count(b"3DFACE"))
    layers: dict[str, list[np.ndarray]] = {}
    with dxf_errors():
        document = open_dxf(data)
        for entity, layer, matrix in walk(document, Counter()):
            if entity.dxftype() == "3DFACE":
                corners = to_world(entity.wcs_vertices(), matrix)
                layers.setdefault(layer, []).extend(
                    [corners[:3], corners[[0, 2, 3]]] if len(corners) > 3 else [corners]
                )
        unit, hidden = unit or stated_unit(document), hidden_layers(document)
    if not layers:
        raise InputError("The drawing holds no surface. Export the triangles as 3DFACE entities.")
    if not unit:
        raise InputError("The DXF file states no unit. Choose its unit.", "units")
    surfaces = []
    for layer in sorted(layers, key=lambda name: name.casefold() in hidden):
        points, faces = np.unique(np.vstack(layers[layer]) * factor(unit), axis=0, return_inverse=True)
        doubts = (f"Layer “{layer}” is {state} in the drawing.",) if (state := hidden.get(layer.casefold())) else ()
        surfaces.append(Surface(layer, points, faces.reshape(-1, 3), doubts, doubts))
    return surfaces


def read_survey(
    data: bytes,
    name: str = "Survey",
    *,
    unit: str = "",
    order: str = "",
    longest_edge: float | None = None,
    options: ReadOptions | None = None,
    origin: Origin | None = None,
) -> Survey:
    """Every surface in a file, in metres. `name`, `order` and `longest_edge` apply to point files.

    Degrees become metres from `origin`, a longitude and latitude, or else from the first point.
    """
    unit, kind = length_unit(unit) if unit else "", surface_format(data)
    if kind != "points":
        return Survey(read_landxml(data, unit) if kind == "landxml" else _from_dxf(data, unit))
    table = read_points(data, unit, order, options)
    points, remarks, origin = survey_points(table, origin)
    surface = triangulate(name, points, longest_edge)
    surface = replace(surface, notes=(*remarks.notes, *surface.notes), warnings=(*remarks.warnings, *surface.warnings))
    return Survey([surface], table.reading, origin)


def read_surfaces(
    data: bytes,
    name: str = "Survey",
    *,
    unit: str = "",
    order: str = "",
    longest_edge: float | None = None,
    options: ReadOptions | None = None,
) -> list[Surface]:
    """The surfaces that `read_survey` finds."""
    return read_survey(data, name, unit=unit, order=order, longest_edge=longest_edge, options=options).surfaces
