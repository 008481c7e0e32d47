"""Joins two people's changes to one project. What both changed differently is a clash, and is never settled here."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from ..errors import InputError
from . import differences as words
from .edits import NAMED, changed, get_value, references, set_value
from .matching import MARKS, contents, match_rows
from .model import Project
from .model.declarations import MAX_DOUBTS, Model

Rows = Sequence[Model]
_LOG = "fieldwork.tests"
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
        values = {name: self.field(base, mine, theirs, name, path, at) for name in type(base).model_fields}
        was, own, other = (getattr(side, "given_as", "") for side in (base, mine, theirs))
        stayed = mine if own == was else theirs
        if own != other and was in (own, other) and getattr(stayed, was, None) != getattr(base, was, None):
            # One has changed the value, and the other gives it another way, which would leave that change idle.
            texts = [words.given_text(side, self.units) for side in (mine, theirs)]
            chosen = self.choose(f"{path}.given_as", at + words.label_of(mine, "given_as"), mine, theirs, texts)
            values |= {name: getattr(chosen, name) for name in ("given_as", was)}
        return changed(mine, **values)

    def field(self, base: Model, mine: Model, theirs: Model, name: str, path: str, at: str) -> Any:
        (old, own, other), key = (getattr(side, name) for side in (base, mine, theirs)), f"{path}.{name}".lstrip(".")
        if own in (old, other) or other == old:
            return other if own == old else own
        if name in MARKS:
            marks = [mark for mark in dict.fromkeys(own + other) if mark not in old or (mark in own and mark in other)]
            return tuple(marks[: MAX_DOUBTS if name in ("doubts", "cleared") else None])
        if not words.is_input(mine, name):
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

    def replaced_twice(self, base: Rows, mine: _Side, theirs: _Side, path: str, at: str) -> None:
        """Both may have changed one row past recognition, and then it must not come out as two."""
        before = [-1, -1]
        for i, row in enumerate(base):
            before = [i if i in side.kept else last for side, last in zip((mine, theirs), before, strict=True)]
            own, other = mine.added.get(before[0]), theirs.added.get(before[1])
            if i not in before and own and other:
                where = at + words.row_title(path.rpartition(".")[2], row, i)
                other[0] = self.one_of(f"{path}.{i}", where, own.pop(0), other[0]) or row

    def rows(self, base: Rows, own: Rows, other: Rows, path: str, at: str) -> tuple[Model, ...] | None:
        """None if the lists cannot be joined row by row."""
        mine, theirs, name = _Side(base, own), _Side(base, other), path.rpartition(".")[2]
        orders = [[i for i in one.kept if i in two.kept] for one, two in ((mine, theirs), (theirs, mine))]
        emptied = [not side.kept for side in (mine, theirs)]
        replaced = bool(base) and (all(emptied) or (any(emptied) and path not in (*NAMED, _LOG)))
        if (mine.moved and theirs.moved and orders[0] != orders[1]) or replaced or name in _DRAWN:
            return None
        self.added_twice(mine, theirs, path, at)
        self.replaced_twice(base, mine, theirs, path, at)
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


def _with_rows_in_use(work: _Merge, base: Project, sides: list[Project]) -> list[Project]:
    """Mine and theirs, with a choice made about each row that one has deleted and the other has begun to refer to."""
    before, used = references(base), list(map(references, sides))
    for n, path in product((0, 1), NAMED):
        kept = {row.name for row in get_value(sides[n], path)}
        for i, row in enumerate(get_value(base, path)):
            if row.name not in kept and used[1 - n][path, row.name] > before[path, row.name]:
                texts = ("Deleted", "Kept, and put to a new use")[:: 1 - 2 * n]
                where = words.row_title(path.rpartition(".")[2], row, i)
                if work.choose(f"{path}-{row.name}", where, 0, 1, texts) != n:
                    rows = get_value(sides[n], path)
                    sides[n] = set_value(sides[n], path, (*rows[:i], row, *rows[i:]))
    return sides


def _retests_following(base: Project, one: Project, other: Project) -> Project:
    """`other`, with its new retests naming the tests that `one` has renamed by their new names."""
    old, rows = base.fieldwork.tests, one.fieldwork.tests
    if not (new := {t.retest_of for t in other.fieldwork.tests} - {t.retest_of for t in old} - {t.name for t in rows}):
        return other
    pairs = zip(match_rows(old, rows), rows, strict=True)
    names = {old[i].name: row.name for i, row in pairs if i is not None and old[i].name in new - {""}}
    tests = (changed(t, retest_of=names[t.retest_of]) if t.retest_of in names else t for t in other.fieldwork.tests)
    return set_value(other, _LOG, tuple(tests))


def _check_names(merged: Project, sides: Sequence[Project]) -> None:
    """Tests may share a name, unless a retest names it."""
    retested = {test.retest_of for test in merged.fieldwork.tests} - {""}
    for path in (*NAMED, _LOG):
        counts, *own = (Counter(row.name for row in get_value(project, path)) for project in (merged, *sides))
        for name, count in counts.items():
            if count > max(1, *(side[name] for side in own)) and (path != _LOG or name in retested):
                raise InputError(f"You and someone else have both given the name “{name}”. Rename yours.", path)


def merge(base: Project, mine: Project, theirs: Project, choices: Mapping[str, str] | None = None) -> Project:
    """Both sides' changes to `base`. Raises `ClashError`, unless `choices` gives "mine" or "theirs" for every clash."""
    work = _Merge(mine, choices or {})
    base, mine, theirs = _with_one_set_of_names(work, [base, mine, theirs])
    mine, theirs = _with_rows_in_use(work, base, [mine, theirs])
    mine, theirs = _retests_following(base, theirs, mine), _retests_following(base, mine, theirs)
    merged: Project = work.part(base, mine, theirs, "", "")
    if work.clashes:
        raise ClashError(work.clashes)
    _check_names(merged, (mine, theirs))
    merged = set_value(merged, "quantities.method", mine.quantities.method)
    return changed(merged, **{name: getattr(mine, name) for name in words.VIEW})
