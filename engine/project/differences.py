"""The inputs in which two projects differ, in words and units."""

import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from ..units import Units, significant
from .history import row_label
from .matching import MARKS, match_rows
from .model import Project
from .model.declarations import Choice, Flag, Model, Number, specs
from .model.quantities import Quantities, StoredSurface, SurfaceRecord
from .model.underlay import Underlay

# What is on show, and what is kept of a result.
VIEW, _DERIVED = ("chosen", "system", "weights"), ("measured", "extra", "record", "level_places")
_NOT_INPUTS = (*VIEW, *MARKS, *_DERIVED, "mappings", "sample")
WHOLE = (StoredSurface, SurfaceRecord, Underlay)
_PARTS = {"fieldwork": "Field tests", "stress": "Footing stress", "surfaces": "Site", "existing": "Existing ground"}
_PARTS |= {"design": "Design surface", "later": "Later survey", "origin": "Coordinate system"}
_MOST_VALUES = 8


@dataclass(frozen=True)
class Difference:
    where: str
    before: str
    after: str


def is_input(owner: Model, name: str) -> bool:
    return name not in _NOT_INPUTS and not (isinstance(owner, Quantities) and name == "method")


def label_of(owner: Model, name: str) -> str:
    if name in specs(type(owner)):
        return owner.field(name)[1].label
    return _PARTS.get(name, name.replace("_", " ").capitalize())


def row_title(name: str, row: Model, index: int) -> str:
    label = row_label(name, row, index)
    return label[0].upper() + label[1:]


def is_rows(*values: Any) -> bool:
    return any(isinstance(value, tuple) and value and isinstance(value[0], Model) for value in values)


def amount_text(value: Any, kind: str, units: Units, digits: int = 7) -> str:
    if not isinstance(value, float | int):
        return value or "Blank"
    return f"{significant(float(units.shown(value, kind)), digits)} {units.label(kind)}".strip()


def _file_text(value: StoredSurface | Underlay, units: Units) -> str:
    if not value.file and not value.data:
        return "None"
    if isinstance(value, Underlay):
        x, y, width = (amount_text(v, "length", units) for v in (value.x, value.y, value.width))
        what = f"{width} wide at ({x}, {y})"
    else:
        what = f"{value.faces:,} triangles"
    kept = f"checksum {zlib.crc32(value.data.encode()):08x}" if value.data else "without its data"
    return f"{value.file}, {what}, {kept}"


def value_text(owner: Model, name: str, units: Units, digits: int = 7) -> str:
    value, spec = getattr(owner, name), owner.field(name)[1] if name in specs(type(owner)) else None
    if isinstance(spec, Number):
        return amount_text(value, spec.kind, units, digits)
    if isinstance(spec, Choice | Flag):
        return spec.options[value] if isinstance(spec, Choice) else "Yes" if value else "No"
    if isinstance(value, StoredSurface | Underlay):
        return _file_text(value, units)
    if is_rows(value):
        names = ", ".join(getattr(row, "name", "") for row in value[:_MOST_VALUES]).strip(", ")
        return f"{len(value):,} rows" + f": {names}" * bool(names)
    return str(value)[:200] if value else "Blank"


def row_text(row: Model | None, units: Units) -> str:
    """What a row has filled in."""
    if row is None:
        return "Not there"
    fields = type(row).model_fields
    given = [n for n in fields if is_input(row, n) and n != "name" and getattr(row, n) != fields[n].default]
    text = "; ".join(f"{label_of(row, name)}: {value_text(row, name, units)}" for name in given[:_MOST_VALUES])
    return text + "; …" * (len(given) > _MOST_VALUES) or "Blank"


def given_text(row: Model, units: Units) -> str:
    """For a row whose value may be given in several ways."""
    name = vars(row)["given_as"]
    return value_text(row, "given_as", units) + (f", {value_text(row, name, units)}" if name in vars(row) else "")


def both_texts(one: Model, other: Model, name: str, units: Units) -> tuple[str, str]:
    """With as many digits as tell them apart. Lists show the first row in which they differ."""
    if is_rows(*(lists := (getattr(one, name), getattr(other, name)))):
        at, pair = next((i, pair) for i, pair in enumerate(zip_longest(*lists), 1) if pair[0] != pair[1])
        first, second = (
            f"{len(rows):,} rows. Row {at}: {row_text(r, units)}" for rows, r in zip(lists, pair, strict=True)
        )
        return first, second
    tried = [(value_text(one, name, units, digits), value_text(other, name, units, digits)) for digits in (7, 10)]
    return tried[tried[0][0] == tried[0][1]]


def _in_rows(name: str, old: Sequence[Model], new: Sequence[Model], at: str, units: Units) -> Iterator[Difference]:
    found = match_rows(old, new, loose=True)
    for j, (i, row) in enumerate(zip(found, new, strict=True)):
        if i is None:
            yield Difference(at + row_title(name, row, j), row_text(None, units), row_text(row, units))
        elif row != old[i]:
            yield from _in_part(old[i], row, f"{at}{row_title(name, row, j)} › ", units)
    for i in sorted(set(range(len(old))) - set(found)):
        yield Difference(at + row_title(name, old[i], i), row_text(old[i], units), row_text(None, units))
    if (kept := [i for i in found if i is not None]) != sorted(kept):
        orders = (", ".join(row_label(name, old[i], i) for i in order[:20]) for order in (sorted(kept), kept))
        yield Difference(f"{at}Order of the {name.replace('_', ' ')}", *orders)


def _in_part(before: Model, after: Model, at: str, units: Units) -> Iterator[Difference]:
    for name in (name for name in type(before).model_fields if is_input(before, name)):
        if (old := getattr(before, name)) is (new := getattr(after, name)) or old == new:
            continue
        if isinstance(old, Model) and not isinstance(old, WHOLE):
            yield from _in_part(old, new, f"{at}{label_of(after, name)} › ", units)
        elif is_rows(old, new):
            yield from _in_rows(name, old, new, at, units)
        elif name == "distances":
            for place in (place for place in old | new if old.get(place) != new.get(place)):
                texts = (amount_text(side.get(place), "distance", units) for side in (old, new))
                yield Difference(f"{at}Distance to “{place}”", *texts)
        elif len(set(texts_ := both_texts(before, after, name, units))) > 1:
            yield Difference(at + label_of(after, name), *texts_)


def differences(before: Project, after: Project, units: Units | None = None) -> Iterator[Difference]:
    """By default in the units of `after`.

    >>> from engine.project import set_value
    >>> list(differences(Project(), set_value(Project(), "sources.0.swell", 0.3)))
    [Difference(where='Source “Pit” › Swell', before='25 %', after='30 %')]
    """
    return _in_part(before, after, "", units or after.units)
