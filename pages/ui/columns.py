"""The columns of editable tables. Every cell is text, and goes through the same parser as a form's field."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from engine import InputError, Units
from engine.project.edits import changed
from engine.project.entering import entered, stand_in
from engine.project.model.borrow import DISTANCE, Source
from engine.project.model.declarations import MAX_TEXT, Choice, Model, Number, Text, specs
from pages.ui import state


@dataclass(frozen=True)
class Column:
    """Each function takes a row. `field` names the field that its cell stands for, and `hint` fills a blank cell.

    `enter` gives the row with a cell's new text, and any note on how that was read.
    """

    label: str
    field: Callable[[Any], str]
    show: Callable[[Any], str]
    enter: Callable[[Any, str], tuple[Any, str]]
    check: Callable[[Any], None] = lambda row: None
    hint: Callable[[Any], str] = lambda row: ""
    options: tuple[str, ...] = ()
    numeric: bool = False
    locked: bool = False
    help: str = ""


def _text(value: Any, spec: Number, units: Units, with_unit: bool = False) -> str:
    if not isinstance(value, float | int):
        return value or ""
    if spec.kind == "station":
        return units.number(value, "station")
    unit = units.unit(spec.kind) if with_unit and "¤" not in units.unit(spec.kind) else ""
    return f"{spec.editable(value, units)} {unit}".strip()


def _number_column(name: str, label: str, declared: Number, varies: bool) -> Column:
    units = state.units()

    def field(row: Model) -> str:
        return row.field(name)[0]

    def show(row: Model) -> str:
        unused = name == "value" and getattr(row, "given_as", "") == "specification"
        if unused or stand_in(row, field(row), units):
            return ""
        return _text(getattr(row, field(row)), row.field(name)[1], units, varies)

    def enter(row: Model, text: str) -> tuple[Model, str]:
        value, note = row.field(name)[1].parse(text, units)
        return entered(row, field(row), value, units), note

    return Column(
        label if varies else units.heading(label, declared.kind),
        field,
        show,
        enter,
        check=lambda row: row.field(name)[1].check(getattr(row, field(row))),
        hint=lambda row: stand_in(row, field(row), units),
        numeric=True,
        help="" if varies else declared.help,
    )


def _choice_column(name: str, label: str, declared: Choice) -> Column:
    units, options = state.units(), declared.options

    def enter(row: Model, text: str) -> tuple[Model, str]:
        """Pasted text may be the start of one option, or its key."""
        if not (typed := text.strip().casefold()):
            return row, ""
        fits = [key for key, shown in options.items() if typed in (shown.casefold(), key.replace("_", " "))]
        fits = fits or [key for key, shown in options.items() if shown.casefold().startswith(typed)]
        if len(fits) != 1:
            raise InputError(f"“{text[:60]}” is not a choice for “{label}”. Use one of: {'; '.join(options.values())}.")
        return entered(row, name, fits[0], units), ""

    return Column(
        label,
        lambda row: name,
        lambda row: options[getattr(row, name)],
        enter,
        options=tuple(options.values()),
        help=declared.help,
    )


def column_of(model: type[Model], name: str, label: str = "", free: bool = False) -> Column:
    """The column for a model's field. With `free`, a reference is typed rather than picked, and may be blank."""
    declared = model().field(name)[1]
    label, varies = label or declared.label, declared is not specs(model).get(name)
    if isinstance(declared, Number):
        return _number_column(name, label, declared, varies)
    if isinstance(declared, Choice):
        return _choice_column(name, label, declared)
    picked = isinstance(declared, Text) and declared.refers and not (free or varies)
    names = tuple(row.name for row in state.value(declared.refers)) if picked else ()

    def check(row: Model) -> None:
        if names and getattr(row, name) not in ("", *names):
            raise InputError(f"There is no “{getattr(row, name)}” among the {declared.refers}. Choose another.")

    return Column(
        label,
        lambda row: name,
        lambda row: getattr(row, name) or "".join(names[:1]),
        lambda row, text: (changed(row, **{name: text.strip()[:MAX_TEXT]}), ""),
        check=check,
        options=names,
    )


def distance_column(place: str) -> Column:
    units = state.units()

    def enter(row: Source, text: str) -> tuple[Source, str]:
        value, note = DISTANCE.parse(text, units)
        return changed(row, distances=row.distances | {place: value}), note

    typed = {row.name for row in state.project().sources if row.distances.get(place) is not None}

    def proposed(row: Source) -> str:
        distance = None if row.name in typed else row.distances.get(place)
        return f"{units.number(distance, 'distance')}, from the map" if isinstance(distance, float) else ""

    return Column(
        units.heading(f"To {place}", "distance"),
        lambda row: "distances",
        lambda row: "" if proposed(row) else _text(row.distances.get(place), DISTANCE, units),
        enter,
        hint=proposed,
        check=lambda row: DISTANCE.check(row.distances.get(place)),
        numeric=True,
    )
