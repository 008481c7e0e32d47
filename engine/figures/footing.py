"""Figures for stress: Newmark's chart, contours, bulbs and profiles."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import shapely

from ..constants import Array
from ..project.evaluate.footing import Count, Site
from ..stress import AreaLoad, PointLoad
from ..stress.footprints import loops_of
from ..units import Units
from .base import EARTH, GREEN, GREY, RED, SERIES, WATER, Figure, Plot, joined

PLAN_AXES = (("x, east", "length"), ("y, north", "length"))
_STRESS = ("Stress increase", "pressure")
_INK = "#4a4f57"


def filled(shapes: Sequence[shapely.Geometry]) -> tuple[Array, Array]:
    """Polygons as one filled trace. Plotly fills each loop apart, so those with openings are cut into triangles."""
    parts = [part for part in shapely.get_parts(shapes) if part.area > 0]
    whole = [
        shapely.get_parts(shapely.constrained_delaunay_triangles(part)) if part.interiors else [part] for part in parts
    ]
    return joined(shapely.get_coordinates(piece) for pieces in whole for piece in pieces)


def _label_shares(plot: Plot, parts: list[shapely.Geometry], covered: list[float], room: float) -> None:
    """A share is written in the middle of its piece, where there is room. The table of cells has them all."""
    radial = [
        (shapely.maximum_inscribed_circle(part), share)
        for share, part in zip(covered, parts, strict=True)
        if part.geom_type == "Polygon" and part.area > 0
    ]
    labelled = [(*line.coords[0], f"{share:.2f}") for line, share in radial if line.length > room]
    if labelled:
        x, y, shares = zip(*labelled, strict=True)
        plot.labels(x, y, shares, "middle center", 10)


def _view(corners: Array, centre: Array, radius: float) -> tuple[Array, Array]:
    view = np.vstack([corners, centre - radius, centre + radius])
    margin = 0.14 * np.ptp(view, axis=0).max()
    return view.min(axis=0) - margin, view.max(axis=0) + margin


def newmark(counts: Sequence[Count], units: Units) -> Figure:
    """The chart to scale over the footprints of one founding depth. Whole cells are dark, and part cells light."""
    outlines = [count.load.footprint for count in counts]
    footprint, distinct = (
        shapely.union_all(outlines),
        {count.load.footprint.wkb: count.chart.covered for count in counts},
    )
    chart = replace(counts[0].chart, covered=np.minimum(sum(distinct.values()), 1))
    rings, sectors = chart.covered.shape
    centre, corners = np.array([chart.x, chart.y]), shapely.get_coordinates(footprint)
    reach = max(float(np.hypot(*(corners - centre).T).max()), chart.radii[-2] if rings > 1 else 0)
    radii = np.concatenate([[0], chart.radii[:-1], [5 * reach]])
    steps = max(2, 120 // sectors)
    angles = np.linspace(0, 2 * np.pi, sectors * steps + 1)
    around = np.column_stack([np.cos(angles), np.sin(angles)])

    def cell(ring: int, sector: int) -> shapely.Geometry:
        arc = around[sector * steps : (sector + 1) * steps + 1]
        return shapely.Polygon(centre + np.vstack([radii[ring + 1] * arc, radii[ring] * arc[::-1]]))

    plot = Plot(units, *PLAN_AXES, equal=True, height=440)
    whole = [cell(i, j) for i, j in np.argwhere(chart.covered >= 0.9995) if radii[i + 1]]
    partial = [(i, j) for i, j in np.argwhere((chart.covered > 0) & (chart.covered < 0.9995)) if radii[i + 1]]
    parts = [cell(i, j) & footprint for i, j in partial]
    plot.area(
        *filled([shape & footprint for shape in whole]),
        f"Whole cells: {int((chart.covered >= 0.9995).sum())}",
        EARTH,
        0.6,
    )
    plot.area(*filled(parts), f"Part cells: {chart.covered[chart.covered < 0.9995].sum():.2f}", EARTH, 0.22)
    spokes = ([centre, centre + radii[-1] * direction] for direction in around[:-1:steps])
    plot.line(*joined([*(centre + radius * around for radius in radii[1:-1]), *spokes]), colour=GREY, width=0.6)
    plot.line(*joined(loop for outline in outlines for loop in loops_of(outline)), colour=EARTH, width=2.5)
    if 1 < len(counts) <= 30:
        tops = np.array([((o.bounds[0] + o.bounds[2]) / 2, o.bounds[3]) for o in outlines])
        plot.labels(tops[:, 0], tops[:, 1], [count.load.name[:30] for count in counts], size=11)
    low, high = _view(corners, centre, radii[min(rings // 2, rings - 1)])
    room = 0.022 * max(high[1] - low[1], (high[0] - low[0]) / 1.7)
    _label_shares(plot, parts, [chart.covered[at] for at in partial], room)
    plot.points(centre[0], centre[1], colour=RED, size=8)
    plot.limit("x", low[0], high[0])
    plot.limit("y", low[1], high[1])
    for axis in ("xaxis", "yaxis"):
        plot.layout[axis]["showgrid"] = False
    return plot.figure


def contours(
    site: Site,
    x: Array,
    y: Array,
    stress: Array,
    points: Mapping[str, Sequence[float]],
    peak: Sequence[float],
    units: Units,
) -> Figure:
    plot = Plot(units, *PLAN_AXES, equal=True, height=460)
    # Round many small footings, close bands cannot be read, and Plotly's time grows as the square of their loops.
    plot.field(x, y, stress, _STRESS, bands=14 if len(site.loads) <= 30 else 9)
    outlines = [loop for load in site.applied if load.footprint for loop in loops_of(load.footprint)]
    plot.line(*joined(outlines), colour=_INK, width=1.2)
    span = np.array([-1, 1]) * np.hypot(np.ptp(x), np.ptp(y))
    for load in site.loads:
        if isinstance(load, PointLoad):
            plot.points(load.x, load.y, colour=_INK, symbol="square", size=6, hover=[load.name])
        elif not isinstance(load, AreaLoad):
            plot.line(
                load.x + span * np.sin(load.bearing),
                load.y + span * np.cos(load.bearing),
                colour=_INK,
                dash="dash",
                width=1,
            )
    at = [point[0] for point in points.values()], [point[1] for point in points.values()]
    plot.points(*at, "Check points" if points else "", WATER, hover=list(points))
    plot.labels(*at, points, colour=_INK)
    plot.points(peak[0], peak[1], "Greatest", GREEN, "x", 11)
    plot.limit("x", x[0], x[-1])
    plot.limit("y", y[0], y[-1])
    return plot.figure


def bulbs(along: Array, depth: Array, stress: Array, loaded: Sequence[Array], units: Units) -> Figure:
    """Contours on a section. `loaded` holds the stretches where it passes under a footprint."""
    plot = Plot(units, ("Distance along the section", "length"), ("Depth", "length"), equal=True, down=True, height=380)
    plot.field(along, depth, stress, _STRESS)
    plot.line(*joined(loaded), colour=_INK, width=5)
    plot.limit("x", along[0], along[-1])
    plot.limit("y", depth[-1], -0.03 * depth[-1])
    return plot.figure


def _theories(plot: Plot, position: Array, curves: Mapping[str, Array], chosen: str, upright: bool) -> None:
    for colour, (name, stress) in zip(SERIES, curves.items(), strict=False):
        stress = np.where(np.isfinite(stress), stress, np.nan)
        x, y = (stress, position) if upright else (position, stress)
        plot.line(x, y, name, colour, "solid" if name == chosen else "dash", 2.5 if name == chosen else 1.4)


def along_line(along: Array, curves: Mapping[str, Array], chosen: str, units: Units) -> Figure:
    plot = Plot(units, ("Distance along the section", "length"), _STRESS, height=280)
    _theories(plot, along, curves, chosen, False)
    return plot.figure


def profile(
    site: Site,
    depth: Array,
    curves: Mapping[str, Array],
    chosen: str,
    point: tuple[float, float],
    influence: float | None,
    units: Units,
) -> Figure:
    """Stress against depth under each theory, beside the effective overburden."""
    plot = Plot(units, ("Stress", "pressure"), ("Depth below ground", "length"), down=True, height=440)
    _theories(plot, depth, curves, chosen, True)
    if site.ground:
        plot.line(site.ground.effective_stress(depth), depth, "Effective overburden", GREY)
        plot.line(site.ground.threshold(depth), depth, "10 % of it (20 % if coarse)", GREY, "dot", 1.4)
        if influence:
            plot.points(site.ground.threshold(influence), influence, "Depth of influence", GREY, "diamond", 12)
    plot.points(*point, "Check point", RED, size=10)
    return plot.figure


def outlines(site: Site, points: Sequence[Sequence[float]], units: Units) -> Figure:
    """The footprints and check points in plan."""
    plot, shapes = Plot(units, *PLAN_AXES, equal=True), [load.footprint for load in site.applied if load.footprint]
    if shapes:
        plot.area(*filled(shapes), colour=EARTH, opacity=0.5)
    plot.points([point[0] for point in points], [point[1] for point in points], colour=RED)
    if 0 < len(shapes) <= 200:
        at = shapely.get_coordinates(shapely.point_on_surface(shapes))
        plot.labels(at[:, 0], at[:, 1], [load.name for load in site.applied if load.footprint])
    return plot.figure
