"""The project's sources and fill zones, and how dense each is."""

from typing import Annotated, Any, Literal

from pydantic import Field

from .declarations import Choice, Doubts, Entry, Model, Number, Own, Text, Words, moisture, soil_density

MAX_PLACES = 250
NO_EXTRA = -1.0
MEASURES = {
    "dry_density": "Dry density or unit weight",
    "bulk_density": "Wet (bulk) density or unit weight",
    "void_ratio": "Void ratio",
    "porosity": "Porosity",
    "relative_compaction": "Relative compaction",
    "relative_density": "Relative density",
    "shrinkage": "Shrinkage: 1 − compacted/bank",
    "fill_factor": "Fill factor: bank/compacted",
}
DISTANCE = Number("Haul distance", "distance", 0, 1e6)


class State(Model):
    """How dense a soil is, in whichever measure the user has. The column "value" stands for the measure chosen."""

    given_as: str = "dry_density"
    dry_density: Annotated[
        Entry, soil_density("Dry density", "A unit may be typed too: 1.70 g/cm3, 17.2 kN/m3, 113 pcf.")
    ] = None
    bulk_density: Annotated[Entry, soil_density("Wet (bulk) density", "With its water. A unit may be typed too.")] = (
        None
    )
    void_ratio: Annotated[Entry, Number("Void ratio", low=0.05, high=10)] = None
    porosity: Annotated[Entry, Number("Porosity", "ratio", 0.05, 0.9)] = None
    relative_compaction: Annotated[Entry, Number("Relative compaction", "ratio", 0.4, 1.15)] = None
    relative_density: Annotated[Entry, Number("Relative density", "ratio", 0, 1)] = None
    shrinkage: Annotated[
        Entry, Number("Shrinkage", "ratio", -1, 0.7, help="30 % is a fill factor of 1.429, not 1.30.")
    ] = None
    fill_factor: Annotated[Entry, Number("Fill factor", low=0.5, high=3, help="Bank volume for one compacted.")] = None
    max_dry_density: Annotated[Entry, soil_density("Maximum dry density", "Blank takes the material's peak.")] = None
    water_content: Annotated[Entry, moisture()] = None
    doubts: Doubts = ()
    own: Own = ()
    # The way of measuring that the volume came from, and the volume that it gave. See `follows`.
    measured_by: Literal["", "surfaces", "sections", "prism", "pad", "grid"] = ""
    measured: float | None = None
    # On the site, the element that it follows. Blank is all that no other row follows.
    element: Annotated[Words, Text("Follows the element", "quantities.surfaces.elements")] = ""

    def field(self, name: str) -> tuple[str, Any]:
        if name == "value":
            return super().field("dry_density" if self.given_as == "specification" else self.given_as)
        return super().field(name)


class Source(State):
    name: Annotated[Words, Text("Source")] = ""
    kind: Annotated[str, Choice("Kind", {"pit": "Pit", "cut": "Site cut"}, help="A site cut must all be dug.")] = "pit"
    material: Annotated[Words, Text("Material", "materials")] = ""
    given_as: Annotated[str, Choice("Pit given as", MEASURES)] = "dry_density"
    water_content: Annotated[Entry, moisture("Water content in the pit")] = None
    swell: Annotated[
        Entry, Number("Swell", "ratio", 0, 1.5, help="Bank to loose. Typical: sand 11, earth 25, clay 43, rock 50 %.")
    ] = 0.25
    capacity: Annotated[Entry, Number("Available, bank", "volume", high=1e10, help="Blank means no limit.")] = None
    unusable_share: Annotated[Entry, Number("Unusable share", "ratio", 0, 0.95)] = None
    stripping: Annotated[Entry, Number("Stripping", "ratio", 0, 5, help="Overburden, as a share of the bank dug.")] = (
        None
    )
    price: Annotated[Entry, Number("Price, bank", "price", 0, 1e9)] = None
    distances: Annotated[dict[Words, Entry], Field(max_length=4 * MAX_PLACES)] = {}  # noqa: RUF012


class Zone(State):
    name: Annotated[Words, Text("Zone")] = ""
    volume: Annotated[Entry, Number("Fill volume, compacted", "volume", 0.001, 1e10)] = None
    specification: Annotated[Words, Text("Specification", "specifications")] = ""
    given_as: Annotated[str, Choice("Fill given as", {"specification": "Its specification"} | MEASURES)] = (
        "specification"
    )
    water_content: Annotated[Entry, moisture("Water content in the fill", "Blank aims at the material's optimum.")] = (
        None
    )
    # The fill that makes good its settlement, as last found, or `NO_EXTRA` if that is wanted and cannot be found.
    extra: float | None = None


def measured_field(row: State) -> str:
    return "volume" if isinstance(row, Zone) else "capacity"


def follows(row: State) -> bool:
    """Whether a row's volume is still its measurement's. Any other value, however it got there, overrides that."""
    return bool(row.measured_by) and getattr(row, measured_field(row)) in (None, row.measured)


def is_idle(row: State) -> bool:
    """Whether a row follows a measurement that is zero for now, so that the plan can do without it."""
    return follows(row) and row.measured == 0
