"""Triangulated surfaces from LandXML 1.0 to 2.0, in any namespace. Entities are refused, never expanded."""

import re
from dataclasses import dataclass, field

import numpy as np
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, ParseError

from ..errors import InputError
from ..survey.surface import Surface, check_triangle_count
from ..units import factor, find_unit
from .text import decode


@dataclass
class _Mesh:
    name: str
    ids: dict[str, int] = field(default_factory=dict)
    points: list[str] = field(default_factory=list)
    faces: list[str] = field(default_factory=list)
    hidden: int = 0


class _Collector:
    """The parser's target. It keeps only the units, points and faces, so no tree is built."""

    def __init__(self) -> None:
        self.meshes: list[_Mesh] = []
        self.units: dict[str, str] = {}
        self.text: list[str] = []
        self.data = self.text.append
        self.attributes: dict[str, str] = {}

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition("}")[2]
        self.attributes = attributes
        self.text.clear()
        if tag == "Surface":
            self.meshes.append(_Mesh(attributes.get("name", "").strip() or f"Surface {len(self.meshes) + 1}"))
        elif tag in ("Metric", "Imperial") and not self.units:
            self.units = attributes

    def end(self, tag: str) -> None:
        tag = tag.rpartition("}")[2]
        if tag == "P" and self.meshes:
            mesh = self.meshes[-1]
            mesh.ids[self.attributes.get("id", "").strip()] = len(mesh.points)
            mesh.points.append("".join(self.text))
        elif tag == "F" and self.meshes:
            if self.attributes.get("i", "0").strip() in ("1", "true"):
                self.meshes[-1].hidden += 1
            else:
                self.meshes[-1].faces.append("".join(self.text))

    def close(self) -> None:
        return None


def _surface(mesh: _Mesh, plan_scale: float, height_scale: float, doubts: tuple[str, ...]) -> Surface:
    def unreadable(what: str, text: str) -> InputError:
        return InputError(f"Surface “{mesh.name}” has {what}: “{text.strip()[:60]}”. Export it again.")

    points = np.empty((len(mesh.points), 3))
    for i, text in enumerate(mesh.points):
        try:
            north, east, level = map(float, text.split())
        except ValueError:
            raise unreadable("a point that is not three numbers", text) from None
        points[i] = east, north, level
    faces = []
    for text in mesh.faces:
        corners = [mesh.ids.get(name, -1) for name in text.split()]
        if len(corners) not in (3, 4) or -1 in corners:
            raise unreadable("a face that does not name three known points", text)
        faces += corners if len(corners) == 3 else [*corners[:3], corners[0], *corners[2:]]
    notes = (f"{mesh.hidden:,} hidden faces are left out.",) * bool(mesh.hidden) + doubts
    scale = (plan_scale, plan_scale, height_scale)
    return Surface(
        mesh.name, np.clip(points, -1e12, 1e12) * scale, np.array(faces, np.int32).reshape(-1, 3), notes, doubts
    )


def read_landxml(data: bytes, unit: str = "") -> list[Surface]:
    """Every surface that has faces. `unit` overrides the file's."""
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
    if not (meshes := [mesh for mesh in collector.meshes if mesh.faces]):
        raise InputError("The file holds no surface with faces. Export the surface as a TIN, with points and faces.")
    plan = unit or find_unit(collector.units.get("linearUnit", ""), "length")
    if not plan:
        raise InputError("The LandXML file states no unit of length. Choose its unit.", "units")
    # Levels follow the plan unit, unless the file gives them one of the other system.
    stated = find_unit(collector.units.get("elevationUnit", ""), "length") if not unit else None
    height = stated if stated and abs(factor(stated) / factor(plan) - 1) > 1e-4 else plan
    doubt = (
        f"The file's elevationUnit is {height} and its linearUnit {plan}. Levels are read in {height}, but LandXML "
        f"does not say that this applies to surface points. If they are in {plan}, choose that unit."
    )
    return [_surface(mesh, factor(plan), factor(height), (doubt,) * (height != plan)) for mesh in meshes]
