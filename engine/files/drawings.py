"""Footprints from DXF, GeoJSON, WKT and vertex tables, and back to DXF and GeoJSON."""

import io
import json
import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ..errors import InputError
from ..stress.footprints import check_size, loops_of, polygon
from ..units import about, factor, find_unit, say, units_of
from .degrees import Origin, plan_positions
from .dxf import UNIT_CODES, Linework, is_dxf, read_linework
from .formats import refuse_other_formats
from .geojson import Named, read_geojson
from .outlines import NO_AREA, Region, footprints_of, regions_of
from .schemas import VERTICES
from .tables.options import ReadOptions
from .tables.reader import read_table
from .tables.reading import Reading
from .tables.remarks import Remarks, some
from .tables.workbook import is_workbook
from .text import check_bytes, decode

_WKT = re.compile(r"\b(?:MULTI)?(?:POLYGON|POINT|LINESTRING)\s*(?:ZM?|M)?\s*\(|\bGEOMETRYCOLLECTION\s*\(", re.I)
_USUAL_SIZES = (0.3, 2000.0)
_OWN_LAYER = "FOOTPRINTS"
_TAKEN_AS = {
    "column": "Taken as a column standing on its footing, and so loaded",
    "opening": "Taken as an opening in a footing, and not loaded",
    "enclosed": "Taken as loaded, though it lies among footings as a bay would",
    "unlined": "Taken as loaded, though it is only filled in and the others have outlines",
    "bay": "Taken as a bay enclosed by footings, and not loaded",
}


@dataclass(frozen=True)
class Shape:
    name: str
    footprint: shapely.Polygon


@dataclass(frozen=True)
class Drawing:
    """Footprints in metres, the unit they were read in, the layers that have outlines, and what was left out.

    `warnings` are those of the `notes` that could change a result. A DXF has `regions`, a table a `reading`, and a
    file in degrees an `origin`.
    """

    shapes: tuple[Shape, ...]
    unit: str
    layers: tuple[str, ...]
    skipped: dict[str, int]
    notes: tuple[str, ...]
    warnings: tuple[str, ...] = ()
    regions: tuple[Region, ...] = ()
    reading: Reading | None = None
    origin: Origin | None = None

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


def dxf_layers(data: bytes) -> dict[str, str]:
    """The layers of a drawing that hold linework, each with a label that says if it is hidden."""
    return {name: _marked(name, linework) for name, linework in read_linework(data)[0].items() if linework}


def _marked(name: str, linework: Linework) -> str:
    return f"{name} ({linework.hidden})" if linework.hidden else name


def chosen_layers(available: list[str], wanted: Sequence[str]) -> list[str]:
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


def _describe(regions: Sequence[Region], switched: Collection[int], remarks: Remarks) -> None:
    for kind, taken in _TAKEN_AS.items():
        if numbers := [n for n, region in enumerate(regions, 1) if region.kind == kind and n not in switched]:
            remarks.warn(
                f"{taken}: region {some(numbers)} of the drawing. If that is wrong, switch it and import again."
            )


def _from_dxf(
    data: bytes, wanted: Sequence[str], unit: str, switched: Collection[int], skipped: Counter[str], remarks: Remarks
) -> tuple[list[Region], str, list[str]]:
    linework, unit, blocks = read_linework(data, unit)
    available = [name for name, layer in linework.items() if layer]
    layers = chosen_layers(available, wanted) or available
    # Our own exports draw no columns, so a loop inside another is an opening there.
    found = {
        n: regions_of(linework[n].paths, linework[n].filled, factor(unit) * (n != _OWN_LAYER), skipped) for n in layers
    }
    with_outlines = [name for name in layers if found[name]]
    used = with_outlines if wanted else [name for name in with_outlines if not linework[name].hidden]
    if not wanted and with_outlines and len(used) != 1:
        cause = "Several layers hold outlines" if used else "Only hidden layers hold outlines"
        raise InputError(
            f"{cause}. Choose from: {', '.join(_marked(n, linework[n]) for n in with_outlines)}.", "layers"
        )
    for name in (name for name in with_outlines if linework[name].hidden):
        remarks.warn(
            f"Layer “{name}” is {linework[name].hidden} in the drawing, and is {'used' if wanted else 'left out'}."
        )
    for name in layers if wanted else linework:
        skipped.update(linework[name].skipped)
    skipped.update(blocks)
    for doubt, count in sum((linework[name].doubts for name in used or layers), Counter()).items():
        remarks.warn(f"A polyline with a width {doubt} ({count:,} in all).")
    regions: list[Region] = []
    for name in used:
        start = len(regions)
        regions += [replace(r, within=None if r.within is None else r.within + start) for r in found[name]]
    if stray := set(switched) - set(range(1, len(regions) + 1)):
        raise InputError(f"There is no region {min(stray)}. The drawing has {len(regions):,}.", "switched")
    _describe(regions, switched, remarks)
    return [replace(r, loaded=r.loaded != (n in switched)) for n, r in enumerate(regions, 1)], unit, with_outlines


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


def _from_table(
    data: bytes, options: ReadOptions, remarks: Remarks, origin: Origin | None
) -> tuple[Named, Reading, Origin | None]:
    table = read_table(data, VERTICES, options)
    check_size(0, len(table))
    remarks.notes += table.notes
    remarks.warnings += table.warnings
    xy, origin = plan_positions(table, origin, remarks)
    loops: dict[str, dict[str, list[tuple[float, float]]]] = {}
    last = ""
    for name, opening, x, y in zip(table.text("name"), table.text("opening"), *xy.T, strict=True):
        last = name or last
        loops.setdefault(last, {"0": []}).setdefault(opening or "0", []).append((x, y))
    check_size(len(loops), 0)
    try:
        named = [((last := name), polygon(*filter(None, rings.values()))) for name, rings in loops.items()]
    except InputError as error:
        raise InputError(say("Footprint “{}”: {}", last or "1", error.message)) from None
    return named, table.reading, origin


def drawing_format(data: bytes) -> str:
    """ "dxf", "geojson", "wkt" or "table"."""
    check_bytes(len(data))
    refuse_other_formats(data)
    if is_dxf(data) or is_workbook(data):
        return "table" if is_workbook(data) else "dxf"
    text = decode(data)[0].lstrip()
    return "geojson" if text.startswith("{") else "wkt" if _WKT.search(text) else "table"


def _in_metres(drawing: Drawing, named: Named, remarks: Remarks) -> Drawing:
    """The drawing with its shapes, checked and scaled."""
    unit = drawing.unit
    check_size(len(named), sum(len(loop) - 1 for _, shape in named for loop in loops_of(shape)))
    if not unit:
        west, south, east, north = shapely.total_bounds([shape for _, shape in named])
        raise InputError(
            f"The file states no unit. It measures {east - west:,.6g} by {north - south:,.6g}. Choose its unit.",
            "units",
        )

    def scaled(shape: shapely.Polygon) -> shapely.Polygon:
        return shapely.transform(shape, lambda xy: xy * factor(unit))

    drawing = replace(
        drawing,
        shapes=tuple(Shape(name or f"F{i}", scaled(shape)) for i, (name, shape) in enumerate(named, 1)),
        regions=tuple(replace(region, area=scaled(region.area)) for region in drawing.regions),
    )
    largest = max(shape.footprint.area for shape in drawing.shapes) ** 0.5
    if not _USUAL_SIZES[0] <= largest <= _USUAL_SIZES[1] or (max(drawing.size) < 1 and unit in ("mm", "cm", "in")):
        doubt = "Read in {}, the drawing measures {} by {}, which is unlikely for footings. Check the unit."
        remarks.warn(say(doubt, unit, *(about(side, "length") for side in drawing.size)))
    lost = [
        f"{count} × {what}"
        for what, count in drawing.skipped.items()
        if what in (NO_AREA, "line that closes no loop", "empty or external block")
    ]
    warnings = [*remarks.warnings, *[f"Left out, and so not loaded: {', '.join(lost)}."] * bool(lost)]
    return replace(drawing, notes=tuple(remarks.notes), warnings=tuple(warnings))


def read_drawing(
    data: bytes,
    layers: Sequence[str] = (),
    unit: str = "",
    options: ReadOptions | None = None,
    *,
    switched: Collection[int] = (),
    origin: Origin | None = None,
) -> Drawing:
    """The footprints in a file. `unit` overrides what a drawing states, and is needed where it states none.

    `switched` are the numbers, from 1, of a DXF's regions to take the other way: as loaded, or as not. Degrees become
    metres from `origin`, a longitude and latitude, or else from the first vertex.
    """
    unit, kind = length_unit(unit) if unit else "", drawing_format(data)
    skipped, remarks = Counter[str](), Remarks()
    regions, found_layers, reading, placed = list[Region](), list[str](), None, None
    if kind == "dxf":
        regions, unit, found_layers = _from_dxf(data, layers, unit, switched, skipped, remarks)
        named: Named = [("", shape) for shape in footprints_of(regions)]
    elif kind == "geojson":
        named, unit, placed = read_geojson(decode(data)[0], unit, skipped, remarks, origin)
    elif kind == "wkt":
        named = _from_wkt(decode(data)[0], skipped)
    else:
        options = options or ReadOptions()
        options = replace(options, units={"x": unit, "y": unit}) if unit else options
        (named, reading, placed), unit = _from_table(data, options, remarks, origin), "m"
    with np.errstate(all="ignore"):
        valid = [(name, shape) for name, shape in named if shape.is_valid and shape.area > 0]
    skipped[NO_AREA] += len(named) - len(valid)
    drawing = Drawing(
        shapes=(),
        unit=unit,
        layers=tuple(found_layers),
        skipped=dict(+skipped),
        notes=tuple(remarks.notes),
        warnings=(),
        regions=tuple(regions),
        reading=reading,
        origin=placed,
    )
    if not valid:
        cause = "No region is loaded. Switch one." if regions else "The file holds no closed outline."
        raise InputError(" ".join([cause, *drawing.remarks]), "switched" if regions else "layers" * (kind == "dxf"))
    return _in_metres(drawing, valid, remarks)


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
    for layer in (_OWN_LAYER, "NAMES"):
        document.layers.add(layer)
    space, scale = document.modelspace(), factor(unit)
    for shape in shapes:
        for loop in loops_of(shape.footprint):
            space.add_lwpolyline((loop[:-1] / scale).tolist(), close=True, dxfattribs={"layer": _OWN_LAYER})
        at = np.array(shape.footprint.point_on_surface().coords[0]) / scale
        space.add_text(shape.name, height=0.2 / scale, dxfattribs={"layer": "NAMES", "insert": at.tolist()})
    stream = io.StringIO()
    document.write(stream)
    return stream.getvalue().encode()
