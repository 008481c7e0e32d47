"""The columns of a log of field density tests."""

from dataclasses import replace

import numpy as np

from ..tables.schema import Column, Identity, Schema
from .soil import (
    BEARING,
    MAXIMUM,
    OVERSIZE,
    PEAK,
    SHORTHAND,
    SOIL_IDENTITIES,
    USUAL_COMPACTION,
    USUAL_DENSITY,
    USUAL_WATER,
    WATER_NEEDS,
    water_columns,
)

_MEASURED = "insitu gauge uncorrected soil test sample"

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
            USUAL_DENSITY,
            (1960, 2050),
            _MEASURED,
            "field average",
        ),
        Column(
            "dry_density",
            "Dry density",
            "density",
            "dry density|!density",
            USUAL_DENSITY,
            (),
            _MEASURED,
            "field average",
        ),
        Column(
            "corrected_dry",
            "Corrected dry density",
            "density",
            "corrected dry density",
            USUAL_DENSITY,
            allows=f"{_MEASURED} field oversize",
        ),
        *water_columns(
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
            f"{MAXIMUM}|lab density|standard density|modified density|!target",
            USUAL_DENSITY,
            (1865, 1865),
            f"dry {PEAK}",
            constant="carried",
        ),
        Column(
            "optimum",
            "Optimum water content",
            "ratio",
            "optimum|proctor water|lab water & lab density|?target water",
            USUAL_WATER,
            (0.13, 0.13),
            f"water content gauge_water {PEAK}",
            constant="carried",
        ),
        Column(
            "corrected_max",
            "Corrected maximum",
            "density",
            "corrected max|corrected proctor|corrected lab density",
            USUAL_DENSITY,
            allows=f"dry max oversize {PEAK}",
            constant="carried",
        ),
        Column(
            "corrected_optimum",
            "Corrected optimum",
            "ratio",
            "corrected optimum",
            USUAL_WATER,
            allows=f"water content oversize {PEAK}",
            constant="carried",
        ),
        replace(OVERSIZE, constant="carried"),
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
            USUAL_COMPACTION,
            allows="min compaction relative proctor max dry density standard modified field",
            constant="carried",
        ),
        Column(
            "reported_compaction",
            "Sheet's compaction",
            "ratio",
            "compaction|percent proctor|percent max|percent density|relative percent|?relative_density|!result",
            USUAL_COMPACTION,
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
            USUAL_DENSITY,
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
            for water in (*WATER_NEEDS, ("water_density",))
            for density in (
                ("wet_density",),
                *((*soil, *hole) for soil in (("soil_mass",), ("filled_mass", "container")) for hole in _HOLES),
            )
        ),
    ),
    subject="soil",
    shorthand=SHORTHAND,
    identities=(
        *SOIL_IDENTITIES,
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
    bearing=f"{BEARING} required target relative_density gravity retest",
    limit="required_compaction",
    lookup="material",
)
