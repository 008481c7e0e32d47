"""Figures for the Compaction page."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..compaction import OVERSIZE_METHODS, Criteria, Curve, Oversize
from ..constants import Array
from ..soil import SoilState, density_at_air_voids
from ..units import Units
from .base import EARTH, GREY, PLUM, RED, SERIES, WATER, Figure, Plot, joined
from .field import _STATUS

Mark = tuple[str, float, float]  # a name, a water content and a dry density
_AXES = (("Water content", "ratio"), ("Dry density", "density"))


def _frame(plot: Plot, water: Sequence[float], density: Sequence[float], specific_gravity: float | None) -> Array:
    """Set the view around these values, draw the air-voids lines, and return the water contents that it spans."""
    w = np.linspace(max(0, min(water) - 0.012), max(water) + 0.015, 20)
    margin = max(0.25 * (max(density) - min(density)), 25)
    plot.limit("x", w[0], w[-1])
    plot.limit("y", min(density) - margin, max(density) + 1.6 * margin)
    if specific_gravity:
        plot.line(w, density_at_air_voids(w, specific_gravity), "Zero air voids", WATER, width=1.3)
        lines = (np.column_stack([w, density_at_air_voids(w, specific_gravity, voids)]) for voids in (0.05, 0.1))
        plot.line(*joined(lines), name="5 and 10 % air voids", colour=GREY, dash="dot", width=1.3)
    return w


def curve(
    fitted: Curve, specific_gravity: float | None, criteria: Criteria | None, marks: Sequence[Mark], units: Units
) -> Figure:
    """The curve, with the acceptance zone and any peaks or field results."""
    plot = Plot(units, *_AXES, height=360)
    water, density = [*fitted.water_contents, *(m[1] for m in marks)], [*fitted.dry_densities, *(m[2] for m in marks)]
    if criteria and np.isfinite(optimum := criteria.optimum_water_content):
        spec = criteria.specification
        low, high = (
            None if side is None else optimum + sign * side for sign, side in ((-1, spec.dry_side), (1, spec.wet_side))
        )
        water += [end for end in (low, high) if end is not None]
        density.append(criteria.required_density(optimum))
        span = _frame(plot, water, density, specific_gravity)
        w = np.linspace(span[0] if low is None else low, span[-1] if high is None else high, 30)
        floor = criteria.required_density(w)
        roof = np.maximum(floor, np.fmin(density_at_air_voids(w, criteria.specific_gravity), 2 * max(density)))
        if spec.kind != "method":
            plot.area(np.append(w, w[::-1]), np.append(floor, roof[::-1]), "Acceptance zone")
    elif water:
        _frame(plot, water, density, specific_gravity)
    plot.line(fitted.line_water, fitted.line_density, dash="solid" if fitted.max_dry_density else "dot", width=2.5)
    plot.points(fitted.water_contents, fitted.dry_densities)
    styles = {"Peak": (EARTH, "diamond"), "Field: pass": _STATUS["Pass"], "Field: fail": _STATUS["Fail"]}
    for name, x, y in marks:
        plot.points(x, y, name, *styles.get(name, (PLUM, "diamond-open" if "Reported" in name else "square")), 13)
    return plot.figure


def family(curves: Mapping[str, Curve], specific_gravity: float | None, marks: Sequence[Mark], units: Units) -> Figure:
    """Several curves, and the line through their peaks."""
    plot = Plot(units, *_AXES, height=420)
    water = [x for c in curves.values() for x in c.water_contents] + [mark[1] for mark in marks]
    _frame(
        plot,
        water,
        [y for c in curves.values() for y in c.dry_densities] + [mark[2] for mark in marks],
        specific_gravity,
    )
    for i, (name, fitted) in enumerate(curves.items()):
        plot.line(fitted.line_water, fitted.line_density, name if len(curves) <= 12 else "", SERIES[i % len(SERIES)])
    peaks = sorted((c.optimum_water_content, c.max_dry_density, name) for name, c in curves.items())
    x, y, names = zip(*peaks, strict=True)
    if len(peaks) > 1:
        plot.line(x, y, "Line of optimums", RED, "dash", 1.5)
    plot.points(x, y, colour=RED, symbol="diamond", hover=names)
    for name, at, density in marks:
        plot.points(at, density, name, PLUM, "square", 12)
    return plot.figure


def oversize(methods: Sequence[Oversize], fines: float, chosen: tuple[float, float], units: Units) -> Figure:
    """Each correction against oversize content: solid where it holds, dotted beyond."""
    plot = Plot(units, ("Oversize, by dry mass", "ratio"), ("Maximum dry density", "density"), height=360)
    for method in methods:
        colour = SERIES[list(OVERSIZE_METHODS).index(method.method)]
        valid, beyond = np.linspace(0, method.valid_up_to, 61), np.linspace(method.valid_up_to, 1, 31)
        name = f"{OVERSIZE_METHODS[method.method]}, to {100 * method.valid_up_to:.0f} %"
        plot.line(valid, method.max_dry_density(fines, valid), name, colour)
        plot.line(beyond, method.max_dry_density(fines, beyond), colour=colour, dash="dot", width=1)
    plot.points(*chosen, "This material", RED, "diamond", 12)
    return plot.figure


def phases(state: SoilState, units: Units) -> Figure:
    """The phase diagram of a unit volume."""
    plot = Plot(units, ("", "number"), ("", "number"), height=280)
    water = state.porosity - state.air_voids
    parts = (
        ("Solids", 1 - state.porosity, state.dry_density, EARTH),
        ("Water", water, state.bulk_density - state.dry_density, WATER),
        ("Air", state.air_voids, 0, GREY),
    )
    base = 0.0
    for name, share, mass, colour in parts:
        if share > 1e-4:
            plot.area([0, 1, 1, 0, 0], np.array([0, 0, 1, 1, 0]) * share + base, colour=colour, opacity=0.4, edge=1)
            plot.labels(0.5, base + share / 2, [name], "middle center", 14)
            plot.labels(-0.03, base + share / 2, [units.format(share, "ratio")], "middle left")
            plot.labels(1.03, base + share / 2, [units.format(mass, "density")], "middle right")
        base += share
    plot.labels([-0.25, 1.3], [1.04, 1.04], ["Volume", "Mass"])
    plot.limit("x", -0.6, 1.7)
    plot.limit("y", -0.02, 1.15)
    plot.bare()
    return plot.figure
