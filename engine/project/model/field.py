"""The project's field tests, lots and single readings."""

from typing import Annotated

from pydantic import Field

from ...compaction.acceptance import ROUNDINGS
from ...files.text import MAX_ROWS
from .compaction import Weighed
from .declarations import (
    Choice,
    Doubts,
    Entry,
    Model,
    Number,
    Text,
    Words,
    gravity,
    moisture,
    soil_density,
    weighing,
)

_METHODS = {
    "sand_cone": "Sand cone",
    "balloon": "Rubber balloon",
    "cylinder": "Drive cylinder",
    "nuclear": "Nuclear gauge",
}


class FieldTest(Model):
    name: Annotated[Words, Text("Test")] = ""
    date: Annotated[Words, Text("Date")] = ""
    lot: Annotated[Words, Text("Lot")] = ""
    station: Annotated[Words, Text("Station")] = ""
    lift: Annotated[Words, Text("Lift")] = ""
    material: Annotated[Words, Text("Material", "materials")] = ""
    zone: Annotated[Words, Text("Zone", "zones")] = ""
    wet_density: Annotated[Entry, soil_density("Wet density")] = None
    dry_density: Annotated[Entry, soil_density("Dry density")] = None
    water_content: Annotated[Entry, moisture()] = None
    max_dry_density: Annotated[Entry, soil_density("Maximum dry density")] = None
    optimum: Annotated[Entry, moisture("Optimum")] = None
    oversize: Annotated[Entry, Number("Oversize", "ratio", 0, 0.95)] = None
    retest_of: Annotated[Words, Text("Retest of")] = ""
    corrected_max: Annotated[Entry, soil_density("Corrected maximum", "Already allows for oversize.")] = None
    corrected_optimum: Annotated[Entry, moisture("Corrected optimum")] = None
    oversize_gravity: Annotated[Entry, gravity("Gs of the oversize", "Blank takes the material's.")] = None
    required_compaction: Annotated[
        Entry, Number("Required compaction", "ratio", 0.5, 1.1, help="Blank takes the zone's.")
    ] = None
    reported_compaction: Annotated[
        Entry, Number("Sheet's compaction", "ratio", 0, 10, help="Only compared with the result.")
    ] = None
    reported_result: Annotated[Words, Text("Sheet's result")] = ""
    doubt: Annotated[Words, Text("Doubt")] = ""


class Lot(Model):
    name: Annotated[Words, Text("Lot")] = ""
    volume: Annotated[Entry, Number("Volume, compacted", "volume", high=1e10)] = None


class Reading(Weighed):
    method: Annotated[str, Choice("Method", _METHODS)] = "sand_cone"
    sand_before: Annotated[Entry, weighing("Jar and sand, before")] = None
    sand_after: Annotated[Entry, weighing("Jar and sand, after", help="Enter 0 if you gave the sand used.")] = None
    cone_mass: Annotated[Entry, weighing("Sand in the cone")] = None
    cone_volume: Annotated[Entry, Number("or the cone's volume", "sample_volume", high=0.1)] = None
    sand_density: Annotated[Entry, soil_density("Sand density")] = None
    volume: Annotated[Entry, Number("Volume of the hole or cylinder", "sample_volume", 1e-5, 1)] = None
    soil_mass: Annotated[Entry, weighing("Wet soil", help="With its container, if you give that too.")] = None
    container: Annotated[Entry, weighing("Empty container or cylinder")] = None
    wet_density: Annotated[Entry, soil_density("Wet density")] = None


class HilfPoint(Model):
    added_water: Annotated[Entry, Number("Added water", "ratio", -0.2, 0.2)] = None
    wet_density: Annotated[Entry, soil_density("Wet density")] = None


class Rapid(Model):
    wet_density: Annotated[Entry, soil_density("Wet density in the mould")] = None
    water_content: Annotated[Entry, moisture("Its water content")] = None
    field_wet_density: Annotated[Entry, soil_density("Field wet density")] = None
    field_water_content: Annotated[Entry, moisture("Field water content, if known")] = None
    points: Annotated[tuple[HilfPoint, ...], Field(max_length=20)] = ()


class FieldWork(Model):
    material: Annotated[Words, Text("Material, where a test names none", "materials")] = ""
    zone: Annotated[Words, Text("Zone, where a test names none", "zones")] = ""
    rounding: Annotated[str, Choice("Round results before judging", ROUNDINGS, help="Halves round up.")] = "tenth"
    tests: Annotated[tuple[FieldTest, ...], Field(max_length=MAX_ROWS)] = ()
    lots: Annotated[tuple[Lot, ...], Field(max_length=5000)] = ()
    reading: Reading = Reading()
    rapid: Rapid = Rapid()
    doubts: Doubts = ()
