"""Changing a project by dotted path, such as "sources.0.swell". Every change gives a new, validated project."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from pydantic import ValidationError

from ..errors import InputError
from .model import Project
from .model.declarations import MAX_TEXT, M, Model, Text, specs

NAMED = (
    "materials",
    "specifications",
    "sources",
    "zones",
    "waste_sites",
    "stress.footprints",
    "stress.points",
    "quantities.surfaces.elements",
)
_DEFAULTED = {
    "materials": ("sources", "fieldwork"),
    "specifications": ("zones",),
    "zones": ("fieldwork", "settlement.fill"),
}
_REFERRING = (
    "chosen",
    "sources",
    "zones",
    "bars",
    "uncertainty.ranges",
    "fieldwork",
    "fieldwork.tests",
    "settlement.fill",
    "settlement.acceptances",
)


def get_value(project: Model, path: str) -> Any:
    node: Any = project
    for part in filter(None, path.split(".")):
        node = node[int(part)] if isinstance(node, tuple) else getattr(node, part)
    return node


def refusal(error: ValidationError) -> InputError:
    """The first fault that validation found, in plain words."""
    fault = error.errors(include_url=False, include_input=False)[0]
    where, context = ".".join(map(str, fault["loc"]))[:120], fault.get("ctx", {})
    things = where.rpartition(".")[2].replace("_", " ")
    if isinstance(context.get("error"), InputError):
        return context["error"]
    if fault["type"] == "too_long":
        return InputError(
            f"There are more than {context['max_length']:,} {things}, which is the limit. Use fewer.", where
        )
    if fault["type"] == "too_short":
        return InputError(f"The project needs at least one row of {things}. Add one before removing the last.", where)
    return InputError(f"“{where}” is not valid: {fault['msg'].lower()}.", where)


def changed(model: M, **changes: Any) -> M:
    """A validated copy. Parts that are already models are taken as they are, so this is cheap."""
    try:
        return type(model).model_validate({**model.__dict__, **changes})
    except ValidationError as error:
        raise refusal(error) from None


def _put(node: Any, parts: list[str], value: Any) -> Any:
    if not parts:
        return value
    if isinstance(node, tuple):
        index = int(parts[0])
        return (*node[:index], _put(node[index], parts[1:], value), *node[index + 1 :])
    return changed(node, **{parts[0]: _put(getattr(node, parts[0]), parts[1:], value)})


def unique_name(name: str, taken: Iterable[str]) -> str:
    name, taken, number = name.strip()[: MAX_TEXT - 8], set(taken), 1
    result = name
    while result in taken:
        number += 1
        result = f"{name} ({number})"
    return result


def _follow(project: Project, collection: str, renames: Mapping[str, str]) -> Project:
    """Carry new names into everything that refers to the old ones."""

    def updated(row: Model) -> Model:
        stale = [name for name in specs(type(row)) if isinstance(value := getattr(row, name), str) and value in renames]
        new: dict[str, Any] = {
            name: renames[getattr(row, name)]
            for name in stale
            if isinstance(spec := row.field(name)[1], Text) and spec.refers == collection
        }
        if collection in ("zones", "waste_sites") and (distances := getattr(row, "distances", None)):
            kept = {name: value for name, value in distances.items() if name in renames or name not in renames.values()}
            new["distances"] = {renames.get(name, name): value for name, value in kept.items()}
        return row.model_copy(update=new) if new else row

    for path in _REFERRING:
        node = get_value(project, path)
        project = _put(
            project, path.split("."), tuple(map(updated, node)) if isinstance(node, tuple) else updated(node)
        )
    return project


def references(project: Project) -> Counter[tuple[str, str]]:
    """How often each list's rows are named by others, apart from being on show."""
    nodes = (get_value(project, path) for path in _REFERRING if path != "chosen")
    rows: Iterable[Model] = (row for node in nodes for row in (node if isinstance(node, tuple) else (node,)))
    return Counter(
        (spec.refers, getattr(row, name))
        for row in rows
        for name, spec in specs(type(row)).items()
        if isinstance(spec, Text) and spec.refers
    )


def _pinned(project: Project, collection: str, first: str) -> Project:
    """A blank reference means the first row. It is given that row's name, so that it cannot slide to another."""
    name = collection.removesuffix("s")

    def pin(row: M) -> M:
        return changed(row, **{name: getattr(row, name) or first})

    for path in _DEFAULTED[collection]:
        owners = get_value(project, path)
        if getattr(owners, "tests", True) and getattr(owners, "added", True):
            project = _put(
                project, path.split("."), tuple(map(pin, owners)) if isinstance(owners, tuple) else pin(owners)
            )
    return project


def set_rows(project: Project, path: str, rows: Iterable[Model], renames: Mapping[str, str] | None = None) -> Project:
    """Replace a list. Rows that others refer to get distinct names, and references follow `renames`."""
    rows = list(rows)
    if path in NAMED:
        taken: set[str] = set()
        before = {row.name for row in get_value(project, path)} - set(renames or ())
        renames = dict(renames or {})
        # A row that keeps its name has first claim on it.
        for i in sorted(range(len(rows)), key=lambda i: rows[i].name not in before or rows[i].name in renames.values()):  # type: ignore
            typed = rows[i].name  # type: ignore
            name = unique_name(typed.strip() or f"{rows[i].field('name')[1].label} {i + 1}", taken)
            if name != typed:
                rows[i] = rows[i].model_copy(update={"name": name})
                renames = {old: name if new == typed else new for old, new in renames.items()}
            taken.add(name)
    if path in _DEFAULTED and rows:
        first = get_value(project, path)[0].name
        if (renames or {}).get(first, first) != rows[0].name:  # type: ignore
            project = _pinned(project, path, first)
    result = _put(project, path.split("."), tuple(rows))
    return _follow(result, path, renames) if renames and path in NAMED else result


def set_value(project: Project, path: str, value: Any) -> Project:
    """The project with one value changed.

    >>> set_value(Project(), "zones.0.volume", 500).zones[0].volume
    500.0
    """
    parts = path.split(".")
    if path in NAMED:
        return set_rows(project, path, value)
    if parts[-1] == "name" and (collection := ".".join(parts[:-2])) in NAMED:
        rows = list(get_value(project, collection))
        index, old = int(parts[-2]), get_value(project, path)
        name = unique_name(value.strip() or old, (row.name for i, row in enumerate(rows) if i != index))
        rows[index] = changed(rows[index], name=name)
        return set_rows(project, collection, rows, {old: name})
    return _put(project, parts, value)
