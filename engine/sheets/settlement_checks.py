"""Sheets for one footing: its list of checks, its settlement by layer, and the working of any one check."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..foundation.building import Building
from ..foundation.checks import KINDS, Check, Status, governing, greatest_use
from ..project import Results
from ..project.evaluate.inputs import BlankError
from ..units import about, say
from ..working import Working
from .base import Headline, Listing, Sheet
from .settlement_layers import by_layer

NO_HOLD = "No hold"
IN_PART = "A part only: some of it is not checked"
OF_THOSE_MADE = "Of the checks that were made"
_OF_BEARING = ("bearing", "lower_layer", "group")
CHECK_COLUMNS = (("Check", "text"), ("Status", "text"), ("Utilisation", "ratio"), ("Note", "text"))


def figure_of(check: Check) -> str:
    """A check's result in a word or a figure. Near the limit it has a decimal, and a failure is never 100.0 %."""
    if check.status not in (Status.PASSED, Status.FAILED) or check.use is None:
        return "accepted unchecked" if check.status is Status.ACCEPTED else str(check.status)
    if check.use == math.inf:
        return NO_HOLD.lower()
    if not 0.99 < check.use < 1.01:
        return f"{100 * check.use:,.0f} %"
    percent = round(100 * check.use, 1)
    return f"{max(percent, 100.1) if check.status is Status.FAILED else percent:.1f} %"


def bearing_use(checks: Sequence[Check]) -> float | None:
    """The greatest on any layer, alone or in a group, among the checks that were made."""
    return greatest_use((check for check in checks if not check.gap), *_OF_BEARING)


def is_borne_in_part(checks: Sequence[Check]) -> bool:
    """Whether a check that was not made might have raised its `bearing_use`."""
    return any(check.gap for check in checks if check.kind in _OF_BEARING)


def is_settled_in_part(checks: Sequence[Check]) -> bool:
    """Whether its settlement leaves out a layer, or creep, that could not be found."""
    return any(check.gap for check in checks if check.kind == "settlement")


def check_row(check: Check) -> Sequence[Any]:
    note = say("{} The designer's reason: {}", check.note, check.reason) if check.reason else check.note
    return check.name, check.status.capitalize(), NO_HOLD if check.use == math.inf else check.use, note


def chosen_footing(results: Results) -> int:
    building, name = results.building(), results.project.chosen.footprint
    for unread, error in building.unread:
        if unread == name:
            raise error
    names = [footing.name for footing in building.footings]
    return names.index(name) if name in names else 0


def _settlement_by_layer(results: Results, index: int) -> Sheet:
    """At the centre, as a flexible footing, and from there to the figure that its checks begin with."""
    building = results.building()
    footing, movement = building.footings[index], building.services[index].movement
    if movement is None or not movement.worst:
        return Sheet("")
    x, y = footing.centre
    layers = by_layer(results, x, y, footing.base.depth)
    w, flexible = Working(), layers.working[-1].value if layers.working else 0
    w.extend(tuple(layers.working))
    if flexible and building.limits.rigid:
        settled = movement.centre - movement.heave
        w.given("Rigid over flexible, from the cells that keep the base plane", "k_r", settled / flexible)
        w.step("Settlement, rigid", "s_r = k_r * s", settled, "thickness")
    if movement.heave:
        if not flexible:
            w.given(
                "Settlement with the heave",
                "s_r" if building.limits.rigid else "s",
                movement.centre - movement.heave,
                "thickness",
            )
        w.given("Heave that was over before it was cast", "s_h", movement.heave, "thickness")
        w.step("Since casting", f"s_0 = {'s_r' if building.limits.rigid else 's'} + s_h", movement.centre, "thickness")
    place = say("The layers are for a flexible footing, at ({}, {}).", about(x, "length"), about(y, "length"))
    return Sheet("", statements=[place], tables=layers.tables, working=w.steps)


def one_footing_sheet(results: Results) -> Sheet:
    return _footing_sheet(results, chosen_footing(results))


def sheet_of_the_deepest(results: Results) -> Sheet:
    """For the footing that settles most, unless that is the chosen one, which has its own."""
    settled = np.nan_to_num([abs(service.settlement) for service in results.building().services])
    if not settled.any() or settled.max() - settled[chosen_footing(results)] < 1e-9:
        raise BlankError("No other footing settles more than the chosen one.", "settlement")
    return _footing_sheet(results, int(settled.argmax()))


def _footing_sheet(results: Results, index: int) -> Sheet:
    building = results.building()
    if error := building.errors.get(index):
        raise error
    checks, service = building.checks[index], building.services[index]
    worst, layers = governing(checks), _settlement_by_layer(results, index)
    bearing = bearing_use(checks)
    which = OF_THOSE_MADE if is_borne_in_part(checks) else "On any layer"
    settled = service.settlement if math.isfinite(building.planes[index, 0]) else None
    where = "At its worst point, with creep" if service.creep else "At its worst point"
    if is_settled_in_part(checks):
        where = IN_PART
    return Sheet(
        f"Footing “{building.footings[index].name}”",
        headlines=[
            Headline("Verdict", building.verdict(index), note=say("{}, {}", worst.name, figure_of(worst))),
            Headline("Bearing utilisation", NO_HOLD if bearing == math.inf else bearing, "ratio", which),
            Headline("Settlement", settled, "thickness", where),
        ],
        statements=layers.statements,
        tables=[
            Listing("Its checks", CHECK_COLUMNS, lambda: map(check_row, checks), utilisations=True),
            *layers.tables,
        ],
        working=layers.working,
        warnings=[*building.missing(index), *building.stability[index].doubts],
    )


def worked_checks(building: Building, index: int) -> list[Check]:
    """A footing's checks that have working, the highest utilisation first."""
    worked = {check.name: check for check in building.checks[index] if check.calculation}
    return sorted(worked.values(), key=lambda check: -(check.use or 0))


def working_of(building: Building, index: int, check: Check) -> Sheet:
    figure = check.status.capitalize()
    if check.status in (Status.PASSED, Status.FAILED):
        figure = f"{figure}, at {figure_of(check)}" if check.use != math.inf else f"{figure}, with no hold"
    return Sheet(
        f"{KINDS[check.kind]} at “{building.footings[index].name}”",
        statements=[say("{}. {}. {}", check.name, figure, check_row(check)[-1])],
        working=check.working,
    )


def governing_check_sheet(results: Results, kind: str = "bearing") -> Sheet:
    """The working of one kind of check, at the footing where its utilisation is highest."""
    building = results.building()
    worked = [
        (index, check) for index in building.checks for check in worked_checks(building, index) if check.kind == kind
    ]
    if not worked:
        raise BlankError(f"No footing has a check of {KINDS[kind].lower()}.", "settlement")
    return working_of(building, *max(worked, key=lambda pair: pair[1].use or 0))
