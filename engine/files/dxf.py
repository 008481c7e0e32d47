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

from ..constants import Array
from ..errors import InputError
from ..stress.footprints import CIRCLE_SIDES
from .text import decode

UNIT_CODES = {1: "in", 2: "ft", 3: "mi", 4: "mm", 5: "cm", 6: "m", 7: "km", 10: "yd", 21: "US survey ft"}
_MOST_ENTITIES = 1_100_000
_DEEPEST_BLOCK = 24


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


def open_dxf(data: bytes) -> Any:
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
    return ezdxf.recover.read(io.BytesIO(b"".join(line.rstrip() + b"\n" for line in data.strip().splitlines())))[0]


def stated_unit(document: Any) -> str:
    # Release 12 has no unit; ezdxf reports its own default for one.
    return (
        ""
        if document.loaded_dxfversion in (None, "AC1009")
        else UNIT_CODES.get(document.header.get("$INSUNITS", 0), "")
    )


def walk(document: Any, skipped: Counter[str], most: int = _MOST_ENTITIES) -> Iterator[tuple[Any, str, Array]]:
    """Every entity in model space, with its layer and the 4 × 4 matrix that takes its block to the world."""
    visited = 0

    def visit(entities: Iterable[Any], layer: str, matrix: Array, depth: int) -> Iterator[tuple[Any, str, Array]]:
        nonlocal visited
        for entity in entities:
            own = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
            own = layer if own == "0" else own
            copies = entity.mcount if entity.dxftype() == "INSERT" else 1
            if (visited := visited + max(1, copies)) > most or depth > _DEEPEST_BLOCK:
                raise InputError(f"The drawing's blocks expand to more than {most:,} entities, or contain themselves.")
            if entity.dxftype() != "INSERT":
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


def _path(entity: Any) -> list[Any] | None:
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


@dataclass
class Linework:
    """A layer's paths in plan, and a count of what else it holds."""

    paths: list[Array] = field(default_factory=list)
    skipped: Counter[str] = field(default_factory=Counter)


def read_linework(data: bytes) -> tuple[dict[str, Linework], str, Counter[str]]:
    """The linework of each layer in drawing units, the unit that the file states, and the blocks skipped."""
    layers: dict[str, Linework] = {}
    skipped: Counter[str] = Counter()
    with dxf_errors():
        document = open_dxf(data)
        for entity, layer, matrix in walk(document, skipped, 100_000):
            linework = layers.setdefault(layer, Linework())
            if (path := _path(entity)) and len(path) > 1:
                linework.paths.append(to_world(path, matrix)[:, :2])
            else:
                linework.skipped[entity.dxftype()] += 1
        return layers, stated_unit(document), skipped
