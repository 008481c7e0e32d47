"""From the project's footprints to net loads. Where excavations and gross loads overlap, the soil is removed once."""

from dataclasses import dataclass, field

import shapely

from ... import stress
from ...constants import GRAVITY, WATER_DENSITY
from ...stress import AreaLoad, Contact, Ground, Load
from ...stress.digging import Dig, Digs
from ...working import Step, Working
from ..model.footing import SHAPE_FIELDS, Footprint, Stress
from ..model.quantities import Pad, Surfaces
from ..model.quantities_site import Element
from .inputs import BlankError, Inputs, ProjectError


@dataclass(frozen=True)
class Applied:
    """One named load. It has several parts if it lifts off, or if it lies partly in ground that is already dug.

    `contact` is effective pressure, after the `uplift` of the water under the footing. `overburden` is that of the
    soil which was still there. If the footing `overturns`, that is the error, and its load acts without its moments.
    """

    name: str
    parts: tuple[Load, ...]
    footprint: shapely.Polygon | None = None
    contact: Contact | None = None
    working: tuple[Step, ...] = ()
    net_pressure: float = 0.0
    uplift: float = 0.0
    overburden: float = 0.0
    backfill_moment: tuple[float, float] = (0.0, 0.0)  # east and north, where a dig takes the backfill unevenly
    overturns: ProjectError | None = field(default=None, compare=False)


@dataclass(frozen=True)
class _Base:
    """A footprint on its founding level. `gone` pairs each piece that is already dug with the weight taken off."""

    row: Inputs[Footprint]
    footprint: shapely.Polygon
    depth: float
    overburden: float
    gone: list[tuple[Dig, float]]
    uplift: float

    @property
    def mean_gone(self) -> float:
        return sum(piece.area.area * weight for piece, weight in self.gone) / self.footprint.area

    @property
    def evenly_dug(self) -> bool:
        return all(abs(weight - self.mean_gone) < 1e-7 * self.overburden for _, weight in self.gone)

    @property
    def moment_of_the_rest(self) -> tuple[float, float]:
        """Towards east and north, of the soil that is still there, about the footprint's centroid."""
        centre = shapely.get_coordinates(self.footprint.centroid)[0]
        east = north = 0.0
        for piece, weight in self.gone:
            x, y = (shapely.get_coordinates(piece.area.centroid)[0] - centre).round(6).tolist()
            east -= weight * piece.area.area * x
            north -= weight * piece.area.area * y
        return round(east, 1), round(north, 1)

    def record_overburden(self, w: Working, where: str) -> str:
        """Give the formula for the weight of the soil that is still there."""
        w.given(f"Total overburden at {where}", "sigma_0", self.overburden, "pressure")
        if not self.gone:
            return "sigma_0"
        mean = "" if self.evenly_dug else ", averaged over the area"
        w.given(f"Of that, already removed by “{self.gone[0][0].name}”{mean}", "sigma_e", self.mean_gone, "pressure")
        return "(sigma_0 - sigma_e)"

    def parts(self, load: AreaLoad, rest: float, removes_soil: bool) -> tuple[AreaLoad, ...]:
        """`load`, a `rest` that is spread over the whole footprint, and the unevenness of the soil that it removes."""
        name, uneven = load.name, removes_soil and not self.evenly_dug
        if uneven:
            rest -= self.mean_gone
        if load.footprint is self.footprint:
            parts = [AreaLoad(self.footprint, load.pressure + rest, self.depth, load.gradient, name)]
        else:
            parts = [load]
            if rest:
                parts.append(AreaLoad(self.footprint, rest, self.depth, name=f"{name}, soil removed"))
        for piece, weight in self.gone if uneven else ():
            parts.append(AreaLoad(piece.area, weight, self.depth, name=f"{name}, already dug by {piece.name}"))
        return tuple(parts)


def outline_of(owner: Inputs[Footprint | Pad | Surfaces | Element]) -> shapely.Polygon:
    """The polygon of a vertex table."""
    loops: dict[float, list[tuple[float, float]]] = {0: []}
    for row in owner.rows("vertices", "vertex"):
        loops.setdefault(row.number("opening", 0), []).append((row.number("x"), row.number("y")))
    if not any(loops.values()):
        raise owner.error("vertices", "There is no outline yet. Draw one, or enter its vertices.", BlankError)
    if min(map(len, loops.values())) < 3:
        raise owner.error("vertices", "An outline needs at least three vertices. Enter more.", BlankError)
    with owner.blame(footprint="vertices"):
        return stress.polygon(*loops.values())


def footprint_of(row: Inputs[Footprint]) -> shapely.Polygon:
    shape = row.model.shape
    if shape == "polygon":
        return outline_of(row)
    sizes = {name: row.number(name, 0 if name == "rotation" else None) for name in SHAPE_FIELDS[shape]}
    with row.blame():
        return getattr(stress, shape)(**sizes)


def _removes_soil(row: Inputs[Footprint]) -> bool:
    return row.model.given_as == "excavation" or row.model.basis == "gross"


def _depth(row: Inputs[Footprint], ground: Ground | None) -> float:
    depth, dug = row.number("depth", 0), row.model.given_as == "excavation"
    if dug and not depth:
        raise row.error("depth", "An excavation needs a depth. Enter it.")
    if depth and ground is None and _removes_soil(row):
        raise row.error(
            "given_as" if dug else "basis", "This needs the weight of the soil above it. Add a layer under Ground."
        )
    return depth


def _uplift(own: Dig, ground: Ground | None, excavations: Digs) -> float:
    """The mean water pressure under a footing. An excavation is taken to be pumped dry to its floor."""
    if ground is None or (water := ground.water_table) is None or own.depth <= water:
        return 0.0
    lowered = sum(p.area.area * max(0, min(p.depth, own.depth) - water) for p in excavations.under(own.area))
    return GRAVITY * WATER_DENSITY * max(0.0, round(own.depth - water - lowered / own.area.area, 9))


def _excavation(base: _Base) -> Applied:
    w, name = Working(), base.row.model.name
    soil = base.record_overburden(w, "the excavation's floor")
    pressure = w.step("Unloading", f"q = -{soil}", base.mean_gone - base.overburden, "pressure")
    parts = base.parts(AreaLoad(base.footprint, pressure, base.depth, name=name), 0, True)
    return Applied(name, parts, base.footprint, None, w.steps, pressure)


def _contact(base: _Base, pressure: float) -> tuple[Contact, ProjectError | None]:
    """Under a total `pressure`. If nothing can hold its moments, it is found without them, and the error says why."""
    row, force = base.row, (pressure - base.uplift) * base.footprint.area
    moments = row.number("moment_x", 0), row.number("moment_y", 0)
    try:
        if any(moments) and force <= 0 < pressure:
            raise row.error("depth", "The water under it lifts the whole load, so nothing holds it against the moment.")
        with row.blame():
            return stress.contact_pressure(base.footprint, force, *moments), None
    except ProjectError as error:
        return stress.contact_pressure(base.footprint, force), error


def _footing(base: _Base) -> Applied:
    row, footprint, w = base.row, base.footprint, Working()
    gross, name, soil = row.model.basis == "gross", row.model.name, base.overburden - base.mean_gone
    symbol, label = ("q_g", "Gross pressure") if gross else ("q", "Net pressure")
    if row.model.given_as == "load":
        load = w.given("Column load", "Q", row.number("load"), "force")
        pressure = w.step(label, f"{symbol} = Q / A", load / w.given("Area", "A", footprint.area, "area"), "pressure")
    else:
        pressure = w.given(label, symbol, row.number("pressure"), "pressure")
    if gross:
        formula = base.record_overburden(w, "founding depth")
        pressure = w.step("Net pressure", f"q = q_g - {formula}", pressure - soil, "pressure")
    contact, overturns = _contact(base, pressure + soil)
    if contact.lifts_off:
        bearing, rest = contact.pressure, base.uplift - soil
    else:
        bearing, rest = pressure, 0.0
    parts = base.parts(AreaLoad(contact.area, bearing, base.depth, contact.gradient, name), rest, gross)
    return Applied(
        name=name,
        parts=parts,
        footprint=footprint,
        contact=contact,
        working=w.steps,
        net_pressure=pressure,
        uplift=base.uplift,
        overburden=soil,
        backfill_moment=(0.0, 0.0) if gross else base.moment_of_the_rest,
        overturns=overturns,
    )


def fault_in(row: Inputs[Footprint], ground: Ground | None) -> ProjectError | None:
    """Why a footing's outline, depth or loads cannot be read, if they cannot."""
    try:
        footprint_of(row)
        _depth(row, ground)
        row.number("value")
        for name in ("moment_x", "moment_y", "horizontal_x", "horizontal_y"):
            row.optional(name)
    except ProjectError as error:
        return error
    return None


def footings_of(site: Inputs[Stress], ground: Ground | None) -> tuple[list[Applied], Digs]:
    """The load of each footprint, and the excavations.

    Soil is counted against the excavations first and then the gross loads, each from the shallowest down.
    """
    rows = site.rows("footprints", "Footprint")
    own = [Dig(footprint_of(row), _depth(row, ground), row.model.name) for row in rows]
    dug = [row.model.given_as == "excavation" for row in rows]
    removing = [i for i, row in enumerate(rows) if _removes_soil(row) and own[i].depth]
    turn = {i: n for n, i in enumerate(sorted(removing, key=lambda i: (not dug[i], own[i].depth)))}
    digs, excavations = Digs([own[i] for i in turn]), Digs([own[i] for i in turn if dug[i]])

    def weight(depth: float) -> float:
        return float(ground.total_stress(depth)) if ground and depth else 0.0

    applied = []
    for i, (row, dig) in enumerate(zip(rows, own, strict=True)):
        pieces = digs.under(dig.area, turn.get(i)) if dig.depth and turn else []
        gone = [(piece, weight(min(piece.depth, dig.depth))) for piece in pieces]
        base = _Base(row, dig.area, dig.depth, weight(dig.depth), gone, _uplift(dig, ground, excavations))
        applied.append(_excavation(base) if dug[i] else _footing(base))
    return applied, excavations
