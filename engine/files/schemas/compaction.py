"""The columns of a laboratory compaction sheet."""

import numpy as np

from ..tables.schema import Column, Identity, Schema
from .soil import (
    BEARING,
    MAXIMUM,
    OVERSIZE,
    PEAK,
    SHORTHAND,
    SOIL_IDENTITIES,
    USUAL_DENSITY,
    USUAL_WATER,
    WATER_NEEDS,
    water_columns,
    wet_from_mould,
)

_MOULDED = "soil sample test lab moulding compaction proctor standard modified"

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
        *water_columns(_MOULDED, "percent", "gauge_water percent|~corrected water", (0.09, 0.11, 0.13, 0.15, 0.17)),
        Column(
            "dry_density",
            "Dry density",
            "density",
            "dry density|!density",
            USUAL_DENSITY,
            (1760, 1830, 1865, 1835, 1770),
            f"{_MOULDED} uncorrected",
        ),
        Column("wet_density", "Wet density", "density", "wet density|!density", USUAL_DENSITY, allows=_MOULDED),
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
            MAXIMUM,
            USUAL_DENSITY,
            allows=f"dry {PEAK}",
            constant="own",
        ),
        Column(
            "optimum",
            "Optimum water content",
            "ratio",
            "optimum",
            USUAL_WATER,
            allows=f"water content {PEAK}",
            constant="own",
        ),
        OVERSIZE,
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
        for water in WATER_NEEDS
        for density in (
            ("dry_density",),
            ("wet_density",),
            ("soil_mass", "mould_volume"),
            ("filled_mass", "mould_mass", "mould_volume"),
        )
    ),
    subject="soil",
    shorthand=SHORTHAND,
    identities=(
        *SOIL_IDENTITIES,
        Identity(
            "wet density from the masses", "wet_density", ("filled_mass", "mould_mass", "mould_volume"), wet_from_mould
        ),
        Identity("wet density from the masses", "wet_density", ("soil_mass", "mould_volume"), np.divide),
        Identity("soil = mould and soil − mould", "soil_mass", ("filled_mass", "mould_mass"), np.subtract),
    ),
    bearing=BEARING,
    side_by_side=True,
)
