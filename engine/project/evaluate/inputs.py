"""Reads checked numbers out of the project, and points any error at the field that caused it."""

import contextlib
from collections.abc import Iterator
from contextvars import ContextVar
from typing import Any, Final, Generic, TypeVar

from ...errors import InputError
from ...units import say
from ..model import Project
from ..model.declarations import Model

Part = TypeVar("Part", bound=Model, covariant=True)
# The fields that have been read, by path and name, each with the part that holds it.
Trail = dict[tuple[str, str], Model]
_TRAIL: ContextVar[Trail | None] = ContextVar("trail", default=None)


@contextlib.contextmanager
def tracing() -> Iterator[Trail]:
    """Collects the fields that are read within it. They count for any tracing round it too, unless it fails."""
    trail: Trail = {}
    token = _TRAIL.set(trail)
    try:
        yield trail
    finally:
        _TRAIL.reset(token)
    retrace(trail)


@contextlib.contextmanager
def untraced() -> Iterator[None]:
    """For fields that are read, and checked, but that the result does not rest on."""
    token = _TRAIL.set(None)
    try:
        yield
    finally:
        _TRAIL.reset(token)


def retrace(trail: Trail) -> None:
    """Count these fields as read again, as when a remembered result is used."""
    if (current := _TRAIL.get()) is not None:
        current.update(trail)


class ProjectError(InputError):
    """An `InputError` whose `field` is a path in the project."""


class BlankError(ProjectError):
    """Something has not been entered yet."""


class Inputs(Generic[Part]):
    """One part of the project, with its path and the words that tell the user which row it is.

    Fields are named by strings, which become paths in errors. tools/mypy_inputs.py checks each against the model, and
    gives the methods that return `Inputs[Any]` their true type.
    """

    def __init__(self, model: Part, path: str = "", owner: str = "") -> None:
        self.model: Final = model
        self.path, self.owner = path, owner

    def but(self, **changes: Any) -> "Inputs[Part]":
        """The same place, as it would be with other values."""
        return Inputs(self.model.model_copy(update=changes), self.path, self.owner)

    def at(self, name: str) -> str:
        return f"{self.path}.{name}".strip(".")

    def error(self, name: str, message: str, kind: type[ProjectError] = ProjectError) -> ProjectError:
        return kind(say("{}: {}", self.owner, message) if self.owner else message, self.at(name))

    def touch(self, name: str) -> None:
        """Say that a result rests on a field."""
        if (trail := _TRAIL.get()) is not None:
            trail[self.path, name] = self.model

    def optional(self, name: str) -> float | None:
        name, spec = self.model.field(name)
        self.touch(name)
        value = getattr(self.model, name)
        try:
            spec.check(value)
        except InputError as error:
            raise self.error(name, error.message) from None
        return value

    def number(self, name: str, blank: float | None = None) -> float:
        """The value, or `blank` if there is none. Without `blank`, a value is required."""
        if (value := self.optional(name)) is not None:
            return value
        if blank is None:
            name, spec = self.model.field(name)
            if getattr(self.model, "measured_by", "") and name in ("volume", "capacity"):
                message = "Its volume follows the Quantities page, which gives none. Complete that, or type a volume."
                raise self.error(name, message, BlankError)
            raise self.error(name, f"{spec.label} is blank. Enter a value.", BlankError)
        return blank

    def numbers(self, *names: str) -> dict[str, Any]:
        return {name: self.number(name) for name in names}

    def child(self, name: str) -> "Inputs[Any]":
        return Inputs(getattr(self.model, name), self.at(name), self.owner)

    def row(self, name: str, index: int, noun: str = "") -> "Inputs[Any]":
        row = getattr(self.model, name)[index]
        title = getattr(row, "name", "")
        noun = noun or (row.field("name")[1].label if title else "row")
        owner = (
            f"{noun} “{title}”"
            if title
            else f"{self.owner}, {noun.lower()} {index + 1}"
            if self.owner
            else f"{noun.capitalize()} {index + 1}"
        )
        return Inputs(row, self.at(f"{name}.{index}"), owner)

    def rows(self, name: str, noun: str = "") -> list["Inputs[Any]"]:
        """The rows of a list, without those in which nothing has been entered."""
        rows = getattr(self.model, name)
        empty = type(rows[0])() if rows else None
        return [self.row(name, index, noun) for index, row in enumerate(rows) if row != empty]

    def named(self, collection: str, name: str, noun: str = "") -> "Inputs[Any] | None":
        """The row with this name; the first row for a blank name."""
        for index, row in enumerate(getattr(self.model, collection)):
            if name in ("", row.name):
                return self.row(collection, index, noun)
        return None

    def chosen(self, collection: str, name: str, noun: str = "") -> "Inputs[Any]":
        """The row that a page shows: the one named, or else the first."""
        if not getattr(self.model, collection):
            raise self.error(collection, f"There is no {noun.lower()} yet. Add one.", BlankError)
        return self.named(collection, name, noun) or self.row(collection, 0, noun)

    def follow(self, name: str, root: "Inputs[Project]") -> "Inputs[Any]":
        """The row that one of this row's fields refers to."""
        spec, target = self.model.field(name)[1], getattr(self.model, name)
        if (found := root.named(spec.refers, target)) is None:
            raise self.error(name, say("There is no “{}” among the {}. Choose another.", target, spec.refers))
        return found

    @contextlib.contextmanager
    def blame(self, **names: str) -> Iterator[None]:
        """Place a calculation's error on this part.

        `names` maps the calculation's arguments to fields, where they differ.
        """
        try:
            yield
        except ProjectError:
            raise
        except InputError as error:
            raise self.error(names.get(error.field, error.field), error.message) from None
