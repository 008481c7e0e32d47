"""Tables of what the user entered, for reports."""

from collections.abc import Iterable, Sequence
from typing import Any

from ..project import Project, get_value
from ..project.model.borrow import MEASURES, State
from ..project.model.compaction import POINT_COLUMNS, Material, Specification
from ..project.model.declarations import Choice, Flag, Model, Number, specs
from ..project.model.footing import SHAPE_FIELDS, STIFFNESS_FIELDS, Footprint, SoilLayer
from ..project.model.quantities import StoredSurface, Surfaces
from ..project.model.quantities_site import Element
from ..project.model.settlement import GLOBAL_FACTORS, PARTIAL_FACTORS, FootingChecks
from ..units import Units
from .base import Listing

_OVERSIZE = ("oversize_method", "sieve", "oversize_gravity", "oversize_water")


def _idle(model: Model) -> set[str]:
    """Fields that hold a value but play no part, given the row's choices."""
    if isinstance(model, State):
        return set(MEASURES) - {model.given_as}
    if isinstance(model, Footprint):
        shapes = {name for names in SHAPE_FIELDS.values() for name in names} | {"vertices"}
        return shapes - set(SHAPE_FIELDS[model.shape] or ["vertices"]) | {"pressure", "load"} - {model.given_as}
    if isinstance(model, SoilLayer):
        every = {name for names in STIFFNESS_FIELDS.values() for name in names} | {"consolidation_coefficient"}
        timed = ("consolidation_coefficient", "void_ratio") * (model.stiffness in ("mv", "cc"))
        return every - {*STIFFNESS_FIELDS.get(model.stiffness, ()), *timed} | (
            {"stiffness"} if model.stiffness == "none" else set()
        )
    if isinstance(model, FootingChecks):
        other = ("safety",) if model.method == "allowable" else ("allowable", "allowable_is")
        # Acceptances are printed with the checks, and only while they are in force.
        return {*GLOBAL_FACTORS, *PARTIAL_FACTORS, *other, "acceptances"} - set(model.factors_in_use())
    if isinstance(model, Element):
        return set(specs(Element)) - {"name", "kind", *model.in_use()}
    if isinstance(model, Surfaces):
        unused = {"file": ("flat_level", "traced"), "flat": ("traced",), "traced": ("flat_level",)}[model.ground]
        return {*unused, *["against"] * (model.against == "elements")}
    if isinstance(model, Specification):
        return {"relative_compaction", "relative_density", "air_voids"} - {
            model.kind.replace("method", "relative_compaction")
        }
    return set(_OVERSIZE) if isinstance(model, Material) and not model.oversize else set()


def _cell(model: Model, name: str, units: Units) -> tuple[str, Any, str]:
    spec, value = model.field(name)[1], getattr(model, name)
    if isinstance(spec, Number):
        label, unit = units.label_for(spec.label, spec.kind), units.label(spec.kind)
        return label, units.shown(value, spec.kind) if isinstance(value, float | int) else value, unit
    return (
        spec.label,
        spec.options[value] if isinstance(spec, Choice) else "Yes" if isinstance(spec, Flag) else value,
        "",
    )


def _given(model: Model) -> list[str]:
    idle = _idle(model)
    return [
        name
        for name in specs(type(model))
        if name not in idle and (value := getattr(model, name)) not in (None, "") and value is not False
    ]


def _values(title: str, model: Model, units: Units, only: Sequence[str] = ()) -> Listing:
    names = [name for name in _given(model) if name != "name" and (not only or name in only)]
    rows = [_cell(model, name, units) for name in names]
    rows += [
        (f"Distance to {place}", units.shown(d, "distance"), units.label("distance"))
        for place, d in getattr(model, "distances", {}).items()
        if isinstance(d, float) and not only
    ]
    rows += [
        (f"{which.capitalize()} surface", ", in ".join(dict.fromkeys((stored.name, stored.file))), "")
        for which, stored in model
        if isinstance(stored, StoredSurface) and stored.file
    ]
    return Listing(title, (("Input", "text"), ("Value", "given"), ("Unit", "text")), lambda: rows)


def _rows(title: str, rows: Sequence[Model], units: Units, only: Sequence[str] = ()) -> Listing:
    given = [set(_given(row)) for row in rows]
    names = [
        name
        for name in sorted(specs(type(rows[0])), key=lambda name: name != "name")
        if any(name in names for names in given) and (not only or name in only)
    ]
    declared = [rows[0].field(name)[1] for name in names]
    mixed = [
        any(getattr(row.field(name)[1], "kind", "") != getattr(spec, "kind", "") for row in rows[:200])
        for name, spec in zip(names, declared, strict=True)
    ]
    columns = [
        (spec.label if mix else units.heading(spec.label, getattr(spec, "kind", "text")), "given")
        for spec, mix in zip(declared, mixed, strict=True)
    ]

    def cells() -> Iterable[Sequence[Any]]:
        for row, present in zip(rows, given, strict=True):
            parts = (_cell(row, name, units) if name in present else ("", None, "") for name in names)
            yield [
                f"{value:.6g} {unit}" if mix and isinstance(value, float) else value
                for (_, value, unit), mix in zip(parts, mixed, strict=True)
            ]

    return Listing(title, columns, cells)


def entered(project: Project, title: str, path: str, only: Sequence[str] = ()) -> list[Listing]:
    """The values at a path, and the lists beneath it. `only` narrows the values to some fields."""
    node, units = get_value(project, path), project.units
    if isinstance(node, tuple):
        if not node:
            return []
        if (
            (len(_rows(title, node[:50], units).columns) > 8 or isinstance(node[0], Element))
            and len(node) <= 50
            and isinstance(node[0], State | Specification | Element)
        ):
            return [
                table for i, row in enumerate(node) for table in entered(project, f"{title}: {row.name}", f"{path}.{i}")
            ]
        drawn = [
            (f"{title}: {row.name}", f"{path}.{i}.vertices")
            for i, row in enumerate(node[:50])
            if getattr(row, "shape", "") == "polygon"
        ]
        tables = [_rows(title, node, units), *(table for own in drawn for table in entered(project, *own))]
        return [table for table in tables if table.columns]
    tables = [_values(title, node, units, only)]
    for name, value in node if not only else ():
        if isinstance(value, tuple) and value and isinstance(value[0], Model) and name not in _idle(node):
            columns = POINT_COLUMNS[node.entry] if isinstance(node, Material) else ()
            label = f"{title}: {name.replace('_', ' ')}"
            tables += [_rows(label, value, units, columns)] if columns else entered(project, label, f"{path}.{name}")
    return [table for table in tables if table.columns and any(True for _ in table.rows())]
