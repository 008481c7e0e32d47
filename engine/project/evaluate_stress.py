"""From the project's footprints and ground to loads, and the stress at its check points."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import shapely
from numpy.typing import ArrayLike

from .. import stress
from ..constants import GRAVITY, Numeric
from ..stress import AreaLoad, Contact, Ground, Layer, LineLoad, Load, NewmarkChart, PointLoad, StripLoad
from ..stress.footprints import overlapping
from ..units import about, say
from ..working import Step, Working
from .inputs import BlankError, Inputs
from .model_stress import SHAPE_FIELDS


@dataclass(frozen=True)
class Applied:
    """One named load. A footing that lifts off needs two parts: its contact pressure, and the soil it replaced."""

    name: str
    parts: tuple[Load, ...]
    footprint: shapely.Polygon | None = None
    contact: Contact | None = None
    working: tuple[Step, ...] = ()


@dataclass(frozen=True)
class Site:
    applied: tuple[Applied, ...]
    ground: Ground | None
    theory: str
    poisson_ratio: float
    warnings: tuple[str, ...] = field(compare=False)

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


def outline_of(owner: Inputs) -> shapely.Polygon:
    """The polygon of a vertex table."""
    loops: dict[float, list[tuple[float, float]]] = {0: []}
    for row in owner.rows("vertices", "vertex"):
        loops.setdefault(row.number("opening", 0), []).append((row.number("x"), row.number("y")))
    if not any(loops.values()):
        raise owner.error("vertices", "There is no outline yet. Draw one, or enter its vertices.", BlankError)
    with owner.blame(footprint="vertices"):
        return stress.polygon(*loops.values())


def footprint_of(row: Inputs) -> shapely.Polygon:
    shape = row.model.shape
    if shape == "polygon":
        return outline_of(row)
    sizes = {name: row.number(name, 0 if name == "rotation" else None) for name in SHAPE_FIELDS[shape]}
    with row.blame():
        return getattr(stress, shape)(**sizes)


def ground_of(site: Inputs) -> Ground | None:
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


def _footing(row: Inputs, ground: Ground | None) -> Applied:
    footprint, depth, name, w = footprint_of(row), row.number("depth", 0), row.model.name, Working()
    dug, gross = row.model.given_as == "excavation", row.model.basis == "gross"
    if dug and not depth:
        raise row.error("depth", "An excavation needs a depth. Enter it.")
    if depth and ground is None and (dug or gross):
        raise row.error(
            "given_as" if dug else "basis", "This needs the weight of the soil above it. Add a layer under Ground."
        )
    overburden = float(ground.total_stress(depth)) if ground else 0.0
    if dug:
        w.given("Total overburden at the excavation's floor", "sigma_0", overburden, "pressure")
        w.step("Unloading", "q = -sigma_0", -overburden, "pressure")
        return Applied(name, (AreaLoad(footprint, -overburden, depth, name=name),), footprint, None, w.steps)
    symbol, label = ("q_g", "Gross pressure") if gross else ("q", "Net pressure")
    if row.model.given_as == "load":
        load, area = (
            w.given("Column load", "Q", row.number("load"), "force"),
            w.given("Area", "A", footprint.area, "area"),
        )
        pressure = w.step(label, f"{symbol} = Q / A", load / area, "pressure")
    else:
        pressure = w.given(label, symbol, row.number("pressure"), "pressure")
    if gross:
        w.given("Total overburden at founding depth", "sigma_0", overburden, "pressure")
        pressure = w.step("Net pressure", "q = q_g - sigma_0", pressure - overburden, "pressure")
    moments = row.number("moment_x", 0), row.number("moment_y", 0)
    with row.blame():
        contact = stress.contact_pressure(footprint, (pressure + overburden) * footprint.area, *moments)
    parts = [AreaLoad(contact.area, contact.pressure if contact.lifts_off else pressure, depth, contact.gradient, name)]
    if contact.lifts_off and overburden:
        parts.append(AreaLoad(footprint, -overburden, depth, name=f"{name}, soil removed"))
    return Applied(name, tuple(parts), footprint, contact, w.steps)


def _other_loads(site: Inputs) -> list[Applied]:
    loads: list[Load] = []
    for row in site.rows("point_loads", "Point load"):
        loads.append(
            PointLoad(**row.numbers("x", "y", "force"), depth=row.number("depth", 0), name=row.model.name or row.owner)
        )
    for kind, table, noun, names in (
        (LineLoad, "line_loads", "Line load", ("intensity",)),
        (StripLoad, "strips", "Strip", ("pressure", "width")),
    ):
        for row in site.rows(table, noun):
            loads.append(
                kind(
                    **row.numbers("x", "y", *names),
                    bearing=row.number("bearing", 0),
                    depth=row.number("depth", 0),
                    name=row.model.name or row.owner,
                )
            )
    for row in site.rows("embankments", "Embankment"):
        pressure = row.number("height") * row.number("density") * GRAVITY
        with row.blame():
            loads.append(
                StripLoad(
                    **row.numbers("x", "y", "width", "left_slope", "right_slope"),
                    pressure=pressure,
                    bearing=row.number("bearing", 0),
                    name=row.model.name or row.owner,
                )
            )
    return [Applied(load.name, (load,)) for load in loads]


def site_of(site: Inputs) -> Site:
    ground = ground_of(site)
    footings = [_footing(row, ground) for row in site.rows("footprints", "Footprint")]
    applied = (*footings, *_other_loads(site))
    if not applied:
        raise site.error("footprints", "There is no load yet. Draw or add a footprint.", BlankError)
    warnings = [
        say(
            "“{}” lifts off: only {} of it bears, at up to {}. The stresses use that contact area.",
            load.name,
            about(load.contact.bearing_share, "ratio"),
            about(load.contact.greatest_pressure, "pressure"),
        )
        for load in footings
        if load.contact and load.contact.lifts_off
    ][:10]
    if pairs := overlapping([load.footprint for load in footings]) if footings else []:
        listed = "; ".join(f"“{footings[a].name}” and “{footings[b].name}”" for a, b in pairs[:3])
        warnings.append(
            f"Footprints overlap, and their pressures add there: {listed}{'; and others' * (len(pairs) > 3)}."
        )
    if site.model.theory == "2:1" and any(load.contact and any(load.contact.gradient) for load in footings):
        warnings.append("The 2:1 spread uses each footing's mean pressure, so it ignores how moments tilt it.")
    return Site(applied, ground, site.model.theory, site.number("poisson_ratio"), tuple(warnings))


def position_of(point: Inputs) -> tuple[float, float, float]:
    return point.number("x"), point.number("y"), point.number("z")


def counts_at(site: Site, settings: Inputs, point: Inputs) -> list[Count]:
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


def stress_at(site: Site, point: Inputs) -> float:
    if not math.isfinite(value := site.stress(*position_of(point))):
        raise point.error("z", "The point lies exactly on a point or line load, where the stress is infinite. Move it.")
    return value


def line_of(
    line: Inputs, bounds: tuple[float, float, float, float], y: float | None = None
) -> tuple[tuple[float, float], tuple[float, float]]:
    """A section's two ends. Left blank, it runs from west to east across `bounds`."""
    if line.model == type(line.model)():
        y = (bounds[1] + bounds[3]) / 2 if y is None else y
        return (bounds[0], y), (bounds[2], y)
    start, end = (line.number("x1"), line.number("y1")), (line.number("x2"), line.number("y2"))
    if start == end:
        raise line.error("x2", "The section's two ends are the same point. Move one.")
    return start, end
