"""Footprints from DXF, GeoJSON, WKT and vertex tables, and back to DXF and GeoJSON."""

import io
import json
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ..errors import InputError
from ..stress.footprints import check_size, loops_of, polygon
from ..units import about, factor, find_unit, say, units_of
from .dxf import UNIT_CODES, is_dxf, read_linework
from .geojson import Named, read_geojson
from .outlines import polygons_of
from .schemas import VERTICES
from .tables.table import ReadOptions, read_table
from .tables.workbook import is_workbook
from .text import check_bytes, decode

_WKT = re.compile(r"\b(?:MULTI)?(?:POLYGON|POINT|LINESTRING)\s*(?:ZM?|M)?\s*\(|\bGEOMETRYCOLLECTION\s*\(", re.I)
_USUAL_SIZES = (0.3, 2000.0)


@dataclass(frozen=True)
class Shape:
    name: str
    footprint: shapely.Polygon


@dataclass(frozen=True)
class Drawing:
    """Footprints in metres, the unit they were read in, the layers that have outlines, and what was left out."""

    shapes: tuple[Shape, ...]
    unit: str
    layers: tuple[str, ...]
    skipped: dict[str, int]
    notes: tuple[str, ...]

    @property
    def size(self) -> tuple[float, float]:
        west, south, east, north = shapely.total_bounds([shape.footprint for shape in self.shapes])
        return float(east - west), float(north - south)

    @property
    def area(self) -> float:
        return sum(shape.footprint.area for shape in self.shapes)

    @property
    def remarks(self) -> list[str]:
        """The notes, and a line on what was skipped."""
        listed = ", ".join(f"{count} × {what}" for what, count in self.skipped.items())
        return [*self.notes, *([f"Skipped: {listed}."] if listed else [])]


def length_unit(text: str) -> str:
    if (unit := find_unit(text, "length")) is None:
        raise InputError(f"“{text}” is not a unit of length. Use one of {', '.join(units_of('length'))}.", "units")
    return unit


def dxf_layers(data: bytes) -> list[str]:
    """The layers of a drawing that hold linework."""
    return [name for name, linework in read_linework(data)[0].items() if linework.paths]


def _chosen_layers(available: list[str], wanted: Sequence[str]) -> list[str]:
    chosen = []
    for name in wanted:
        # Layers of a bound reference carry a long prefix, so the end of a name is enough.
        found = [layer for layer in available if layer.casefold() == name.casefold()] or [
            layer for layer in available if layer.casefold().endswith(name.casefold())
        ]
        if len(found) != 1:
            cause = "Several layers end with" if found else "There is no layer with lines named"
            raise InputError(f"{cause} “{name}”. Choose from: {', '.join(found or available)}.", "layers")
        chosen += found
    return list(dict.fromkeys(chosen))


def _from_dxf(data: bytes, wanted: Sequence[str], skipped: Counter[str]) -> tuple[Named, str, list[str]]:
    linework, unit, blocks = read_linework(data)
    available = [name for name, layer in linework.items() if layer.paths]
    layers = _chosen_layers(available, wanted) or available
    found = {name: polygons_of(linework[name].paths, skipped) for name in layers}
    with_outlines = [name for name in layers if found[name]]
    if not wanted and len(with_outlines) > 1:
        raise InputError(f"Several layers hold outlines. Choose from: {', '.join(with_outlines)}.", "layers")
    for name in layers if wanted else linework:
        skipped.update(linework[name].skipped)
    skipped.update(blocks)
    return [("", shape) for name in layers for shape in found[name]], unit, with_outlines


def _from_wkt(text: str, skipped: Counter[str]) -> Named:
    geometries, position = [], 0
    while start := _WKT.search(text, position):
        depth, position = 0, len(text)
        for bracket in re.compile("[()]").finditer(text, start.end() - 1):
            depth += 1 if bracket[0] == "(" else -1
            if not 0 < depth < 20:
                position = bracket.end()
                break
        with np.errstate(all="ignore"):
            geometry = shapely.from_wkt(" ".join(text[start.start() : position].split()), on_invalid="fix")
        if geometry is None or not (np.abs(shapely.get_coordinates(geometry)) < 1e12).all():
            line = text.count("\n", 0, start.start()) + 1
            raise InputError(f"The WKT that starts on line {line} cannot be read. Check its brackets and numbers.")
        geometries.append(geometry)
        check_size(len(geometries), 0)
    parts = shapely.get_parts(shapely.get_parts(shapely.get_parts(geometries)))
    skipped.update(part.geom_type for part in parts if part.geom_type != "Polygon")
    return [("", shapely.force_2d(part)) for part in parts if part.geom_type == "Polygon"]


def _from_table(data: bytes, options: ReadOptions, notes: list[str]) -> Named:
    table = read_table(data, VERTICES, options)
    check_size(0, len(table))
    notes += table.notes
    loops: dict[str, dict[str, list[tuple[float, float]]]] = {}
    last = ""
    for name, opening, x, y in zip(table.text("name"), table.text("opening"), *table.complete("x", "y"), strict=True):
        last = name or last
        loops.setdefault(last, {"0": []}).setdefault(opening or "0", []).append((x, y))
    check_size(len(loops), 0)
    try:
        return [((last := name), polygon(*filter(None, rings.values()))) for name, rings in loops.items()]
    except InputError as error:
        raise InputError(say("Footprint “{}”: {}", last or "1", error.message)) from None


def drawing_format(data: bytes) -> str:
    """ "dxf", "geojson", "wkt" or "table"."""
    check_bytes(len(data))
    if is_dxf(data) or is_workbook(data):
        return "table" if is_workbook(data) else "dxf"
    text = decode(data)[0].lstrip()
    return "geojson" if text.startswith("{") else "wkt" if _WKT.search(text) else "table"


def read_drawing(
    data: bytes, layers: Sequence[str] = (), unit: str = "", options: ReadOptions | None = None
) -> Drawing:
    """The footprints in a file. `unit` overrides what a drawing states, and is needed where it states none."""
    unit, kind = length_unit(unit) if unit else "", drawing_format(data)
    skipped: Counter[str] = Counter()
    notes: list[str] = []
    found_layers: list[str] = []
    if kind == "dxf":
        named, stated, found_layers = _from_dxf(data, layers, skipped)
        unit = unit or stated
    elif kind == "geojson":
        named, unit = read_geojson(decode(data)[0], unit, skipped, notes)
    elif kind == "wkt":
        named = _from_wkt(decode(data)[0], skipped)
    else:
        options = options or ReadOptions()
        options = replace(options, units={"x": unit, "y": unit}) if unit else options
        named, unit = _from_table(data, options, notes), "m"
    with np.errstate(all="ignore"):
        valid = [(name, shape) for name, shape in named if shape.is_valid and shape.area > 0]
    skipped["outline that crosses itself or has no area"] += len(named) - len(valid)
    drawing = Drawing((), unit, tuple(found_layers), dict(+skipped), tuple(notes))
    if not valid:
        raise InputError(
            " ".join(["The file holds no closed outline.", *drawing.remarks]), "layers" if kind == "dxf" else ""
        )
    check_size(len(valid), sum(len(loop) - 1 for _, shape in valid for loop in loops_of(shape)))
    if not unit:
        west, south, east, north = shapely.total_bounds([shape for _, shape in valid])
        raise InputError(
            f"The file states no unit. It measures {east - west:,.6g} by {north - south:,.6g}. Choose its unit.",
            "units",
        )
    shapes = (
        Shape(name or f"F{i}", shapely.transform(shape, lambda xy: xy * factor(unit)))
        for i, (name, shape) in enumerate(valid, 1)
    )
    drawing = replace(drawing, shapes=tuple(shapes))
    largest = max(shape.footprint.area for shape in drawing.shapes) ** 0.5
    if not _USUAL_SIZES[0] <= largest <= _USUAL_SIZES[1] or (max(drawing.size) < 1 and unit in ("mm", "cm", "in")):
        size = (about(side, "length") for side in drawing.size)
        notes.append(
            say(
                "Read in {}, the drawing measures {} by {}, which is unlikely for footings. Check the unit.",
                unit,
                *size,
            )
        )
    return replace(drawing, notes=tuple(notes))


def write_geojson(shapes: Sequence[Shape]) -> bytes:
    """Coordinates are the project's, in metres, as the "units" member says."""
    features = [
        {
            "type": "Feature",
            "properties": {"name": s.name},
            "geometry": shapely.orient_polygons(s.footprint).__geo_interface__,
        }
        for s in shapes
    ]
    return json.dumps({"type": "FeatureCollection", "units": "m", "features": features}, ensure_ascii=False).encode()


def write_dxf(shapes: Sequence[Shape], unit: str = "m") -> bytes:
    """Closed polylines on layer FOOTPRINTS, and names on layer NAMES."""
    from ezdxf.filemanagement import new

    document = new("R2010", units=next(code for code, name in UNIT_CODES.items() if name == unit))
    for layer in ("FOOTPRINTS", "NAMES"):
        document.layers.add(layer)
    space, scale = document.modelspace(), factor(unit)
    for shape in shapes:
        for loop in loops_of(shape.footprint):
            space.add_lwpolyline((loop[:-1] / scale).tolist(), close=True, dxfattribs={"layer": "FOOTPRINTS"})
        at = np.array(shape.footprint.point_on_surface().coords[0]) / scale
        space.add_text(shape.name, height=0.2 / scale, dxfattribs={"layer": "NAMES", "insert": at.tolist()})
    stream = io.StringIO()
    document.write(stream)
    return stream.getvalue().encode()
