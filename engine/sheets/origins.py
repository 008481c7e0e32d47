"""Says which of the values behind a result nobody entered: typical ones, and those left from a sample."""

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from typing import Any

from ..errors import InputError
from ..files.tables.remarks import some
from ..project import SAMPLES, Project, Results
from ..project.evaluate.inputs import Trail, tracing
from ..project.model.borrow import Source, State, Zone, follows, measured_field
from ..project.model.compaction import Point
from ..project.model.declarations import Model, Number
from ..project.model.field import FieldTest
from ..project.model.quantities import METHODS, Level, Station, StoredSurface
from ..project.typical import is_typical
from ..units import Amount, about, say
from .base import Sheet

# These count as the sample's only if they are whole, since one cell of a table may be the same by chance.
_WHOLE: dict[type[Model], str] = {
    Point: "compaction points",
    Station: "cross-sections",
    Level: "levels",
    FieldTest: "field tests",
    StoredSurface: "surfaces",
}
_MOST_OWNERS = 5
# For labels that mean nothing away from their form.
_NOUNS = {
    "distances": "haul distances",
    "volume_per_test": "test frequency",
    "dry_side": "moisture window",
    "wet_side": "moisture window",
    "water_price": "price of water",
    "drying_price": "price of drying",
    "stripping_price": "price of stripping",
}


def _parts(part: Model) -> Iterator[Model]:
    yield part
    for value in vars(part).values():
        for inner in value if isinstance(value, tuple) else (value,):
            if isinstance(inner, Model):
                yield from _parts(inner)


def _marks(part: Model, name: str) -> list[Any]:
    if name == "extra":
        return []
    if type(part) in _WHOLE:
        return [part]
    value = getattr(part, name)
    if value == type(part).model_fields[name].default or name in getattr(part, "own", ()):
        return []
    if isinstance(value, tuple):
        return [row for row in value[:500] if type(row) in _WHOLE]
    if isinstance(value, dict):
        return [(name, item) for item in value.values()]
    return [value] if type(value) in _WHOLE else [(type(part), name, value)] if isinstance(value, float) else []


@cache
def _marks_of(sample: str) -> frozenset[Any]:
    parts = _parts(SAMPLES[sample]())
    return frozenset(mark for part in parts for name in type(part).model_fields for mark in _marks(part, name))


def _label(part: Model, name: str) -> str:
    label = _NOUNS.get(name) or part.field(name)[1].label.partition(",")[0]
    return label[0].lower() + label[1:] if label[1:2].islower() else label


def _from_sample(project: Project, trail: Trail) -> str:
    by_owner: dict[str, dict[str, None]] = {}
    known = _marks_of(project.sample) if project.sample in SAMPLES else frozenset()
    for (_, name), part in trail.items() if known else ():
        if is_typical(part, name) or (isinstance(part, State) and name == measured_field(part) and follows(part)):
            continue
        for mark in (mark for mark in _marks(part, name) if mark in known):
            whole = _WHOLE.get(type(mark))
            by_owner.setdefault("" if whole else getattr(part, "name", ""), {})[whole or _label(part, name)] = None
    named = [", ".join(labels) + f" of “{owner}”" * bool(owner) for owner, labels in by_owner.items()]
    more = f"; and {len(named) - _MOST_OWNERS} more rows" * (len(named) > _MOST_OWNERS)
    return f"From the sample: {'; '.join(named[:_MOST_OWNERS])}{more}." * bool(named)


def _typical(trail: Trail) -> list[str]:
    found = {}
    for (_, name), part in trail.items():
        if is_typical(part, name) and isinstance(spec := part.field(name)[1], Number):
            label = spec.label[0].lower() + spec.label[1:] if spec.label[1].islower() else spec.label
            found[name] = say("{} {}", label.partition(", ")[0], Amount(getattr(part, name), spec.kind, 3))
    return list(found.values())


def _followed(results: Results, trail: Trail) -> list[str]:
    """The rows whose volume was read and follows a measurement. What that rests on joins the trail."""
    rows = [
        p for (_, name), p in trail.items() if isinstance(p, Zone | Source) and name == measured_field(p) and follows(p)
    ]
    for row in rows:
        with contextlib.suppress(InputError):
            results.measured(row.measured_by, row.element)
    names: dict[str, dict[str, None]] = {}
    for row in rows:
        names.setdefault(METHODS[row.measured_by].lower(), {})[f"“{row.name}”"] = None
    return [
        f"The volume of {some(own)} follows Quantities: {method}."
        if len(own) == 1
        else f"The volumes of {some(own)} follow Quantities: {method}."
        for method, own in names.items()
    ]


def with_origins(results: Results, build: Callable[[Results], Sheet]) -> Sheet:
    """A sheet, with a line for each kind of value behind it that the user did not type."""
    results.inputs  # noqa: B018  (found first, so that a measurement which this sheet does not use stays off its trail)
    with tracing() as trail:
        sheet = build(results)
        origins = _followed(results, trail)
    topped = {part.name: part.extra for (_, name), part in trail.items() if name == "extra" and isinstance(part, Zone)}
    origins += [
        say("“{}” includes {} to make good its settlement.", name, about(extra, "volume"))
        for name, extra in topped.items()
        if extra
    ]
    if typical := _typical(trail):
        origins.append(say("Typical values, not entered: " + ", ".join(["{}"] * len(typical)) + ".", *typical))
    return replace(sheet, origins=origins, from_sample=_from_sample(results.project, trail))
