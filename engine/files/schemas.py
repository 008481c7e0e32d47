"""What each kind of table holds: its columns, their other names, and their physical ranges."""

import math
from dataclasses import dataclass

from ..units import KINDS, Units
from .text import MAX_ROWS


@dataclass(frozen=True)
class Column:
    """`kind` is a kind of quantity, "text" or "date". `usual` is the range, in SI, that settles an unstated unit."""

    key: str
    label: str
    kind: str
    synonyms: str = ""
    usual: tuple[float, float] = (-math.inf, math.inf)
    example: tuple[object, ...] = ()


@dataclass(frozen=True)
class Schema:
    """`needs` lists alternatives: a table must have every column of at least one.

    With `doubts_units`, a header's unit is questioned where the values plainly belong to another.
    """

    name: str
    columns: tuple[Column, ...]
    needs: tuple[tuple[str, ...], ...]
    max_rows: int = MAX_ROWS
    doubts_units: bool = True

    def __getitem__(self, key: str) -> Column:
        return next(column for column in self.columns if column.key == key)

    def template(self, units: Units) -> str:
        """A CSV file with the usual columns and example rows."""
        columns = [column for column in self.columns if column.example]
        cells = [[units.editable(v, c.kind) if c.kind in KINDS else str(v) for v in c.example] for c in columns]  # type: ignore
        rows = [[units.heading(column.label, column.kind) for column in columns], *zip(*cells, strict=True)]
        return "\ufeff" + "".join(",".join(row) + "\r\n" for row in rows)


_DENSITY, _WATER = (700.0, 3000.0), (0.01, 0.9)
_WATER_NAMES = "moisture content|moisture|mc|w|wc|water|m c|w c|field moisture|moulding moisture content|wassergehalt"
_WET_NAMES = "bulk density|moist density|total density|wd|w d|field wet density|in situ density|feuchtdichte"
_DRY_NAMES = "dd|d d|field dry density|ρd|γd|gamma d|rho d|trockendichte"
_GRAVITY = Column(
    "specific_gravity", "Specific gravity", "number", "gs|g s|sg|particle density|specific gravity of solids", (2, 3.5)
)
_MAXIMUM = "max dry density|max density|mdd|lab max dry density|proctor density|proctor|max dd|reference density"
_OPTIMUM = "optimum|omc|opt|optimum moisture content|optimum moisture|opt moisture|opt mc|optimum mc|owc"
_SOIL_NAMES = (
    "wet soil mass|mass of wet soil|soil mass|wet mass|mass of soil|compacted soil|moist soil|wet mass of soil|soil"
)
_TINS = (
    Column(
        "tin",
        "Tin",
        "tin_mass",
        "tin tare|tare|tin mass|can|container|mass of can|mass of tin|mass of container",
        (1e-4, 1),
    ),
    Column(
        "tin_wet",
        "Tin and wet soil",
        "tin_mass",
        "tin w wet soil|tin wet soil|can wet soil|container wet soil|wet soil tin"
        "|wet soil can|tare wet soil|wet soil tare|mass of can wet soil|tin wet",
        (0.005, 5),
    ),
    Column(
        "tin_dry",
        "Tin and dry soil",
        "tin_mass",
        "tin w od soil|tin dry soil|can dry soil|container dry soil|dry soil tin"
        "|dry soil can|tare dry soil|dry soil tare|mass of can dry soil|tin dry",
        (0.005, 5),
    ),
)

PROCTOR = Schema(
    "compaction points",
    (
        Column(
            "name",
            "Test",
            "text",
            "sample|sample id|test id|material|id|specimen|sample name|test no|sample no|name"
            "|soil name|test name|probe",
            example=("Pit A",) * 5,
        ),
        Column("water_content", "Water content", "ratio", _WATER_NAMES, _WATER, (0.09, 0.11, 0.13, 0.15, 0.17)),
        Column("dry_density", "Dry density", "density", _DRY_NAMES, _DENSITY, (1760, 1830, 1865, 1835, 1770)),
        Column("wet_density", "Wet density", "density", _WET_NAMES, _DENSITY),
        Column("soil_mass", "Wet soil", "sample_mass", _SOIL_NAMES, (1, 7)),
        Column(
            "mould_mass",
            "Mould",
            "sample_mass",
            "mould mass|empty mould|mass of mould|empty cylinder mass|empty mould mass",
            (1, 15),
        ),
        Column(
            "filled_mass",
            "Mould and soil",
            "sample_mass",
            "mould wet soil|filled mould|filled cylinder mass|mass of mould soil"
            "|mass of mould wet soil|soil mould|wet soil mould|filled mould mass",
            (2, 25),
        ),
        Column("mould_volume", "Mould volume", "sample_volume", "volume|cylinder volume|volume of mould", (5e-4, 4e-3)),
        *_TINS,
        _GRAVITY,
        Column("max_dry_density", "Maximum dry density", "density", _MAXIMUM, _DENSITY),
        Column("optimum", "Optimum water content", "ratio", _OPTIMUM, _WATER),
        Column("effort", "Effort", "text", "compaction effort|test type|method"),
    ),
    tuple(
        (*density, *water)
        for water in (("water_content",), ("tin_wet", "tin_dry", "tin"))
        for density in (
            ("dry_density",),
            ("wet_density",),
            ("soil_mass", "mould_volume"),
            ("filled_mass", "mould_mass", "mould_volume"),
        )
    ),
)

FIELD_LOG = Schema(
    "field tests",
    (
        Column("name", "Test", "text", "test no|test id|id|no|test number|number|ref|reference", example=("1", "2")),
        Column("date", "Date", "date", "test date|date tested|tested", example=("2026-05-04", "2026-05-05")),
        Column("lot", "Lot", "text", "lot no|lot id|section", example=("A", "A")),
        Column("station", "Station", "text", "chainage|sta|ch|location", example=("0+100", "0+100")),
        Column("lift", "Lift", "text", "layer|lift no|layer no", example=("1", "1")),
        Column("material", "Material", "text", "curve|soil type|proctor id|sample", example=("", "")),
        Column("zone", "Zone", "text", "fill zone|fill", example=("", "")),
        Column("wet_density", "Wet density", "density", _WET_NAMES, _DENSITY, (1960, 2050)),
        Column("dry_density", "Dry density", "density", _DRY_NAMES, _DENSITY),
        Column("water_content", "Water content", "ratio", _WATER_NAMES, _WATER, (0.135, 0.132)),
        Column("max_dry_density", "Maximum dry density", "density", _MAXIMUM, _DENSITY, (1865, 1865)),
        Column("optimum", "Optimum water content", "ratio", _OPTIMUM, _WATER, (0.13, 0.13)),
        Column(
            "oversize",
            "Oversize",
            "ratio",
            "rock|rock content|oversize content|coarse fraction|retained|gravel",
            (0.011, 0.9),
        ),
        Column("retest_of", "Retest of", "text", "retest|re test of|re test|retest of test", example=("", "1")),
        Column("soil_mass", "Wet soil", "sample_mass", _SOIL_NAMES, (0.2, 50)),
        Column(
            "volume",
            "Hole volume",
            "sample_volume",
            "volume|volume of hole|cylinder volume|balloon volume",
            (1e-4, 0.03),
        ),
        Column("sand_used", "Sand used", "sample_mass", "mass of sand used", (0.2, 50)),
        Column("cone_mass", "Sand in cone", "sample_mass", "cone|cone correction|sand in the cone", (0.1, 20)),
        Column("sand_density", "Sand density", "density", "density of sand", _DENSITY),
    ),
    (
        ("wet_density", "water_content"),
        ("dry_density",),
        ("soil_mass", "volume", "water_content"),
        ("soil_mass", "sand_used", "cone_mass", "sand_density", "water_content"),
    ),
)

SECTIONS = Schema(
    "cross-sections",
    (
        Column("station", "Station", "station", "chainage|sta|ch|distance|stn", example=(0, 50, 100)),
        Column("cut_area", "Cut area", "area", "cut|area of cut|excavation|cut end area|area cut", example=(40, 12, 0)),
        Column(
            "fill_area", "Fill area", "area", "fill|area of fill|embankment|fill end area|area fill", example=(0, 8, 35)
        ),
    ),
    (("station", "cut_area", "fill_area"),),
)

_X, _Y, _Z = "east|easting|e|x coordinate", "north|northing|n|y coordinate", "level|elevation|elev|rl|height|h|el"
VERTICES = Schema(
    "vertices",
    (
        Column("name", "Footprint", "text", "name|footing|shape|polygon|outline", example=("F1",) * 4),
        Column("x", "x", "length", _X, example=(0, 3, 3, 0)),
        Column("y", "y", "length", _Y, example=(0, 0, 2, 2)),
        Column("opening", "Opening", "text", "ring|hole|loop", example=("",) * 4),
    ),
    (("x", "y"),),
)

LEVELS = Schema(
    "a grid of levels",
    (
        Column("x", "x", "length", _X, example=(0, 10, 0, 10)),
        Column("y", "y", "length", _Y, example=(0, 0, 10, 10)),
        Column(
            "ground",
            "Ground level",
            "length",
            f"ground|existing|existing level|z|{_Z}",
            example=(51.2, 51.6, 50.9, 51.4),
        ),
        Column(
            "final",
            "Final level",
            "length",
            "final|design|design level|formation|finished level|proposed",
            example=(50,) * 4,
        ),
    ),
    (("x", "y", "ground"),),
)

SURVEY_POINTS = Schema(
    "survey points",
    (
        Column("x", "Easting", "length", f"x|{_X}", example=(0, 20, 0, 20)),
        Column("y", "Northing", "length", f"y|{_Y}", example=(0, 0, 20, 20)),
        Column("z", "Elevation", "length", f"z|{_Z}", example=(51.2, 51.6, 50.9, 51.4)),
    ),
    (("x", "y", "z"),),
    max_rows=500_000,
)
