"""The project's waste sites, bars, fleet, rates and ranges."""

from dataclasses import replace
from typing import Annotated, Any

from pydantic import Field

from ...earthwork.fleet import MAX_TRUCKS
from ...earthwork.uncertainty import MAX_DRAWS
from .borrow import Source, Zone
from .declarations import Choice, Entry, Flag, Model, Number, Own, Text, Words, specs


class WasteSite(Model):
    name: Annotated[Words, Text("Waste site")] = ""
    capacity: Annotated[Entry, Number("Room, bank", "volume", high=1e10)] = None
    price: Annotated[Entry, Number("Tipping price, bank", "price", 0, 1e9)] = None


class Bar(Model):
    material: Annotated[Words, Text("Material", "materials")] = ""
    zone: Annotated[Words, Text("May not go in zone", "zones")] = ""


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
    own: Own = ()


class Terms(Model):
    start: Annotated[Words, Text("Start date", help="Such as 2027-03-01.")] = ""
    day_length: Annotated[Entry, Number("Working day", "hours", 3600, 86_400)] = 28_800.0
    days_per_week: Annotated[Entry, Number("Days a week", "count", 1, 7)] = 5.0
    water_price: Annotated[Entry, Number("Water", "water_price", 0, 1e9)] = None
    drying_price: Annotated[Entry, Number("Drying, for water removed", "water_price", 0, 1e9)] = None
    stripping_price: Annotated[Entry, Number("Stripping and unusable soil", "price", 0, 1e9)] = None
    emission: Annotated[Entry, Number("CO₂ from fuel", "emission", 0, 10_000)] = 2680.0
    mobilisation: Annotated[Entry, Number("Mobilisation", "money", 0, 1e12, help="A lump sum.")] = None
    overhead: Annotated[Entry, Number("Overhead", "ratio", 0, 2, help="On the work and mobilisation.")] = None
    contingency: Annotated[Entry, Number("Contingency", "ratio", 0, 2, help="On the cost with overhead.")] = None
    markup: Annotated[Entry, Number("Markup", "ratio", 0, 2, help="On all of the above.")] = None
    own: Own = ()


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
