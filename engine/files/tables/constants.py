"""Values that stand beside a table: a label with its value, or a sentence that states a limit."""

import re
from typing import Any

from .cells import cell_text, is_error, is_number, limits_in
from .schema import Schema
from .wording import Heading, meanings, read_heading
from .workbook import Rows

_AFTER_A_MARK = re.compile(r"(.*[^\W\d].*?)\s*[:=]\s*(.+)")
_AFTER_A_SPACE = re.compile(r"(.*?[^\W\d].*?)\s+([≥>]?\s*\d[\d.,/]*\s*\S*)")
_TITLES = {"proctor", "standard", "modified", "compaction", "test"}
_OF_RESULTS = {"average", "statistic", "result"}
Pair = tuple[Heading, Any]


def is_constant(heading: Heading, schema: Schema, numeric: bool = False) -> bool:
    return any(schema[key].constant and schema[key].numeric >= numeric for key in meanings(heading, schema))


def _is_unit(text: str, schema: Schema) -> bool:
    heading = read_heading(("", text), schema)
    return bool(heading.units) and not heading.ideas and not heading.unknown


def limit_pair(text: str, schema: Schema) -> Pair:
    return read_heading((schema[schema.limit].label,), schema), text


def _states_a_limit(text: str, schema: Schema) -> bool:
    if not schema.limit or not limits_in(text):
        return False
    ideas = read_heading((re.sub(r"[\d=]", " ", text),), schema).ideas
    return bool(ideas & {"required", "min", "target"} or "≥" in text) or (
        bool(ideas & {"max", "proctor", "modified", "standard"}) and not ideas & _OF_RESULTS
    )


def _within(text: str, schema: Schema) -> Pair | None:
    """A label and its value in one cell. Without a colon, the label must be a known one: "DIN 18127" is no value."""
    if (marked := _AFTER_A_MARK.fullmatch(text)) and not re.search(r"\d:\d", text):
        pair = read_heading((marked[1],), schema), marked[2]
        if not _states_a_limit(text, schema) or (is_constant(pair[0], schema, True) and is_number(marked[2])):
            return pair
    if _states_a_limit(text, schema):
        return limit_pair(text, schema)
    if (spaced := _AFTER_A_SPACE.fullmatch(text)) and is_number(spaced[2]):
        heading = read_heading((spaced[1],), schema)
        if not spaced[2].isdigit() or (
            is_constant(heading, schema, True) and heading.understood and heading.ideas - _TITLES
        ):
            return heading, spaced[2]
    return None


def _pair_at(cells: list[Any], under: Any, schema: Schema) -> tuple[Pair | None, int]:
    """The pair that begins at the first of these cells, and how many cells it takes."""
    label, *after = map(cell_text, cells)
    heading, valued = read_heading((label.rstrip(":= "),), schema), [is_number(t) or is_error(t) for t in after]
    if is_number(label):
        return None, 1
    if valued[:1] == [True]:
        unit = after[1] if len(after) > 1 and _is_unit(after[1], schema) else ""
        return (read_heading(tuple(filter(None, (heading.text, unit))), schema), cells[1]), 2 + bool(unit)
    if valued[1:] == [True] and _is_unit(after[0], schema):
        return (read_heading((heading.text, after[0]), schema), cells[2]), 3
    if pair := _within(label[:200], schema):
        return pair, 1
    if is_constant(heading, schema, True) and is_number(cell_text(under)):
        return (heading, under), 1
    if after and (label.endswith(":") or is_constant(heading, schema)) and not after[0].endswith(":"):
        stated = not is_constant(heading, schema, True) and _states_a_limit(after[0], schema)
        return limit_pair(after[0], schema) if stated else (heading, cells[1]), 2
    return None, 1


def pairs_in(rows: Rows, schema: Schema) -> list[Pair]:
    """Labels with their values: side by side, within one cell, or one above the other."""
    pairs: list[Pair] = []
    for index, row in enumerate(rows[:200]):
        places = [i for i, cell in enumerate(row[:60]) if cell_text(cell).strip(":=") and (not i or cell != row[i - 1])]
        only_labels = not any(is_number(cell_text(row[i])) for i in places)
        below = rows[index + 1] if only_labels and index + 1 < len(rows) else []
        while places:
            under = below[places[0]] if places[0] < len(below) else ""
            pair, taken = _pair_at([row[i] for i in places[:3]], under, schema)
            pairs += filter(None, [pair])
            places = places[taken:]
    return pairs
