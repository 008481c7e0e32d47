"""Surfaces from LandXML, DXF 3DFACEs and survey point files."""

from collections import Counter
from dataclasses import replace

import numpy as np

from ..errors import InputError
from ..notation import read_written
from ..survey.surface import Surface, check_triangle_count, triangulate
from ..units import factor
from .drawings import length_unit
from .dxf import dxf_errors, is_dxf, open_dxf, stated_unit, to_world, walk
from .landxml import read_landxml
from .schemas import SURVEY_POINTS
from .tables.layout import Layout, cell_text
from .tables.table import ReadOptions, Table, choose_layout, convert, locate
from .text import MAX_SURFACE_BYTES, check_bytes

POINT_ORDERS = {"PNEZD": (2, 1, 3), "PENZD": (1, 2, 3), "XYZ": (0, 1, 2), "NEZ": (1, 0, 2)}


def surface_format(data: bytes) -> str:
    """ "landxml", "dxf" or "points"."""
    check_bytes(len(data), MAX_SURFACE_BYTES)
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
        unit = unit or stated_unit(document)
    if not layers:
        raise InputError("The drawing holds no surface. Export the triangles as 3DFACE entities.")
    if not unit:
        raise InputError("The DXF file states no unit. Choose its unit.", "units")
    surfaces = []
    for layer, triangles in layers.items():
        points, faces = np.unique(np.vstack(triangles) * factor(unit), axis=0, return_inverse=True)
        surfaces.append(Surface(layer, points, faces.reshape(-1, 3)))
    return surfaces


def _headerless(layout: Layout, order: str) -> Layout:
    """Columns by position, from the first row that has numbers where the order expects them."""
    if order.upper() not in POINT_ORDERS:
        sample = " | ".join(map(cell_text, next((row for row in layout.grid.rows if len(row) > 2), layout.headers)))[
            :80
        ]
        raise InputError(
            f"The file has no header that names its columns. It begins “{sample}”. "
            f"Choose their order: {', '.join(POINT_ORDERS)}.",
            "order",
        )
    places = POINT_ORDERS[order.upper()]
    for first, row in enumerate(layout.grid.rows[:60]):
        if sum(i < len(row) and bool(read_written(cell_text(row[i]))) for i in places) > 1:
            width = max(max(places) + 1, *map(len, layout.grid.rows))
            headers = [f"Column {i + 1}" for i in range(width)]
            return Layout(layout.grid, headers, first, dict(zip("xyz", places, strict=True)), {}, {})
    raise InputError(f"No row has numbers where the order {order} needs them. Choose another order.", "order")


def read_points(data: bytes, unit: str = "", order: str = "", options: ReadOptions | None = None) -> Table:
    """Survey points. A file without a header needs `order`, since north and east cannot be told apart."""
    options = replace(options or ReadOptions(), length_unit=unit)
    layouts, notes = locate(data, SURVEY_POINTS, options.encoding, MAX_SURFACE_BYTES, sideways=False)
    layout = choose_layout(layouts, SURVEY_POINTS, options)
    if layout.missing(SURVEY_POINTS):
        layout = _headerless(layout, order)
        if any(map(any, layout.grid.rows[: layout.first_row])):
            notes.append(
                f"The points begin on {layout.grid.place} {layout.grid.lines[layout.first_row]}. What "
                "stands above is taken as a title."
            )
    return convert(layout, SURVEY_POINTS, options, notes)


def read_surfaces(
    data: bytes,
    name: str = "Survey",
    *,
    unit: str = "",
    order: str = "",
    longest_edge: float | None = None,
    options: ReadOptions | None = None,
) -> list[Surface]:
    """Every surface in a file, in metres. `name`, `order` and `longest_edge` apply to point files."""
    unit, kind = length_unit(unit) if unit else "", surface_format(data)
    if kind != "points":
        return read_landxml(data, unit) if kind == "landxml" else _from_dxf(data, unit)
    table = read_points(data, unit, order, options)
    surface = triangulate(name, np.column_stack(table.complete("x", "y", "z")), longest_edge)
    return [replace(surface, notes=(*table.notes, *surface.notes))]
