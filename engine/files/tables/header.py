"""Finds a table's header: the row or rows that name its columns."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from .cells import cell_text, filled, is_number
from .schema import Schema
from .wording import Heading, meanings, read_heading, words_of
from .workbook import Rows

_SEARCH, _TALLEST, _WIDEST = 60, 4, 200


@dataclass(frozen=True, eq=False)
class Header:
    """It fills the rows from `top` up to `end`. One that fills none stands for a table without a header."""

    top: int
    end: int
    headings: tuple[Heading, ...]

    def keys(self, schema: Schema) -> set[str]:
        return {key for heading in self.headings for key in meanings(heading, schema)}

    @property
    def fingerprint(self) -> str:
        """The same for any file with these headings."""
        words = "|".join(" ".join(words_of(h.text)) + "%" * ("%" in h.text) for h in self.headings).rstrip("|")
        return hashlib.sha256(words.encode()).hexdigest()[:12] if self.end > self.top else ""


def _texts(row: Sequence[object]) -> list[str]:
    return [cell_text(cell) for cell in row]


def _is_title(row: list[str], below: list[str]) -> bool:
    """One text, at the start of the line, unless it spans only part of the table's width."""
    places = [i for i, text in enumerate(row) if text]
    under = [i for i, text in enumerate(below) if text]
    return len({row[i] for i in places}) == 1 and places[0] <= under[0] and not 1 < len(places) < len(under)


def _may_head(row: list[str], below: list[str]) -> bool:
    valued = (is_number(re.split("[:=]", text)[-1].strip()) or text.endswith(":") for text in row)
    return not any(valued) and not _is_title(row, below)


def _plainly_heads(row: list[str], below: list[str], schema: Schema) -> bool:
    headings = [read_heading((text,), schema) for text in row if text]
    return _may_head(row, below) and 2 * sum(h.understood and "aside" not in h.ideas for h in headings) > len(headings)


def headings_of(band: list[list[str]], schema: Schema) -> tuple[Heading, ...]:
    """An upper cell also covers the blank ones to its right, as a merged cell does once it is saved as text."""
    width = max(map(len, band))
    columns = [[row[i] if i < len(row) else "" for row in band] for i in range(width)]
    plain = [tuple(dict.fromkeys(filter(None, column))) for column in columns]
    spread = [list(column) for column in columns]
    for i in range(1, width):
        for level in range(len(band) - 1):
            if any(columns[i][: level + 1]) or not any(columns[i][level + 1 :]):
                break
            spread[i][level] = spread[i - 1][level] if any(columns[i - 1][level + 1 :]) else ""
    lower = [tuple(filter(None, column[1:])) for column in columns]
    headings = []
    for own, cells, under in zip(plain, spread, lower, strict=True):
        alone, covered = read_heading(own, schema), read_heading(tuple(dict.fromkeys(filter(None, cells))), schema)
        stands_alone = meanings(alone, schema) and lower.count(under) == 1 and not meanings(covered, schema)
        headings.append(alone if stands_alone else covered)
    return tuple(headings)


def headers_in(rows: Rows, schema: Schema, at: int | None = None) -> Iterator[tuple[tuple[float, ...], Header]]:
    """Every band of rows that could be the header, with its merit. `at` is the row on which it must end."""
    places = list(islice((i for i, row in enumerate(rows) if filled(row)), _SEARCH + 1))
    if at is not None:
        places = [i for i in range(max(0, at - _TALLEST), min(len(rows), at + 4)) if filled(rows[i])]
    texts = [_texts(rows[i][:_WIDEST]) for i in places]
    for last, row in enumerate(texts[:_SEARCH]):
        count, numbers = sum(map(bool, row)), sum(map(is_number, row))
        if not count or (2 * numbers >= count if at is None else places[last] != at):
            continue
        following = next((below for below in texts[last + 1 : last + 4] if sum(map(bool, below)) > 1), [])
        data = sum(map(is_number, following))
        for first in range(last, max(-1, last - _TALLEST), -1):
            if first < last and (numbers or not _may_head(texts[first], texts[first + 1])):
                break
            header = Header(places[first], places[last] + 1, headings_of(texts[first : last + 1], schema))
            named = sum(bool(meanings(heading, schema)) for heading in header.headings)
            above = first and places[first - 1] == places[first] - 1 and any(texts[first - 1])
            whole = not (above and _plainly_heads(texts[first - 1], texts[first], schema))
            covered = sum(bool(h.text) and is_number(t) for h, t in zip(header.headings, following, strict=False))
            if named or at is not None or (covered > 1 and covered >= 0.6 * data):
                found = len(schema.missing(header.keys(schema))) if named > 1 else len(schema.columns)
                yield (not found, named > 1, bool(covered), whole, named, covered, first - last), header


def no_header(rows: Rows, schema: Schema) -> Header:
    """For a table that begins with its numbers."""
    first = next((i for i, row in enumerate(rows[:200]) if sum(map(is_number, _texts(row))) > 1), 0)
    width = min(_WIDEST, max(map(len, rows[first : first + 200])))
    return Header(first, first, (read_heading((), schema),) * width)
