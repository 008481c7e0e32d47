"""Surfaces from LandXML 1.0 to 2.0, in any namespace. Entities are refused, never expanded."""

import re
from dataclasses import dataclass, field

import numpy as np
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, ParseError

from ..constants import Array
from ..errors import InputError
from ..survey.surface import Surface, check_triangle_count
from ..units import factor, find_unit
from .degrees import Origin
from .dxf_ground import surface_through
from .georeference import Asked, in_metres, map_system
from .tables.remarks import Remarks
from .text import decode


@dataclass
class _Mesh:
    name: str
    ids: dict[str, int] = field(default_factory=dict)
    points: list[str] = field(default_factory=list)
    faces: list[str] = field(default_factory=list)
    hidden: int = 0
    lines: list[tuple[str, str | None]] = field(default_factory=list)  # numbers, and a contour's level


class _Collector:
    """The parser's target. It keeps only units, points, lines and faces, so no tree is built."""

    def __init__(self) -> None:
        self.meshes: list[_Mesh] = []
        self.units: dict[str, str] = {}
        self.text: list[str] = []
        self.data = self.text.append
        self.attributes: dict[str, str] = {}
        self.loose, self.within, self.system = _Mesh("Survey points"), list[str](), ""
        self.level: str | None = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition("}")[2]
        self.attributes = attributes
        self.text.clear()
        self.within.append(tag)
        if tag == "Contour":
            self.level = attributes.get("elev")
        elif tag == "CoordinateSystem":
            self.system = attributes.get("epsgCode", "").strip()
        if tag == "Surface":
            self.meshes.append(_Mesh(attributes.get("name", "").strip() or f"Surface {len(self.meshes) + 1}"))
        elif tag in ("Metric", "Imperial") and not self.units:
            self.units = attributes

    def end(self, tag: str) -> None:
        tag = tag.rpartition("}")[2]
        self.within.pop()
        if tag == "CgPoint" and len("".join(self.text).split()) == 3:
            self.loose.points.append("".join(self.text))
        elif tag in ("PntList3D", "PntList2D") and "Surface" in self.within:
            self._listed(tag, "".join(self.text))
        elif tag == "P" and self.meshes:
            mesh = self.meshes[-1]
            mesh.ids[self.attributes.get("id", "").strip()] = len(mesh.points)
            mesh.points.append("".join(self.text))
        elif tag == "F" and self.meshes:
            if self.attributes.get("i", "0").strip() in ("1", "true"):
                self.meshes[-1].hidden += 1
            else:
                self.meshes[-1].faces.append("".join(self.text))

    def _listed(self, tag: str, text: str) -> None:
        mesh, numbers = self.meshes[-1], text.split()
        if self.within[-1] == "DataPoints" and tag == "PntList3D":
            mesh.points += [" ".join(numbers[at : at + 3]) for at in range(0, len(numbers), 3)]
        elif self.within[-1] == "Contour" or (self.within[-1] == "Breakline" and tag == "PntList3D"):
            mesh.lines.append((text, self.level or "" if tag == "PntList2D" else None))

    def close(self) -> None:
        return None


def _unreadable(mesh: _Mesh, what: str, text: str) -> InputError:
    return InputError(f"Surface “{mesh.name}” has {what}: “{text.strip()[:60]}”. Export it again.")


def _corners(mesh: _Mesh) -> list[Array]:
    """The points, and then each line, as east, north and level in the file's units."""
    points = np.empty((len(mesh.points), 3))
    for i, text in enumerate(mesh.points):
        try:
            north, east, level = map(float, text.split())
        except ValueError:
            raise _unreadable(mesh, "a point that is not three numbers", text) from None
        points[i] = north, east, level
    found = [points]
    for text, contour in mesh.lines if not mesh.faces else ():
        try:
            line = np.array(text.split(), float).reshape(-1, 3 if contour is None else 2)
            found.append(line if contour is None else np.column_stack([line, np.full(len(line), float(contour))]))
        except ValueError:
            raise _unreadable(mesh, "a line whose points or level cannot be read", text) from None
    return [np.clip(part[:, [1, 0, 2]], -1e12, 1e12) for part in found]


def _surface(mesh: _Mesh, corners: list[Array], longest_edge: float | None) -> Surface:
    if not mesh.faces:
        note = "The file has no faces, so its points and breaklines are triangulated here."
        return surface_through(mesh.name, [*corners[0][:, None], *corners[1:]], longest_edge).remarked([note])
    faces = []
    for text in mesh.faces:
        named = [mesh.ids.get(name, -1) for name in text.split()]
        if len(named) not in (3, 4) or -1 in named:
            raise _unreadable(mesh, "a face that does not name three known points", text)
        faces += named if len(named) == 3 else [*named[:3], named[0], *named[2:]]
    notes = (f"{mesh.hidden:,} hidden faces are left out.",) * bool(mesh.hidden)
    return Surface(mesh.name, corners[0], np.array(faces, np.int32).reshape(-1, 3), notes)


def _collect(data: bytes) -> _Collector:
    declared = re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w-]+)", data)
    encoding = declared[1].decode() if declared and not declared[1].lower().startswith(b"utf") else ""
    text = decode(data, encoding)[0].lstrip()
    for part in re.split(r"</(?:\w+:)?Faces>", text):
        check_triangle_count(part.count("</F>") - part.count(' i="1"'))
    collector = _Collector()
    parser = DefusedXMLParser(target=collector)
    try:
        parser.feed(text)
        parser.close()
    except DefusedXmlException:
        raise InputError("The XML declares entities, which are never expanded. Export it without them.") from None
    except (ParseError, ValueError) as error:
        raise InputError(f"The XML is damaged or cut off ({error}). Export it again.") from None
    return collector


def _scales(units: dict[str, str], asked: Asked) -> tuple[Array, list[str]]:
    if not (plan := asked.unit or find_unit(units.get("linearUnit", ""), "length")):
        raise InputError("The LandXML file states no unit of length. Choose its unit.", "units")
    # Levels follow the plan unit, unless the file gives them one of the other system.
    stated = find_unit(units.get("elevationUnit", ""), "length") if not asked.unit else None
    height = asked.height_unit or (stated if stated and abs(factor(stated) / factor(plan) - 1) > 1e-4 else plan)
    doubt = (
        f"The file's elevationUnit is {height} and its linearUnit {plan}. Levels are read in {height}, but LandXML "
        f"does not say that this applies to surface points. If they are in {plan}, choose that unit."
    )
    return np.array([factor(plan), factor(plan), factor(height)]), [doubt] * (height != plan and not asked.height_unit)


def read_landxml(
    data: bytes, asked: Asked, longest_edge: float | None = None
) -> tuple[list[Surface], Origin | None, float]:
    """Every surface that has faces. If none has, those with points or lines, or else the file's loose points.

    With them come the frame, and the metres in the file's unit.
    """
    collector, surfaces, origin = _collect(data), [], asked.origin
    meshes = [mesh for mesh in collector.meshes if mesh.faces]
    meshes = meshes or [mesh for mesh in collector.meshes if (mesh.points or mesh.lines) and not mesh.hidden]
    if not (meshes := meshes or [collector.loose] * (len(collector.loose.points) > 2)):
        raise InputError("The file holds no surface: no faces, breaklines or points with levels. Export one as a TIN.")
    (scale, doubts), system = _scales(collector.units, asked), map_system(collector.system)
    for mesh in meshes:
        parts, remarks = _corners(mesh), Remarks()
        points = np.vstack(parts) * scale
        if system is not None:
            written = points[:, :2] / system.axis_info[0].unit_conversion_factor
            points[:, :2], origin = in_metres(written, system, Asked(origin=origin), remarks)
        corners = np.split(points, np.cumsum([len(part) for part in parts])[:-1])
        surfaces.append(
            _surface(mesh, corners, longest_edge).remarked([*remarks.notes, *doubts], [*remarks.warnings, *doubts])
        )
    return surfaces, origin, float(scale[0])
