"""How the project's fields are declared. Forms, tables, checks and reports all read these declarations."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, ConfigDict, Field, StringConstraints
from pydantic_core import core_schema

from ...errors import InputError, require
from ...notation import parse_quantity
from ...soil.phases import DENSITY_RANGE, GRAVITY_RANGE, MAX_WATER_CONTENT
from ...units import Units, say

MAX_TEXT = 200
Words = Annotated[str, StringConstraints(max_length=MAX_TEXT)]
# A number in SI, nothing, or text that was typed and is no number. Keeping the last means that a mistake survives a
# reload, and that no page can go on using the value before it.
Entry = float | Words | None
# The fields of a row that the user has typed, so that a value which happens to be the typical one is not called so.
Own = Annotated[tuple[Words, ...], Field(max_length=50)]
MAX_DOUBT, MAX_DOUBTS = 500, 20
# What a reader could not be sure of. It is shown with every result that rests on the file, until the user clears it.
Doubts = Annotated[tuple[Annotated[str, StringConstraints(max_length=MAX_DOUBT)], ...], Field(max_length=MAX_DOUBTS)]


@dataclass(frozen=True, eq=False)
class Spec:
    label: str
    help: str = field(default="", kw_only=True)


@dataclass(frozen=True, eq=False)
class Number(Spec):
    """Without `low`, the value must be above zero. The kind "count" takes whole numbers."""

    kind: str = "number"
    low: float | None = None
    high: float = 1e12

    def check(self, value: Entry) -> None:
        """Raise `InputError` unless the value is blank or usable."""
        if isinstance(value, str):
            try:
                parse_quantity(value, self.kind, Units())
            except InputError as error:
                raise InputError(say("{}: {}", self.label, error.message)) from None
            raise InputError(say("{}: “{}” was not read as a number. Enter it again.", self.label, value))
        if value is not None:
            require(
                value,
                "",
                self.kind,
                low=self.low,
                high=self.high if value > self.high or self.high < 1e9 else math.inf,
                label=self.label,
            )
            if self.kind == "count" and value % 1:
                raise InputError(f"{self.label} is {value:g}. Enter a whole number.")

    def parse(self, text: str, units: Units) -> tuple[Entry, str]:
        """What to keep for typed text, and a note if it could have been read another way."""
        if not text.strip():
            return None, ""
        try:
            return parse_quantity(text, self.kind, units, self.low or 0, self.high)
        except InputError:
            return text[:MAX_TEXT], ""

    def editable(self, value: Entry, units: Units) -> str:
        """The text that `parse` would turn into this value."""
        return units.editable(value, self.kind) if isinstance(value, float | int) else value or ""


@dataclass(frozen=True, eq=False)
class WindowLimit(Number):
    """A distance from optimum towards one `side`, −1 for dry. A typed sign is from optimum, so −2 is always 2 dry."""

    side: int = 1

    def parse(self, text: str, units: Units) -> tuple[Entry, str]:
        bare = re.sub(r"^\s*(?:±|\+/?-)", "", text)
        value, note = super().parse(bare, units)
        signed = isinstance(value, float) and bare.lstrip()[:1] in "+-−–"
        return value * self.side + 0.0 if signed and isinstance(value, float) else value, note

    def editable(self, value: Entry, units: Units) -> str:
        if isinstance(value, float) and value < 0 and self.side < 0:
            return f"+{super().editable(-value, units)}"
        return super().editable(value, units)


@dataclass(frozen=True, eq=False)
class Choice(Spec):
    options: Mapping[str, str] = field(default_factory=dict)

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> core_schema.CoreSchema:
        return core_schema.literal_schema(list(self.options))


@dataclass(frozen=True, eq=False)
class Text(Spec):
    """`refers` is the path of the list whose rows this text names, if any."""

    refers: str = ""


@dataclass(frozen=True, eq=False)
class Flag(Spec):
    pass


class Model(BaseModel):
    """Immutable, so that an unchanged part is the same object and needs no recalculation."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    def field(self, name: str) -> tuple[str, Any]:
        """The attribute behind a column, and its declaration. Some rows choose these by their other values."""
        return name, specs(type(self))[name]


M = TypeVar("M", bound=Model)


@cache
def specs(model: type[Model]) -> dict[str, Spec]:
    return {name: spec for name, info in model.model_fields.items() for spec in info.metadata if isinstance(spec, Spec)}


def soil_density(label: str, help: str = "") -> Number:
    return Number(label, "density", *DENSITY_RANGE, help=help)


def moisture(label: str = "Water content", help: str = "") -> Number:
    return Number(label, "ratio", 0, MAX_WATER_CONTENT, help=help)


def gravity(label: str = "Specific gravity, Gs", help: str = "") -> Number:
    return Number(label, "number", *GRAVITY_RANGE, help=help)


def coordinate(label: str, help: str = "") -> Number:
    return Number(label, "length", -1e8, 1e8, help=help)


def size(label: str, help: str = "") -> Number:
    return Number(label, "length", 0.001, 1e5, help=help)


def extent(label: str, help: str = "") -> Number:
    return Number(label, "length", 0, 1e4, help=help)


def weighing(label: str, kind: str = "sample_mass", help: str = "") -> Number:
    return Number(label, kind, 0, 1000, help=help)
