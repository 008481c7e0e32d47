"""Worked projects to start from. Their soil data are made up."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..constants import PCF
from ..survey import compare_surfaces, triangulate
from ..units import factor
from .model import Project
from .presets import TYPICAL_FLEET, TYPICAL_US_FLEET
from .stored_surface import store_surface
from .typical import with_system


def _rows(names: str, *rows: tuple[Any, ...]) -> list[dict[str, Any]]:
    return [dict(zip(names.split(), row, strict=False)) for row in rows]


def _points(*points: tuple[float, float]) -> list[dict[str, Any]]:
    return _rows("water_content dry_density", *points)


_CLAY = {
    "name": "Sandy clay",
    "specific_gravity": 2.7,
    "soil_group": "fine",
    "points": _points((0.09, 1760), (0.11, 1830), (0.13, 1865), (0.15, 1835), (0.17, 1770)),
}
_GENERAL = {"name": "General fill", "dry_side": 0.02, "wet_side": 0.02, "volume_per_test": 1000}
_YEAR = factor("years")
_STIFF_CLAY = {"name": "Clay", "thickness": 20, "density": 1900, "stiffness": "mv", "volume_compressibility": 4e-8}
_STIFF_CLAY |= {"consolidation_coefficient": 8 / _YEAR, "friction_angle": 28 * factor("°"), "cohesion": 10e3}
_STIFF_CLAY |= {"undrained_strength": 100e3}
_FOOTING = {
    "footprints": [{"name": "F1", "width": 4, "length": 3, "pressure": 150e3}],
    "points": [{"name": "A", "z": 2}],
}


def new_project(like: Project | None = None) -> Project:
    """Blank, but for a typical fleet. It has the units and currency of the project that it is `like`."""
    shown = like.model_dump(include={"weights", "currency"}) if like else {}
    blank = {"fleet": TYPICAL_FLEET, "quantities": {"shrinkage": {"given_as": "fill_factor", "fill_factor": 1}}}
    return with_system(Project.model_validate(blank | shown), like.system if like else "SI")


def _following(method: str, name: str, field: str, volume: float) -> dict[str, Any]:
    return {"name": name, field: volume, "measured": volume, "measured_by": method}


def _embankment(**changes: Any) -> Project:
    tests = _rows(
        "name date lot station wet_density water_content retest_of",
        ("1", "2027-03-02", "A", "0+100", 2040, 0.127),
        ("2", "2027-03-02", "A", "0+200", 1905, 0.101),
        ("3", "2027-03-03", "A", "0+200", 2035, 0.131, "2"),
        ("4", "2027-03-04", "A", "0+300", 2075, 0.138),
        ("5", "2027-03-05", "A", "0+400", 1965, 0.124),
    )
    stations = _rows(
        "station cut_area fill_area",
        (0, 0, 0),
        (100, 0, 12),
        (200, 0, 30),
        (300, 0, 52),
        (400, 0, 68),
        (500, 0, 50),
        (600, 0, 28),
        (700, 0, 10),
        (800, 0, 0),
    )
    return Project.model_validate(
        {
            "name": "Sample: road embankment",
            "sample": "Road embankment",
            "materials": [_CLAY],
            "specifications": [_GENERAL],
            "sources": [
                {
                    "name": "Borrow pit",
                    "dry_density": 1600,
                    "water_content": 0.09,
                    "price": 2,
                    "distances": {"Embankment": 3000},
                }
            ],
            "zones": [_following("sections", "Embankment", "volume", 25_000)],
            "fleet": TYPICAL_FLEET,
            "terms": {"start": "2027-03-01", "water_price": 1.5, "drying_price": 12, "stripping_price": 2},
            "laboratory": {"check": {"density": 1810, "water_content": 0.125}},
            "fieldwork": {"tests": tests},
            "stress": _FOOTING | {"layers": [_STIFF_CLAY], "base": 20},
            "quantities": {"method": "sections", "sections": {"stations": stations, "free_haul": 150}},
        }
        | changes
    )


def _three_pits() -> Project:
    silt = {
        "name": "Wet silt",
        "specific_gravity": 2.68,
        "points": _points((0.12, 1660), (0.14, 1720), (0.16, 1750), (0.18, 1720), (0.2, 1660)),
    }
    gravel = {
        "name": "Clayey gravel",
        "specific_gravity": 2.7,
        "points": _points((0.05, 1930), (0.07, 2010), (0.09, 2050), (0.11, 2010), (0.13, 1940)),
    }
    sources = _rows(
        "name material dry_density water_content price capacity distances",
        ("River pit", "Wet silt", 1350, 0.24, 1.0, 60_000, {"Embankment": 2000}),
        ("North pit", "Sandy clay", 1650, 0.11, 2.0, 30_000, {"Embankment": 3000}),
        ("Quarry", "Clayey gravel", 1900, 0.07, 4.0, 80_000, {"Embankment": 6000}),
    )
    ranges = _rows(
        "target name low high",
        ("volume", "Embankment", 38_000, 44_000),
        ("pit_dry_density", "North pit", 1580, 1700),
        ("pit_water_content", "North pit", 0.08, 0.13),
        ("efficiency", "", 0.7, 0.88),
    )
    return _embankment(
        name="Sample: three pits",
        sample="Three pits",
        materials=[_CLAY, silt, gravel],
        sources=sources,
        chosen={"source": "North pit"},
        zones=[{"name": "Embankment", "volume": 40_000}],
        uncertainty={"ranges": ranges},
        fieldwork={},
        terms={"start": "2027-03-01", "water_price": 1.5, "drying_price": 20, "stripping_price": 2},
        quantities={},
    )


def _building() -> Project:
    pads = [
        {
            "name": f"C{1 + i + 3 * j}",
            "x": 6 * i,
            "y": 7 * j,
            "width": 2.5,
            "length": 2.5,
            "given_as": "load",
            "load": 1100e3,
            "basis": "gross",
            "depth": 1,
        }
        for j in range(2)
        for i in range(3)
    ]
    core = {
        "name": "Core",
        "shape": "ell",
        "x": 17,
        "y": 0,
        "width": 6,
        "length": 7,
        "leg": 2.5,
        "pressure": 140e3,
        "depth": 1,
        "moment_x": 900e3,
    }
    points = _rows(
        "name x y z allowable",
        ("Under C2", 6, 0, 3, 80e3),
        ("Sewer", 14.5, 3.5, 4, 12e3),
        ("Core", 18.5, 1.5, 3, 100e3),
    )
    layers = _rows(
        "name thickness density saturated_density grain", ("Sand", 3, 1800, 2000, "coarse"), ("Clay", 20, 1900, 1900)
    )
    return _embankment(
        name="Sample: building footings",
        sample="Building footings",
        zones=[{"name": "Embankment", "volume": 25_000}],
        chosen={"footprint": "C2"},
        fieldwork={},
        quantities={},
        stress={"footprints": [*pads, core], "points": points, "layers": layers, "water_table": 2.5},
    )


def _frame() -> Project:
    """The middle pad is too small for its load. The access road's embankment settles too."""
    pads = [
        (f"{'ABC'[j]}{i + 1}", 6 * i, 6 * j, 2, 2, "load", (300e3, 500e3, 1400e3)[(i == 1) + (j == 1)], 1)
        for j in range(3)
        for i in range(3)
    ]
    sand = {"name": "Sand", "thickness": 5, "density": 1850, "saturated_density": 2050, "grain": "coarse"}
    sand |= {"stiffness": "elastic", "modulus": 30e6, "poisson_ratio": 0.3, "friction_angle": 32 * factor("°")}
    clay = {"name": "Clay", "thickness": 7, "density": 1900, "stiffness": "cc", "compression_index": 0.25}
    clay |= {"recompression_index": 0.025, "void_ratio": 0.8, "overconsolidation_ratio": 2, "undrained_strength": 70e3}
    clay |= {"consolidation_coefficient": 3 / _YEAR, "creep_index": 0.002, "friction_angle": 25 * factor("°")}
    footprints, points = (
        _rows("name x y width length given_as load depth", *pads),
        _rows("name x y z", ("Under B2", 6, 6, 3)),
    )
    return _embankment(
        name="Sample: frame on nine pads",
        sample="Frame on nine pads",
        zones=[_following("prism", "Embankment", "volume", 9600)],
        chosen={"footprint": "B2"},
        fieldwork={},
        quantities={"method": "prism", "prism": {"width": 10, "height": 3, "side_slope": 2, "length": 200}},
        stress={"footprints": footprints, "points": points, "layers": [sand, clay], "water_table": 3, "base": 12},
        settlement={"footings": "rigid", "construction_time": _YEAR / 2, "fill": {"density": 2000, "added": True}},
    )


def _survey() -> Project:
    x, y = (grid.ravel() for grid in np.meshgrid(np.arange(0, 201, 10.0), np.arange(0, 141, 10.0)))
    hill = (
        50
        + 0.02 * x
        + 3 * np.exp(-((x - 130) ** 2 + (y - 80) ** 2) / 1800)
        - 2 * np.exp(-((x - 50) ** 2 + (y - 50) ** 2) / 1200)
    )
    platform = np.array([(20, 20, 52.4), (180, 20, 53.2), (180, 120, 53.2), (20, 120, 52.4)])
    ground, design = triangulate("Ground", np.column_stack([x, y, hill.round(2)])), triangulate("Platform", platform)
    surfaces = {
        "existing": store_surface(ground, "ground.csv"),
        "design": store_surface(design, "platform.csv"),
        "stripping": 0.15,
    }
    found = compare_surfaces(ground, design, stripping=0.15)
    soil = {"dry_density": 1600, "water_content": 0.09}
    sources = [
        {"name": "Borrow pit", "price": 2, "distances": {"Platform": 3000}} | soil,
        _following("surfaces", "Site cut", "capacity", round(found.cut))
        | soil
        | {"kind": "cut", "distances": {"Platform": 100}},
    ]
    return _embankment(
        name="Sample: platform from a survey",
        sample="Platform from a survey",
        sources=sources,
        zones=[_following("surfaces", "Platform", "volume", round(found.fill))],
        fieldwork={},
        quantities={"surfaces": surfaces},
    )


def _dam() -> Project:
    foot, yard, mile, psf = map(factor, ("ft", "yd³", "mi", "psf"))
    points = _points(
        *((w, pcf * PCF) for w, pcf in ((0.08, 111), (0.105, 116.5), (0.13, 118.5), (0.155, 115.5), (0.18, 110)))
    )
    pit = {
        "name": "Borrow area",
        "given_as": "bulk_density",
        "bulk_density": 115 * PCF,
        "water_content": 0.085,
        "price": 1.5 / yard,
        "distances": {"Dam": 1.5 * mile},
    }
    footing = {"name": "Outlet", "width": 12 * foot, "length": 8 * foot, "pressure": 3000 * psf}
    return _embankment(
        name="Sample: small dam, US units",
        sample="Small dam, US units",
        system="US",
        materials=[_CLAY | {"points": points}],
        sources=[pit],
        specifications=[_GENERAL | {"dry_side": 0.01, "lift": foot / 2, "volume_per_test": 2000 * yard}],
        zones=[_following("prism", "Dam", "volume", 120_000 * yard)],
        fieldwork={},
        laboratory={},
        fleet=TYPICAL_US_FLEET,
        stress={"footprints": [footing], "points": [{"name": "A", "z": 6 * foot}]},
        quantities={
            "method": "prism",
            "prism": {"width": 18 * foot, "height": 30 * foot, "side_slope": 3, "length": 1000 * foot},
        },
    )


SAMPLES: dict[str, Callable[[], Project]] = {
    "Road embankment": _embankment,
    "Three pits": _three_pits,
    "Building footings": _building,
    "Frame on nine pads": _frame,
    "Platform from a survey": _survey,
    "Small dam, US units": _dam,
}
