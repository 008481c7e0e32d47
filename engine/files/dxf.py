"""Walks a DXF drawing in world coordinates, through blocks, and flattens its curves."""

import contextlib
import io
import logging
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely

from ..constants import Array
from ..errors import InputError
from ..stress.footprints import CIRCLE_SIDES
from ..units import factor
from .text import decode

UNIT_CODES = {1: "in", 2: "ft", 3: "mi", 4: "mm", 5: "cm", 6: "m", 7: "km", 10: "yd", 21: "US survey ft"}
_MOST_ENTITIES = 1_100_000
_MOST_LINEWORK = 100_000
_DEEPEST_BLOCK = 24
# A polyline narrower than this, in metres, is drawn with a thick pen, and is no strip footing.
NARROWEST_STRIP = 0.2


def is_dxf(data: bytes) -> bool:
    head = data[:4000].replace(b"\0", b"")
    return head.startswith(b"AutoCAD Binary DXF") or (
        b"SECTION" in head and head.split()[0].strip(b"\xef\xbb\xbf\xff\xfe") in (b"0", b"999", b"")
    )


@contextlib.contextmanager
def dxf_errors() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # a damaged drawing fails inside ezdxf in many different ways
        raise InputError("The DXF file is damaged or cut off. Save it again from the CAD program.") from error


def _check_count(lines: list[bytes], most: int) -> None:
    """Refuse a drawing from a count of its entities, since parsing them takes a hundred times as long."""
    start = lines.index(b"ENTITIES") if b"ENTITIES" in lines else len(lines)
    end = lines.index(b"ENDSEC", start) if b"ENDSEC" in lines[start:] else len(lines)
    kinds = Counter(
        kind
        for code, kind in zip(lines[start + 1 : end : 2], lines[start + 2 : end : 2], strict=False)
        if code.lstrip() == b"0"
    )
    if kinds.total() - sum(kinds[part] for part in (b"VERTEX", b"SEQEND", b"ATTRIB")) > most:
        raise InputError(
            f"The drawing has more than {most:,} entities, which is the limit. Export only the layers needed."
        )


def open_dxf(data: bytes, most: int = _MOST_ENTITIES) -> Any:
    import ezdxf.recover
    from ezdxf.document import Drawing
    from ezdxf.lldxf.tagger import binary_tags_loader

    logging.getLogger("ezdxf").setLevel(logging.ERROR)
    if data.startswith(b"AutoCAD Binary DXF"):
        return Drawing.load(binary_tags_loader(data))
    if data.startswith((b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff")) or b"\0" in data[:100] or b"\n" not in data[:100]:
        data = decode(data)[0].encode()
    if b"EOF" not in data[-2000:].upper():
        raise InputError("The DXF file is cut off before its end. Save it again from the CAD program.")
    lines = [line.rstrip() for line in data.strip().splitlines()]
    _check_count(lines, most)
    return ezdxf.recover.read(io.BytesIO(b"\n".join([*lines, b""])))[0]


def hidden_layers(document: Any) -> dict[str, str]:
    """The layers that the drawing does not show, by their names in lower case: "frozen" or "switched off"."""
    hidden = (layer for layer in document.layers if layer.is_frozen() or layer.is_off())
    return {layer.dxf.name.casefold(): "frozen" if layer.is_frozen() else "switched off" for layer in hidden}


def stated_unit(document: Any) -> str:
    # Release 12 has no unit; ezdxf reports its own default for one.
    return (
        ""
        if document.loaded_dxfversion in (None, "AC1009")
        else UNIT_CODES.get(document.header.get("$INSUNITS", 0), "")
    )


def walk(document: Any, skipped: Counter[str], most: int = _MOST_ENTITIES) -> Iterator[tuple[Any, str, Array]]:
    """Every visible entity in model space, with its layer and the 4 × 4 matrix that takes its block to the world.

    Layer names have no case. All of a block that is placed on a frozen layer counts as on that layer.
    """
    visited, hidden = 0, hidden_layers(document)
    names = {layer.dxf.name.casefold(): layer.dxf.name for layer in document.layers}

    def visit(entities: Iterable[Any], layer: str, matrix: Array, depth: int) -> Iterator[tuple[Any, str, Array]]:
        nonlocal visited
        for entity in entities:
            own = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
            own = layer if own == "0" or (depth and hidden.get(layer.casefold()) == "frozen") else own
            own = names.setdefault(own.casefold(), own)
            copies = entity.mcount if entity.dxftype() == "INSERT" else 1
            if (visited := visited + max(1, copies)) > most or depth > _DEEPEST_BLOCK:
                cause = (
                    "its blocks contain themselves" if depth > _DEEPEST_BLOCK else f"it has more than {most:,} entities"
                )
                raise InputError(
                    f"The drawing is refused: {cause}{', with its blocks expanded' * (depth > 0 or copies > 1)}."
                )
            if entity.dxf.is_supported("invisible") and entity.dxf.invisible:
                skipped["invisible entity"] += 1
            elif entity.dxftype() != "INSERT":
                yield entity, own, matrix
            elif not len(block := entity.block() or ()):
                skipped["empty or external block"] += 1
            else:
                for copy in entity.multi_insert() if copies > 1 else [entity]:
                    yield from visit(block, own, np.array(list(copy.matrix44().rows())) @ matrix, depth + 1)

    return visit(document.modelspace(), "0", np.eye(4), 0)


def to_world(points: Any, matrix: Array) -> Array:
    return np.array([tuple(point) for point in points], float).reshape(-1, 3) @ matrix[:3, :3] + matrix[3, :3]


def _arc(start: complex, end: complex, bulge: float) -> list[complex]:
    """The points between the ends of an arc, set slightly outside it so that the chords enclose its exact area."""
    sweep = 4 * math.atan(bulge)
    if abs(sweep) < 1e-6 or start == end:
        return []
    count = max(2, math.ceil(abs(sweep) / (2 * math.pi) * CIRCLE_SIDES - 1e-9))
    centre, step = (start + end) / 2 + 1j * (end - start) * (1 - bulge**2) / (4 * bulge), sweep / count
    excess = sweep / math.sin(step)
    scale = excess / (1 + math.sqrt(1 + (count - 2) * excess))  # the root of (n − 2)k² + 2k = sweep / sin(step)
    return [
        centre + (start - centre) * scale * complex(math.cos(i * step), math.sin(i * step)) for i in range(1, count)
    ]


def _bulged(vertices: list[tuple[float, ...]], closed: bool) -> list[complex]:
    points = []
    for i, (x, y, bulge) in enumerate(vertices):
        points.append(complex(x, y))
        if i + 1 < len(vertices) or closed:
            points += _arc(points[-1], complex(*vertices[(i + 1) % len(vertices)][:2]), bulge)
    return points + points[:1] * closed


def path_of(entity: Any) -> list[Any] | None:
    """The entity as points in its block's coordinates, or None if it is no line."""
    kind = entity.dxftype()
    if kind == "LINE":
        return [entity.dxf.start, entity.dxf.end]
    if kind == "POLYLINE" and entity.is_3d_polyline:
        return [*entity.points(), *list(entity.points())[:1] * entity.is_closed]
    if kind in ("ELLIPSE", "SPLINE"):
        size = (
            entity.dxf.major_axis.magnitude
            if kind == "ELLIPSE"
            else np.ptp([tuple(p) for p in entity.control_points or entity.fit_points], axis=0).max()
        )
        return list(entity.flattening(max(size, 1e-6) * 1e-4))
    if kind == "LWPOLYLINE":
        flat, height = _bulged(entity.get_points("xyb"), entity.closed), entity.dxf.elevation
    elif kind == "POLYLINE" and entity.is_2d_polyline:
        vertices = [(*v.dxf.location.vec2, v.dxf.bulge) for v in entity.vertices if not v.dxf.flags & 16]
        flat, height = _bulged(vertices, entity.is_closed), entity.dxf.elevation.z
    elif kind in ("CIRCLE", "ARC"):
        (x, y, height), radius = entity.dxf.center, entity.dxf.radius
        start = math.radians(entity.dxf.start_angle) if kind == "ARC" else 0
        sweep = (
            math.radians((entity.dxf.end_angle - entity.dxf.start_angle) % 360) if kind == "ARC" else 0
        ) or 2 * math.pi
        angles = (start, start + sweep / 2, start + sweep)
        flat = _bulged(
            [(x + radius * math.cos(a), y + radius * math.sin(a), math.tan(sweep / 8)) for a in angles], False
        )
    else:
        return None
    return list(entity.ocs().points_to_wcs((point.real, point.imag, height) for point in flat))


def _hatch(entity: Any, matrix: Array) -> Any:
    """The area that a hatch fills: what lies inside an odd number of its boundaries."""
    from ezdxf.path import from_hatch_boundary_path

    area, height = shapely.Polygon(), entity.dxf.elevation.z
    for boundary in entity.paths.rendering_paths(entity.dxf.hatch_style):
        if hasattr(boundary, "vertices"):
            flat = _bulged(boundary.vertices, True)
        else:
            path = from_hatch_boundary_path(boundary)
            size = np.ptp([tuple(point) for point in path.control_vertices()] or [(0,)], axis=0).max()
            flat = [complex(point.x, point.y) for point in path.flattening(max(size, 1e-6) * 1e-4)]
        ring = to_world(entity.ocs().points_to_wcs((point.real, point.imag, height) for point in flat), matrix)
        if len(ring) > 2 and (np.abs(ring) < 1e12).all():
            area ^= shapely.make_valid(shapely.Polygon(ring[:, :2]), method="structure", keep_collapsed=False)
    return area


def _widths(entity: Any) -> list[float]:
    """The widths at the ends of each segment of a polyline."""
    if entity.dxftype() == "LWPOLYLINE":
        usual, pairs, closed = (entity.dxf.const_width,) * 2, entity.get_points("se"), entity.closed
    elif entity.dxftype() == "POLYLINE" and entity.is_2d_polyline:
        usual, closed = (entity.dxf.default_start_width, entity.dxf.default_end_width), entity.is_closed
        pairs = [(vertex.dxf.start_width, vertex.dxf.end_width) for vertex in entity.vertices]
    else:
        return []
    return [float(width) for pair in pairs[: None if closed else -1] for width in (pair if any(pair) else usual)]


def _strip(path: Array, width: float, matrix: Array) -> Any:
    """A centre line in its block's coordinates, as the area that its width covers in the world."""
    closed = len(path) > 3 and np.allclose(path[0], path[-1], 0, 1e-9)
    line = (shapely.LinearRing if closed else shapely.LineString)(path[:, :2])
    area = line.buffer(width / 2, cap_style="flat", join_style="mitre")
    return shapely.transform(area, lambda xy: xy @ matrix[:2, :2] + matrix[3, :2])


@dataclass
class Linework:
    """A layer's paths, hatched areas and wide polylines in plan, and a count of what else it holds.

    `hidden` is "frozen" or "switched off" for a layer that the drawing does not show.
    """

    hidden: str = ""
    paths: list[Array] = field(default_factory=list)
    hatches: list[Any] = field(default_factory=list)
    strips: list[Any] = field(default_factory=list)
    skipped: Counter[str] = field(default_factory=Counter)
    doubts: Counter[str] = field(default_factory=Counter)

    def __bool__(self) -> bool:
        return bool(self.paths or self.hatches or self.strips)

    @property
    def filled(self) -> list[shapely.Polygon]:
        """Strips are joined, so that where they cross the ground is loaded once."""
        parts = shapely.get_parts(shapely.get_parts([*self.hatches, shapely.union_all(self.strips)]))
        return [part for part in parts if part.area > 0]

    def add(self, entity: Any, matrix: Array, metres: float) -> None:
        if entity.dxftype() in ("HATCH", "MPOLYGON"):
            self.hatches.append(_hatch(entity, matrix))
        elif entity.dxftype() in ("SOLID", "TRACE"):
            self.strips.append(shapely.MultiPoint(to_world(entity.wcs_vertices(), matrix)[:, :2]).convex_hull)
        elif not (path := path_of(entity)) or len(path) < 2:
            self.skipped[entity.dxftype()] += 1
        else:
            widths = _widths(entity)
            width = max(widths, default=0) * abs(np.linalg.det(matrix[:2, :2])) ** 0.5 * metres
            if width >= NARROWEST_STRIP * (1 - 1e-9) and min(widths) == max(widths):
                self.strips.append(_strip(to_world(path, np.eye(4)), widths[0], matrix))
                self.doubts["is taken as a strip footing of that width"] += 1
                return
            if width >= NARROWEST_STRIP / 4:
                self.doubts["is narrow or uneven, and is taken as a plain line"] += 1
            self.paths.append(to_world(path, matrix)[:, :2])


def read_linework(data: bytes, unit: str = "") -> tuple[dict[str, Linework], str, Counter[str]]:
    """The linework of each layer in drawing units, the unit (as given, or else as stated), and what was skipped."""
    layers: dict[str, Linework] = {}
    skipped: Counter[str] = Counter()
    with dxf_errors():
        document = open_dxf(data, _MOST_LINEWORK)
        unit, hidden = unit or stated_unit(document), hidden_layers(document)
        for entity, layer, matrix in walk(document, skipped, _MOST_LINEWORK):
            layers.setdefault(layer, Linework(hidden.get(layer.casefold(), ""))).add(entity, matrix, factor(unit))
        return layers, unit, skipped
