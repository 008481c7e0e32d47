"""Finds which row of a changed list was which row before. Rows carry no id, so this goes by what they hold."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Sequence

from .model.declarations import Model

_LOOK_AHEAD = 20


def contents(row: Model) -> str:
    return repr(tuple(vars(row).values()))


def _likeness(old: Model, new: Model) -> float:
    """The share of what either has filled in that is the same in both."""
    fields = type(old).model_fields
    pairs = [(a, b) for name, a in vars(old).items() if not a == (b := getattr(new, name)) == fields[name].default]
    return sum(a == b for a, b in pairs) / len(pairs) if pairs else 1.0


def _by_key(
    old: Sequence[Model], new: Sequence[Model], found: list[int | None], key: Callable[[Model], Hashable]
) -> None:
    taken, waiting = set(found), defaultdict[Hashable, deque[int]](deque)
    for i in (i for i in range(len(old)) if i not in taken):
        waiting[key(old[i])].append(i)
    for j in (j for j, i in enumerate(found) if i is None):
        if (own := key(new[j])) and waiting[own]:
            found[j] = waiting[own].popleft()


def _by_place(old: Sequence[Model], new: Sequence[Model], found: list[int | None]) -> None:
    """A row that is left is one of those that stood in its place, if it is like it."""
    taken, start = set(found), 0
    for j, i in enumerate(found):
        if i is None:
            end = start
            while end < min(len(old), start + _LOOK_AHEAD) and end not in taken:
                end += 1
            best = max(range(start, end), key=lambda k: _likeness(old[k], new[j]), default=None)
            if best is not None and _likeness(old[best], new[j]) >= 0.5:
                taken.add(i := best)
                found[j] = best
        start = start if i is None else i + 1


def match_rows(old: Sequence[Model], new: Sequence[Model]) -> list[int | None]:
    """For each new row, its index among the old, or None if it was added."""
    least = min(len(old), len(new))
    head = next((i for i in range(least) if old[i] != new[i]), least)
    tail = next((i for i in range(least - head) if old[-1 - i] != new[-1 - i]), least - head)
    between, changed = old[head : len(old) - tail], new[head : len(new) - tail]
    found: list[int | None] = [None] * len(changed)
    _by_key(between, changed, found, contents)
    _by_key(between, changed, found, lambda row: getattr(row, "name", ""))
    _by_place(between, changed, found)
    if len(between) == len(changed) == 1 and not getattr(changed[0], "name", ""):
        found = [0]
    return [*range(head), *(i if i is None else head + i for i in found), *range(len(old) - tail, len(old))]
