"""What typing a value into a row does besides storing it. Forms and tables both come through here."""

from collections.abc import Collection
from typing import Any

from ..errors import InputError
from ..units import Units, significant
from .edits import changed, get_value, set_value
from .model import Project
from .model.borrow import State, follows, measured_field
from .model.declarations import M, Model, Number, specs
from .model.footing import STIFFNESS_FIELDS, Footprint, SoilLayer
from .model.plan import Fleet
from .model.quantities_site import Element
from .model.underlay import Underlay
from .typical import COPIED, OPTIONAL, has_its_own_load, is_copied, is_typical, typical_value, with_system

_TRUCK = {"payload": "body_volume", "body_volume": "payload"}


def _carried(row: State | Footprint, measure: str, units: Units) -> dict[str, Any]:
    """The value that goes with a change of measure: the other convention's, or else the number as it was typed."""
    (old, before), (new, after) = row.field("value"), changed(row, given_as=measure).field("value")
    value = getattr(row, old)
    if value is None or old == new or {row.given_as, measure} & {"specification", "excavation"}:
        return {}
    if isinstance(row, Footprint) and not has_its_own_load(row):
        return {}
    if isinstance(value, float) and {old, new} == {"shrinkage", "fill_factor"} and value not in (0, 1):
        return {new: round(1 / (1 - value) if new == "fill_factor" else 1 - 1 / value, 12)}
    if getattr(row, new) is not None:
        return {}
    if before.kind != after.kind:
        value = after.parse(value if isinstance(value, str) else units.editable(value, before.kind), units)[0]
    try:
        after.check(value)
    except InputError:
        return {}
    return {new: value}


def _follows_from(row: Model, name: str, value: Any) -> dict[str, Any]:
    """The other fields that a value settles, in the kinds of row that have any."""
    changes: dict[str, Any] = {}
    if isinstance(row, State) and value is not None:
        if (row.given_as, name) == ("specification", "dry_density"):
            changes["given_as"] = name
        if name == measured_field(row):
            changes["measured"] = None
    if isinstance(row, Element) and name == "level" and value is not None:
        changes["find"] = "level"
    if isinstance(row, Element) and name == "find" and value != "level":
        changes["level"] = None
    if isinstance(row, Underlay) and name == "width":
        changes["scaled"] = value is not None
    if isinstance(row, SoilLayer) and value is not None and row.stiffness == "none":
        changes |= next(({"stiffness": kind} for kind, names in STIFFNESS_FIELDS.items() if name == names[0]), {})
    # One limit of the user's truck and one of a typical truck describe neither.
    if isinstance(row, Fleet) and value is not None and name in _TRUCK and is_typical(row, _TRUCK[name]):
        changes[_TRUCK[name]] = None
    return changes


def _still_assumed(row: Footprint, name: str, changing: Collection[str]) -> tuple[str, ...]:
    untyped = [other for other in row.assumed if other not in (name, COPIED.get(name))]
    # 120 kPa is not 120 kN, so a number that follows a change of measure is not yet the user's.
    carried = [mark for other, mark in COPIED.items() if other in changing and other != name]
    return tuple(dict.fromkeys(untyped + carried))


def entered(row: M, name: str, value: Any, units: Units) -> M:
    """The row with a value that the user gave. Clearing one that has a typical value brings that back."""
    changes = {name: value} | _follows_from(row, name, value)
    if name == "given_as" and isinstance(row, State | Footprint):
        changes |= _carried(row, value, units)
    if isinstance(row.field(name)[1], Number) and (own := getattr(row, "own", None)) is not None:
        changes["own"] = sorted({*own, name} if value is not None else set(own) - {name})
        if value is None and name not in OPTIONAL:
            changes[name] = typical_value(row, name, units.system)
    if isinstance(row, Footprint):
        changes["assumed"] = _still_assumed(row, name, changes)
    return changed(row, **changes)


def stand_in(row: Model, name: str, units: Units) -> str:
    """What a blank box says of a value that is in use but was not typed. Nothing, for any other."""
    value, spec = getattr(row, name), row.field(name)[1]
    if isinstance(row, State) and name == measured_field(row) and follows(row):
        return "From Quantities" if value is None else f"{units.number(value, spec.kind)}, from Quantities"
    if is_copied(row, name) and isinstance(value, float):
        return f"{units.number(value, spec.kind)}, copied"
    if isinstance(row, Footprint) and (row.given_as, name) == ("excavation", "pressure") and is_typical(row, name):
        return "Not used"
    return f"{significant(units.shown(value, spec.kind), 3)}, typical" if is_typical(row, name) else ""


def enter(project: Project, path: str, value: Any) -> Project:
    """As `set_value`, for a value that the user gave."""
    parent, _, name = path.rpartition(".")
    if path == "system":
        return with_system(project, value)
    row = get_value(project, parent)
    if not parent or name == "name" or not isinstance(row, Model) or name not in specs(type(row)):
        return set_value(project, path, value)
    return set_value(project, parent, entered(row, name, value, project.units))


def like_the_row_above(blank: M, above: M | None) -> M:
    """A new row, with its value given the same way."""
    if not isinstance(above, State | Footprint) or above.given_as == "excavation":
        return blank
    return changed(blank, **{name: getattr(above, name) for name in ("given_as", "basis") if hasattr(above, name)})
