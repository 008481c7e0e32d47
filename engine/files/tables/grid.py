"""Any table file as grids of cells, before anything is known of their meaning."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Sequence, Set
from dataclasses import dataclass
from itertools import islice

from ...errors import InputError
from ..text import MAX_COLUMNS, MAX_ROWS, check_rows, decode
from .workbook import Place, Rows, is_workbook, read_workbook

_SEPARATORS = ("\t", ";", "|", ",", " ", ":")


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows of cells, with the number by which the user knows each: a line of text, or a row or column of a sheet."""

    name: str
    rows: Rows
    lines: Sequence[int]
    separator: str = ""
    place: str = "line"
    copies: Set[Place] = frozenset()
    strays: Sequence[str] = ()
    comments: Sequence[str] = ()
    suffixes: Set[str] = frozenset()


def _reader(text: str, separator: str) -> "csv._reader":  # type: ignore
    if separator == " ":
        # Columns aligned with spaces: two or more end a cell if the first line has any, so that headers may hold one.
        first = text.lstrip().partition("\n")[0]
        headed = len(re.findall(r"(?<!\S)-?\d[\d.]*(?!\S)", first)) < 3
        aligned = headed and re.search(r"\S {2,}\S", first) and re.search(r"[^\W\d] [^\s]", text[:2000])
        gap = r"\s{2,}" if aligned else r"\s+"
        lines = (re.sub(gap, "\t", re.sub(r" (?=[(\[])", "\u00a0", line.strip())) for line in io.StringIO(text))
        return csv.reader(lines, delimiter="\t")
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)


def _separators(text: str) -> list[str]:
    """Separators, the most likely first: the one that splits most lines into the same number of cells."""

    def regularity(separator: str) -> float:
        try:
            rows = [row for row in islice(_reader(text[:100_000], separator), 200) if len(row) > 1]
        except csv.Error:
            return 0
        widths: dict[int, float] = defaultdict(float)
        for row in rows:  # titles and instrument records count for less than rows of numbers
            widths[len(row)] += 1 if sum(bool(re.search(r"\d", cell)) for cell in row) > 1 else 0.25
        # Spaces, colons and commas also occur inside cells, so they need a clear lead.
        return max(widths.values(), default=0) * {" ": 0.5, ":": 0.3, ",": 0.8}.get(separator, 1)

    scores = {separator: regularity(separator) for separator in _SEPARATORS}
    return sorted((s for s in _SEPARATORS if scores[s]), key=lambda s: -scores[s]) or [","]


def _split(text: str, separator: str, first_line: int) -> Grid:
    reader, rows, lines, ended = _reader(text, separator), [], [], 0
    try:
        for row in reader:
            if len(row) > MAX_COLUMNS:
                raise InputError(
                    f"Line {ended + first_line} has more than {MAX_COLUMNS:,} columns, which is the limit."
                )
            if reader.line_num - ended > 2 and any(cell.count(separator) > 3 and "\n" in cell for cell in row):
                raise csv.Error
            rows.append(row)
            lines.append(ended + first_line)
            ended = reader.line_num
    except csv.Error:
        raise InputError(f"Line {ended + first_line} opens a quotation mark that is never closed. Remove it.") from None
    return Grid("", rows, lines, separator)


def read_grids(data: bytes, encoding: str = "", limit: int = MAX_ROWS) -> tuple[list[Grid], list[str]]:
    """A grid for each sheet of a workbook, or one for a text file, and notes on how it was read."""
    if is_workbook(data):
        sheets = read_workbook(data, limit)
        return [
            Grid(
                name=name,
                rows=sheet.rows,
                lines=range(1, len(sheet.rows) + 1),
                separator="",
                place="row",
                copies=sheet.copies,
                strays=sheet.strays,
                comments=sheet.comments,
                suffixes=sheet.suffixes,
            )
            for name, sheet in sheets.items()
        ], []
    text, notes = decode(data, encoding)
    if text.count("\n") > limit:
        check_rows(sum(1 for _ in islice(re.finditer(r"\w[^\n]*", text), limit + 200)), limit)
    if declared := re.match(r'"?sep=(.)"?[^\n]*\n', text, re.I):
        return [_split(text[declared.end() :], declared[1] if declared[1] not in '"\n' else ",", 2)], notes
    return [_split(text, _separators(text)[0], 1)], notes
