"""Joins two people's changes to one project. What both changed differently is a clash, and is never settled here."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..errors import InputError
from . import differences as words
from .edits import NAMED, changed, get_value, set_value
from .matching import contents, match_rows
from .model import Project
from .model.declarations import MAX_DOUBTS, Model

Rows = Sequence[Model]
_DRAWN = ("vertices",)  # half of each of two outlines would be a shape that nobody drew


@dataclass(frozen=True)
class Clash:
    """`key` names it in the `choices` of `merge`."""

    key: str
    where: str
    mine: str
    theirs: str


class ClashError(InputError):
    def __init__(self, clashes: Sequence[Clash]) -> None:
        first, more = clashes[0], f" There are {len(clashes) - 1:,} more." * (len(clashes) > 1)
        super().__init__(
            f"Someone else has changed the same value. {first.where}: yours is {first.mine}, and theirs {first.theirs}."
            f"{more} Choose which to keep."
        )
        self.clashes = tuple(clashes)


class _Side:
    """One person's list: the rows `kept`, by their old index, and those `added` after each old row (−1: at the top)."""

    def __init__(self, base: Rows, rows: Rows) -> None:
        self.kept, self.added, last = dict[int, Model](), defaultdict[int, list[Model]](list), -1
        for index, row in zip(match_rows(base, rows), rows, strict=True):
            if index is None:
                self.added[last].append(row)
            else:
                self.kept[last := index] = row
        self.moved = list(self.kept) != sorted(self.kept)


class _Merge:
    def __init__(self, mine: Project, choices: Mapping[str, str]) -> None:
        self.units, self.choices, self.clashes = mine.units, choices, list[Clash]()

    def choose(self, key: str, where: str, mine: Any, theirs: Any, texts: Sequence[str]) -> Any:
        if self.choices.get(key) not in ("mine", "theirs"):
            self.clashes.append(Clash(key, where, *texts))
        return theirs if self.choices.get(key) == "theirs" else mine

    def part(self, base: Model, mine: Model, theirs: Model, path: str, at: str) -> Any:
        if mine in (base, theirs) or theirs == base:
            return theirs if mine == base else mine
        return changed(mine, **{n: self.field(base, mine, theirs, n, path, at) for n in type(base).model_fields})

    def field(self, base: Model, mine: Model, theirs: Model, name: str, path: str, at: str) -> Any:
        (old, own, other), key = (getattr(side, name) for side in (base, mine, theirs)), f"{path}.{name}".lstrip(".")
        if own in (old, other) or other == old:
            return other if own == old else own
        if name in words.MARKS:
            marks = [mark for mark in dict.fromkeys(own + other) if mark not in old or (mark in own and mark in other)]
            return tuple(marks[: MAX_DOUBTS if name == "doubts" else None])
        if name in words.NOT_INPUTS:
            return own
        where = at + words.label_of(mine, name)
        if isinstance(own, Model) and not isinstance(own, words.WHOLE):
            return self.part(old, own, other, key, f"{where} › ")
        if name == "distances":
            return self.distances(old, own, other, key, at)
        if words.is_rows(old, own, other) and (rows := self.rows(old, own, other, key, at)) is not None:
            return rows
        return self.choose(key, where, own, other, words.both_texts(mine, theirs, name, self.units))

    def distances(self, base: dict[str, Any], mine: dict[str, Any], theirs: dict[str, Any], path: str, at: str) -> Any:
        found = {}
        for place in mine | theirs:
            old, own, other = (side.get(place) for side in (base, mine, theirs))
            if own in (old, other) or other == old:
                found[place] = other if own == old else own
            else:
                texts = [words.amount_text(value, "distance", self.units) for value in (own, other)]
                found[place] = self.choose(f"{path}.{place}", f"{at}Distance to “{place}”", own, other, texts)
        return {place: value for place, value in found.items() if value is not None}

    def one_of(self, key: str, where: str, mine: Model | None, theirs: Model | None) -> Model | None:
        return self.choose(key, where, mine, theirs, [words.row_text(row, self.units) for row in (mine, theirs)])

    def row(self, base: Model, mine: Model | None, theirs: Model | None, key: str, title: str) -> Model | None:
        if mine and theirs:
            return self.part(base, mine, theirs, key, f"{title} › ")
        return None if (mine or theirs) in (None, base) else self.one_of(key, title, mine, theirs)

    def added_twice(self, mine: _Side, theirs: _Side, path: str, at: str) -> None:
        """A row that both added is kept once. So is a name, where rows are referred to by it."""
        theirs_new = Counter(contents(row) for rows in theirs.added.values() for row in rows)
        named = {
            vars(row)["name"]: (rows, i)
            for rows in theirs.added.values()
            for i, row in enumerate(rows)
            if path in NAMED
        }
        for rows in mine.added.values():
            left = []
            for row in rows:
                if theirs_new[own := contents(row)]:
                    theirs_new[own] -= 1
                elif (name := vars(row).get("name")) in named:
                    (others, i), where = named[name], at + words.row_title(path.rpartition(".")[2], row, 0)
                    others[i] = self.one_of(f"{path}+{name}", where, row, others[i]) or row
                else:
                    left.append(row)
            rows[:] = left

    def rows(self, base: Rows, own: Rows, other: Rows, path: str, at: str) -> tuple[Model, ...] | None:
        """None if the lists cannot be joined row by row."""
        mine, theirs, name = _Side(base, own), _Side(base, other), path.rpartition(".")[2]
        orders = [[i for i in one.kept if i in two.kept] for one, two in ((mine, theirs), (theirs, mine))]
        replaced = bool(base) and not mine.kept and not theirs.kept and bool(own or other)
        if (mine.moved and theirs.moved and orders[0] != orders[1]) or replaced or name in _DRAWN:
            return None
        self.added_twice(mine, theirs, path, at)
        order = list(mine.kept if mine.moved else theirs.kept if theirs.moved else range(len(base)))
        for index in sorted(set(range(len(base))) - set(order)):
            order.insert(order.index(index - 1) + 1 if index else 0, index)
        found: list[Model | None] = [*theirs.added[-1], *mine.added[-1]]
        for i in order:
            pair = mine.kept.get(i), theirs.kept.get(i)
            same = pair[0] == pair[1]
            found.append(
                pair[0] if same else self.row(base[i], *pair, f"{path}.{i}", at + words.row_title(name, base[i], i))
            )
            found += [*theirs.added.get(i, ()), *mine.added.get(i, ())]
        return tuple(filter(None, found))


def _with_one_set_of_names(work: _Merge, projects: list[Project]) -> list[Project]:
    """The base, mine and theirs with each renamed row named alike, so that whatever refers to it by name follows."""
    for path in NAMED:
        old, *sides = (get_value(project, path) for project in projects)
        own, other = ({i: j for j, i in enumerate(match_rows(old, rows))} for rows in sides)
        for i in (i for i in range(len(old)) if i in own and i in other):
            places = i, own[i], other[i]
            was, mine, theirs = names = [rows[at].name for rows, at in zip((old, *sides), places, strict=True)]
            name = theirs if mine == was else mine
            if len(set(names)) == 3:
                where = f"{words.row_title(path.rpartition('.')[2], old[i], i)} › Name"
                name = work.choose(f"{path}.{i}.name", where, mine, theirs, (mine, theirs))
            behind = [n for n in range(3) if names[n] != name]
            if all(row.name != name for n in behind for row in get_value(projects[n], path)):
                for n in behind:
                    projects[n] = set_value(projects[n], f"{path}.{places[n]}.name", name)
    return projects


def merge(base: Project, mine: Project, theirs: Project, choices: Mapping[str, str] | None = None) -> Project:
    """Both sides' changes to `base`. Raises `ClashError`, unless `choices` gives "mine" or "theirs" for every clash."""
    work = _Merge(mine, choices or {})
    base, mine, theirs = _with_one_set_of_names(work, [base, mine, theirs])
    merged: Project = work.part(base, mine, theirs, "", "")
    if work.clashes:
        raise ClashError(work.clashes)
    for path in NAMED:
        if twice := [name for name, n in Counter(row.name for row in get_value(merged, path)).items() if n > 1]:
            raise InputError(f"You and someone else have both given the name “{twice[0]}”. Rename yours.", path)
    return changed(merged, **{name: getattr(mine, name) for name in words.VIEW})
