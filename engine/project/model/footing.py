"""The project's footprints, other loads, ground and check points."""

import math
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from ...stress.field import THEORIES
from ...stress.footprints import CIRCLE_SIDES, MAX_FOOTPRINTS, MAX_VERTICES, check_size
from ...stress.newmark import MAX_RINGS, MAX_SECTORS
from .declarations import (
    Choice,
    Doubts,
    Entry,
    Flag,
    Model,
    Number,
    Own,
    Text,
    Words,
    coordinate,
    extent,
    size,
    soil_density,
)
from .underlay import Underlay

SHAPE_FIELDS = {
    "rectangle": ("width", "length", "x", "y", "rotation"),
    "circle": ("diameter", "x", "y"),
    "ell": ("width", "length", "leg", "x", "y", "rotation"),
    "ring": ("diameter", "inner_diameter", "x", "y"),
    "polygon": (),
}
_SHAPES = {"rectangle": "Rectangle", "circle": "Circle", "ell": "L", "ring": "Ring", "polygon": "Vertex table"}
_CORNERS = {"rectangle": 4, "circle": CIRCLE_SIDES, "ell": 6, "ring": 2 * CIRCLE_SIDES}
_LOADS = {"pressure": "Pressure", "load": "Column load", "excavation": "Excavation"}
Pressure = Annotated[Entry, Number("Pressure", "pressure", -1e8, 1e8, help="Negative unloads the ground.")]
Founding = Annotated[Entry, extent("Founding depth", "The level of the loaded plane below ground.")]
Bearing = Annotated[Entry, Number("Bearing", "angle", -2 * math.pi, 2 * math.pi, help="Clockwise from north.")]


class Vertex(Model):
    x: Annotated[Entry, coordinate("x")] = None
    y: Annotated[Entry, coordinate("y")] = None
    opening: Annotated[
        Entry, Number("Opening", "count", 0, MAX_VERTICES, help="Blank for the outline; 1, 2… for openings.")
    ] = None


Vertices = Annotated[tuple[Vertex, ...], Field(max_length=MAX_VERTICES)]


class Placed(Model):
    name: Annotated[Words, Text("Name")] = ""
    x: Annotated[Entry, coordinate("x, east")] = 0.0
    y: Annotated[Entry, coordinate("y, north")] = 0.0


class Footprint(Placed):
    """x and y are the centre, or the outer corner of an L."""

    shape: Annotated[str, Choice("Shape", _SHAPES)] = "rectangle"
    width: Annotated[Entry, size("Width, along x")] = None
    length: Annotated[Entry, size("Length, along y")] = None
    leg: Annotated[Entry, size("Width of the legs")] = None
    diameter: Annotated[Entry, size("Diameter")] = None
    inner_diameter: Annotated[Entry, size("Inner diameter")] = None
    rotation: Annotated[Entry, Number("Rotation", "angle", -2 * math.pi, 2 * math.pi, help="Anticlockwise.")] = None
    vertices: Vertices = ()
    given_as: Annotated[str, Choice("Load given as", _LOADS, help="An excavation removes the soil's weight.")] = (
        "pressure"
    )
    pressure: Pressure = None
    load: Annotated[Entry, Number("Column load", "force", -1e12, 1e12)] = None
    basis: Annotated[
        str, Choice("That load is", {"net": "Net", "gross": "Gross"}, help="Gross has the overburden taken off.")
    ] = "net"
    depth: Founding = None
    moment_x: Annotated[Entry, Number("Moment towards east", "moment", -1e13, 1e13, help="Presses the east side.")] = (
        None
    )
    moment_y: Annotated[
        Entry, Number("Moment towards north", "moment", -1e13, 1e13, help="Presses the north side.")
    ] = None
    horizontal_x: Annotated[Entry, Number("Horizontal load, east", "force", -1e12, 1e12, help="At the base.")] = None
    horizontal_y: Annotated[Entry, Number("Horizontal load, north", "force", -1e12, 1e12, help="At the base.")] = None
    keeps_size: Annotated[bool, Flag("Sizing leaves it as it is")] = False
    assumed: Own = ()  # the fields that a new footprint came with, until they are typed

    def field(self, name: str) -> tuple[str, Any]:
        return super().field(("load" if self.given_as == "load" else "pressure") if name == "value" else name)


class PointRow(Placed):
    force: Annotated[Entry, Number("Load", "force", -1e12, 1e12)] = None
    depth: Founding = None


class LineRow(Placed):
    intensity: Annotated[Entry, Number("Load", "line_load", -1e10, 1e10)] = None
    bearing: Bearing = None
    depth: Founding = None


class StripRow(Placed):
    pressure: Pressure = None
    width: Annotated[Entry, size("Width")] = None
    bearing: Bearing = None
    depth: Founding = None


class EmbankmentRow(Placed):
    height: Annotated[Entry, size("Height")] = None
    density: Annotated[Entry, soil_density("Wet (bulk) density")] = None
    width: Annotated[Entry, extent("Crest width")] = None
    left_slope: Annotated[Entry, extent("Left slope's run")] = None
    right_slope: Annotated[Entry, extent("Right slope's run")] = None
    bearing: Bearing = None


class CheckPoint(Placed):
    z: Annotated[Entry, extent("Depth, z", "Below ground, not below the footing.")] = None
    allowable: Annotated[Entry, Number("Allowable increase", "pressure", 0, 1e8)] = None


_STIFFNESS = {"none": "Not given", "firm": "Does not settle", "elastic": "E and ν", "mv": "mv", "cc": "Cc"}
STIFFNESS_FIELDS = {
    "elastic": ("modulus", "poisson_ratio"),
    "mv": ("volume_compressibility", "undrained_modulus"),
    "cc": (
        *("compression_index", "recompression_index", "void_ratio", "undrained_modulus"),
        *("overconsolidation_ratio", "preoverburden_pressure", "preconsolidation_pressure"),
    ),
}


class SoilLayer(Model):
    name: Annotated[Words, Text("Layer")] = ""
    thickness: Annotated[Entry, size("Thickness")] = None
    density: Annotated[Entry, soil_density("Wet (bulk) density")] = None
    saturated_density: Annotated[Entry, soil_density("Saturated density")] = None
    grain: Annotated[str, Choice("Grain", {"fine": "Fine", "coarse": "Coarse"})] = "fine"
    stiffness: Annotated[str, Choice("Settles by", _STIFFNESS)] = "none"
    modulus: Annotated[Entry, Number("E", "modulus", 1e4, 1e11, help="Young's modulus, not the constrained one.")] = (
        None
    )
    poisson_ratio: Annotated[Entry, Number("ν", low=0, high=0.5, help="Poisson's ratio.")] = None
    volume_compressibility: Annotated[Entry, Number("mv", "compressibility", high=5e-5)] = None
    compression_index: Annotated[Entry, Number("Cc", high=20, help="Not the ratio Cc/(1 + e0).")] = None
    recompression_index: Annotated[Entry, Number("Cr", low=0, high=5)] = None
    void_ratio: Annotated[Entry, Number("e0", low=0.05, high=30)] = None
    overconsolidation_ratio: Annotated[Entry, Number("OCR", high=100, help="Blank is normally consolidated.")] = None
    preoverburden_pressure: Annotated[Entry, Number("POP", "pressure", -1e8, 1e8, help="σ′p less σ′0.")] = None
    preconsolidation_pressure: Annotated[Entry, Number("σ′p", "pressure", high=1e8)] = None
    undrained_modulus: Annotated[Entry, Number("Eu", "modulus", 1e4, 1e11, help="For what settles at once.")] = None
    consolidation_coefficient: Annotated[Entry, Number("cv", "diffusivity", high=1)] = None
    creep_index: Annotated[Entry, Number("Cα", low=0, high=1, help="Not the ratio Cα/(1 + e0).")] = None
    friction_angle: Annotated[
        Entry,
        Number("φ′", "angle", math.radians(1), math.radians(55), help="Drained. For φu = 0, enter cu and not 0 here."),
    ] = None
    cohesion: Annotated[Entry, Number("c′", "pressure", 0, 1e7, help="Blank is none.")] = None
    undrained_strength: Annotated[Entry, Number("cu", "pressure", high=1e7)] = None


class Line(Model):
    x1: Annotated[Entry, coordinate("From x")] = None
    y1: Annotated[Entry, coordinate("From y")] = None
    x2: Annotated[Entry, coordinate("To x")] = None
    y2: Annotated[Entry, coordinate("To y")] = None


class Stress(Model):
    footprints: Annotated[tuple[Footprint, ...], Field(max_length=MAX_FOOTPRINTS)] = ()
    point_loads: Annotated[tuple[PointRow, ...], Field(max_length=500)] = ()
    line_loads: Annotated[tuple[LineRow, ...], Field(max_length=100)] = ()
    strips: Annotated[tuple[StripRow, ...], Field(max_length=100)] = ()
    embankments: Annotated[tuple[EmbankmentRow, ...], Field(max_length=100)] = ()
    points: Annotated[tuple[CheckPoint, ...], Field(max_length=100)] = ()
    layers: Annotated[tuple[SoilLayer, ...], Field(max_length=50)] = ()
    water_table: Annotated[Entry, extent("Depth to the water table", "Blank if there is none.")] = None
    base: Annotated[Entry, size("Depth to a rigid base", "The last layer goes on to it. Blank if there is none.")] = (
        None
    )
    theory: Annotated[str, Choice("Theory", THEORIES)] = "boussinesq"
    poisson_ratio: Annotated[Entry, Number("Poisson's ratio", low=0, high=0.499, help="For Westergaard.")] = 0.0
    rings: Annotated[Entry, Number("Rings", "count", 1, MAX_RINGS)] = 10.0
    sectors: Annotated[Entry, Number("Sectors", "count", 4, MAX_SECTORS)] = 20.0
    plan_depth: Annotated[Entry, extent("At depth", "Blank takes the check point's.")] = None
    section: Line = Line()
    section_depth: Annotated[Entry, size("Down to", "Blank suits the loads.")] = None
    underlay: Underlay = Underlay()
    doubts: Doubts = ()
    cleared: Doubts = ()  # the doubts that the designer has cleared, for whoever checks the report

    @model_validator(mode="after")
    def _within_limits(self) -> Self:
        check_size(0, sum(_CORNERS.get(footprint.shape, len(footprint.vertices)) for footprint in self.footprints))
        return self
