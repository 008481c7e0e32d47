"""Finds which row of a changed list was which row before. Rows carry no id, so this goes by what they hold."""

import math
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Sequence

from .model.declarations import Model
from .model.field import FieldTest

MARKS = ("own", "assumed", "doubts", "cleared")  # these only say where a value came from
_LOOK_AHEAD = 20


def contents(row: Model) -> str:
    return repr(tuple(vars(row).values()))


def _unlike(old: Model, new: Model, loose: bool) -> float:
    """How many values differ, or infinity if it is too many for these to be one row."""
    fields, (one, other) = type(old).model_fields, (getattr(row, "name", "") for row in (old, new))
    values = ((name, a, getattr(new, name)) for name, a in vars(old).items() if name not in MARKS)
    same = [a == b for name, a, b in values if not a == b == fields[name].default]
    allowed = len(same) / 2 if loose else 1 + bool(one and other and one != other and not isinstance(old, FieldTest))
    return same.count(False) if same.count(False) <= allowed else math.inf


def _by_key(
    old: Sequence[Model], new: Sequence[Model], found: list[int | None], key: Callable[[Model], Hashable]
) -> None:
    taken, waiting = set(found), defaultdict[Hashable, deque[int]](deque)
    for i in (i for i in range(len(old)) if i not in taken):
        waiting[key(old[i])].append(i)
    for j in (j for j, i in enumerate(found) if i is None):
        if (own := key(new[j])) and waiting[own]:
            found[j] = waiting[own].popleft()


def _by_place(old: Sequence[Model], new: Sequence[Model], found: list[int | None], loose: bool) -> None:
    """A row that is left is one of those that stood in its place, if it is like it."""
    taken, start = set(found), 0
    for j, i in enumerate(found):
        if i is None:
            end = start
            while end < min(len(old), start + _LOOK_AHEAD) and end not in taken:
                end += 1
            best = min(range(start, end), key=lambda k: _unlike(old[k], new[j], loose), default=None)
            if best is not None and _unlike(old[best], new[j], loose) < math.inf:
                taken.add(i := best)
                found[j] = best
        start = start if i is None else i + 1


def match_rows(old: Sequence[Model], new: Sequence[Model], loose: bool = False) -> list[int | None]:
    """For each new row, its index among the old, or None if it was added.

    A merge must never put one person's edit on another's new row. So, unless `loose`, a row that keeps no name is found
    again only if one value has changed, and a renamed field test only if none has.
    """
    least = min(len(old), len(new))
    head = next((i for i in range(least) if old[i] != new[i]), least)
    tail = next((i for i in range(least - head) if old[-1 - i] != new[-1 - i]), least - head)
    between, changed = old[head : len(old) - tail], new[head : len(new) - tail]
    found: list[int | None] = [None] * len(changed)
    _by_key(between, changed, found, contents)
    _by_key(between, changed, found, lambda row: getattr(row, "name", ""))
    _by_place(between, changed, found, loose)
    if loose and len(between) == len(changed) == 1 and not getattr(changed[0], "name", ""):
        found = [0]
    return [*range(head), *(i if i is None else head + i for i in found), *range(len(old) - tail, len(old))]
