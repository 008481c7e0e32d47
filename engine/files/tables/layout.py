"""A sheet as one flat table: its headings, its rows of data, and each constant beside it as one more column."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ...errors import InputError
from ..text import MAX_BYTES, check_bytes, too_many_rows
from .cells import DITTOS, cell_text, filled, is_error, is_number
from .constants import limit_pair, pairs_in
from .grid import Grid, read_grids
from .header import Header, headers_in, no_header
from .lookups import Lookup, lookup_in, plain_name, without
from .options import ReadOptions
from .remarks import Remarks, some
from .rows import Part, parts_of
from .schema import Schema
from .turning import MOST_SIDEWAYS_ROWS, joined, stacked, turned
from .wording import Heading, meanings, words_of

Merit = tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Found:
    """A sheet, turned upright, and its header."""

    grid: Grid
    header: Header
    merit: Merit

    @property
    def complete(self) -> bool:
        return bool(self.merit[0] or self.merit[1])


@dataclass(eq=False)
class Layout:
    """`rows` index the grid. For each column, `sources` has its place in each part, or `constants` its value there.

    A constant that depends on a name in the row has its cells in `looked_up`.
    """

    grid: Grid
    header: Header
    headings: list[Heading]
    parts: list[Part]
    remarks: Remarks
    sources: list[list[int | None]] = field(default_factory=list)
    constants: dict[int, list[Any]] = field(default_factory=dict)
    looked_up: dict[int, list[Any]] = field(default_factory=dict)

    @cached_property
    def rows(self) -> list[int]:
        return [row for part in self.parts for row in part.rows]

    @cached_property
    def names(self) -> list[str]:
        """A name for each column that another file with these headers would give it too."""
        seen, names = Counter[str](), []
        for heading in self.headings:
            seen[name := " ".join(words_of(heading.text))[:80] + "%" * ("%" in heading.text)] += 1
            names.append(name + f" #{seen[name]}" * (seen[name] > 1))
        return names

    def title(self, index: int) -> str:
        place = "Row" if self.grid.place == "column" else "Column"
        return self.headings[index].text[:80] or f"{place} {index + 1}"

    def cells(self, index: int, most: int | None = None) -> list[Any]:
        """A column's cells, or its first. A ditto mark stands for the cell above."""
        if index in self.looked_up:
            return self.looked_up[index][:most]
        cells: list[Any] = []
        for number, part in enumerate(self.parts):
            rows = part.rows[: most and most - len(cells)] if most is None or len(cells) < most else []
            if index in self.constants:
                cells += [self.constants[index][number]] * len(rows)
            elif (at := self.sources[index][number]) is None:
                cells += [""] * len(rows)
            else:
                cells += [row[at] if at < len(row) else "" for row in map(self.grid.rows.__getitem__, rows)]
        if not DITTOS.isdisjoint(cells):
            for row in range(1, len(cells)):
                cells[row] = cells[row - 1] if cells[row] in DITTOS else cells[row]
        return cells


def _readings(grid: Grid, schema: Schema, options: ReadOptions) -> Iterator[Found]:
    """Each way to read a sheet. A sideways one is tried unless an upright one has all that is needed."""
    known, complete, named = {one.fingerprint for one in options.remembered}, False, False
    for turn in (False, True) if options.sideways is None else (options.sideways,):
        if turn and not options.sideways and (len(grid.rows) > MOST_SIDEWAYS_ROWS or (complete and not known)):
            return
        if turn and len(grid.rows) > MOST_SIDEWAYS_ROWS:
            raise InputError(f"A sideways table may have up to {MOST_SIDEWAYS_ROWS} rows. Turn it upright.", "layout")
        upright, at = turned(grid, schema) if turn else grid, None
        if options.header_row == 0:
            yield Found(upright, no_header(upright.rows, schema), (0, 0))
            return
        if options.header_row:
            start = upright.lines.index(0) if turn and 0 in upright.lines else 0
            at = next((i for i in range(start, len(upright.rows)) if upright.lines[i] == options.header_row), -1)
        for merit, header in headers_in(upright.rows, schema, at):
            # Line 0 parts the rows that were turned from those that stayed put, and no header has some of each.
            if turn and 0 in upright.lines[header.top : header.end]:
                continue
            # A column of names such as P1, P2, P3 is not a sideways header.
            if turn and not merit[1] and not options.sideways and not _varied(header):
                continue
            constants = pairs_in(upright.rows[: header.top], schema) if merit[1] and not merit[0] else []
            keys = header.keys(schema).union(*(meanings(heading, schema) for heading, _ in constants))
            whole = merit[0] or (merit[1] and merit[2] and not schema.missing(keys))
            if turn and named and not whole and header.fingerprint not in known:
                continue
            complete, named = (
                complete or bool(whole and merit[2]),
                named or (not turn and merit[4] > 2 and bool(merit[2])),
            )
            yield Found(upright, header, (header.fingerprint in known, whole, *merit[1:5], not turn, *merit[5:]))


def _varied(header: Header) -> bool:
    words = [tuple(w for w in words_of(h.text) if not w.isdigit()) for h in header.headings if h.text]
    return len(set(words)) == len(words) and sum(len("".join(w)) > 3 for w in words) > 1


def _first_table(readings: list[Found], schema: Schema) -> Found | None:
    """The best reading; or a table above it, from which the best is then reached, so that no rows are passed over."""
    best = max(readings, key=lambda found: found.merit, default=None)

    def is_table(found: Found) -> bool:
        if (
            best is None
            or found.grid is not best.grid
            or found.header.end >= best.header.top
            or not all(found.merit[2:5])
        ):
            return False
        rows = found.grid.rows[found.header.end : best.header.top]
        numeric = sum(sum(is_number(cell_text(cell)) for cell in row) > 1 for row in rows)
        measured = any(schema[key].numeric and not schema[key].constant for key in found.header.keys(schema))
        return measured and numeric > (0 if found.complete else 2)

    above = max(filter(is_table, readings), key=lambda found: (-found.header.end, found.merit), default=None)
    return Found(above.grid, above.header, best.merit) if above and best and not best.merit[0] else best


def locate(data: bytes, schema: Schema, options: ReadOptions, limit: int = MAX_BYTES) -> tuple[list[Found], Remarks]:
    """Where the table may lie in a file, the likeliest first, and notes on the reading."""
    check_bytes(len(data), limit)
    grids, notes = read_grids(data, options.encoding, schema.max_rows)
    sheets = []
    for grid in (grid for grid in grids if any(map(filled, grid.rows))):
        best = _first_table(list(_readings(grid, schema, options)), schema)
        if best and schema.side_by_side and best.complete and (apart := stacked(best.grid, best.header, schema)):
            again = max(headers_in(apart.rows[: len(best.grid.rows)], schema), key=lambda pair: pair[0], default=None)
            best = Found(apart, again[1], best.merit) if again else best
        if best is None and options.header_row and len(grids) == 1:
            raise InputError(f"There is no header on {grid.place} {options.header_row}. Choose another.", "layout")
        sheets.append(best or Found(grid, no_header(grid.rows, schema), (0, 0)))
    if not sheets:
        raise InputError("The file is empty. Export it again.")
    return sorted(sheets, key=lambda found: found.merit[:2] if found.complete else found.merit, reverse=True), Remarks(
        notes
    )


def _may_matter(grid: Grid, schema: Schema) -> bool:
    """Whether a sheet holds any number, or telling text."""
    texts = (cell_text(cell) for row in grid.rows for cell in row)
    return any(is_number(text) or schema.may_matter(text) for text in texts)


def choose_sheet(sheets: list[Found], schema: Schema, options: ReadOptions, remarks: Remarks) -> Found:
    found = next((one for one in sheets if options.sheet in ("", one.grid.name)), None)
    if found is None:
        names = ", ".join(one.grid.name for one in sheets)
        raise InputError(f"There is no sheet “{options.sheet}”. Choose from: {names}.", "sheet")
    if not options.sheet and (others := [one.grid.name for one in sheets[1:] if one.complete]):
        remarks.warn(f"Only sheet “{found.grid.name}” is read. These also hold {schema.name}: {', '.join(others)}.")
    unread = [one.grid for one in sheets if one is not found and not one.complete and schema.telling]
    if names_unread := [f"“{grid.name}”" for grid in unread if _may_matter(grid, schema)]:
        remarks.warn(f"Other sheets are not read, and may bear on the result: {some(names_unread)}.")
    if found.grid.strays:
        remarks.warn(f"Stray cells far from the table are left out: {some(found.grid.strays)}.")
    return found


def _add_columns(layout: Layout) -> None:
    """Parts with other headers have their columns put under those with the same heading, or after them."""
    layout.sources = [[None] * len(layout.parts) for _ in layout.headings]
    for number, part in enumerate(layout.parts):
        for at, heading in enumerate(part.header.headings):
            if part.header.headings is layout.header.headings:
                index = at
            else:
                free = (
                    i
                    for i, known in enumerate(layout.headings)
                    if known == heading and layout.sources[i][number] is None
                )
                if (index := next(free, len(layout.headings))) == len(layout.headings):
                    layout.headings.append(heading)
                    layout.sources.append([None] * len(layout.parts))
            layout.sources[index][number] = at
    if len(layout.headings) > 1000:
        raise InputError("The sheet has tables with more than 1,000 different headings. Split it.")


def _add_constants(layout: Layout, schema: Schema) -> None:
    places: dict[tuple[str, int], int] = {}
    for number, part in enumerate(layout.parts):
        seen = Counter[str]()
        for heading, value in dict.fromkeys(part.pairs):
            text, keys = cell_text(value), [key for key in meanings(heading, schema) if schema[key].constant]
            if len(places) < 60 and (keys or is_number(text) or is_error(text) or "required" in heading.ideas):
                seen[heading.text] += 1
                if (index := places.setdefault((heading.text, seen[heading.text]), len(layout.headings))) == len(
                    layout.headings
                ):
                    layout.headings.append(heading)
                    layout.constants[index] = [""] * len(layout.parts)
                layout.constants[index][number] = value
    keys_of = {index: meanings(layout.headings[index], schema).keys() for index in layout.constants}
    for number in range(1, len(layout.parts)):
        stated = {key for index, values in layout.constants.items() if values[number] != "" for key in keys_of[index]}
        for index, values in layout.constants.items():
            if values[number] == "" and any(
                schema[key].constant == "carried" and key not in stated for key in keys_of[index]
            ):
                values[number] = values[number - 1]


def _add_lookup(layout: Layout, schema: Schema, lookup: Lookup) -> None:
    """Each row takes the constants listed under its name. One with an unlisted name cannot be read."""
    keys = [i for i, heading in enumerate(layout.headings) if schema.lookup in meanings(heading, schema)]
    plain = {cell: plain_name(cell, schema) for i in keys for cell in set(layout.cells(i))}
    key = max(keys, key=lambda i: sum(plain[cell] in lookup.names for cell in layout.cells(i, 300)), default=None)
    matched = key is not None and any(plain[cell] in lookup.names for cell in set(layout.cells(key)))
    if not matched and len(lookup.names) > 1:
        where = f"{layout.grid.place} {layout.grid.lines[lookup.rows.start]}"
        layout.remarks.warn(
            f"The list that begins on {where} is not used, since no column says which entry a row takes."
        )
        return
    names = layout.cells(key) if matched and key is not None else [""] * len(layout.rows)
    for heading, values in lookup.values.items():
        only = next(iter(values.values())) if len(values) == 1 else None
        by_cell = {cell: values.get(plain[cell], f"not listed for {cell_text(cell)}") for cell in set(names) - {""}}
        layout.constants[index := len(layout.headings)] = []
        layout.looked_up[index] = [by_cell.get(cell, "no name to look up" if only is None else only) for cell in names]
        layout.headings.append(heading)


def lay_out(found: Found, schema: Schema, options: ReadOptions, remarks: Remarks) -> Layout:
    grid, remarks = found.grid, remarks.copy()
    known = next((one for one in options.remembered if one.fingerprint == found.header.fingerprint), None)
    own = Layout(grid, found.header, list(found.header.headings), [], remarks)
    chosen = options.recalling(found.header.fingerprint, own.names) if known else options
    mapped = [i for key in chosen.columns for i in chosen.chosen(key) if schema[key].numeric and i < len(own.headings)]
    key = next((i for i, heading in enumerate(own.headings) if schema.lookup in meanings(heading, schema)), None)
    lookup = lookup_in(grid, found.header, schema)
    lookup = lookup if lookup and (len(lookup.names) > 1 or key is not None) else None
    grid = without(grid, lookup) if lookup else grid
    grid, parts = joined(grid, parts_of(grid, found.header, schema, mapped, remarks), schema)
    for part in parts:
        stated = any(schema.limit in meanings(heading, schema) for heading, _ in part.pairs)
        part.pairs += [limit_pair(h.limit, schema) for h in part.header.headings if h.limit and not stated][:1]
    for part in parts if grid.copies else ():  # a row that is merged with the one above in every column is no row
        part.rows = [
            r for r in part.rows if any(c != "" and (r, i) not in grid.copies for i, c in enumerate(grid.rows[r]))
        ]
    header = parts[0].header if parts[0].header.top == found.header.top else found.header
    layout = Layout(grid, header, list(header.headings), parts, remarks)
    if len(layout.rows) > schema.max_rows:
        raise too_many_rows(schema.max_rows)
    _add_columns(layout)
    _add_constants(layout, schema)
    if lookup:
        _add_lookup(layout, schema, lookup)
    return layout
