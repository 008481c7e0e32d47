"""Writes a surface as LandXML or as DXF 3DFACEs."""

import datetime
import io
from xml.sax.saxutils import quoteattr

from ..survey import Surface
from ..units import factor
from .degrees import Origin
from .dxf import UNIT_CODES

_UNITS = {
    "m": '<Metric linearUnit="meter" areaUnit="squareMeter" volumeUnit="cubicMeter" temperatureUnit="celsius" '
    'pressureUnit="milliBars"/>',
    "ft": '<Imperial linearUnit="foot" areaUnit="squareFoot" volumeUnit="cubicYard" temperatureUnit="fahrenheit" '
    'pressureUnit="inHG"/>',
}
_UNITS["US survey ft"] = _UNITS["ft"].replace('"foot"', '"USSurveyFoot"')


def write_landxml(surface: Surface, unit: str = "m", origin: Origin | None = None) -> bytes:
    """LandXML 1.2 in "m", "ft" or "US survey ft". It names the map system if `origin` is an EPSG code."""
    now, code = datetime.datetime.now(), origin.removeprefix("EPSG:") if isinstance(origin, str) else ""
    points = enumerate((surface.points / factor(unit)).tolist(), 1)
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2" version="1.2" date="{now:%F}" time="{now:%T}">',
        f"<Units>{_UNITS[unit]}</Units>",
        *[f'<CoordinateSystem epsgCode="{code}"/>'] * code.isdigit(),
        f'<Surfaces><Surface name={quoteattr(surface.name)}><Definition surfType="TIN"><Pnts>',
        *(f'<P id="{n}">{north:.6f} {east:.6f} {level:.6f}</P>' for n, (east, north, level) in points),
        "</Pnts><Faces>",
        *(f"<F>{a} {b} {c}</F>" for a, b, c in (surface.faces + 1).tolist()),
        "</Faces></Definition></Surface></Surfaces></LandXML>\n",
    ]
    return "\n".join(lines).encode()


def write_dxf_faces(surface: Surface, unit: str = "m") -> bytes:
    """On layer DESIGN."""
    from ezdxf.filemanagement import new

    document = new("R2010", units=next(code for code, name in UNIT_CODES.items() if name == unit))
    document.layers.add("DESIGN")
    space, stream = document.modelspace(), io.StringIO()
    for corners in (surface.triangles / factor(unit)).round(6).tolist():
        space.add_3dface(corners, dxfattribs={"layer": "DESIGN"})
    document.write(stream)
    return stream.getvalue().encode()
