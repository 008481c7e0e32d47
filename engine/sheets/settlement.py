"""The sheet of verdicts: every footing against every check, and the soil that they stand on."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..figures import settlement as figures
from ..files.tables.remarks import some
from ..foundation.bearing import METHODS
from ..foundation.building import Building
from ..foundation.checks import (
    ERROR,
    FAIL,
    INCOMPLETE,
    KINDS,
    PASS,
    QUALIFIED,
    WORST_FIRST,
    Check,
    Status,
    governing,
    severity,
)
from ..foundation.serviceability import one_in
from ..foundation.soil import consolidates
from ..project import Results
from ..project.acceptances import unmade_checks
from ..project.evaluate import settlement as evaluate
from ..project.evaluate.inputs import BlankError
from ..stress import Layer
from ..units import Amount, Units, about, say
from .base import Headline, Listing, Sheet
from .settlement_checks import (
    CHECK_COLUMNS,
    IN_PART,
    NO_HOLD,
    OF_THOSE_MADE,
    bearing_use,
    check_row,
    figure_of,
    is_borne_in_part,
    is_settled_in_part,
)
from .settlement_criteria import criteria, factors_statement
from .settlement_layers import ASSUMPTIONS
from .settlement_warnings import warnings_of

_COUNTED = {
    ERROR: "impossible",
    FAIL: "failing",
    INCOMPLETE: "not fully checked",
    QUALIFIED: "with an accepted check",
    PASS: "passing",
}
_CELLS = {Status.NOT_CHECKED: "Not checked", Status.ACCEPTED: "Accepted", Status.NOT_APPLICABLE: "–"}
_HEAVE = "The limits apply since casting, with the excavations' heave taken as over by then."
_UNPLACED = "The embankment, trench or sections on Quantities have no place on the plan, and are taken as clear of it."
_DRY = "No water table is entered, so the ground is taken as dry."
_MOST_PAIRS = 30


def worst_first(building: Building) -> list[int]:
    def rank(index: int) -> tuple[int, tuple[int, float]]:
        return WORST_FIRST.index(building.verdict(index)), severity(governing(building.checks[index]))

    return sorted(range(len(building.footings)), key=rank)


def verdict_headline(building: Building) -> Headline:
    """The verdict, with the check that governs it: "C4, bearing on Soft clay 3.2 m below, undrained, 135 %"."""
    verdict = building.overall_verdict
    if verdict == ERROR:
        return Headline("Verdict", verdict, note=f"{some((name for name, _ in building.mistakes), 3)}: to be corrected")
    index = worst_first(building)[0]
    check = governing(building.checks[index])
    note = say("{}, {}, {}", building.footings[index].name, check.name_in_a_sentence, figure_of(check))
    if verdict == QUALIFIED:
        others = len({unmade.gap for unmade in unmade_checks(building)}) - 1
        note = say("{}, and {} more", note, others) if others else say("{}: {}", note, check.reason)
    return Headline("Verdict", verdict, note=note)


def _headlines(building: Building) -> list[Headline]:
    names = [footing.name for footing in building.footings]

    def greatest(label: str, values: Sequence[float | None], kind: str) -> Headline:
        found = np.array(values, float)
        if np.isnan(found).all():
            return Headline(label, None, kind, "Not checked")
        index = int(np.nanargmax(np.abs(found)))
        return Headline(label, found[index] if np.isfinite(found[index]) else NO_HOLD, kind, f"At {names[index]}")

    bearing = greatest("Bearing utilisation", [bearing_use(checks) for checks in building.checks.values()], "ratio")
    settled = greatest("Greatest settlement", _settlements(building), "thickness")
    possible = [checks for index, checks in building.checks.items() if index not in building.errors]
    if settled.value is not None and any(map(is_settled_in_part, possible)):
        settled = replace(settled, note=f"{settled.note}. {IN_PART}")
    if bearing.value is not None and any(map(is_borne_in_part, possible)):
        bearing = replace(bearing, note=f"{bearing.note}. {OF_THOSE_MADE}")
    headlines = [verdict_headline(building), bearing, settled]
    if np.isfinite(building.distortion).any():
        pair = int(np.nanargmax(building.distortion))
        between = "Between {} and {}".format(*(names[i] for i in building.pairs[pair]))
        headlines.append(Headline("Greatest distortion", one_in(building.distortion[pair]), note=between))
    return headlines


def _settlements(building: Building) -> list[float]:
    """What the limit applies to: at the worst point, since casting, with creep."""
    found = np.isfinite(building.planes[:, 0])
    return [service.settlement if known else math.nan for service, known in zip(building.services, found, strict=True)]


def _cell(checks: Sequence[Check]) -> float | str | None:
    if not checks:
        return _CELLS[Status.NOT_CHECKED]
    worst = governing(checks)
    if worst.status in _CELLS:
        return _CELLS[worst.status]
    use = max(check.use or 0 for check in checks if check.status is worst.status)
    return NO_HOLD if use == math.inf else use


def _verdicts_table(building: Building) -> Listing:
    verdicts = Counter(map(building.verdict, range(len(building.footings))))
    verdicts[ERROR] += len(building.unread)
    counted = [f"{verdicts[word]} of {verdicts.total()} {_COUNTED[word]}" for word in WORST_FIRST if verdicts[word]]

    def rows() -> Iterator[Sequence[Any]]:
        for name, _ in building.unread:
            yield name, ERROR, *[None] * len(KINDS)
        for index in worst_first(building):
            checks = building.checks[index]
            cells = [_cell([check for check in checks if check.kind == kind]) for kind in KINDS]
            if index in building.errors:
                cells = [None] * len(KINDS)
            yield building.footings[index].name, building.verdict(index), *cells

    columns = [("Footing", "text"), ("Verdict", "text"), *((title, "ratio") for title in KINDS.values())]
    return Listing(
        f"Utilisation of each check, with a dash where it does not apply: {', '.join(counted)}",
        columns,
        rows,
        utilisations=True,
    )


def _checks_table(building: Building, title: str, statuses: Sequence[Status], appendix: bool = False) -> Listing:
    def rows() -> Iterator[Sequence[Any]]:
        for index in worst_first(building):
            for check in building.checks[index]:
                if check.status in statuses:
                    yield building.footings[index].name, *check_row(check)

    return Listing(title, [("Footing", "text"), *CHECK_COLUMNS], rows, appendix, utilisations=True)


def _unmade_table(building: Building) -> Listing:
    def rows() -> Iterator[Sequence[Any]]:
        for unmade in unmade_checks(building):
            status = _CELLS[Status.ACCEPTED if unmade.reason else Status.NOT_CHECKED]
            yield ", ".join(unmade.footings), ", ".join(unmade.titles), unmade.gap.message, status, unmade.reason

    columns = [(title, "text") for title in ("Footings", "Checks", "Why", "Status", "The designer's reason")]
    return Listing("Checks that were not made", columns, rows)


def _figures_table(building: Building, basis: str) -> Listing:
    def rows() -> Iterator[Sequence[Any]]:
        for index, judged in enumerate(_settlements(building)):
            if index in building.errors:
                continue
            service, own = building.services[index], building.stability[index]
            moved: Sequence[Any] = [None] * 6
            if service.movement and math.isfinite(judged):
                movement, tilt = service.movement, one_in(service.tilt)
                moved = movement.heave, movement.centre, movement.worst, service.creep or None, judged, tilt
            yield building.footings[index].name, own.pressure, own.method, *moved

    columns = [("Footing", "text"), (f"Pressure on the effective area, {basis}", "pressure"), ("Bearing by", "text")]
    settled = ("Heave before casting", "Settlement at the centre", "At the worst point", "Creep", "In all")
    columns += [*((title, "thickness") for title in settled), ("Tilt", "text")]
    return Listing("Pressures and movements", columns, rows)


def _pairs_table(building: Building) -> Listing:
    found = building.distortions

    def rows() -> Iterator[Sequence[Any]]:
        for pair in np.argsort(-np.nan_to_num(building.distortion))[:_MOST_PAIRS]:
            one, other = (building.footings[i].name for i in building.pairs[pair])
            if np.isfinite(building.distortion[pair]):
                yield one, other, found.spans[pair], np.ptp(found.settled[pair]), one_in(building.distortion[pair])
            else:
                yield one, other, found.spans[pair], None, _CELLS[Status.NOT_CHECKED]

    columns = (
        ("Between", "text"),
        ("And", "text"),
        ("Span", "length"),
        ("Differential", "thickness"),
        ("Distortion", "text"),
    )
    return Listing("Neighbours, the worst first", columns, rows)


def _tables(building: Building, basis: str) -> list[Listing]:
    tables = [_verdicts_table(building)]
    if any(building.faults(index) for index in building.checks):
        tables.append(_checks_table(building, "Checks that fail", [Status.FAILED]))
    if unmade_checks(building):
        tables.append(_unmade_table(building))
    if len(building.errors) < len(building.footings):
        tables.append(_figures_table(building, basis))
    if len(building.pairs):
        tables.append(_pairs_table(building))
    return [*tables, _checks_table(building, "Every check", list(Status), appendix=True)]


def _statements(results: Results, building: Building) -> list[str]:
    checks, limits = results.project.settlement, building.limits
    if checks.method == "allowable":
        basis = f"Bearing is against the allowable {checks.allowable_is} pressure, on the effective area. "
        basis += "That pressure is taken on trust for the founding layer, unless its strengths are entered. "
        basis += f"Layers below the founding one are by {METHODS['ec7']}, with a global factor."
    else:
        safety = "a global factor" if checks.safety == "global" else "partial factors"
        basis = f"Bearing is by {METHODS[checks.method]}, with {safety}."
    if factors := factors_statement(results, building):
        basis += f" {factors}"
    basis += " The loads are one case of service loads."
    if any(footing.horizontal for footing in building.footings):
        basis += " Horizontal loads act at the base, so the moments entered must include their lever arm."
    if results.project.stress.water_table is None:
        basis += f" {_DRY}"
    if not results.inputs.child("settlement").optional("raised_by"):
        basis += " The ground is taken as not raised by new fill."
    basis += " Voids, mining, and soil that swells or collapses are not checked, so read the logs for them."
    creep = "at the end of consolidation, with no creep"
    if any(service.creep for service in building.services):
        creep = say("with creep over {}", Amount(limits.life, "years", 3))
    movement = say(
        "Footings are {}. The limits are {} at the worst point, {}; a tilt of {}; and {} between neighbours, {}.",
        "rigid" if limits.rigid else "flexible",
        about(limits.settlement, "thickness"),
        creep,
        one_in(limits.tilt),
        one_in(limits.distortion),
        "less the whole building's tilt" if limits.less_tilt else "with the building's tilt left in",
    )
    statements, quantities = [basis, movement], results.project.quantities
    if any(row.stiffness in ("mv", "cc") and row.undrained_modulus is None for row in results.project.stress.layers):
        statements.append(
            "Where a clay has no Eu, its oedometer settlement stands for the whole, with none added at once."
        )
    if limits.pore_factor != 1:
        statements.append(
            f"Every layer's consolidation is multiplied by a Skempton–Bjerrum factor of {limits.pore_factor:g}."
        )
    if building.heave.any():
        statements.append(_HEAVE)
    if quantities.prism.height or quantities.sections.stations:
        statements.append(_UNPLACED)
    return statements


def _failures(building: Building) -> list[str]:
    if building.overall_verdict != FAIL:
        return []
    failed = [building.footings[index].name for index in worst_first(building) if building.faults(index)]
    return [say("Footings that fail: {}. The worst is {}.", some(failed), verdict_headline(building).note)]


def settlement_sheet(results: Results) -> Sheet:
    building, checks, units = results.building(), results.project.settlement, results.project.units
    return Sheet(
        "Settlement and bearing",
        headlines=_headlines(building),
        statements=_statements(results, building),
        pictures={"The footings and their verdicts": lambda: figures.verdicts(building, units)},
        tables=_tables(building, checks.allowable_is if checks.method == "allowable" else "gross"),
        warnings=warnings_of(results, building),
        failures=_failures(building),
        assumptions=[
            criteria(results, building),
            *([_DRY] if results.project.stress.water_table is None else []),
            *ASSUMPTIONS,
            "Every layer below takes the net load spread at 2:1, from each footing alone and from groups as blocks.",
            "The layers have done settling under their own weight. Bearing is for level ground. Slope stability, "
            "earthquakes and liquefaction, the concrete, and a raft's own bending are not checked.",
        ],
    )


def _note(name: str, layer: Layer, units: Units) -> str:
    shown = {
        "Eu" if consolidates(layer) else "E": (layer.modulus, "modulus"),
        "mv": (layer.volume_compressibility, "compressibility"),
        "Cc": (layer.compression_index, "number"),
        "φ′": (layer.friction_angle, "angle"),
        "cu": (layer.undrained_strength, "pressure"),
    }
    values = ", ".join(f"{symbol} {units.format(value, kind, 3)}" for symbol, (value, kind) in shown.items() if value)
    return f"{name.strip('“”')[:30]}: {values or 'no stiffness or strength'}"


def soil_sheet(results: Results) -> Sheet:
    stress, units = results.inputs.child("stress"), results.project.units
    if (ground := evaluate.soil_of(stress, with_strength=True)) is None:
        raise stress.error("layers", "There is no soil layer yet.", BlankError)
    notes = [_note(ground.label(index), layer, units) for index, layer in enumerate(ground.layers)]
    entered = [row.model.depth or 0.0 for row in evaluate.footing_rows(stress)]
    depths = [depth for depth in entered if isinstance(depth, float) and depth >= 0]
    return Sheet("The ground", pictures={"Soil log": lambda: figures.log(ground, notes, depths, units)})
