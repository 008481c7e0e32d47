"""From the project's footprints and ground to loads, and the stress at its check points."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike

from ... import stress
from ...constants import GRAVITY, Numeric
from ...stress import AreaLoad, Ground, Layer, LineLoad, Load, NewmarkChart, PointLoad, StripLoad
from ...stress.digging import Dig, Digs
from ...stress.footprints import overlapping
from ...units import about, say
from ..model.footing import CheckPoint, Line, LineRow, Placed, Stress, StripRow
from .footing_loads import Applied, footings_of
from .inputs import BlankError, Inputs

_NEARLY_ALL = 0.999  # a greater share would be rounded to the whole
_MOST_WARNINGS = 10


@dataclass(frozen=True)
class Site:
    applied: tuple[Applied, ...]
    ground: Ground | None
    theory: str
    poisson_ratio: float
    warnings: tuple[str, ...] = field(compare=False)
    excavations: Digs | None = field(default=None, compare=False)

    @property
    def loads(self) -> list[Load]:
        return [part for load in self.applied for part in load.parts]

    def stress(
        self,
        x: ArrayLike,
        y: ArrayLike,
        z: ArrayLike,
        only: Applied | None = None,
        theory: str = "",
        progress: Callable[[float], None] | None = None,
    ) -> Numeric:
        loads = only.parts if only else self.loads
        return stress.vertical_stress(
            loads, x, y, z, theory or self.theory, poisson_ratio=self.poisson_ratio, progress=progress
        )

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        boxes = []
        for load in self.loads:
            half = load.width / 2 + max(load.left_slope, load.right_slope) if isinstance(load, StripLoad) else 0.5
            boxes.append(
                load.footprint.bounds
                if isinstance(load, AreaLoad)
                else (load.x - half, load.y - half, load.x + half, load.y + half)
            )
        west, south, east, north = zip(*boxes, strict=True)
        return min(west), min(south), max(east), max(north)


@dataclass(frozen=True)
class Count:
    """Newmark's count for one area load. `pressure` is the mean over the covered cells."""

    load: AreaLoad
    chart: NewmarkChart
    pressure: float
    closed_form: float

    @property
    def by_grid(self) -> float:
        return self.chart.influence * self.pressure


def ground_of(site: Inputs[Stress]) -> Ground | None:
    layers = tuple(
        Layer(
            row.number("thickness"),
            row.number("density"),
            row.optional("saturated_density"),
            row.model.grain == "coarse",
        )
        for row in site.rows("layers")
    )
    with site.blame():
        return Ground(layers, site.optional("water_table")) if layers else None


def _other_loads(site: Inputs[Stress]) -> list[Applied]:
    def placed(row: Inputs[Placed]) -> dict[str, Any]:
        return row.numbers("x", "y") | {"name": row.model.name or row.owner}

    def endless(row: Inputs[LineRow | StripRow]) -> dict[str, Any]:
        return placed(row) | {"bearing": row.number("bearing", 0), "depth": row.number("depth", 0)}

    loads: list[Load] = [
        *(
            PointLoad(**placed(row), force=row.number("force"), depth=row.number("depth", 0))
            for row in site.rows("point_loads", "Point load")
        ),
        *(LineLoad(**endless(row), intensity=row.number("intensity")) for row in site.rows("line_loads", "Line load")),
        *(StripLoad(**endless(row), **row.numbers("pressure", "width")) for row in site.rows("strips", "Strip")),
    ]
    for row in site.rows("embankments", "Embankment"):
        pressure, section = (
            row.number("height") * row.number("density") * GRAVITY,
            row.numbers("width", "left_slope", "right_slope"),
        )
        with row.blame():
            loads.append(StripLoad(**placed(row), **section, pressure=pressure, bearing=row.number("bearing", 0)))
    return [Applied(load.name, (load,)) for load in loads]


def _plan_of(load: Load) -> shapely.Geometry:
    if isinstance(load, AreaLoad | PointLoad):
        return load.footprint if isinstance(load, AreaLoad) else shapely.Point(load.x, load.y)
    along, at = 1e6 * np.array([math.sin(load.bearing), math.cos(load.bearing)]), np.array([load.x, load.y])
    line = shapely.LineString([at - along, at + along])
    if isinstance(load, LineLoad):
        return line
    left, right = load.width / 2 + load.left_slope, load.width / 2 + load.right_slope
    return line.buffer(left, single_sided=True) | line.buffer(-right, single_sided=True)


def _in_the_air(what: str, dig: Dig) -> str:
    floor = about(dig.depth, "length")
    return say(
        "{} lies above the floor of “{}”, which is {} down. Depths are from the original ground.", what, dig.name, floor
    )


def points_in_the_air(site: Site, points: Sequence[CheckPoint]) -> list[str]:
    """A warning for each check point in soil that has been dug out."""
    placed = (
        [p for p in points if all(isinstance(value, float) for value in (p.x, p.y, p.z))] if site.excavations else []
    )
    found = ((p.name, site.excavations.round(shapely.Point(p.x, p.y), p.z)) for p in placed)  # type: ignore
    return [_in_the_air(f"Check point “{name}”", dig) for name, dig in found if dig][:_MOST_WARNINGS]


def _digging_warnings(applied: Sequence[Applied], excavations: Digs, ground: Ground | None) -> list[str]:
    loads = [load for load in applied if load.contact or not load.footprint] if excavations.digs else []
    found = (
        (load.name, excavations.round(load.footprint or _plan_of(load.parts[0]), load.parts[0].depth)) for load in loads
    )
    warnings = [_in_the_air(f"“{name}”", dig) for name, dig in found if dig][:_MOST_WARNINGS]
    water = math.inf if ground is None or ground.water_table is None else ground.water_table
    if wet := [dig.name for dig in excavations.digs if dig.depth > water]:
        others = ", as is every other dig that does" if len(wet) > 1 else ""
        warnings.append(
            f"“{wet[0]}” goes below the water table, and is taken as pumped dry{others}. The results are changes in "
            "total stress, and leave out the effect of lowering the water."
        )
    return warnings


def _footing_warnings(footings: Sequence[Applied], theory: str) -> list[str]:
    contacts = [(load, load.contact) for load in footings if load.contact]
    warnings = [
        say(
            "“{}” lifts off: only {} of it bears, at up to {}. The stresses use that contact area.",
            load.name,
            about(min(contact.bearing_share, _NEARLY_ALL), "ratio"),
            about(contact.greatest_pressure, "pressure"),
        )
        for load, contact in contacts
        if contact.lifts_off
    ][:_MOST_WARNINGS]
    warnings += [
        say(
            "“{}” floats: the water under it pushes up with {}, more than its load.",
            load.name,
            about(load.uplift, "pressure"),
        )
        for load, contact in contacts
        if contact.pressure < 0 <= contact.pressure + load.uplift
    ][:_MOST_WARNINGS]
    if pairs := overlapping([load.footprint for load, _ in contacts]) if contacts else []:
        listed = "; ".join(f"“{contacts[a][0].name}” and “{contacts[b][0].name}”" for a, b in pairs[:3])
        others = "; and others" if len(pairs) > 3 else ""
        warnings.append(f"Footprints overlap, and their pressures add there: {listed}{others}.")
    if theory == "2:1" and any(any(contact.gradient) for _, contact in contacts):
        warnings.append("The 2:1 spread uses each footing's mean pressure, so it ignores how moments tilt it.")
    return warnings


def site_of(site: Inputs[Stress], despite_overturning: bool = False) -> Site:
    ground, theory = ground_of(site), site.model.theory
    footings, excavations = footings_of(site, ground)
    for footing in footings:
        if footing.overturns and not despite_overturning:
            raise footing.overturns
    applied = (*footings, *_other_loads(site))
    if not applied:
        raise site.error("footprints", "There is no load yet. Draw or add a footprint.", BlankError)
    warnings = (*_footing_warnings(footings, theory), *_digging_warnings(applied, excavations, ground))
    return Site(
        applied, ground, theory, site.number("poisson_ratio"), warnings, excavations if excavations.digs else None
    )


def position_of(point: Inputs[CheckPoint]) -> tuple[float, float, float]:
    return point.number("x"), point.number("y"), point.number("z")


def counts_at(site: Site, settings: Inputs[Stress], point: Inputs[CheckPoint]) -> list[Count]:
    """Newmark's count for each area load at or above the point. The 2:1 rule has no chart, so Boussinesq's is used."""
    (x, y, z), theory = position_of(point), "boussinesq" if site.theory == "2:1" else site.theory
    grid, counts = (int(settings.number("rings")), int(settings.number("sectors"))), []
    for load in site.loads:
        if isinstance(load, AreaLoad) and z >= load.depth:
            chart = stress.newmark_chart(
                load.footprint, x, y, z - load.depth, *grid, theory=theory, poisson_ratio=site.poisson_ratio
            )
            pressure = load.pressure + float(np.dot(load.gradient, chart.centre_of_influence - load.outline.centre))
            counts.append(
                Count(
                    load,
                    chart,
                    pressure,
                    stress.vertical_stress([load], x, y, z, theory, poisson_ratio=site.poisson_ratio),
                )
            )
    return counts


def stress_at(site: Site, point: Inputs[CheckPoint]) -> float:
    if not math.isfinite(value := site.stress(*position_of(point))):
        raise point.error("z", "The point lies exactly on a point or line load, where the stress is infinite. Move it.")
    return value


def line_of(
    line: Inputs[Line], bounds: tuple[float, float, float, float], y: float | None = None
) -> tuple[tuple[float, float], tuple[float, float]]:
    """A section's two ends. Left blank, it runs from west to east across `bounds`."""
    if line.model == type(line.model)():
        y = (bounds[1] + bounds[3]) / 2 if y is None else y
        return (bounds[0], y), (bounds[2], y)
    start, end = (line.number("x1"), line.number("y1")), (line.number("x2"), line.number("y2"))
    if start == end:
        raise line.error("x2", "The section's two ends are the same point. Move one.")
    return start, end
