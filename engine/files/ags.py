"""Groups of an AGS 3 or AGS 4 file. Only the groups asked for are parsed, so damage elsewhere does no harm."""

import csv
import re
from dataclasses import dataclass, field, replace

from .tables.grid import Grid
from .tables.header import Header
from .tables.layout import Layout
from .tables.options import ReadOptions
from .tables.reader import convert
from .tables.remarks import Remarks
from .tables.rows import Part
from .tables.schema import Schema
from .tables.table import Table
from .tables.wording import Heading
from .tables.workbook import is_workbook
from .text import MAX_BYTES, check_bytes, check_rows, decode

_GROUP = re.compile(r'^[ \t]*"?(?:GROUP"?\s*,\s*"?|\*\*\??)(\w+)"?[,"\s]*?$', re.M | re.I)
_TAGS = ("HEADING", "UNIT", "TYPE", "DATA")


@dataclass
class Group:
    headings: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)

    def column(self, heading: str) -> list[str]:
        if heading not in self.headings:
            return [""] * len(self.rows)
        index = self.headings.index(heading)
        return [row[index] for row in self.rows]


def is_ags(text: str) -> bool:
    return bool(
        re.search(r'^\s*"?(GROUP"?\s*,\s*"?[A-Z]{4}"?[,"\s]*\n\s*"?HEADING|\*\*\??[A-Z]{4})', text[:20_000], re.M)
    )


def _records(block: str, first_line: int) -> list[tuple[int, list[str]]]:
    """Each record with its line. One that breaks inside a quoted field goes on in the next line."""
    joined: list[tuple[int, list[str]]] = []
    unclosed = False
    for number, line in enumerate(block.split("\n"), first_line):
        if unclosed and not re.match(r'"(DATA|UNIT|TYPE|[^"]+)","', line):
            joined[-1][1].append(line)
            unclosed ^= line.count('"') % 2 == 1
        elif line.strip(' \t,"'):
            joined.append((number, [line.strip()]))
            unclosed = line.count('"') % 2 == 1
    records = []
    for number, parts in joined:
        try:
            records.append(
                (number, [cell.strip() for cell in next(csv.reader([" ".join(parts)], skipinitialspace=True))])
            )
        except csv.Error:
            records.append((number, ["DATA"]))
    return records


def _parse(group: Group, records: list[tuple[int, list[str]]], version_4: bool) -> None:
    group.headings, continuing = [], False
    for line, cells in records:
        tag = cells[0].upper()
        if version_4 and tag in _TAGS:
            cells = cells[1:]
        if tag == "HEADING" or (not version_4 and tag.startswith("*")):
            group.headings += [cell.lstrip("*?").upper() for cell in cells if cell]
        elif tag in ("UNIT", "<UNITS>") or continuing:
            group.units = group.units[:-1] + cells if continuing else cells
            continuing = not version_4 and len(group.units) < len(group.headings)
        elif version_4 and tag == "TYPE":
            continue
        elif len(cells) < len(group.headings) or any(cells[len(group.headings) :]) or (version_4 and tag != "DATA"):
            group.problems.append(
                f"Line {line} has {len(cells)} fields under {len(group.headings)} headings and is left out."
            )
        elif tag == "<CONT>" and group.rows:
            group.rows[-1] = [a + b for a, b in zip(group.rows[-1], ["", *cells[1:]], strict=False)]
        else:
            group.rows.append(cells[: len(group.headings)])
            group.lines.append(line)


def read_groups(text: str, *names: str) -> dict[str, Group]:
    """The named groups; one that the file lacks is empty."""
    groups = {name: Group() for name in names}
    starts = list(_GROUP.finditer(text))
    for start, end in zip(starts, [match.start() for match in starts[1:]] + [len(text)], strict=False):
        if (name := start[1].upper()) in groups:
            check_rows(text.count("\n", start.end(), end))
            part = Group()
            _parse(part, _records(text[start.end() : end], text.count("\n", 0, start.end()) + 1), "*" not in start[0])
            whole = groups[name]
            if not whole.headings:
                groups[name] = part
            elif (part.headings, part.units) == (whole.headings, whole.units):
                whole.rows, whole.lines = whole.rows + part.rows, whole.lines + part.lines
                whole.problems += part.problems
            else:
                whole.problems.append(f"Group {name} appears again with other headings, and that part is left out.")
    return groups


def ags_text(data: bytes, encoding: str = "") -> str:
    """The text of an AGS file, or "" for any other."""
    check_bytes(len(data))
    text = "" if is_workbook(data) else decode(data, encoding)[0]
    return text if is_ags(text) else ""


def is_ags_file(data: bytes) -> bool:
    return len(data) <= MAX_BYTES and bool(ags_text(data))


def ags_table(group: Group, headings: dict[str, str], schema: Schema, options: ReadOptions) -> Table:
    """A group as a table. The standard fixes each heading's meaning, so nothing is inferred."""
    units = [unit * (unit != "<UNITS>") for unit in group.units] + [""] * len(group.headings)
    aside, none = frozenset({"aside"}), frozenset[str]()
    names = [Heading(name, aside, none, none, (), unit) for name, unit in zip(group.headings, units, strict=False)]
    header = Header(0, 0, tuple(names))
    part, remarks = Part(header, rows=list(range(len(group.rows)))), Remarks(list(group.problems), list(group.problems))
    layout = Layout(Grid("", group.rows, group.lines), header, names, [part], remarks, [[i] for i in range(len(names))])
    found = {key: group.headings.index(heading) for key, heading in headings.items() if heading in group.headings}
    columns = dict.fromkeys(column.key for column in schema.columns) | found
    fixed = replace(schema, needs=((),), doubts_units=False)
    return convert(layout, fixed, replace(options, columns=columns), "the AGS standard")
