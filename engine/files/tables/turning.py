"""Rearranges sideways tables, tables that stand side by side, and tables in two halves, as plain upright ones."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise, zip_longest
from typing import Any

from .cells import cell_text, is_number
from .grid import Grid
from .header import Header
from .rows import Part
from .schema import Schema
from .wording import meanings, read_heading
from .workbook import Place, Rows

MOST_SIDEWAYS_ROWS = 400


def _label_and_values(row: list[Any]) -> tuple[str, list[str]]:
    texts = [cell_text(cell) for cell in row]
    at = next((i for i, text in enumerate(texts) if text and not is_number(text)), len(texts))
    return "".join(texts[at : at + 1]), [text for text in texts[at + 1 :] if text and text != texts[at]]


def _series(rows: Rows, schema: Schema) -> list[int]:
    """The rows that run through all the tests, as against titles and pairs of a label and its value."""
    labelled = [_label_and_values(row) for row in rows]
    numeric = [i for i, (_, values) in enumerate(labelled) if any(map(all, pairwise(map(is_number, values))))]
    if not numeric:
        return [i for i, (_, values) in enumerate(labelled) if values]
    least = min(sum(map(is_number, labelled[i][1])) for i in numeric)

    def runs_through(label: str, values: list[str]) -> bool:
        pairs = any(
            v.endswith(":") or (not is_number(v) and len(v) > 2 and meanings(read_heading((v,), schema), schema))
            for v in values[1:]
            if v != values[0]
        )
        return len(values) >= least and not pairs and not label.endswith(":")

    found = {*numeric, *(i for i, row in enumerate(labelled) if runs_through(*row))}
    return sorted(found)


def _tables(rows: Rows, schema: Schema) -> list[range]:
    """The rows of each sideways table. Another begins where the labels of a whole table begin again."""
    tables, labels = list[range](), list[str]()
    for i in _series(rows, schema):
        label = _label_and_values(rows[i])[0]
        keys = {key for text in labels for key in meanings(read_heading((text,), schema), schema)}
        repeated = label in labels[:2] and len(keys) > 1 and (label == labels[0] or not schema.missing(keys))
        if not tables or repeated:
            tables, labels = [*tables, range(i, i)], []
        tables[-1] = range(tables[-1].start, i + 1)
        labels.append(label)
    return tables


def turned(grid: Grid, schema: Schema) -> Grid:
    """Each table is turned so that its columns are numbered as the first table's rows. Other rows stay put."""
    rows, lines, copies, done = list[list[Any]](), list[int](), set[Place](), 0
    tables = _tables(grid.rows, schema)
    for table in tables:
        rows += [*grid.rows[done : table.start], []]
        lines += [*grid.lines[done : table.start], 0]
        margin, done = tables[0].start, table.stop
        copies |= {(len(rows) + c, r - table.start + margin) for r, c in grid.copies if r in table}
        upright = [[""] * margin + list(row) for row in zip_longest(*grid.rows[table.start : done], fillvalue="")]
        rows += [*upright, []]
        lines += [*range(1, len(upright) + 1), 0]
    return Grid(
        name=grid.name,
        rows=rows + grid.rows[done:],
        lines=[*lines, *grid.lines[done:]],
        separator="",
        place="column",
        comments=grid.comments,
        suffixes=grid.suffixes,
        copies=copies,
        strays=grid.strays,
    )


def stacked(grid: Grid, header: Header, schema: Schema) -> Grid | None:
    """The grid with each repeated set of columns under the last; None unless such a set makes a whole table."""
    last = [read_heading((cell_text(cell),), schema) for cell in grid.rows[header.end - 1]]
    names = [
        frozenset(meanings(whole, schema) or meanings(low, schema))
        for whole, low in zip(header.headings, last, strict=False)
    ]
    counts = Counter(filter(None, names))
    repeated = [keys for keys in names if counts[keys] > 1]
    if not repeated or schema.missing(frozenset[str]().union(*repeated)) or len(grid.rows) > 2000:
        return None
    starts = [i for i, keys in enumerate(names) if keys == repeated[0]]
    rows, lines = list[list[Any]](), list[int]()
    for start, end in pairwise([*starts, len(names)]):
        for index, row in enumerate(grid.rows):
            own, shared = row[start:end], row[: starts[0]]
            texts = list(dict.fromkeys(filter(None, map(cell_text, own))))
            if index < header.end - 1 and len(texts) == 1:
                rows.append(texts if start != starts[0] or index >= header.top else [*shared, *own])
            elif index < header.top:
                rows.append([*shared, *own] if start == starts[0] else own)
            else:
                rows.append([*shared, *own] if texts else [])
        rows, lines = [*rows, []], [*lines, *grid.lines, 0]
    return Grid(
        name=grid.name,
        rows=rows,
        lines=lines,
        separator=grid.separator,
        place=grid.place,
        copies=frozenset(),
        strays=grid.strays,
        comments=grid.comments,
        suffixes=grid.suffixes,
    )


def _halves(grid: Grid, upper: Part, lower: Part, schema: Schema) -> bool:
    """Whether two tables have the same trials, and only together have all that is needed."""
    keys = [part.header.keys(schema) for part in (upper, lower)]
    firsts = [[cell_text(grid.rows[row][0]) for row in part.rows] for part in (upper, lower)]
    return all(map(schema.missing, keys)) and keys[0] != keys[1] and firsts[0] == firsts[1] and all(firsts[0])


def joined(grid: Grid, parts: list[Part], schema: Schema) -> tuple[Grid, list[Part]]:
    """A block of water contents under a block of densities, put beside it."""
    rows, kept = grid.rows, parts[:1]
    for lower in parts[1:]:
        upper = kept[-1]
        if lower.header is upper.header or not _halves(grid, upper, lower, schema):
            kept.append(lower)
            continue
        rows, width = list(rows), len(upper.header.headings)
        for one, other in zip(upper.rows, lower.rows, strict=True):
            rows[one] = [*(rows[one] + [""] * width)[:width], *rows[other][1:]]
        header = replace(upper.header, headings=upper.header.headings + lower.header.headings[1:])
        kept[-1] = replace(upper, header=header, title="", pairs=upper.pairs + lower.pairs)
    return replace(grid, rows=rows), kept
