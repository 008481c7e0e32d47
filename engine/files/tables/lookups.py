"""A second, small table on a sheet that lists constants by name, as a log lists its Proctor curves."""

from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Any

from .cells import cell_text, filled, is_number
from .constants import is_constant, pairs_in
from .grid import Grid
from .header import Header
from .schema import Schema
from .wording import Heading, meanings, read_heading, words_of
from .workbook import Rows

_SEARCH = 80


@dataclass(frozen=True)
class Lookup:
    """For each heading, its value under each name. `rows` are those of the grid that it fills."""

    rows: range
    values: dict[Heading, dict[str, Any]]

    @property
    def names(self) -> set[str]:
        return {name for by_name in self.values.values() for name in by_name}


def plain_name(cell: Any, schema: Schema) -> str:
    """A name without the words that only say what it is: "Curve No. 2" is "2"."""
    words = words_of(cell_text(cell).removesuffix(".0"))
    label = set(words_of(schema[schema.lookup].synonyms))
    return " ".join([word for word in words if not read_heading((word,), schema).ideas & label] or words)


def _heads_values(heading: Heading, schema: Schema) -> bool:
    return is_constant(heading, schema, True) and schema.lookup not in meanings(heading, schema)


def _upright(rows: Rows, schema: Schema) -> tuple[int, dict[Heading, dict[str, Any]]]:
    """A header of constants, and a row for each name."""
    texts = [cell_text(cell) for cell in rows[0][:60]]
    headings = {i: read_heading((text,), schema) for i, text in enumerate(texts) if text}
    named = {i: heading for i, heading in headings.items() if _heads_values(heading, schema)}
    measured = any(
        meanings(h, schema) and all(schema[k].numeric and not schema[k].constant for k in meanings(h, schema))
        for h in headings.values()
    )
    if not named or measured or any(map(is_number, texts)):
        return 0, {}
    key = next((i for i, heading in headings.items() if schema.lookup in meanings(heading, schema)), None)
    key = min(headings) if key is None and min(headings) not in named else key or 0
    body = list(
        takewhile(
            lambda row: len(row) > max(key, *named) and any(is_number(cell_text(row[i])) for i in named), rows[1:]
        )
    )
    if key in named or len({plain_name(row[key], schema) for row in body}) != len(body):
        return 0, {}
    return len(body) + 1, {h: {plain_name(row[key], schema): row[i] for row in body} for i, h in named.items() if body}


def _sideways(rows: Rows, schema: Schema) -> tuple[int, dict[Heading, dict[str, Any]]]:
    """A row of names, and a row for each constant."""

    def is_series(row: list[Any]) -> bool:
        texts = [text for text in map(cell_text, row) if text]
        return (
            len(texts) > 2
            and all(map(is_number, texts[1:]))
            and _heads_values(read_heading((texts[0],), schema), schema)
        )

    count = 1 + len(list(takewhile(is_series, rows[1:])))
    turned = [list(column) for column in zip(*rows[:count], strict=False) if filled(column)]
    return count, _upright(turned, schema)[1] if count > 1 and turned else {}


def _in_pairs(rows: Rows, schema: Schema) -> tuple[int, dict[Heading, dict[str, Any]]]:
    """A row for each name, with the same labels and their values."""
    values: dict[Heading, dict[str, Any]] = {}
    count = 0
    for row in rows:
        pairs = pairs_in([row], schema)
        own = {
            heading: value for heading, value in pairs if _heads_values(heading, schema) and is_number(cell_text(value))
        }
        first = next((cell for cell in row if cell_text(cell)), "")
        name = next((value for heading, value in pairs if schema.lookup in meanings(heading, schema)), first)
        if not own or (values and own.keys() != values.keys()):
            break
        for heading, value in own.items():
            values.setdefault(heading, {})[plain_name(name, schema)] = value
        count += 1
    return count, values if count > 1 and all(len(by_name) == count for by_name in values.values()) else {}


def lookup_in(grid: Grid, header: Header, schema: Schema) -> Lookup | None:
    """The first such table above the header, or else near the foot of the sheet."""
    size = len(grid.rows)
    starts = [*range(max(0, header.top - _SEARCH), header.top), *range(max(header.end, size - _SEARCH), size)]
    for start in (start for start in starts if schema.lookup and filled(grid.rows[start])):
        rows = grid.rows[start : min(start + _SEARCH, header.top if start < header.top else size)]
        if rows[0] == grid.rows[header.end - 1]:
            continue
        apart = start < header.top or not filled(grid.rows[start - 1])
        for form in (_upright, _sideways, _in_pairs)[: 3 if apart else 1]:
            count, values = form(rows, schema)
            if values:
                return Lookup(range(start, start + count), values)
    return None


def without(grid: Grid, lookup: Lookup) -> Grid:
    rows = lookup.rows
    return replace(grid, rows=[*grid.rows[: rows.start], *([] for _ in rows), *grid.rows[rows.stop :]])
