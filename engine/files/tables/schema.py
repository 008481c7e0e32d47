"""How a kind of table is described to the reader."""

import math
import re
from collections.abc import Callable, Container
from dataclasses import dataclass

from ...constants import Array
from ...units import KINDS, Units
from ..text import MAX_ROWS


@dataclass(frozen=True)
class Column:
    """`kind` is a kind of quantity, "text" or "date". `usual` is the range, in SI, that settles an unstated unit.

    `synonyms` are the headings that mean this column, parted by "|". A heading matches one if it has all its ideas, in
    any order and any language of the vocabulary, and no others but those in `allows`. A synonym may begin with "~" (it
    yields to the others), "?" (it is used with a warning, unless the numbers bear it out) or "!" (it is used only if
    they do). After "&" come ideas that another heading must have. Ideas in `prefers` decide between two matches.

    A column that only `checks` the result is never asked about. One that `repeats` another is its second or third
    reading. A value beside the table may stand for a `constant` column: "carried" on to later tests, or a test's "own".
    One that is of use `only_with` another is not looked for without it.
    """

    key: str
    label: str
    kind: str
    synonyms: str = ""
    usual: tuple[float, float] = (-math.inf, math.inf)
    example: tuple[object, ...] = ()
    allows: str = ""
    prefers: str = ""
    checks: bool = False
    repeats: str = ""
    constant: str = ""
    only_with: str = ""

    @property
    def numeric(self) -> bool:
        return self.kind in KINDS


@dataclass(frozen=True)
class Identity:
    """Something that a sheet says twice: `formula` of the columns `terms` gives the column `result`."""

    words: str
    result: str
    terms: tuple[str, ...]
    formula: Callable[..., Array]

    @property
    def keys(self) -> tuple[str, ...]:
        return (self.result, *self.terms)


@dataclass(frozen=True)
class Schema:
    """`needs` lists alternatives: a table must have every column of at least one.

    With `doubts_units`, a header's unit is questioned where the values plainly belong to another. `subject` names a
    section of the vocabulary. An unused column of numbers gives a warning if it is not understood, or has an idea in
    `bearing`. With `side_by_side`, a repeated set of columns is another table. `limit` is the column that a sentence
    or a heading may state, and `lookup` the one whose names a second table on the sheet may list constants for.
    `shorthand` pairs a pattern in a heading with the words that it stands for.

    A schema with a `telling` pattern warns of every remark that is not read. Text that matches it is listed first, and
    counts even in a title or a name.
    """

    name: str
    columns: tuple[Column, ...]
    needs: tuple[tuple[str, ...], ...]
    max_rows: int = MAX_ROWS
    doubts_units: bool = True
    subject: str = ""
    identities: tuple[Identity, ...] = ()
    bearing: str = ""
    side_by_side: bool = False
    limit: str = ""
    lookup: str = ""
    shorthand: tuple[tuple[str, str], ...] = ()
    telling: re.Pattern[str] | None = None

    def __getitem__(self, key: str) -> Column:
        return next(column for column in self.columns if column.key == key)

    def __hash__(self) -> int:
        return hash(self.name)

    def may_matter(self, text: str) -> bool:
        return bool(self.telling and self.telling.search(text))

    def missing(self, keys: Container[str]) -> list[str]:
        """The fewest columns that would complete a table that has these."""
        lacking = ([key for key in need if key not in keys] for need in self.needs)
        return min(lacking, key=len)

    def template(self, units: Units) -> str:
        """A CSV file with the usual columns and example rows."""
        columns = [column for column in self.columns if column.example]
        cells = [[units.editable(v, c.kind) if c.kind in KINDS else str(v) for v in c.example] for c in columns]  # type: ignore
        rows = [[units.heading(column.label, column.kind) for column in columns], *zip(*cells, strict=True)]
        return "\ufeff" + "".join(",".join(row) + "\r\n" for row in rows)
