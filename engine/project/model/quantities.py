"""The project's survey quantities."""

from typing import Annotated, Literal

from pydantic import Field, StringConstraints

from ...stress.footprints import MAX_FOOTPRINTS
from ...survey.masshaul import MAX_STATIONS
from .borrow import MEASURES, State
from .declarations import Choice, Doubts, Entry, Flag, Model, Number, Words, coordinate, extent, size, specs
from .footing import Line, Vertex
from .quantities_site import MAX_ELEMENTS, Element, ElementRecord, Finite, HaulBands, OutlineAt, TracedPoint
from .underlay import Underlay

METHODS = {
    "surfaces": "Site",
    "sections": "Sections and mass haul",
    "prism": "Embankment or trench",
    "pad": "Pad or pit",
    "grid": "Grid of levels",
}
PREVIEW_CELLS = 28
SideSlope = Annotated[Entry, Number("Side slope, H to 1 V", low=0, high=50)]
Outline = Annotated[tuple[Vertex, ...], Field(max_length=2000)]


class Prism(Model):
    kind: Annotated[str, Choice("Shape", {"embankment": "Embankment", "trench": "Trench"})] = "embankment"
    width: Annotated[Entry, extent("Crest or floor width")] = None
    height: Annotated[Entry, extent("Height or depth")] = None
    end_height: Annotated[Entry, extent("At the far end", "Blank if it stays the same.")] = None
    side_slope: SideSlope = None
    length: Annotated[Entry, size("Length")] = None


class Pad(Model):
    vertices: Outline = ()
    outline_at: OutlineAt = "level"
    ground_level: Annotated[Entry, coordinate("Ground level")] = None
    find: Annotated[str, Choice("Find", {"volume": "The volume to a level", "depth": "The depth for a volume"})] = (
        "volume"
    )
    level: Annotated[Entry, coordinate("Finished level")] = None
    required_volume: Annotated[Entry, Number("Required volume, bank", "volume", 0.001, 1e10)] = None
    side_slope: SideSlope = None
    doubts: Doubts = ()


class Level(Model):
    x: Annotated[Entry, coordinate("x")] = None
    y: Annotated[Entry, coordinate("y")] = None
    ground: Annotated[Entry, coordinate("Ground level")] = None
    final: Annotated[Entry, coordinate("Final level")] = None


class LevelGrid(Model):
    points: Annotated[tuple[Level, ...], Field(max_length=20_000)] = ()
    level: Annotated[Entry, coordinate("Final level, where a row has none")] = None
    doubts: Doubts = ()


class Station(Model):
    station: Annotated[Entry, Number("Station", "station", -1e7, 1e7, help="12+50 and 1+250 both mean 1250.")] = None
    cut_area: Annotated[Entry, Number("Cut area", "area", 0, 1e6)] = None
    fill_area: Annotated[Entry, Number("Fill area", "area", 0, 1e6)] = None
    cut_volume: Annotated[Entry, Number("Cut up to it", "volume", 0, 1e10, help="From the last station.")] = None
    fill_volume: Annotated[Entry, Number("Fill up to it", "volume", 0, 1e10, help="From the last station.")] = None


class Sections(Model):
    stations: Annotated[tuple[Station, ...], Field(max_length=MAX_STATIONS)] = ()
    prismoidal: Annotated[bool, Flag("Prismoidal where the spacing allows")] = False
    free_haul: Annotated[Entry, Number("Free haul", "length", 0, 1e6)] = None
    doubts: Doubts = ()


class StoredSurface(Model):
    """`data` is base64 of zlib of the points (little-endian float64) and then the faces (int32).

    A link leaves it out.
    """

    file: Words = ""
    name: Words = ""
    points: Annotated[int, Field(ge=0, le=3_000_000)] = 0
    faces: Annotated[int, Field(ge=0, le=1_000_000)] = 0
    data: Annotated[str, StringConstraints(max_length=120_000_000), Field(repr=False)] = ""
    doubts: Doubts = ()
    foot: Literal["", "ft", "US survey ft"] = ""


class SurfaceRecord(Model):
    """The quantities of a site, which stand in for its surfaces in a link.

    `preview` is a row of letters for each row of the map, from the south: "." is outside, "a" to "y" run from the
    deepest fill to the deepest cut, and `preview_depth` is the depth at either end.
    """

    cut: Finite
    fill: Finite
    area: Finite
    uncovered_area: Finite
    balance_shift: Finite
    fill_factor: Finite
    bounds: tuple[Finite, Finite, Finite, Finite]
    preview: Annotated[
        tuple[Annotated[str, StringConstraints(pattern=r"^[a-y.]{1,100}$")], ...], Field(min_length=1, max_length=100)
    ]
    preview_depth: Finite
    warnings: Annotated[tuple[Annotated[str, StringConstraints(max_length=1000)], ...], Field(max_length=100)] = ()
    elements: Annotated[tuple[ElementRecord, ...], Field(max_length=MAX_ELEMENTS + 1)] = ()


class Surfaces(Model):
    """The site. `against`, `level` and `vertices` say in short that it has one element: a design surface or a level."""

    ground: Annotated[str, Choice("Ground", {"file": "From a file", "flat": "Flat", "traced": "Traced"})] = "file"
    flat_level: Annotated[Entry, coordinate("Ground level")] = None
    traced: Annotated[tuple[TracedPoint, ...], Field(max_length=20_000)] = ()
    elements: Annotated[tuple[Element, ...], Field(max_length=MAX_ELEMENTS)] = ()
    bands: HaulBands = HaulBands()
    underlay: Underlay = Underlay()
    later: StoredSurface = StoredSurface()
    existing: StoredSurface = StoredSurface()
    design: StoredSurface = StoredSurface()
    against: Annotated[
        str,
        Choice(
            "Compare the ground with", {"design": "A design surface", "level": "A level", "elements": "Its elements"}
        ),
    ] = "design"
    level: Annotated[Entry, coordinate("Level")] = None
    stripping: Annotated[Entry, Number("Topsoil to strip", "thickness", 0, 5)] = None
    vertices: Outline = ()
    section: Line = Line()
    record: SurfaceRecord | None = None
    # In a link, which leaves the survey out: where the footings stood that had level ground round them.
    level_places: Annotated[tuple[Words, ...], Field(max_length=MAX_FOOTPRINTS)] = ()
    doubts: Doubts = ()


class Shrinkage(Model):
    given_as: Annotated[
        str,
        Choice(
            "Shrinkage from",
            {"borrow": "The borrow page"} | {key: MEASURES[key] for key in ("shrinkage", "fill_factor")},
        ),
    ] = "borrow"
    shrinkage: Annotated[Entry, specs(State)["shrinkage"]] = None
    fill_factor: Annotated[Entry, specs(State)["fill_factor"]] = None


class Quantities(Model):
    method: Annotated[str, Choice("Measure from", METHODS)] = "surfaces"
    shrinkage: Shrinkage = Shrinkage()
    prism: Prism = Prism()
    pad: Pad = Pad()
    grid: LevelGrid = LevelGrid()
    sections: Sections = Sections()
    surfaces: Surfaces = Surfaces()
