"""Ground from a DXF: a surface for each layer of faces, and one from its contours, 3D lines and points."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..constants import Array
from ..errors import InputError, PlaceError
from ..survey import Surface, triangulate
from ..survey.surface import check_triangle_count, plan_areas
from ..units import about, factor, say
from .drawings import chosen_layers
from .dxf import dxf_errors, hidden_layers, open_dxf, path_of, stated_unit, to_world, walk
from .tables.remarks import Remarks, some

_FLAT_SHARE = 0.02
Layers = dict[str, list[Array]]


def _faces(entity: Any) -> Iterator[Any]:
    from ezdxf.render import MeshBuilder

    if entity.dxftype() == "3DFACE":
        yield entity.wcs_vertices()
    elif entity.dxftype() == "MESH":
        yield from MeshBuilder.from_mesh(entity).faces_as_vertices()
    elif entity.dxftype() == "POLYLINE" and (entity.is_poly_face_mesh or entity.is_polygon_mesh):
        yield from MeshBuilder.from_polyface(entity).faces_as_vertices()


def _gather(data: bytes) -> tuple[Layers, Layers, str, dict[str, str]]:
    """Triangles and lines by layer, the file's unit, and its hidden layers. A point is a line of one corner."""
    triangles: Layers = defaultdict(list)
    lines: Layers = defaultdict(list)
    with dxf_errors():
        document = open_dxf(data)
        entities = list(walk(document, Counter()))
        copies = Counter(id(entity) for entity, _, _ in entities)
        for entity, layer, matrix in entities:
            for corners in (to_world(face, matrix) for face in _faces(entity)):
                triangles[layer] += [corners[[0, i, i + 1]] for i in range(1, len(corners) - 1)]
            # Circles, and lines in a block that is placed more than once, are symbols.
            drawn = entity.dxftype() not in ("CIRCLE", "ELLIPSE") and copies[id(entity)] == 1
            if path := [entity.dxf.location] if entity.dxftype() == "POINT" else drawn and path_of(entity):
                lines[layer].append(to_world(path, matrix))
        return dict(triangles), dict(lines), stated_unit(document), hidden_layers(document)


def ground_layers(data: bytes) -> list[str]:
    """The layers that hold lines or points."""
    return list(_gather(data)[1])


def _where(point: Array) -> str:
    return say("east {}, north {}", about(point[0], "length"), about(point[1], "length"))


def _with_levels(lines: Layers, remarks: Remarks) -> list[Array]:
    """Without what lies at level 0 and far from the rest, which was drawn with no level."""
    every = [line for layer in lines.values() for line in layer]
    if not len(levels := np.unique([z for line in every for z in line[:, 2] if z])):
        message = "The lines and points on {} have no levels: all lie at 0, as at {}. Give them their elevations."
        place = every[0][0]
        raise PlaceError(
            say(message, some(f"“{name}”" for name in lines), _where(place)), "layers", (place[0], place[1])
        )
    usual = float(np.median(np.diff(levels))) if len(levels) > 1 else 0.0
    real = np.abs(levels).min() <= max(2.01 * usual, 0.5) or levels.min() < 0 < levels.max()
    kept = []
    for name, layer in lines.items():
        own = [line for line in layer if line[:, 2].all()] if not real else layer * any(a[:, 2].any() for a in layer)
        if lost := [line for line in layer if not line[:, 2].all()] * (len(own) < len(layer)):
            message = "Left out for having no level: {} of the lines and points on “{}”, such as at {}."
            (remarks.warn if own or real else remarks.note)(say(message, f"{len(lost):,}", name, _where(lost[0][0])))
        kept += own
    if not kept:
        raise InputError(
            "Every line has a corner at level 0, far from its others. Give them their elevations.", "layers"
        )
    return kept


def surface_through(name: str, lines: Sequence[Array], longest_edge: float | None = None) -> Surface:
    """From points and breaklines, with a warning if much of it lies flat on one contour."""
    breaklines = [line for line in lines if len(line) > 1]
    points = np.vstack([np.empty((0, 3)), *(line for line in lines if len(line) == 1)])
    surface = triangulate(name, points, longest_edge, breaklines)
    contours = [line[0, 2] for line in breaklines if np.ptp(line[:, 2]) == 0]
    levels, area = surface.triangles[..., 2], np.abs(plan_areas(surface.triangles))
    flat = area * ((np.ptp(levels, axis=1) < 1e-9) & np.isin(levels[:, 0].round(6), np.round(contours, 6)))
    message = "{} of the area has all its corners on one contour, as at {}, so ridges and valleys are flattened there. "
    message += "Add spot levels to mend them."
    remark = say(
        message, about(flat.sum() / area.sum(), "ratio"), _where(surface.triangles[flat.argmax()].mean(axis=0))
    )
    return surface.remarked([remark] * bool(flat.any()), [remark] * bool(flat.sum() > _FLAT_SHARE * area.sum()))


def read_dxf_ground(
    data: bytes, name: str, unit: str, height_unit: str, layers: Sequence[str], longest_edge: float | None
) -> tuple[list[Surface], str]:
    """The surfaces and their unit. Faces are used if there are any, unless `layers` are chosen that have none."""
    check_triangle_count(data.count(b"3DFACE"))
    triangles, lines, stated, hidden = _gather(data)
    if not triangles and not lines:
        raise InputError("The drawing holds no surface: no faces, contours, 3D lines or points.")
    if not (unit := unit or stated):
        raise InputError("The DXF file states no unit. Choose its unit.", "units")
    scale, remarks = np.array([factor(unit), factor(unit), factor(height_unit or unit)]), Remarks()
    chosen, surfaces = chosen_layers(list({**triangles, **lines}), layers), []
    for layer in sorted((n for n in chosen or triangles if n in triangles), key=lambda n: n.casefold() in hidden):
        points, faces = np.unique(np.vstack(triangles[layer]) * scale, axis=0, return_inverse=True)
        doubts = (f"Layer “{layer}” is {state} in the drawing.",) if (state := hidden.get(layer.casefold())) else ()
        surfaces.append(Surface(layer, points, faces.reshape(-1, 3), doubts, doubts))
    if surfaces:
        return surfaces, unit
    used = chosen or [layer for layer in lines if layer.casefold() not in hidden] or list(lines)
    with_levels = [layer for layer in used if any(line[:, 2].any() for line in lines[layer])]
    kept = _with_levels({layer: [line * scale for line in lines[layer]] for layer in used}, remarks)
    said = f"The surface is made from the lines and points on {some((f'“{layer}”' for layer in with_levels), 12)}."
    if len(with_levels) > 1 and not chosen:
        remarks.warn(f"{said} Choose the layers if any of those is not the ground.")
    else:
        remarks.note(said)
    return [surface_through(name, kept, longest_edge).remarked(remarks.notes, remarks.warnings)], unit
