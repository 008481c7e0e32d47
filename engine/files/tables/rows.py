"""Tells rows of data from the titles, constants, totals and repeated headers that stand among them."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from .cells import BLANKS, cell_text, filled, is_error, is_number
from .constants import Pair, is_constant, pairs_in
from .grid import Grid
from .header import Header, headers_in
from .remarks import Remarks, some
from .schema import Schema
from .wording import Heading, meanings, read_heading
from .workbook import Rows

_SUMMARIES = {"total", "average", "statistic", "max", "min", "optimum", "result"}
_WORDY = re.compile(r"[^\W\d]{2}|[Σ#/*]")
_DIGITS = re.compile(r"\d\d+|(?<![mt])\d")  # all but the power in a unit


@dataclass
class Part:
    """A run of rows under one header and one set of constants. `rows` index the grid.

    `breaks` are the rows that follow an empty one, and `summaries` the rows of results at its foot.
    """

    header: Header
    title: str = ""
    pairs: list[Pair] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)
    breaks: list[int] = field(default_factory=list)
    summaries: list[tuple[Heading, int]] = field(default_factory=list)


@lru_cache(maxsize=4096)
def _shape(text: str) -> str:
    return re.sub(r"[^\W\d]+", "a", re.sub(r"[-+]?\d[\d.,]*", "9", text))


def _first(row: list[Any]) -> tuple[int, str]:
    return next(((i, text) for i, cell in enumerate(row) if (text := cell_text(cell))), (0, ""))


class _Sorter:
    """Sorts the rows under one header. `numeric` are the columns that should hold numbers."""

    def __init__(self, grid: Grid, header: Header, schema: Schema, mapped: Collection[int]) -> None:
        self.grid, self.header, self.schema = grid, header, schema
        keys = [meanings(heading, schema) for heading in header.headings]
        named = [i for i, found in enumerate(keys) if found and schema[max(found, key=found.__getitem__)].numeric]
        sample = [row for row in grid.rows[header.end : header.end + 200] if filled(row)]
        counts = Counter(i for row in sample for i, cell in enumerate(row[:200]) if is_number(cell_text(cell)))
        usual = [i for i, count in counts.items() if 2 * count >= max(counts.values())]
        self.numeric = sorted({*mapped, *named} if len({*mapped, *named}) > 1 else {*mapped, *named, *usual})
        self.probe = max(self.numeric, key=lambda i: counts[i], default=0)
        self.free_text = {
            i
            for i, found in enumerate(keys)
            if i not in self.numeric and i and found and not found.keys() & {"name", "trial"}
        }
        full = [row for row in sample if self._numbers(row) >= min(2, len(self.numeric))]
        self.shapes = {(i, _shape(text)) for i, text in map(_first, full)}
        self.labels = Counter(text for _, text in map(_first, full))

    def _numbers(self, row: list[Any]) -> int:
        return sum(i < len(row) and is_number(cell_text(row[i])) for i in self.numeric)

    def plainly_data(self, row: list[Any]) -> bool:
        """A quick test that nearly every row of a long table passes."""
        if len(row) <= self.probe or (type(cell := row[self.probe]) is not float and not str(cell)[:1].isdigit()):
            return False
        first = row[0]
        if type(first) is not str or (first and not _WORDY.search(first)):
            return True
        return bool(first) and not _label(_DIGITS.sub("9", first[:80]), self.schema).ideas and self._numbers(row) > 1

    def _by_label(self, row: list[Any], at: int, text: str, label: Heading, numbers: int) -> str:
        """What a row is, if its first cell says so: a constant, a summary, or an instrument's record."""
        often = self.labels[text] > 2  # then it is more likely a name
        if at in self.free_text or (often and at not in self.numeric and not label.ideas <= _SUMMARIES):
            return ""
        labels = (t for t in map(cell_text, row[at + 1 :]) if t != text and len(t) > 8)
        all_values = numbers > 1 and not any(_WORDY.search(t) and not is_number(t) for t in labels)
        if (
            is_constant(label, self.schema, True)
            and not all_values
            and not label.unknown
            and pairs_in([row], self.schema)
        ):
            return "other"
        if label.ideas & _SUMMARIES and len(label.unknown) < (1 if often else 2):
            return "summary" if numbers else "other"
        if label.understood and ("instrument" in label.ideas or label.ideas == {"station"}) and text.isalpha():
            return "other" if 2 * self.labels[text] < self.labels.total() else "data"
        return ""

    def kind(self, row: list[Any]) -> str:
        """One of "data", "summary", "other" or "blank"."""
        at, text = _first(row)
        if not text:
            return "blank"
        label, numbers = _label(_DIGITS.sub("9", text[:80]), self.schema), self._numbers(row)
        if is_number(text) or is_error(text):
            return "data"
        if kind := self._by_label(row, at, text, label, numbers):
            return kind
        cells = [cell_text(row[i]) for i in self.numeric if i < len(row)]
        if numbers > 1 or any(map(is_error, cells)):
            return "data"
        like_the_others = (at, _shape(text)) in self.shapes
        if numbers:
            remark = text.endswith(":") or (
                label.ideas & {"aside", "instrument", "remark", "date"} and not like_the_others
            )
            return "other" if remark or text[0] in "#/*" else "data"
        words = [cell for cell in cells if cell.lower() not in BLANKS]
        if len(words) > 1 and sum(read_heading((cell,), self.schema).understood for cell in words) * 2 > len(words):
            return "other"
        spoilt = any(re.match(r"[-+]?[.,]?\d", cell) for cell in words) and (at in self.numeric or len(words) > 1)
        alone = len({cell_text(cell) for cell in row} - {""}) == 1
        return (
            "data" if spoilt or (like_the_others and not alone and not label.ideas & {"aside", "remark"}) else "other"
        )


@lru_cache(maxsize=4096)
def _label(text: str, schema: Schema) -> Heading:
    return read_heading((text,), schema)


def _title(rows: Rows, schema: Schema) -> str:
    """The last line that holds one text and nothing else."""
    for row in reversed(rows):
        texts = set(map(cell_text, row)) - {""}
        if len(texts) == 1 and not any(is_constant(h, schema, True) for h, _ in pairs_in([row], schema)):
            return texts.pop()[:80]
    return ""


def _header_in(rows: Rows, schema: Schema, before: Header) -> Header | None:
    found = list(headers_in([*rows[-8:], ["1"] * len(before.headings)], schema))
    same = [pair for pair in found if pair[1].fingerprint == before.fingerprint]
    good = same or [
        pair
        for pair in found
        if pair[0][1] and pair[0][4] >= 0.6 * sum(bool(meanings(h, schema)) for h in before.headings)
    ]
    if not good:
        return None
    best, shift = max(good, key=lambda pair: pair[0])[1], max(0, len(rows) - 8)
    return Header(best.top + shift, best.end + shift, best.headings)


def _foot(rows: Rows, first: Part, schema: Schema) -> int:
    """How many of the rows between two tables belong to the upper one."""
    above = {heading.text for heading, _ in first.pairs}
    foot = 0
    for index, row in enumerate(rows):
        headings = [heading for heading, _ in pairs_in([row], schema)]
        results = [h for h in headings if h.ideas & {"max", "optimum"} and h.text not in above]
        if filled(row) and not results:
            break
        foot = index + 1 if results else foot
    return foot


def parts_of(grid: Grid, header: Header, schema: Schema, mapped: Collection[int], remarks: Remarks) -> list[Part]:
    """The table's rows, in a new part after each repeated header, title or constant."""
    above = grid.rows[: header.top]
    parts = [Part(header, _title(above, schema), pairs_in(above, schema))]
    opening = Part(header, pairs=list(parts[0].pairs))
    sorter, gap, left_out = _Sorter(grid, header, schema, mapped), list[int](), list[int]()
    for index in range(header.end, len(grid.rows)):
        row = grid.rows[index]
        kind = "data" if sorter.plainly_data(row) else sorter.kind(row)
        if kind == "summary":
            parts[-1].summaries.append((read_heading((_first(row)[1],), schema), index))
            left_out.append(index)
        elif kind != "data":
            gap.append(index)
        else:
            if gap and (new := _cross(grid, gap, parts, opening, schema, left_out, index)):
                sorter = _Sorter(grid, Header(index, index, new.headings), schema, ())
            parts[-1].rows.append(index)
            gap = []
    foot = [grid.rows[i] for i in gap]
    parts[-1].pairs += pairs_in(foot, schema)
    left_out += [
        i
        for i in gap
        if filled(grid.rows[i]) and not any(is_constant(h, schema) for h, _ in pairs_in([grid.rows[i]], schema))
    ]
    if left_out:
        listed = some(f"{grid.lines[i]} (“{_first(grid.rows[i])[1][:30]}”)" for i in sorted(left_out))
        remarks.note(f"Left out, as not data: {grid.place} {listed}.")
    return [part for part in parts if part.rows] or parts[:1]


def _cross(
    grid: Grid, gap: list[int], parts: list[Part], opening: Part, schema: Schema, left_out: list[int], next_row: int
) -> Header | None:
    """Take in what stands between two rows of data. Gives the header there, if it is another."""
    rows, last = [grid.rows[i] for i in gap], parts[-1]
    if not any(map(filled, rows)):
        last.breaks.append(next_row)
        return None
    same = [i for i, row in enumerate(rows) if row == grid.rows[opening.header.end - 1]]
    if same and last.header is opening.header and last.header.end - last.header.top == 1:
        header: Header | None = Header(same[-1], same[-1] + 1, last.header.headings)
    else:
        header = _header_in(rows, schema, last.header) if any(len(row) > 1 for row in rows) else None
    loose = [i for i in range(len(rows)) if not header or not header.top <= i < header.end]
    foot = _foot(rows[: header.top], opening, schema) if header and last.rows else 0
    last.pairs += pairs_in(rows[:foot], schema)
    rest = [rows[i] for i in loose if i >= foot]
    left_out += [
        gap[i]
        for i in loose
        if filled(rows[i]) and not any(is_constant(h, schema) for h, _ in pairs_in([rows[i]], schema))
    ]
    changed = header if header and header.headings != last.header.headings else None
    if not last.rows:
        last.title, last.pairs, last.header = (
            _title(rest, schema) or last.title,
            last.pairs + pairs_in(rest, schema),
            changed or last.header,
        )
    else:
        parts.append(Part(changed or last.header, _title(rest, schema), pairs_in(rest, schema)))
    return changed
