"""What each kind of table holds: its columns, the headings that mean them, and what a sheet says twice.

Headings are written in the ideas of the vocabulary, which has the words for each in several languages.
"""

from dataclasses import replace

import numpy as np

from ..constants import Array
from .tables.schema import Column, Identity, Schema

_DENSITY, _WATER, _COMPACTION = (700.0, 3000.0), (0.01, 0.9), (0.5, 1.3)
_PEAK = "proctor lab standard modified curve uncorrected compaction material soil test"
_MEASURED = "insitu gauge uncorrected soil test sample"
_MOULDED = "soil sample test lab moulding compaction proctor standard modified"
TINS = ("tin", "tin_wet", "tin_dry")
REPEATS = ("", "_2", "_3")


def _repeated(column: Column) -> tuple[Column, ...]:
    again = (
        replace(
            column, key=column.key + end, label=f"{column.label}, {nth}", synonyms="", example=(), repeats=column.key
        )
        for end, nth in zip(REPEATS[1:], ("second", "third"), strict=True)
    )
    return column, *again


def _water(allows: str, prefers: str, more: str, example: tuple[float, ...]) -> tuple[Column, ...]:
    """A water content outright, or the masses that give it."""
    allows, tin = f"{allows} content oven", "mass soil sample water oven empty"
    return (
        *_repeated(
            Column("water_content", "Water content", "ratio", f"water|{more}", _WATER, example, allows, prefers)
        ),
        Column(
            "average_water",
            "Average water content",
            "ratio",
            "average water|?average",
            _WATER,
            (),
            f"{allows} {prefers}",
        ),
        *_repeated(
            Column(
                "tin",
                "Tin",
                "tin_mass",
                "tin",
                (1e-4, 1),
                allows="water empty",
                prefers="mass",
                constant="own",
                only_with="tin_dry",
            )
        ),
        *_repeated(
            Column(
                "tin_wet",
                "Tin and wet soil",
                "tin_mass",
                "tin wet|tin soil water|?tin soil|!total wet",
                (0.005, 5),
                allows=tin,
                only_with="tin_dry",
            )
        ),
        *_repeated(
            Column("tin_dry", "Tin and dry soil", "tin_mass", "tin dry|?total dry|!tin soil", (0.005, 5), allows=tin)
        ),
        Column(
            "wet_mass",
            "Wet sample",
            "tin_mass",
            "wet mass|wet sample|wet soil",
            (0.005, 0.8),
            allows="soil sample",
            only_with="dry_mass",
        ),
        Column("water_mass", "Water in the sample", "tin_mass", "water mass", (1e-4, 1), allows="sample"),
        Column(
            "dry_mass", "Dry sample", "tin_mass", "dry soil|dry sample|dry mass", (0.005, 5), allows="oven soil sample"
        ),
    )


def water_from_tins(tin: Array, wet: Array, dry: Array) -> Array:
    return (wet - dry) / (dry - tin)


def wet_from_dry(dry: Array, water: Array) -> Array:
    return dry * (1 + water)


def wet_from_mould(filled: Array, mould: Array, volume: Array) -> Array:
    return (filled - mould) / volume


_SOIL_IDENTITIES = (
    *(
        Identity("wet = dry × (1 + w)", "wet_density", ("dry_density", w), wet_from_dry)
        for w in ("water_content", "average_water")
    ),
    Identity("water content from the tins", "water_content", TINS, water_from_tins),
    Identity("water content from the masses", "water_content", ("water_mass", "dry_mass"), np.divide),
    Identity(
        "the average of two water contents",
        "average_water",
        ("water_content", "water_content_2"),
        lambda a, b: (a + b) / 2,
    ),
)
_WATER_NEEDS = (
    ("water_content",),
    ("average_water",),
    ("tin_wet", "tin_dry", "tin"),
    ("water_mass", "dry_mass"),
    ("wet_mass", "dry_mass"),
)
_BEARING = "water density max optimum oversize retained passing sieve corrected tin compaction proctor"
_MAXIMUM = "max density|proctor density|proctor|max dry|~max"
_OVERSIZE = Column(
    "oversize", "Oversize", "ratio", "oversize|retained|?percent sieve", (0.011, 0.9),
    allows="oversize retained sieve content field mass material", constant="own",
)  # fmt: skip

PROCTOR = Schema(
    "compaction points",
    (
        Column(
            "name",
            "Test",
            "text",
            "sample|test|material|id|soil id|name|soil|curve",
            example=("Pit A",) * 5,
            allows="id name lab proctor compaction",
            constant="own",
        ),
        Column("trial", "Trial", "text", "trial|~test|~id|mould id|cylinder id|~sample|~soil", allows="id test"),
        *_water(_MOULDED, "percent", "gauge_water percent|~corrected water", (0.09, 0.11, 0.13, 0.15, 0.17)),
        Column(
            "dry_density",
            "Dry density",
            "density",
            "dry density|!density",
            _DENSITY,
            (1760, 1830, 1865, 1835, 1770),
            f"{_MOULDED} uncorrected",
        ),
        Column("wet_density", "Wet density", "density", "wet density|!density", _DENSITY, allows=_MOULDED),
        Column(
            "soil_mass",
            "Wet soil",
            "sample_mass",
            "wet soil|soil mass|wet mass|sample mass|wet sample|soil water|?soil",
            (1, 7),
            allows="soil wet sample material",
        ),
        Column(
            "mould_mass",
            "Mould",
            "sample_mass",
            "mould|cylinder",
            (1, 15),
            allows="empty base tin",
            prefers="mass",
            constant="carried",
        ),
        Column(
            "filled_mass",
            "Mould and soil",
            "sample_mass",
            "|".join(
                f"{mould} {soil}"
                for mould in ("mould", "cylinder")
                for soil in ("soil", "filled", "sample", "wet", "material")
            ),
            (2, 25),
            allows="wet soil sample base water",
        ),
        Column(
            "mould_volume",
            "Mould volume",
            "sample_volume",
            "volume",
            (5e-4, 4e-3),
            allows="mould cylinder soil sample",
            constant="carried",
        ),
        Column(
            "specific_gravity",
            "Specific gravity",
            "number",
            "gravity",
            (2, 3.5),
            allows="density soil added",
            constant="own",
        ),
        Column(
            "max_dry_density",
            "Maximum dry density",
            "density",
            _MAXIMUM,
            _DENSITY,
            allows=f"dry {_PEAK}",
            constant="own",
        ),
        Column(
            "optimum",
            "Optimum water content",
            "ratio",
            "optimum",
            _WATER,
            allows=f"water content {_PEAK}",
            constant="own",
        ),
        _OVERSIZE,
        Column(
            "effort",
            "Effort",
            "text",
            "effort|test type|method|proctor type|compaction type|~standard|~proctor",
            allows="compaction test proctor",
            constant="own",
        ),
    ),
    tuple(
        (*density, *water)
        for water in _WATER_NEEDS
        for density in (
            ("dry_density",),
            ("wet_density",),
            ("soil_mass", "mould_volume"),
            ("filled_mass", "mould_mass", "mould_volume"),
        )
    ),
    subject="soil",
    identities=(
        *_SOIL_IDENTITIES,
        Identity(
            "wet density from the masses", "wet_density", ("filled_mass", "mould_mass", "mould_volume"), wet_from_mould
        ),
        Identity("wet density from the masses", "wet_density", ("soil_mass", "mould_volume"), np.divide),
        Identity("soil = mould and soil − mould", "soil_mass", ("filled_mass", "mould_mass"), np.subtract),
    ),
    bearing=_BEARING,
    side_by_side=True,
)

_HOLES = (
    ("volume",),
    ("sand_in_hole", "sand_density"),
    ("sand_used", "cone_mass", "sand_density"),
    ("sand_before", "sand_after", "cone_mass", "sand_density"),
)
FIELD_LOG = Schema(
    "field tests",
    (
        Column(
            "name", "Test", "text", "test|id|name|trial|~sample id", example=("1", "2"), allows="id field density test"
        ),
        Column("date", "Date", "date", "date", example=("2026-05-04", "2026-05-05"), allows="test", constant="carried"),
        Column("lot", "Lot", "text", "lot", example=("A", "A"), allows="id name", constant="carried"),
        Column("station", "Station", "text", "station", example=("0+100", "0+100"), allows="test id"),
        Column("lift", "Lift", "text", "lift", example=("1", "1"), allows="id", constant="carried"),
        Column(
            "material",
            "Material",
            "text",
            "material|curve|proctor id|soil type|~sample|~soil|~proctor",
            example=("", ""),
            allows="id name type proctor lab curve",
        ),
        Column("zone", "Zone", "text", "zone|field zone", example=("", ""), allows="id name"),
        Column(
            "wet_density",
            "Wet density",
            "density",
            "wet density|?insitu density|!density",
            _DENSITY,
            (1960, 2050),
            _MEASURED,
            "field average",
        ),
        Column(
            "dry_density", "Dry density", "density", "dry density|!density", _DENSITY, (), _MEASURED, "field average"
        ),
        Column(
            "corrected_dry",
            "Corrected dry density",
            "density",
            "corrected dry density",
            _DENSITY,
            allows=f"{_MEASURED} field oversize",
        ),
        *_water(
            f"{_MEASURED} corrected",
            "field percent",
            "gauge_water percent|?gauge_water|?lab water|?moulding water",
            (0.135, 0.132),
        ),
        Column(
            "water_density",
            "Water per volume",
            "density",
            "water density|gauge_water density|!gauge_water|!water",
            (15, 700),
            allows=f"{_MEASURED} field",
        ),
        Column(
            "max_dry_density",
            "Maximum dry density",
            "density",
            f"{_MAXIMUM}|lab density|standard density|modified density|!target",
            _DENSITY,
            (1865, 1865),
            f"dry {_PEAK}",
            constant="carried",
        ),
        Column(
            "optimum",
            "Optimum water content",
            "ratio",
            "optimum|proctor water|lab water & lab density|?target water",
            _WATER,
            (0.13, 0.13),
            f"water content gauge_water {_PEAK}",
            constant="carried",
        ),
        Column(
            "corrected_max",
            "Corrected maximum",
            "density",
            "corrected max|corrected proctor|corrected lab density",
            _DENSITY,
            allows=f"dry max oversize {_PEAK}",
            constant="carried",
        ),
        Column(
            "corrected_optimum",
            "Corrected optimum",
            "ratio",
            "corrected optimum",
            _WATER,
            allows=f"water content oversize {_PEAK}",
            constant="carried",
        ),
        replace(_OVERSIZE, constant="carried"),
        Column(
            "oversize_gravity",
            "Gs of the oversize",
            "number",
            "oversize gravity",
            (1.5, 3.5),
            allows="wet dry density",
            constant="carried",
        ),
        Column(
            "required_compaction",
            "Required compaction",
            "ratio",
            "required|min compaction|target compaction|min percent|target percent|!target percent",
            _COMPACTION,
            allows="min compaction relative proctor max dry density standard modified field",
            constant="carried",
        ),
        Column(
            "reported_compaction",
            "Sheet's compaction",
            "ratio",
            "compaction|percent proctor|percent max|percent density|relative percent|?relative_density|!result",
            _COMPACTION,
            allows="relative field insitu max dry density proctor lab standard modified corrected result test",
            checks=True,
        ),
        Column("reported_result", "Sheet's result", "text", "result", allows="test"),
        Column("remark", "Remarks", "text", "remark"),
        Column("retest_of", "Retest of", "text", "retest", example=("", "1"), allows="test id"),
        Column(
            "soil_mass",
            "Wet soil",
            "sample_mass",
            "wet soil|soil mass|wet mass|soil hole|?soil",
            (0.2, 50),
            allows="wet soil material",
            prefers="hole",
        ),
        Column(
            "filled_mass",
            "Soil and container",
            "sample_mass",
            "cylinder soil|cylinder wet|cylinder filled|~tin wet|~tin soil",
            (0.3, 50),
            allows="wet soil hole sample",
        ),
        Column(
            "container",
            "Container",
            "sample_mass",
            "cylinder|~tin",
            (0.005, 20),
            allows="empty",
            constant="carried",
            only_with="filled_mass",
        ),
        Column(
            "volume",
            "Hole volume",
            "sample_volume",
            "volume",
            (1e-4, 0.03),
            allows="hole cylinder test soil",
            constant="carried",
        ),
        Column("sand_used", "Sand used", "sample_mass", "sand used|sand hole cone", (0.2, 50), allows="total"),
        Column(
            "sand_before",
            "Jar and sand, before",
            "sample_mass",
            "sand before|jar before",
            (0.5, 50),
            allows="jar sand cone cylinder test",
            constant="carried",
        ),
        Column(
            "sand_after",
            "Jar and sand, after",
            "sample_mass",
            "sand after|jar after",
            (0.1, 50),
            allows="jar sand cone cylinder test",
        ),
        Column(
            "cone_mass",
            "Sand in cone",
            "sample_mass",
            "cone",
            (0.1, 20),
            allows="sand corrected base",
            constant="carried",
        ),
        Column("sand_in_hole", "Sand in the hole", "sample_mass", "sand hole", (0.1, 50)),
        Column(
            "sand_density",
            "Sand density",
            "density",
            "sand density",
            _DENSITY,
            allows="wet dry standard",
            constant="carried",
        ),
    ),
    (
        ("wet_density", "water_content"),
        ("dry_density",),
        ("corrected_dry",),
        *(
            (*density, *water)
            for water in (*_WATER_NEEDS, ("water_density",))
            for density in (
                ("wet_density",),
                *((*soil, *hole) for soil in (("soil_mass",), ("filled_mass", "container")) for hole in _HOLES),
            )
        ),
    ),
    subject="soil",
    identities=(
        *_SOIL_IDENTITIES,
        *(
            Identity("compaction = dry / maximum", "reported_compaction", (dry, peak), np.divide)
            for dry, peak in (
                ("dry_density", "max_dry_density"),
                ("dry_density", "corrected_max"),
                ("corrected_dry", "max_dry_density"),
            )
        ),
        Identity(
            "compaction = wet / (1 + w) / maximum",
            "reported_compaction",
            ("wet_density", "water_content", "max_dry_density"),
            lambda wet, w, peak: wet / (1 + w) / peak,
        ),
        Identity(
            "the sand's masses", "sand_in_hole", ("sand_before", "sand_after", "cone_mass"), lambda a, b, c: a - b - c
        ),
        Identity("wet = dry + water", "wet_density", ("dry_density", "water_density"), np.add),
        Identity("wet density from mass and volume", "wet_density", ("soil_mass", "volume"), np.divide),
    ),
    bearing=f"{_BEARING} required target relative_density gravity retest",
    limit="required_compaction",
    lookup="material",
)


def end_area_volumes(station: Array, area: Array, ahead: bool = False) -> Array:
    """On each row, the volume of the interval that it lies in or ends; with `ahead`, lies in or begins."""
    rows, volumes = np.flatnonzero(np.isfinite(station)), np.full(len(station), np.nan)
    areas = np.nan_to_num(area[rows])
    between = np.diff(station[rows]) * (areas[1:] + areas[:-1]) / 2
    interval = np.searchsorted(rows, np.arange(len(station)), "right" if ahead else "left") - 1
    inside = (interval >= 0) & (interval < len(between))
    volumes[inside] = between[interval[inside]]
    return volumes


def _volume_identities(side: str) -> tuple[Identity, ...]:
    words, keys = f"{side} volumes from the areas", (f"{side}_volume", ("station", f"{side}_area"))
    return Identity(words, *keys, end_area_volumes), Identity(words, *keys, lambda *c: end_area_volumes(*c[:2], True))  # type: ignore[call-arg]


SECTIONS = Schema(
    "cross-sections",
    (
        Column(
            "station",
            "Station",
            "station",
            "station|finish|distance cumulative|?peg|~distance",
            example=(0, 50, 100),
            allows="finish section distance",
        ),
        Column("start", "From station", "station", "start", allows="station"),
        Column(
            "interval",
            "Distance from the last",
            "length",
            "interval|distance & station|distance & peg|distance & cumulative distance",
            allows="distance section station",
        ),
        Column("cut_area", "Cut area", "area", "cut", example=(40, 12, 0), allows="section total left", prefers="area"),
        Column(
            "fill_area", "Fill area", "area", "fill", example=(0, 8, 35), allows="section total left", prefers="area"
        ),
        Column("cut_right", "Cut area, right", "area", "cut right", allows="section", prefers="area"),
        Column("fill_right", "Fill area, right", "area", "fill right", allows="section", prefers="area"),
        Column("cut_volume", "Cut volume", "volume", "cut volume|!cut", allows="interval section total", checks=True),
        Column(
            "fill_volume", "Fill volume", "volume", "fill volume|!fill", allows="interval section total", checks=True
        ),
        Column("cut_total", "Cumulative cut", "volume", "cut cumulative", checks=True),
        Column("fill_total", "Cumulative fill", "volume", "fill cumulative", checks=True),
    ),
    tuple(
        (along, f"cut_{what}", f"fill_{what}")
        for what in ("area", "volume", "total")
        for along in ("station", "interval")
    ),
    subject="survey",
    identities=(*_volume_identities("cut"), *_volume_identities("fill")),
    bearing="cut fill",
)

_LEVEL = "level|ortho height|~height|?ellipsoid height"
_DEGREES = (
    Column("longitude", "Longitude", "number", "longitude", (-180, 180), allows="east"),
    Column("latitude", "Latitude", "number", "latitude", (-90, 90), allows="north"),
)
VERTICES = Schema(
    "vertices",
    (
        Column("name", "Footprint", "text", "footprint|name", example=("F1",) * 4, allows="id name"),
        Column("x", "x", "length", "east", example=(0, 3, 3, 0), allows="point"),
        Column("y", "y", "length", "north", example=(0, 0, 2, 2), allows="point"),
        Column("opening", "Opening", "text", "opening", example=("",) * 4, allows="id"),
        *_DEGREES,
    ),
    (("x", "y"), ("longitude", "latitude")),
    subject="survey",
    bearing="east north",
)

LEVELS = Schema(
    "a grid of levels",
    (
        Column("x", "x", "length", "east", example=(0, 10, 0, 10)),
        Column("y", "y", "length", "north", example=(0, 0, 10, 10)),
        Column(
            "ground",
            "Ground level",
            "length",
            f"ground|{_LEVEL}",
            example=(51.2, 51.6, 50.9, 51.4),
            allows="level height",
            prefers="ground",
        ),
        Column(
            "final", "Final level", "length", "final", example=(50,) * 4, allows="level height ground", constant="own"
        ),
    ),
    (("x", "y", "ground"),),
    subject="survey",
    bearing="level height ground final",
)

SURVEY_POINTS = Schema(
    "survey points",
    (
        Column("x", "Easting", "length", "east", example=(0, 20, 0, 20), allows="point ground"),
        Column("y", "Northing", "length", "north", example=(0, 0, 20, 20), allows="point ground"),
        Column(
            "z",
            "Elevation",
            "length",
            f"{_LEVEL}|ground|final",
            example=(51.2, 51.6, 50.9, 51.4),
            allows="point ground final level height",
            prefers="ortho",
        ),
        *_DEGREES,
    ),
    (("x", "y", "z"), ("longitude", "latitude", "z")),
    max_rows=500_000,
    subject="survey",
    bearing="level height ground final",
)
