"""What is built on the site, and what stands in for its quantities in a link."""

from typing import Annotated

from pydantic import Field

from ...survey.elements import MAX_CORNERS
from .declarations import Choice, Doubts, Entry, Flag, Model, Number, Own, Text, Words, coordinate, size
from .footing import Vertex

MAX_ELEMENTS = 200
ELEMENT_KINDS = {
    "pad": "Pad",
    "pit": "Borrow pit",
    "road": "Road, dam or trench",
    "surface": "Design surface",
    "level": "Level, without slopes",
    "strip": "Area to strip",
    "pavement": "Pavement or slab",
}
FINDS = {
    "level": "As typed",
    "balance": "To balance cut and fill",
    "volume": "To dig a volume",
    "plan": "To dig what the plan needs",
}
_SLOPES = ("cut_slope", "fill_slope", "corners", "limit", "walled")
# The fields that each kind uses, besides its name and vertices.
ELEMENT_FIELDS = {
    "pad": ("find", "level", "fall", "bearing", "outline_at", *_SLOPES),
    "pit": ("find", "level", "outline_at", "bench_height", "bench_width", "cut_slope", "corners", "limit", "walled"),
    "road": ("find", "width", *_SLOPES),
    "surface": ("find",),
    "level": ("find", "level"),
    "strip": ("thickness",),
    "pavement": ("thickness",),
}
OutlineAt = Annotated[
    str, Choice("The outline is the edge", {"level": "At the finished level", "ground": "On the ground"})
]
Finite = Annotated[float, Field(ge=-1e15, le=1e15)]


class Corner(Vertex):
    level: Annotated[Entry, coordinate("Level", "Blank lies on the grade between its neighbours.")] = None


class Element(Model):
    name: Annotated[Words, Text("Element")] = ""
    kind: Annotated[str, Choice("Kind", ELEMENT_KINDS)] = "pad"
    vertices: Annotated[tuple[Corner, ...], Field(max_length=MAX_CORNERS)] = ()
    find: Annotated[str, Choice("Its level is", FINDS)] = "level"
    level: Annotated[Entry, coordinate("Level", "With a fall, at the centre of the outline.")] = None
    required_volume: Annotated[Entry, Number("Volume to dig, bank", "volume", 0.001, 1e10)] = None
    lowest: Annotated[Entry, coordinate("Lowest level permitted", "Such as the water table.")] = None
    width: Annotated[Entry, size("Width")] = None
    thickness: Annotated[Entry, Number("Thickness", "thickness", high=20)] = None
    cut_slope: Annotated[Entry, Number("Cut slope, H to 1 V", low=0, high=50, help="0 is vertical.")] = 2.0
    fill_slope: Annotated[Entry, Number("Fill slope, H to 1 V", low=0, high=50, help="0 is vertical.")] = 2.0
    fall: Annotated[Entry, Number("Fall", "ratio", -1, 1)] = None
    bearing: Annotated[Entry, Number("Falls towards", "angle", -7, 7, help="Clockwise from north.")] = None
    bench_height: Annotated[Entry, Number("Bench height", "length", 0.1, 100)] = None
    bench_width: Annotated[Entry, size("Bench width")] = None
    corners: Annotated[str, Choice("Corners", {"round": "Round", "sharp": "Sharp"})] = "round"
    outline_at: OutlineAt = "level"
    limit: Annotated[Entry, size("Vertical face at", "A distance from the outline, beyond which no slope runs.")] = None
    walled: Annotated[bool, Flag("End slopes in a vertical face at the survey's edge")] = False
    own: Own = ()
    doubts: Doubts = ()

    def in_use(self) -> tuple[str, ...]:
        names = ELEMENT_FIELDS[self.kind]
        if "find" not in names or self.find == "level":
            return names
        sought = ("required_volume",) * (self.find == "volume") + ("lowest",) * ("level" in names)
        return ("find", *sought, *(name for name in names[1:] if name != "level"))


class TracedPoint(Model):
    x: Annotated[Entry, coordinate("x")] = None
    y: Annotated[Entry, coordinate("y")] = None
    level: Annotated[Entry, coordinate("Level")] = None
    line: Annotated[Entry, Number("Line", "count", 1, 50_000, help="Blank for a spot level; 1, 2… for contours.")] = (
        None
    )


class HaulBands(Model):
    dozer_reach: Annotated[Entry, size("Dozers, up to")] = 100.0
    scraper_reach: Annotated[Entry, size("Scrapers, up to")] = 1500.0
    dozer_rate: Annotated[Entry, Number("Dozer rate, bank", "price", 0, 1e9)] = None
    scraper_rate: Annotated[Entry, Number("Scraper rate, bank", "price", 0, 1e9)] = None
    truck_rate: Annotated[Entry, Number("Truck rate, bank", "price", 0, 1e9)] = None
    own: Own = ()


class ElementRecord(Model):
    """An element's own quantities, and its `share` of the site's cut and fill, with where each of those lies."""

    name: Words = ""
    cut: Finite = 0.0
    fill: Finite = 0.0
    topsoil: Finite = 0.0
    area: Finite = 0.0
    level: Finite | None = None
    share: tuple[Finite, Finite] = (0.0, 0.0)
    centres: tuple[tuple[Finite, Finite], tuple[Finite, Finite]] = ((0.0, 0.0), (0.0, 0.0))
