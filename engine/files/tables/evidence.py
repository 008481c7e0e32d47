"""Chooses the column for each quantity, by what the headings say and by what the numbers bear out."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, product

import numpy as np

from ...constants import Array
from ...errors import InputError
from ...units import find_unit
from .cells import BLANKS, cell_text, is_error, is_number, limits_in
from .columns import NumberColumn, Numbers, assumed_units
from .layout import Layout
from .options import ReadOptions
from .schema import Column, Identity, Schema
from .wording import BY_EVIDENCE, DOUBTFUL, LESSER, NAMED, grade, meanings

SAMPLE = 300
_BY_HAND, _UNNAMED = 10.0, -1.0
_LEAST_OFFER = 0.5  # the grade above which a heading alone gives a column its meaning
_MOST_TRIALS, _BEAM = 3000, 60
Picks = dict[str, int]


@dataclass
class Choice:
    """For each key its column, and then any that fill its blanks. `rivals` are the keys that have no clear winner.

    `twins` are unused columns that only repeat a used one, perhaps in another unit.
    """

    columns: dict[str, list[int]] = field(default_factory=dict)
    units: dict[tuple[str, int], str] = field(default_factory=dict)
    confirmed: dict[str, str] = field(default_factory=dict)
    doubtful: list[str] = field(default_factory=list)
    rivals: dict[str, list[int]] = field(default_factory=dict)
    twins: set[int] = field(default_factory=set)


@dataclass(frozen=True)
class _Support:
    identity: Identity
    picks: Picks
    units: dict[str, str]
    share: float


def differs(stated: Numbers, formula: Callable[..., Array], *terms: Numbers) -> tuple[Array, Array]:
    """What the formula gives, and for each row 1 if the stated value is further from it than rounding explains.

    That is 0 where the two agree, and NaN where one is missing.
    """
    values = [term.values for term in terms]
    with np.errstate(all="ignore"):
        expected = formula(*values)
        nudged = (formula(*values[:i], values[i] + term.rounding, *values[i + 1 :]) for i, term in enumerate(terms))
        slack = stated.rounding + 1e-3 * np.abs(expected) + sum(np.abs(other - expected) for other in nudged)
        gap = np.abs(stated.values - expected)
        return expected, np.where(np.isfinite(gap), gap > slack, np.nan)


class _Sheet:
    """The first rows of a layout, and each way that a column of them can be read."""

    def __init__(self, layout: Layout, schema: Schema, options: ReadOptions) -> None:
        self.layout, self.schema, self.options = layout, schema, options
        self.cells = [layout.cells(index, SAMPLE) for index in range(len(layout.headings))]
        self.texts = [
            [text for cell in cells if (text := cell_text(cell)).lower() not in BLANKS] for cells in self.cells
        ]
        self._read: dict[tuple[str, int], dict[str, Numbers]] = {}

    def has_numbers(self, index: int) -> bool:
        return any(is_number(text) or is_error(text) for text in self.texts[index])

    def readings(self, key: str, index: int) -> dict[str, Numbers]:
        """The column's values in each unit that it may have."""
        if (key, index) not in self._read:
            column, found = self.schema[key], {}
            heading = self.layout.headings[index]
            stated = find_unit(self.options.units.get(key) or heading.unit_for(column), column.kind)
            numbers = NumberColumn(column, "", self.cells[index])
            for unit in [stated] if stated else assumed_units(column, self.layout.headings, self.options.length_unit):
                with contextlib.suppress(InputError):
                    if stated or numbers.fits(unit):
                        found[unit] = numbers.settle(unit, self.options.decimal, ".", [])
            self._read[key, index] = found
        return self._read[key, index]

    def overlap(self, one: int, other: int) -> bool:
        return any(cell_text(a) and cell_text(b) for a, b in zip(self.cells[one], self.cells[other], strict=True))

    def alike(self, key: str, one: int, other: int, within: float = 0.0) -> bool:
        """Whether two columns agree wherever both have a value, to their rounding or `within` so much."""
        for a, b in product(self.readings(key, one).values(), self.readings(key, other).values()):
            if not np.nansum(differs(Numbers(a.values, a.rounding + within), lambda same: same, b)[1]):
                return True
        return self.cells[one] == self.cells[other]


def _graded(sheet: _Sheet, column: Column, index: int) -> float | None:
    layout, schema = sheet.layout, sheet.schema
    heading, constant = layout.headings[index], index in layout.constants
    level = grade(heading, column, schema, [other for other in layout.headings if other is not heading])
    if level is None or (constant and not column.constant):
        return None
    if not sheet.texts[index] and len(layout.rows) <= SAMPLE:
        return level - 0.9 if level > DOUBTFUL else None
    if column.numeric:
        also_a_label = any(not schema[key].numeric for key in meanings(heading, schema)) and not heading.units
        if not sheet.has_numbers(index) and (also_a_label or level <= DOUBTFUL or column.checks):
            return None
        if column.key == schema.limit and not any(
            is_number(t) or limits_in(t) or is_error(t) for t in sheet.texts[index]
        ):
            return None  # "Specification: Clause 612"
        if level <= DOUBTFUL and not sheet.readings(column.key, index):
            return None
        if also_a_label and all(text.isdigit() for text in sheet.texts[index]):
            level = min(level, DOUBTFUL)  # "Proctor" may head curve numbers
        elif level > DOUBTFUL and not any(
            np.isfinite(found.values).any() and found.fits(column)
            for found in sheet.readings(column.key, index).values()
        ):
            level -= 0.3
    elif any(schema[key].numeric for key in meanings(heading, schema)) and sheet.has_numbers(index):
        level = min(level, DOUBTFUL - 0.1)
    return level - 0.05 * constant if level > BY_EVIDENCE else level


def _candidates(sheet: _Sheet) -> dict[str, dict[int, float]]:
    options, width = sheet.options, len(sheet.layout.headings)
    taken = {index for key in options.columns for index in options.chosen(key)}
    found: dict[str, dict[int, float]] = {}
    for column in sheet.schema.columns:
        if column.key in options.columns:
            found[column.key] = {index: _BY_HAND for index in options.chosen(column.key)[:1] if index < width}
        else:
            graded = {
                i: _graded(sheet, column, i) for i in range(width) if i not in taken and sheet.layout.headings[i].text
            }
            found[column.key] = {index: level for index, level in graded.items() if level is not None}
    for column in sheet.schema.columns:
        partners = found[column.only_with].values() if column.only_with else [NAMED]
        if len(partners) < 2 and not any(partners) and column.key not in options.columns:
            found[column.key] = {}
    for column in sheet.schema.columns:
        if column.repeats and column.key not in options.columns:
            _move_repeat(sheet, column, found)
    return found


def _move_repeat(sheet: _Sheet, column: Column, found: dict[str, dict[int, float]]) -> None:
    """Of two columns whose headings differ by no more than a number or a letter, the later is a second reading."""
    first, headings = found[column.repeats], sheet.layout.headings
    named = [index for index, level in first.items() if level >= LESSER and index not in sheet.layout.constants]
    for one, other in ((a, b) for a in named for b in named if a < b):
        same = len({(headings[i].all_ideas - {"content"}, bool(headings[i].units)) for i in (one, other)}) == 1
        numbered = headings[one].text != headings[other].text and headings[one].ideas == headings[other].ideas
        close = (
            column.kind != "ratio"
            or (numbered and sheet.alike(column.repeats, one, other, 0.1))
            or sheet.alike(column.repeats, one, other, 0.02)
        )
        if same and close and sheet.overlap(one, other):
            found[column.key] = {other: first.pop(other)}
            return


def _supports(
    sheet: _Sheet, identity: Identity, found: dict[str, dict[int, float]], unnamed: list[int]
) -> Iterator[_Support]:
    """The sets of columns that obey an identity. One of them may have a heading that is not understood."""
    lacking = [key for key in identity.keys if max(found[key].values(), default=0) < DOUBTFUL - 0.5]
    if len(lacking) > 1 or any(key in sheet.options.columns for key in lacking):
        return

    def ways(key: str) -> list[tuple[int, str, Numbers]]:
        column = sheet.schema[key]
        spare = [
            i for i in unnamed if key in lacking and (not (h := sheet.layout.headings[i]).units or h.unit_for(column))
        ]
        return [
            (i, *reading) for i in dict.fromkeys([*found[key], *spare]) for reading in sheet.readings(key, i).items()
        ]

    for trial in islice(product(*map(ways, identity.keys)), _MOST_TRIALS):
        indices, units, (stated, *terms) = zip(*trial, strict=True)
        if len(set(indices)) == len(indices):
            misses = differs(stated, identity.formula, *terms)[1][stated.values != 0]
            share = 1 - float(np.nanmean(misses)) if np.isfinite(misses).any() else 0.0
            if share >= (0.75 if lacking else 0.5):
                yield _Support(
                    identity,
                    dict(zip(identity.keys, indices, strict=True)),
                    dict(zip(identity.keys, units, strict=True)),
                    share,
                )


def _by_name(picks: Picks, found: dict[str, dict[int, float]]) -> Picks:
    """The picks, with each other key given the free column that names it best."""
    picks = dict(picks)
    offers = [
        (level, key, index) for key, levels in found.items() for index, level in levels.items() if level > _LEAST_OFFER
    ]
    for _, key, index in sorted(offers, key=lambda offer: -offer[0]):
        if key not in picks and index not in picks.values():
            picks[key] = index
    return picks


def _solutions(
    supports: Sequence[list[_Support]], found: dict[str, dict[int, float]]
) -> list[tuple[Picks, list[_Support]]]:
    """The best ways to pick columns: those that obey most identities, and among them the best named."""

    def score(picks: Picks, used: list[_Support]) -> float:
        names = sum(found[key].get(index, _UNNAMED) for key, index in _by_name(picks, found).items())
        # Two identities with one result say the same thing twice.
        return round(100 * sum({s.identity.result + s.identity.words[:9]: s.share for s in used}.values()) + names, 6)

    beam: list[tuple[float, Picks, list[_Support]]] = [(score({}, []), {}, [])]
    for ways in supports:
        for _, picks, used in list(beam):
            for support in ways[:20]:
                joined = picks | support.picks
                if all(joined[key] == index for key, index in picks.items()) and len(set(joined.values())) == len(
                    joined
                ):
                    beam.append((score(joined, [*used, support]), joined, [*used, support]))
        beam = sorted(beam, key=lambda entry: -entry[0])[:_BEAM]
    return [(_by_name(picks, found), used) for total, picks, used in beam if total == beam[0][0]]


def _contradicted(sheet: _Sheet, key: str, picks: Picks) -> bool:
    testable = [i for i in sheet.schema.identities if key in i.keys and set(i.keys) <= picks.keys()]
    return bool(testable) and not sheet.schema.missing(picks.keys() - {key}) and not sheet.schema[key].constant


def _is_a_guess(sheet: _Sheet, column: Column, index: int) -> bool:
    """A mapping that is made by hand holds every guess that was left as it stood, and those stay doubtful."""
    level = _graded(sheet, column, index) if column.numeric and not column.checks else None
    return level is not None and _LEAST_OFFER < level <= DOUBTFUL


def choose_columns(layout: Layout, schema: Schema, options: ReadOptions) -> Choice:
    sheet = _Sheet(layout, schema, options)
    found = _candidates(sheet)
    named = {index for levels in found.values() for index, level in levels.items() if level > BY_EVIDENCE}
    unnamed = [
        i
        for i, h in enumerate(layout.headings)
        if i not in named
        and h.text
        and (h.unknown or not h.ideas)
        and sheet.has_numbers(i)
        and not h.ideas & {"aside", "id", "required"}
    ][:12]
    (picks, used), *others = _solutions([list(_supports(sheet, i, found, unnamed)) for i in schema.identities], found)
    choice = Choice()
    for support in used:
        choice.confirmed |= {key: support.identity.words for key in support.picks if key not in choice.confirmed}
        choice.units |= {(key, index): support.units[key] for key, index in support.picks.items()}
    for key, index in picks.items():
        column, level = schema[key], found[key].get(index, _UNNAMED)
        if level <= DOUBTFUL and key not in choice.confirmed and column.numeric:
            if _contradicted(sheet, key, picks) and not column.checks:
                continue
            choice.doubtful += [] if column.checks else [key]
        elif key in options.columns and key not in choice.confirmed and _is_a_guess(sheet, column, index):
            choice.doubtful.append(key)
        free = [i for i, other in found[key].items() if i not in picks.values() and other > DOUBTFUL]
        apart = [
            i
            for i in free
            if found[key][i] > NAMED - 0.5
            and (i in layout.constants or index in layout.constants or not sheet.overlap(index, i))
        ]
        ordered = sorted([index, *apart], key=lambda i: i in layout.constants)
        choice.columns[key] = [i for i in options.chosen(key) if i < len(layout.headings)] or ordered
        choice.twins |= {i for i in free if column.numeric and sheet.alike(key, index, i)}
        choice.twins |= {i for i in free if key in choice.confirmed and not sheet.readings(key, i)}  # a gauge's counts
        tied = {other[key] for other, _ in others if key in other}
        if key not in choice.confirmed:
            tied |= {i for i, other in found[key].items() if i not in picks.values() and abs(other - level) < 1e-9}
        rivals = [
            i
            for i in tied - {index}
            if sheet.overlap(index, i) and column.numeric and not column.checks and not sheet.alike(key, index, i)
        ]
        if rivals:
            choice.rivals[key] = sorted([index, *rivals])
    return choice
