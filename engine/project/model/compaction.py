"""The project's materials, specifications and soil calculators."""

from typing import Annotated

from pydantic import Field

from ...compaction.curve import FITS
from ...compaction.effort import EFFORTS
from ...compaction.estimates import SOIL_GROUPS
from ...compaction.oversize import OVERSIZE_METHODS, SIEVES
from ...compaction.specification import SPECIFICATION_KINDS
from ...soil.phases import DENSITY_RANGE
from .declarations import (
    Choice,
    Doubts,
    Entry,
    Flag,
    Model,
    Number,
    Own,
    Text,
    WindowLimit,
    Words,
    gravity,
    moisture,
    soil_density,
    weighing,
)

POINT_COLUMNS = {
    "dry": ("water_content", "dry_density"),
    "wet": ("water_content", "wet_density"),
    "masses": ("mould_mass", "filled_mass", "water_content", "tin", "tin_wet", "tin_dry"),
}
_ENTRIES = {"dry": "Dry density", "wet": "Wet density", "masses": "Mould and tin masses"}
_PEAKS = {"fit": "The fitted peak", "reported": "The laboratory's reported peak", "own": "My own value"}
_TESTS = {key: effort.name for key, effort in EFFORTS.items()} | {"custom": "Custom", "other": "Other or not stated"}
_DRY_SIDE = "The moisture window's dry limit. 2 and −2 both mean 2 points dry; +1 means 1 point wet. Blank sets none."
_WET_SIDE = "The moisture window's wet limit. 2 and +2 both mean 2 points wet; −1 means 1 point dry. Blank sets none."
MaxVoidRatio = Annotated[Entry, Number("Loosest void ratio, emax", low=0.05, high=5)]
MinVoidRatio = Annotated[Entry, Number("Densest void ratio, emin", low=0.05, high=5)]


class Weighed(Model):
    """A water content, given outright or by oven drying."""

    water_content: Annotated[Entry, moisture()] = None
    tin: Annotated[Entry, weighing("Tin", "tin_mass")] = None
    tin_wet: Annotated[Entry, weighing("Tin and wet soil", "tin_mass")] = None
    tin_dry: Annotated[Entry, weighing("Tin and dry soil", "tin_mass")] = None


class Point(Weighed):
    dry_density: Annotated[Entry, Number("Dry density", "density", 0, DENSITY_RANGE[1])] = None
    wet_density: Annotated[Entry, Number("Wet density", "density", 0, DENSITY_RANGE[1])] = None
    mould_mass: Annotated[Entry, weighing("Mould")] = None
    filled_mass: Annotated[Entry, weighing("Mould and soil")] = None


class Material(Model):
    name: Annotated[Words, Text("Material")] = ""
    specific_gravity: Annotated[Entry, gravity(help="Needed for void ratios, saturation and air voids.")] = None
    soil_group: Annotated[str, Choice("Soil group", {"": "Not stated"} | SOIL_GROUPS)] = ""
    effort: Annotated[str, Choice("Laboratory test", _TESTS)] = "standard"
    rammer_mass: Annotated[Entry, Number("Rammer", "rammer_mass", high=100)] = None
    drop: Annotated[Entry, Number("Drop", "thickness", high=5)] = None
    layers: Annotated[Entry, Number("Layers", "count", 1, 50)] = None
    blows: Annotated[Entry, Number("Blows per layer", "count", 1, 1000)] = None
    mould_volume: Annotated[Entry, Number("Mould volume", "sample_volume", 1e-5, 0.2)] = None
    entry: Annotated[str, Choice("Points given as", _ENTRIES)] = "dry"
    points: Annotated[tuple[Point, ...], Field(max_length=100)] = ()
    fit: Annotated[str, Choice("Fit", FITS)] = "akima"
    peak: Annotated[str, Choice("Peak to use", _PEAKS)] = "fit"
    reported_max: Annotated[Entry, soil_density("Reported maximum dry density")] = None
    reported_optimum: Annotated[Entry, moisture("Reported optimum")] = None
    own_max: Annotated[Entry, soil_density("My maximum dry density")] = None
    own_optimum: Annotated[Entry, moisture("My optimum")] = None
    already_corrected: Annotated[bool, Flag("This peak already allows for oversize")] = False
    oversize: Annotated[Entry, Number("Oversize, by dry mass", "ratio", 0, 0.95, help="Corrected above 5 %.")] = None
    oversize_method: Annotated[str, Choice("Correction", OVERSIZE_METHODS)] = "displacement"
    sieve: Annotated[str, Choice("Retained on", SIEVES)] = "no4"
    oversize_gravity: Annotated[
        Entry, gravity("Bulk Gs of the oversize", "Saturated surface-dry for the absorption method.")
    ] = 2.65
    oversize_water: Annotated[Entry, Number("Water in the oversize", "ratio", 0, 0.5)] = 0.02
    absorption: Annotated[Entry, Number("Absorption", "ratio", 0, 0.5)] = None
    coarse_compacted_density: Annotated[Entry, soil_density("Oversize alone: compacted density")] = None
    coarse_loose_density: Annotated[Entry, soil_density("Oversize alone: loose density")] = None
    fine_loose_density: Annotated[Entry, soil_density("Fines alone: loose density")] = None
    max_void_ratio: MaxVoidRatio = None
    min_void_ratio: MinVoidRatio = None
    loosest_density: Annotated[Entry, soil_density("Loosest dry density", "Instead of emax and emin.")] = None
    densest_density: Annotated[Entry, soil_density("Densest dry density", "Instead of emax and emin.")] = None
    doubts: Doubts = ()
    own: Own = ()


class Specification(Model):
    name: Annotated[Words, Text("Specification")] = ""
    kind: Annotated[str, Choice("Specified by", SPECIFICATION_KINDS)] = "relative_compaction"
    relative_compaction: Annotated[Entry, Number("Relative compaction", "ratio", 0.5, 1.1)] = 0.95
    relative_density: Annotated[Entry, Number("Relative density", "ratio", 0.05, 1)] = 0.7
    air_voids: Annotated[Entry, Number("Most air voids", "ratio", 0, 0.4)] = 0.05
    dry_side: Annotated[Entry, WindowLimit("Dry of optimum", "ratio", -0.2, 0.2, -1, help=_DRY_SIDE)] = None
    wet_side: Annotated[Entry, WindowLimit("Wet of optimum", "ratio", -0.2, 0.2, help=_WET_SIDE)] = None
    lift: Annotated[Entry, Number("Lift, compacted", "thickness", 0.02, 3)] = 0.2
    passes: Annotated[Entry, Number("Roller passes", "count", 1, 50)] = 6.0
    plant: Annotated[Words, Text("Plant")] = ""
    volume_per_test: Annotated[Entry, Number("One test for every", "volume", 1, 1e8)] = None
    counts_loose_volume: Annotated[bool, Flag("That volume is loose, not compacted")] = False
    own: Own = ()


class FieldCheck(Model):
    given_as: Annotated[str, Choice("Field density is", {"dry": "Dry", "wet": "Wet"})] = "dry"
    density: Annotated[Entry, soil_density("Field density")] = None
    water_content: Annotated[Entry, moisture("Field water content")] = None


class StateCalculator(Model):
    specific_gravity: Annotated[Entry, gravity()] = None
    water_content: Annotated[Entry, moisture()] = None
    dry_density: Annotated[Entry, soil_density("Dry density")] = None
    bulk_density: Annotated[Entry, soil_density("Wet (bulk) density")] = None
    void_ratio: Annotated[Entry, Number("Void ratio", high=15)] = None
    porosity: Annotated[Entry, Number("Porosity", "ratio", high=0.95)] = None
    saturation: Annotated[Entry, Number("Saturation", "ratio", 0, 1)] = None
    air_voids: Annotated[Entry, Number("Air voids", "ratio", 0, 0.95)] = None
    saturated_density: Annotated[Entry, soil_density("Saturated density")] = None
    saturated_water_content: Annotated[Entry, moisture("Water content at saturation")] = None
    max_void_ratio: MaxVoidRatio = None
    min_void_ratio: MinVoidRatio = None
    relative_density: Annotated[Entry, Number("Relative density", "ratio", 0, 1)] = None


class IndexTests(Model):
    shrinkage_limit: Annotated[Entry, Number("Shrinkage limit", "ratio", high=0.5)] = None
    shrinkage_ratio: Annotated[Entry, Number("Shrinkage ratio", low=1, high=2.5)] = None
    specific_gravity: Annotated[Entry, gravity()] = None
    plasticity_index: Annotated[Entry, Number("Plasticity index", "ratio", 0, 1)] = None
    passing_no4: Annotated[Entry, Number("Passing No. 4", "ratio", high=1)] = None
    passing_no40: Annotated[Entry, Number("Passing No. 40", "ratio", high=1)] = None


class Cohesionless(Model):
    given_as: Annotated[
        str,
        Choice(
            "Convert from",
            {
                "dry_density": "Dry density",
                "relative_density": "Relative density",
                "relative_compaction": "Relative compaction",
            },
        ),
    ] = "relative_density"
    dry_density: Annotated[Entry, soil_density("Dry density")] = None
    relative_density: Annotated[Entry, Number("Relative density", "ratio", 0, 1)] = None
    relative_compaction: Annotated[Entry, Number("Relative compaction", "ratio", 0.5, 1.1)] = None


class Laboratory(Model):
    check: FieldCheck = FieldCheck()
    state: StateCalculator = StateCalculator()
    index: IndexTests = IndexTests()
    cohesionless: Cohesionless = Cohesionless()
