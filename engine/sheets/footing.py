"""Sheets for footing stress."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely

from ..constants import Array
from ..figures import footing as figures
from ..project import Results
from ..project.evaluate.footing import Site, line_of, position_of, stress_at
from ..project.evaluate.inputs import Inputs
from ..project.model.footing import CheckPoint
from ..stress import THEORIES, AreaLoad, depth_of_influence, greatest_stress
from ..stress.field import edge_count
from ..units import about, say
from .base import Headline, Listing, Sheet

GRID = 200
_BUDGET = 4e8  # edge-point pairs in one picture; heavier drawings get a coarser grid
ASSUMPTIONS = [
    "The ground is a uniform elastic half-space, and footings are flexible.",
    "Each load acts on the surface of the half-space at its founding depth, and adds nothing above it.",
    "Where excavations and gross loads overlap, the soil is removed once.",
]
_CHECK_COLUMNS = (
    ("Point", "text"),
    ("Check", "text"),
    ("Stress increase", "pressure"),
    ("Allowable", "pressure"),
    ("x", "length"),
    ("y", "length"),
    ("Depth", "length"),
)
_SHARE_COLUMNS = (("Point", "text"), ("Load", "text"), ("Stress increase", "pressure"), ("Share", "ratio"))


def chosen_point(results: Results) -> Inputs[CheckPoint]:
    return results.inputs.child("stress").chosen("points", results.project.chosen.point, "Check point")


def verdict_on(point: Inputs[CheckPoint], stress: float) -> str:
    allowable = point.optional("allowable")
    return "" if allowable is None else "Pass" if stress <= allowable else "Fail"


def _view(results: Results, site: Site, depth: float) -> tuple[float, float, float, float]:
    """The loads and the check points near them, with a margin."""
    points = [position_of(point)[:2] for point in results.inputs.child("stress").rows("points", "Check point")]
    loaded = shapely.box(*site.bounds)
    near = [point for point in points if loaded.distance(shapely.Point(point)) < 2 * loaded.length + 10 * depth]
    corners = np.array([site.bounds[:2], site.bounds[2:], *near])
    margin = max(0.15 * np.ptp(corners, axis=0).max(), 1.2 * depth)
    return (*(corners.min(axis=0) - margin), *(corners.max(axis=0) + margin))


def _usual_depth(site: Site, z: float) -> float:
    """Deep enough to show the widest load fade."""
    widths = [
        load.footprint.area**0.5 if isinstance(load, AreaLoad) else getattr(load, "width", 0) for load in site.loads
    ]
    return max(max(load.depth for load in site.loads) + 2.5 * max(*widths, 1), 1.5 * z)


def _by_theory(site: Site, x: Any, y: Any, z: Any) -> dict[str, Array]:
    return {name: site.stress(x, y, z, theory=key) for key, name in THEORIES.items()}


def _curves_table(title: str, heading: str, position: Array, curves: dict[str, Array]) -> Listing:
    return Listing(
        title,
        [(heading, "length"), *((name, "pressure") for name in curves)],
        lambda: zip(position, *curves.values(), strict=True),
        appendix=True,
    )


def profile_sheet(results: Results, point: Inputs[CheckPoint] | None = None) -> Sheet:
    site, point = results.site(), point or chosen_point(results)
    (x, y, z), stress, influence = position_of(point), stress_at(site, point), None
    headlines = [Headline("Stress increase", stress, "pressure", say("At {} down", about(z, "length")))]
    levels = tuple(load.depth for load in site.loads)
    if site.ground:
        influence = depth_of_influence(lambda depths: np.abs(site.stress(x, y, depths)), site.ground, levels)
        headlines += [
            Headline("Effective overburden", float(site.ground.effective_stress(z)), "pressure", "At the same depth"),
            Headline(
                "Depth of influence", influence, "length", "Below ground" if influence else "Never significant here"
            ),
        ]
    bottom = max(_usual_depth(site, z), 1.2 * (influence or 0))
    steps = [level - gap for level in sorted(set(levels))[:20] if level for gap in (1e-6, 0)]
    depth = np.union1d(np.linspace(0, bottom, 121), steps)
    curves = _by_theory(site, x, y, depth)
    overburden = {"Effective overburden": site.ground.effective_stress(depth)} if site.ground else {}
    return Sheet(
        f"Stress against depth at {point.model.name}",
        headlines=headlines,
        statements=[]
        if site.ground
        else ["Add soil layers under Ground to see the overburden and the depth of influence."],
        pictures={
            "Stress against depth": lambda: figures.profile(
                site, depth, curves, THEORIES[site.theory], (stress, z), influence, results.project.units
            )
        },
        tables=[_curves_table("Stress against depth", "Depth", depth, curves | overburden)],
        warnings=site.warnings,
        assumptions=[
            "The depth of influence is where the change in stress falls below 10 % of effective "
            "overburden in fine soil, or 20 % in coarse."
        ],
    )


def _side(site: Site) -> int:
    return int(np.clip(math.sqrt(_BUDGET / edge_count(site.loads)), 40, GRID))


def _plan_depth(results: Results) -> float:
    depth = results.inputs.child("stress").optional("plan_depth")
    return chosen_point(results).number("z") if depth is None else depth


def contour_sheet(results: Results) -> Sheet:
    site, z = results.site(), _plan_depth(results)
    west, south, east, north = view = _view(results, site, z)
    x, y = np.linspace(west, east, _side(site)), np.linspace(south, north, _side(site))
    grid = results.remember(
        "contours", (site, view, z), lambda: site.stress(x, y[:, None], z, progress=results.progress)
    )
    peak, *at = results.remember(
        "greatest", (site, z), lambda: greatest_stress(site.loads, z, site.theory, poisson_ratio=site.poisson_ratio)
    )
    if grid.max() > peak:
        row, column = np.unravel_index(grid.argmax(), grid.shape)
        peak, at = float(grid.max()), [x.item(column), y.item(row)]
    points = {
        point.model.name: position_of(point) for point in results.inputs.child("stress").rows("points", "Check point")
    }
    table = Listing(
        "Stress on the grid",
        (("x", "length"), ("y", "length"), ("Stress increase", "pressure")),
        lambda: zip(np.tile(x, len(y)).tolist(), np.repeat(y, len(x)).tolist(), grid.ravel().tolist(), strict=True),
        appendix=True,
    )
    return Sheet(
        "Stress in plan",
        [
            Headline(
                "Greatest stress",
                peak if math.isfinite(peak) else "Infinite",
                "pressure",
                say("At {} down", about(z, "length")),
            ),
            Headline("At x, east", at[0], "length"),
            Headline("At y, north", at[1], "length"),
        ],
        pictures={
            "Contours of stress increase": lambda: figures.contours(site, x, y, grid, points, at, results.project.units)
        },
        tables=[table],
        warnings=site.warnings,
    )


def section_sheet(results: Results) -> Sheet:
    site, z, settings, units = (
        results.site(),
        _plan_depth(results),
        results.inputs.child("stress"),
        results.project.units,
    )
    through = chosen_point(results).number("y") if settings.model.points else None
    start, end = line_of(settings.child("section"), _view(results, site, z), through)
    line, side = shapely.LineString([start, end]), _side(site)
    along, (x, y) = np.linspace(0, line.length, side), np.linspace(start, end, side).T
    bottom = settings.number("section_depth", _usual_depth(site, z))
    depth = np.linspace(0, bottom, side // 2)
    grid = results.remember(
        "section", (site, line, bottom), lambda: site.stress(x, y, depth[:, None], progress=results.progress)
    )
    curves = _by_theory(site, x, y, z)
    loaded = [
        np.array([(math.dist(start, point), load.depth) for point in part.coords])
        for load in site.loads
        if isinstance(load, AreaLoad)
        for part in shapely.get_parts(line & load.footprint)
        if part.length
    ]
    return Sheet(
        "Stress on a section",
        statements=[
            say(
                "From ({}, {}) to ({}, {}). The lower plot runs along it at {} down.",
                *(about(v, "length") for v in (*start, *end, z)),
            )
        ],
        pictures={
            "Pressure bulbs": lambda: figures.bulbs(along, depth, grid, loaded, units),
            "Stress along the line": lambda: figures.along_line(along, curves, THEORIES[site.theory], units),
        },
        tables=[_curves_table("Stress along the line", "Distance", along, curves)],
        warnings=site.warnings,
    )


def checks_summary(results: Results) -> Sheet:
    """The stress at the chosen point and the count of failures, without the cost of a chart."""
    site, point = results.site(), chosen_point(results)
    rows = results.inputs.child("stress").rows("points", "Check point")
    failures = sum(row.model.allowable is not None and verdict_on(row, stress_at(site, row)) == "Fail" for row in rows)
    headlines = [
        Headline(
            "Stress increase",
            stress_at(site, point),
            "pressure",
            say("At {}, {} down", point.model.name, about(point.number("z"), "length")),
        ),
        Headline("Check points", len(rows), "count", f"{failures} over the allowable" if failures else ""),
    ]
    pictures = {"Plan": lambda: figures.outlines(site, [position_of(row) for row in rows], results.project.units)}
    failed = [f"Check points over their allowable stress: {failures:,}."] * bool(failures)
    return Sheet("Footing stress", headlines, pictures=pictures, warnings=site.warnings, failures=failed)


def named_plan_sheet(results: Results) -> Sheet:
    return Sheet("The footings in plan", pictures=checks_summary(results).pictures)


def _footprints_table(site: Site) -> Listing:
    footings = [
        (
            load.name,
            load.footprint.area,
            load.parts[0].depth,
            load.net_pressure,
            *(
                (c.least_pressure, c.greatest_pressure, "Lifts off" if c.lifts_off else "Bears fully")
                if (c := load.contact)
                else (None, None, "")
            ),
        )
        for load in site.applied
        if load.footprint
    ]
    footing_columns = (
        ("Footprint", "text"),
        ("Area", "area"),
        ("Depth", "length"),
        ("Mean net pressure", "pressure"),
        ("Least contact", "pressure"),
        ("Greatest contact", "pressure"),
        ("Lift-off", "text"),
    )
    return Listing("Footprints", footing_columns, lambda: footings)


def checks_sheet(results: Results) -> Sheet:
    site = results.site()
    chosen_point(results)
    points = results.inputs.child("stress").rows("points", "Check point")
    positions = np.array([position_of(point) for point in points]).reshape(-1, 3)
    x, y, z = positions.T
    totals = site.stress(x, y, z)
    for i in np.flatnonzero(~np.isfinite(totals)):
        stress_at(site, points[i])
    verdicts = [verdict_on(point, total) for point, total in zip(points, totals, strict=True)]

    def shares() -> Iterable[Sequence[Any]]:
        each = np.array([site.stress(x, y, z, only=load) for load in site.applied]).T
        for point, total, parts in zip(points, totals, each, strict=True):
            for i in np.argsort(-np.abs(parts), kind="stable"):
                yield point.model.name, site.applied[i].name, parts[i], parts[i] / total if total else None

    rows = [
        (p.model.name, verdict, total, p.optional("allowable"), *at)
        for p, verdict, total, at in zip(points, verdicts, totals, positions, strict=True)
    ]
    return Sheet(
        "Check points",
        [
            Headline("Check points", len(points), "count"),
            Headline("Pass", verdicts.count("Pass"), "count"),
            Headline("Fail", verdicts.count("Fail"), "count"),
        ],
        tables=[
            Listing("Check points", _CHECK_COLUMNS, lambda: rows),
            Listing("Each load's share", _SHARE_COLUMNS, shares),
            _footprints_table(site),
        ],
        warnings=site.warnings,
        assumptions=[
            *ASSUMPTIONS,
            "Contact pressure is effective: the load and any soil on it, less the water's uplift.",
        ],
    )
