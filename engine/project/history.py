"""Undo and redo for a whole project. Projects share their unchanged parts, so keeping many costs little."""

from dataclasses import dataclass, field
from typing import Any

from .model import Project
from .model.declarations import Model, specs

MOST_STEPS = 100
_MOST_ROWS_KEPT = 4_000_000  # each step in a long log holds its own list of the tests
# What is on show is not a change to the job.
_VIEW = ("chosen", "system", "weights")
_NOUNS = {"tests": "field test", "points": "point", "vertices": "vertex", "stations": "section", "layers": "layer"}


def row_label(name: str, row: Any, index: int) -> str:
    noun = _NOUNS.get(name, name.removesuffix("s").replace("_", " "))
    return f"{noun} “{row.name}”" if getattr(row, "name", "") else f"{noun} {index + 1}"


def _in_list(name: str, before: tuple[Any, ...], after: tuple[Any, ...]) -> str:
    least, pairs = min(len(before), len(after)), enumerate(zip(before, after, strict=False))
    first = next((i for i, (old, new) in pairs if old is not new and old != new), least)
    extra = len(after) - len(before)
    if abs(extra) == 1 and before[first + (extra < 0) :] == after[first + (extra > 0) :]:
        return (
            f"adding {row_label(name, after[first], first)}"
            if extra > 0
            else f"deleting {row_label(name, before[first], first)}"
        )
    if not extra and before[first + 1 :] == after[first + 1 :]:
        return f"{_in_part(before[first], after[first])} in {row_label(name, after[first], first)}"
    return f"the change to the {name.replace('tests', 'field tests').replace('_', ' ')}"


def _in_part(before: Model, after: Model) -> str:
    names = [name for name in type(before).model_fields if getattr(before, name) is not getattr(after, name)]
    names = [name for name in names if name not in _VIEW and getattr(before, name) != getattr(after, name)]
    # A row that comes or goes is the cause of whatever else has changed with it.
    resized = (
        n
        for n in names
        if isinstance(old := getattr(before, n), tuple) and n != "own" and len(old) != len(getattr(after, n))
    )
    if (name := next(resized, next(iter(names), None))) is None:
        return ""
    old, new = getattr(before, name), getattr(after, name)
    if name == "sample":
        return "keeping the sample's values"
    if isinstance(old, Model) and isinstance(new, Model):
        return _in_part(old, new)
    if isinstance(old, tuple) and isinstance(new, tuple) and isinstance((old or new)[0], Model):
        return _in_list(name, old, new)
    label = spec.label if (spec := specs(type(before)).get(name)) else name.replace("_", " ").capitalize()
    return f"the change to “{label}”"


def describe(before: Project, after: Project) -> str:
    """A change in words, to follow "Undo"; nothing if only the view has changed.

    >>> from engine.project import set_value
    >>> describe(Project(), set_value(Project(), "sources.0.swell", 0.3))
    'the change to “Swell” in source “Pit”'
    """
    return _in_part(before, after) if before.system == after.system else ""


@dataclass
class History:
    """Each step is a change in words, and the project on its far side."""

    past: list[tuple[str, Project]] = field(default_factory=list)
    future: list[tuple[str, Project]] = field(default_factory=list)

    def record(self, before: Project, after: Project) -> None:
        if change := describe(before, after):
            most = min(MOST_STEPS, _MOST_ROWS_KEPT // max(1, len(before.fieldwork.tests)))
            self.past, self.future = [*self.past[1 - most :], (change, before)], []

    def travel(self, project: Project, forward: bool = False) -> tuple[str, Project]:
        """Undo or redo one step. The units on show stay as they are."""
        source, target = (self.future, self.past) if forward else (self.past, self.future)
        if not source:
            return "", project
        change, other = source.pop()
        target.append((change, project))
        return change, other.model_copy(update={"system": project.system, "weights": project.weights})
