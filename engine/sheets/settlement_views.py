"""Sheets for settlement over the plan, along a section, against time, and under a fill."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ..constants import Array
from ..figures import settlement as figures
from ..foundation import Settlement, settlement, settlement_with_time
from ..project import Results
from ..project.evaluate.footing import line_of
from ..project.evaluate.inputs import BlankError
from ..project.evaluate.settlement import blaming_the_soil, footing_rows, settling_soil_of
from ..project.evaluate.settlement_building import settling_loads
from ..units import about, say
from ..working import Working
from .base import Headline, Listing, Sheet
from .footing import chosen_point
from .settlement_checks import chosen_footing
from .settlement_layers import ASSUMPTIONS, by_layer

_SIDE = 90
_FLEXIBLE = "Maps, sections and points take every load as flexible, and leave out creep."


def _settled(results: Results, name: str, x: ArrayLike, y: ArrayLike) -> Settlement:
    stress, site = results.inputs.child("stress"), results.loading().site
    ground, factor = settling_soil_of(stress), results.inputs.child("settlement").number("pore_factor", 1)

    def compute() -> Settlement:
        with blaming_the_soil(stress):
            loads = settling_loads(results.loading(), ground)
            return settlement(loads, ground, x, y, pore_factor=factor, progress=results.progress)

    return results.remember(name, (site, ground, factor, np.asarray(x).tolist(), np.asarray(y).tolist()), compute)


def _view(results: Results) -> tuple[float, float, float, float]:
    west, south, east, north = results.loading().site.bounds
    margin = 0.2 * max(east - west, north - south) + 1
    return west - margin, south - margin, east + margin, north + margin


def _stations(start: float, end: float, spans: Array, count: int) -> Array:
    """Even steps, and more across each of the `spans` (n × 2) whose peak they could miss, the narrowest first."""
    spans = np.unique(spans.round(3), axis=0)
    spans = spans[np.argsort(widths := np.ptp(spans, axis=1))][: min(count, (widths < 3 * (end - start) / count).sum())]
    more = spans[:, :1] + np.ptp(spans, axis=1)[:, None] * ((-0.5, 0, 0.5, 1, 1.5) if len(spans) <= 12 else (0.5,))
    return np.union1d(np.linspace(start, end, count), more[(start < more) & (more < end)])


def settlement_map_sheet(results: Results) -> Sheet:
    (west, south, east, north), site = _view(results), results.loading().site
    outlines = [load.footprint for load in site.applied if load.footprint]
    bounds = np.reshape([outline.bounds for outline in outlines], (-1, 2, 2))
    x, y = _stations(west, east, bounds[..., 0], _SIDE), _stations(south, north, bounds[..., 1], _SIDE)
    found = _settled(results, "settlement_map", x, y[:, None])
    return Sheet(
        "Settlement over the plan",
        pictures={
            "Contours of settlement": lambda: figures.contours(x, y, found.total, outlines, results.project.units)
        },
        warnings=[*results.loading().doubts, *found.warnings],
        assumptions=[*ASSUMPTIONS, _FLEXIBLE],
    )


def settlement_section_sheet(results: Results) -> Sheet:
    stress = results.inputs.child("stress")
    through = results.building().footings[chosen_footing(results)].centre[1] if footing_rows(stress) else None
    start, end = line_of(stress.child("section"), _view(results), through)
    length, outlines = (
        math.dist(start, end),
        (load.footprint for load in results.loading().site.applied if load.footprint),
    )
    towards = np.subtract(end, start) / length
    along = [(np.reshape(outline.bounds, (2, 2)) - start) @ towards for outline in outlines]
    x, y = (start + _stations(0, length, np.sort(np.reshape(along, (-1, 2))), 301)[:, None] * towards).T
    found, distance = _settled(results, "settlement_section", x, y), np.hypot(x - x[0], y - y[0])
    curves = {"Settlement": found.total} | (
        {"Its elastic part": found.elastic.sum(axis=0)} if found.elastic.any() and found.consolidation.any() else {}
    )
    return Sheet(
        "Settlement along a section",
        statements=[say("From ({}, {}) to ({}, {}).", *(about(value, "length") for value in (*start, *end)))],
        pictures={
            "Settlement along the section": lambda: figures.along(
                distance, curves, "Distance along the section", results.project.units
            )
        },
        warnings=[*results.loading().doubts, *found.warnings],
        assumptions=[_FLEXIBLE],
    )


def settlement_point_sheet(results: Results) -> Sheet:
    """The surface above each check point, and the chosen one's layers."""
    rows, point = results.inputs.child("stress").rows("points", "Check point"), chosen_point(results)
    x, y = np.array([(row.number("x"), row.number("y")) for row in rows]).T
    totals, layers = (
        _settled(results, "settlement_points", x, y).total,
        by_layer(results, point.number("x"), point.number("y"), 0),
    )
    names = [row.model.name for row in rows]
    columns = (("Point", "text"), ("x", "length"), ("y", "length"), ("Settlement", "thickness"))
    return replace(
        layers,
        title=f"Settlement at {point.model.name}",
        headlines=[
            Headline(
                "Settlement",
                totals[names.index(point.model.name)],
                "thickness",
                f"Of the surface at {point.model.name}",
            )
        ],
        tables=[*layers.tables, Listing("Check points", columns, lambda: zip(names, x, y, totals, strict=True))],
        warnings=[*results.loading().doubts, *layers.warnings],
        assumptions=[_FLEXIBLE],
    )


def _place_in_time(results: Results) -> tuple[str, float, float, float, float | None]:
    """The chosen footing with its own settlement, or without footings the chosen check point."""
    if not footing_rows(results.inputs.child("stress")):
        point = chosen_point(results)
        return point.model.name, point.number("x"), point.number("y"), 0.0, None
    building, index = results.building(), chosen_footing(results)
    if error := building.errors.get(index):
        raise error
    footing, movement = building.footings[index], building.services[index].movement
    x, y = footing.centre
    return footing.name, x, y, footing.base.depth, movement.centre - movement.heave if movement else None


def time_sheet(results: Results) -> Sheet:
    stress, checks = results.inputs.child("stress"), results.inputs.child("settlement")
    ground, (name, x, y, depth, final) = settling_soil_of(stress), _place_in_time(results)
    life, ramp, factor = checks.number("life"), checks.number("construction_time", 0), checks.number("pore_factor", 1)
    with blaming_the_soil(stress):
        history = settlement_with_time(
            settling_loads(results.loading(), ground),
            ground,
            x,
            y,
            depth=depth,
            drained_base=checks.model.drained_base,
            construction_time=ramp,
            pore_factor=factor,
        )
    if not history.consolidation:
        raise stress.error("layers", f"Nothing consolidates under “{name}”.", BlankError)
    share = 1 if final is None else final / (history.elastic + history.consolidation)  # less than 1 if it is rigid
    history, w = (
        replace(history, elastic=share * history.elastic, consolidation=share * history.consolidation),
        Working(),
    )
    at_once, slow, creep = (float(part) for part in history.parts(life))
    w.given("Elastic settlement", "s_e", at_once, "thickness")
    w.given("Consolidation in the end", "s_c", history.consolidation, "thickness")
    w.given("Degree of consolidation by then", "U", slow / history.consolidation, "ratio")
    w.given("Creep, Σ Cα/(1 + e0) · H · log10(t/t95)", "s_a", creep, "thickness")
    total = w.step("Settlement by then", "s = s_e + U * s_c + s_a", at_once + slow + creep, "thickness")
    after = say("{} of it after construction", about(total - float(sum(history.parts(ramp))), "thickness"))
    return Sheet(
        f"Settlement against time at {name}",
        headlines=[
            Headline("Settlement by then", total, "thickness", say("At {}; {}", about(life, "years"), after)),
            *(Headline(f"{percent} % consolidated", history.time_to(percent / 100), "years") for percent in (50, 90)),
            Headline("Creep by then", creep, "thickness", "" if history.creep_rate else "No Cα is given"),
        ],
        pictures={"Settlement against time": lambda: figures.with_time(history, life, results.project.units)},
        statements=[
            "The first pore pressure is the stress increase under this point. Water leaves at the founding level, "
            f"at any layer with neither mv nor Cc, {'and' if checks.model.drained_base else 'but not'} at the base."
        ],
        working=w.steps,
        warnings=results.loading().doubts,
        assumptions=[
            "Water flows only up and down, and sideways flow would be quicker. Each layer has one cv and one mv.",
            "Creep starts once its own layer is 95 % consolidated, and acts on that layer's whole thickness.",
        ],
    )


def fill_sheet(results: Results) -> Sheet:
    fill, given, units, w = results.settling_fill(), results.project.settlement.fill, results.project.units, Working()
    settled, zone = fill.settled, given.zone or results.project.zones[0].name
    w.given("Fill as measured, compacted", "V_0", fill.volume, "volume")
    w.given("Extra fill, ∫s dA over the fill, where s = S(γH + γs)", "V_s", settled.extra, "volume")
    whole = w.step("Fill to hold the grade", "V = V_0 + V_s", fill.volume + settled.extra, "volume")
    column = np.unravel_index(settled.topped_up.argmax(), settled.topped_up.shape)[1]
    curves = {"Topped up to grade": settled.topped_up[:, column], "As placed": settled.as_placed[:, column]}
    return Sheet(
        f"Settlement under fill: {fill.name}",
        headlines=[
            Headline("Settlement as placed", settled.as_placed.max(), "thickness", "At most"),
            Headline("Once topped up", settled.topped_up.max(), "thickness", "At most"),
            Headline(
                "Extra fill",
                settled.extra,
                "volume",
                say("{} of the fill, compacted", about(settled.extra / fill.volume, "ratio")),
            ),
            Headline(
                "Fill in all",
                whole,
                "volume",
                f"The extra is in “{zone}”" if given.added else "The extra is in no zone yet",
            ),
        ],
        pictures={
            "Settlement across the fill": lambda: figures.along(
                fill.y, curves, "Across the fill, where it settles most", units
            )
        },
        working=w.steps,
        warnings=settled.warnings,
        assumptions=[
            "The layers follow the ground's surface. Cuts, footings, creep and the fill's own strain are left out.",
            "Fill that sinks below the water table is buoyant. Whether the ground can bear the fill is not checked.",
        ],
        leads=True,
    )
