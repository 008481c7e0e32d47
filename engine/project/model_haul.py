"""The project's sources, fill zones, water, fleet, rates and ranges."""

from dataclasses import replace
from typing import Annotated, Any

from pydantic import Field

from ..earthwork.fleet import MAX_TRUCKS
from ..earthwork.uncertainty import MAX_DRAWS
from .fields import Choice, Doubts, Entry, Flag, Model, Number, Text, Words, moisture, soil_density, specs

MAX_PLACES = 250
MEASURES = {
    "dry_density": "Dry density or unit weight",
    "bulk_density": "Bulk density or unit weight",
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
    bulk_density: Annotated[Entry, soil_density("Bulk density", "With its water. A unit may be typed too.")] = None
    void_ratio: Annotated[Entry, Number("Void ratio", low=0.05, high=10)] = None
    porosity: Annotated[Entry, Number("Porosity", "ratio", 0.05, 0.9)] = None
    relative_compaction: Annotated[Entry, Number("Relative compaction", "ratio", 0.4, 1.15)] = None
    relative_density: Annotated[Entry, Number("Relative density", "ratio", 0, 1)] = None
    shrinkage: Annotated[
        Entry, Number("Shrinkage", "ratio", -1, 0.7, help="30 % is a fill factor of 1.429, not 1.30.")
    ] = None
    fill_factor: Annotated[Entry, Number("Fill factor", low=0.5, high=3, help="Bank volume for one compacted.")] = None
    max_dry_density: Annotated[Entry, soil_density("Maximum dry density", "Blank takes the material's peak.")] = None
    doubts: Doubts = ()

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


class WasteSite(Model):
    name: Annotated[Words, Text("Waste site")] = ""
    capacity: Annotated[Entry, Number("Room, bank", "volume", high=1e10)] = None
    price: Annotated[Entry, Number("Tipping price, bank", "price", 0, 1e9)] = None


class Bar(Model):
    material: Annotated[Words, Text("Material", "materials")] = ""
    zone: Annotated[Words, Text("May not go in zone", "zones")] = ""


class Watering(Model):
    basis: Annotated[str, Choice("Work from", {"fill": "The fill volume", "excavated": "An excavated volume"})] = "fill"
    excavated_volume: Annotated[Entry, Number("Excavated volume, bank", "volume", 0.001, 1e10)] = None
    added_at: Annotated[str, Choice("Water is added", {"fill": "At the fill", "pit": "At the pit, and hauled"})] = (
        "fill"
    )
    loss_allowance: Annotated[Entry, Number("Loss allowance", "ratio", 0, 2, help="Ordered on top of the need.")] = None
    evaporation: Annotated[Entry, Number("Evaporation from each lift", "thickness", 0, 0.1)] = None
    lift_area: Annotated[
        Entry, Number("Area of one lift", "area", high=1e8, help="Gives the water for a whole lift.")
    ] = None


def _hourly(label: str) -> Number:
    return Number(label, "hourly", 0, 1e9, help="With driver and fuel.")


def _fuel(label: str) -> Number:
    return Number(label, "fuel_rate", 0, 1000 / 3.6e6)


def _speed(label: str) -> Number:
    return Number(label, "speed", 0.5 / 3.6, 150 / 3.6)


class Fleet(Model):
    payload: Annotated[Entry, Number("Payload", "payload", 50, 500_000, help="Blank if only the body limits.")] = None
    body_volume: Annotated[
        Entry, Number("Body volume, loose", "volume", 0.05, 400, help="Blank if only payload limits.")
    ] = None
    haul_speed: Annotated[Entry, _speed("Speed loaded")] = None
    return_speed: Annotated[Entry, _speed("Speed empty")] = None
    dump_time: Annotated[Entry, Number("Dumping and turning", "minutes", 6, 14_400)] = None
    truck_cost: Annotated[Entry, _hourly("Truck rate")] = None
    truck_fuel: Annotated[Entry, _fuel("Truck fuel")] = None
    trucks: Annotated[Entry, Number("Trucks on site", "count", 1, MAX_TRUCKS, help="Blank matches the loader.")] = None
    loader_output: Annotated[Entry, Number("Loader output, loose", "output", 1 / 3600, 10_000 / 3600)] = None
    loader_cost: Annotated[Entry, _hourly("Loader rate")] = None
    loader_fuel: Annotated[Entry, _fuel("Loader fuel")] = None
    roller_width: Annotated[Entry, Number("Rolled width", "length", 0.2, 10)] = None
    roller_speed: Annotated[Entry, _speed("Roller speed")] = None
    roller_cost: Annotated[Entry, _hourly("Roller rate")] = None
    roller_fuel: Annotated[Entry, _fuel("Roller fuel")] = None
    rollers: Annotated[Entry, Number("Rollers on site", "count", 1, 100, help="Blank means enough to keep up.")] = None
    tank_volume: Annotated[Entry, Number("Water-truck tank", "water", 0.1, 250)] = None
    water_cycle: Annotated[Entry, Number("Water-truck round trip", "minutes", 60, 86_400)] = None
    water_truck_cost: Annotated[Entry, _hourly("Water-truck rate")] = None
    water_truck_fuel: Annotated[Entry, _fuel("Water-truck fuel")] = None
    water_trucks: Annotated[Entry, Number("Water trucks on site", "count", 1, 100, help="Blank means enough.")] = None
    efficiency: Annotated[Entry, Number("Job efficiency", "ratio", 0.05, 1, help="83 % is a 50-minute hour.")] = 0.83
    queueing: Annotated[bool, Flag("Allow for queueing at the loader")] = True


class Terms(Model):
    start: Annotated[Words, Text("Start date", help="Such as 2027-03-01.")] = ""
    day_length: Annotated[Entry, Number("Working day", "hours", 3600, 86_400)] = 28_800.0
    days_per_week: Annotated[Entry, Number("Days a week", "count", 1, 7)] = 5.0
    water_price: Annotated[Entry, Number("Water", "water_price", 0, 1e9)] = None
    drying_price: Annotated[Entry, Number("Drying, for water removed", "water_price", 0, 1e9)] = None
    stripping_price: Annotated[Entry, Number("Stripping and unusable soil", "price", 0, 1e9)] = None
    emission: Annotated[Entry, Number("CO₂ from fuel", "emission", 0, 10_000)] = 2680.0


RANGE_TARGETS = {
    "volume": "Zone: fill volume",
    "pit_dry_density": "Source: dry density",
    "pit_water_content": "Source: water content",
    "swell": "Source: swell",
    "price": "Source: price",
    "distance": "Source: distances, % of entered",
    "fill_dry_density": "Material: compacted density, % of planned",
    "efficiency": "Job efficiency",
    "payload": "Truck payload",
    "haul_speed": "Speed loaded",
    "truck_cost": "Truck rate",
    "loader_output": "Loader output",
}


class Range(Model):
    """Low and high take the unit and limits of the input that they are about."""

    target: Annotated[str, Choice("Input", RANGE_TARGETS)] = "volume"
    name: Annotated[Words, Text("Of")] = ""
    low: Annotated[Entry, Number("Low")] = None
    high: Annotated[Entry, Number("High")] = None

    @property
    def refers(self) -> str:
        """The list that `name` names a row of; none for the fleet's inputs."""
        owner, _, rest = RANGE_TARGETS[self.target].partition(":")
        return f"{owner.lower()}s" if rest else ""

    def field(self, name: str) -> tuple[str, Any]:
        if name == "name":
            return name, Text("Of", self.refers)
        if name == "target":
            return super().field(name)
        like: Any = Number("", "ratio", 0.2, 5)
        if self.target not in ("distance", "fill_dry_density"):
            like = (specs(Fleet) | specs(Zone) | specs(Source))[self.target.removeprefix("pit_")]
        return name, replace(like, label=name.capitalize(), help="")


class Uncertainty(Model):
    ranges: Annotated[tuple[Range, ...], Field(max_length=100)] = ()
    draws: Annotated[Entry, Number("Draws", "count", 100, MAX_DRAWS)] = 10_000.0
    seed: Annotated[Entry, Number("Seed", "count", 0, 1e9)] = 1.0
