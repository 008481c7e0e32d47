"""What laboratory and field sheets share: water contents, peaks and oversize."""

from dataclasses import replace

import numpy as np

from ...constants import Array
from ..tables.schema import Column, Identity

USUAL_DENSITY, USUAL_WATER, USUAL_COMPACTION = (700.0, 3000.0), (0.01, 0.9), (0.5, 1.3)
PEAK = "proctor lab standard modified curve uncorrected compaction material soil test"
# "+4" and "> 20 mm"
SHORTHAND = ((r"(?i)^(?:%\s*)?(?:[+>]|plus)\s*(?:no\.?|#)?\s*\d[\d./]*\s*(?:mm|in\b|\")?", "oversize"),)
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


_IN_TIN = "mass soil sample water oven empty"
_WEIGHED = (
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
            allows=_IN_TIN,
            only_with="tin_dry",
        )
    ),
    *_repeated(
        Column("tin_dry", "Tin and dry soil", "tin_mass", "tin dry|?total dry|!tin soil", (0.005, 5), allows=_IN_TIN)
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
    Column("dry_mass", "Dry sample", "tin_mass", "dry soil|dry sample|dry mass", (0.005, 5), allows="oven soil sample"),
)


def water_columns(allows: str, prefers: str, more: str, example: tuple[float, ...]) -> tuple[Column, ...]:
    """A water content outright, or the masses that give it."""
    allows = f"{allows} content oven"
    return (
        *_repeated(
            Column("water_content", "Water content", "ratio", f"water|{more}", USUAL_WATER, example, allows, prefers)
        ),
        Column(
            "average_water",
            "Average water content",
            "ratio",
            "average water|?average",
            USUAL_WATER,
            (),
            f"{allows} {prefers}",
        ),
        *_WEIGHED,
    )


def water_from_tins(tin: Array, wet: Array, dry: Array) -> Array:
    return (wet - dry) / (dry - tin)


def wet_from_dry(dry: Array, water: Array) -> Array:
    return dry * (1 + water)


def wet_from_mould(filled: Array, mould: Array, volume: Array) -> Array:
    return (filled - mould) / volume


SOIL_IDENTITIES = (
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
WATER_NEEDS = (
    ("water_content",),
    ("average_water",),
    ("tin_wet", "tin_dry", "tin"),
    ("water_mass", "dry_mass"),
    ("wet_mass", "dry_mass"),
)
BEARING = "water density max optimum oversize retained passing sieve corrected tin compaction proctor average"
MAXIMUM = "max density|proctor density|proctor|max dry|~max"
OVERSIZE = Column(
    "oversize", "Oversize", "ratio", "oversize|retained|?percent sieve", (0.011, 0.9),
    allows="oversize retained sieve content field mass material", constant="own",
)  # fmt: skip
