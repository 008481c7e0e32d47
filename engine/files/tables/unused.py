"""Warnings of what a file holds besides the cells that were read: other columns, remarks, comments and sheets."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from .cells import BLANKS, cell_text, is_error, is_number
from .evidence import SAMPLE
from .layout import Layout
from .reading import Use
from .remarks import some
from .schema import Schema
from .table import Table
from .wording import Heading, meanings, read_heading, words_of

# Cells that are no plain number but still hold one: "±150", and under a heading that matters, "90 / -40" or "(35)".
_EITHER_WAY = re.compile(r"(±|∓|\+\s*/?\s*[-−])\s*[\d.]")
_BEGINS_WITH_A_FIGURE = re.compile(r"[-−+±∓/(~≈<>\s]*\.?\d")
_HARMLESS = {"aside", "added", "deviation", "remark", "point", "adjusted", "target", "required", "average"}
_DENIALS = {"no", "nil", "0"}
# A project keeps 20 warnings of 500 characters, each with the file's name, and other warnings need room too.
_LONGEST_QUOTE, _LONGEST_BATCH, _MOST_BATCHES = 300, 390, 10


def _bears(heading: Heading, schema: Schema) -> frozenset[str]:
    """The ideas in a heading that may bear on the result."""
    return heading.all_ideas & set(schema.bearing.split())


def _only_counts_the_rows(texts: Sequence[str]) -> bool:
    return len(texts) > 1 and list(texts) == [str(number) for number in range(1, len(texts) + 1)]


def _is_harmless(layout: Layout, index: int, schema: Schema) -> bool:
    """Whether its heading says that it is a name, a statistic, or something that no calculation uses."""
    heading, is_constant = layout.headings[index], index in layout.constants
    may_be_a_limit = schema.limit and heading.ideas & {"required", "min", "max"} and not is_constant
    if not may_be_a_limit and heading.ideas & (_HARMLESS - _bears(heading, schema)):
        return True
    if is_constant and heading.ideas & {"average", "statistic"}:
        return True
    return "id" in heading.ideas or any(not schema[key].numeric for key in meanings(heading, schema))


def _states_a_limit(text: str) -> bool:
    return bool(re.search(r"\d\s*(%|$)|[±+-]\s*\d", text)) and not re.search(r"\d{3}", text)


def _why_it_may_matter(layout: Layout, index: int, schema: Schema) -> str:
    """Blank for an unused column that needs no warning."""
    if _is_harmless(layout, index, schema):
        return ""
    heading = layout.headings[index]
    texts = [text for cell in layout.cells(index, SAMPLE) if (text := cell_text(cell)).lower() not in BLANKS]
    bears = _bears(heading, schema)
    figures = _BEGINS_WITH_A_FIGURE if bears else _EITHER_WAY
    numbers = sum(is_number(text) or is_error(text) or bool(figures.match(text)) for text in texts)
    is_mostly_numbers = 2 * numbers > len(texts)
    if bears:
        holds_a_limit = "required" in bears and any(map(_states_a_limit, texts))
        return "It may bear on the result" if is_mostly_numbers or holds_a_limit else ""
    if not heading.text or not schema.subject or index in layout.constants:
        return ""
    is_unclear = heading.unknown or not heading.ideas | heading.symbols
    if is_unclear and is_mostly_numbers and not _only_counts_the_rows(texts):
        return "Its heading is not understood"
    return ""


def _unread_cells(table: Table, layout: Layout, index: int) -> Iterator[tuple[str, str]]:
    """Each cell of an unused column that may matter, with its place.

    No list of words can foresee every remark, so any text counts unless its heading says that it is harmless.
    """
    schema, heading = table.schema, layout.headings[index]
    texts = [cell_text(cell) for cell in layout.cells(index)]
    if _only_counts_the_rows(texts):
        return
    is_remark = "remark" in heading.ideas or not heading.text
    is_doubtful = is_remark or heading.unknown or _bears(heading, schema)
    is_harmless = not is_doubtful and _is_harmless(layout, index, schema)
    for row, text in enumerate(texts):
        if text.lower() in BLANKS | _DENIALS:
            continue
        quote = text if is_remark else f"{heading.text}: {text}"
        if not is_harmless or schema.may_matter(quote):
            yield quote, table.where(row)


def _telling_names(table: Table) -> Iterator[tuple[str, str]]:
    """A name is read, but not what it says, as in "W1, per metre run"."""
    for texts in table.texts.values():
        for row, text in enumerate(texts):
            if table.schema.may_matter(text):
                yield text, table.where(row)


def _is_a_total(row: Sequence[object], schema: Schema) -> bool:
    label = read_heading((next(filter(None, map(cell_text, row)), ""),), schema)
    return label.understood and label.ideas == {"total"}


def _unread_lines(layout: Layout, schema: Schema) -> Iterator[tuple[str, str]]:
    """The comments on cells, the lines among and below the table's rows but for totals, and any telling title."""
    grid, read = layout.grid, set(layout.rows)
    titles = {heading.text for heading in layout.headings}
    header = grid.rows[layout.header.top : layout.header.end]
    for index, row in enumerate(grid.rows):
        if index in read or row in header:
            continue
        text = " ".join(text for text, _ in groupby(map(cell_text, row)) if text)  # a merged cell is repeated
        if not re.search(r"\w", text) or text in titles:
            continue
        if schema.may_matter(text) or (index >= layout.header.end and not _is_a_total(row, schema)):
            yield text, "Beside the table"
    for comment in filter(None, grid.comments):
        yield comment, "A comment on a cell"
    headed = {word for title in titles for word in words_of(title)}
    for suffix in sorted(grid.suffixes):
        if not headed.issuperset(words_of(suffix)):
            yield suffix, "Shown after a number by its format"


def _in_batches(quotes: Sequence[str]) -> list[list[str]]:
    """As many together as one warning has room for."""
    batches: list[list[str]] = []
    for quote in quotes:
        if batches and len("; ".join([*batches[-1], quote])) <= _LONGEST_BATCH:
            batches[-1].append(quote)
        else:
            batches.append([quote])
    return batches


def _text_warnings(table: Table, layout: Layout, columns: Sequence[int]) -> list[str]:
    """`columns` are unused, and have no warning of their own. A text that is repeated is quoted once.

    Telling text comes before the rest, so that "See drawing 101" never crowds it out.
    """
    found = [*_unread_lines(layout, table.schema), *_telling_names(table)]
    for index in columns:
        if index not in layout.constants:
            found += _unread_cells(table, layout, index)
    places: dict[str, list[str]] = {}
    for text, place in found:
        places.setdefault(text, []).append(place.lower())
    telling, others = [], []
    for text, where in places.items():
        shown = text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}…"
        quote = f"“{shown}” ({some(dict.fromkeys(where), 3)})"
        if table.schema.may_matter(text):
            telling.append(quote)
        else:
            others.append(quote)
    batches = [*_in_batches(telling), *_in_batches(others)]
    warnings = [f"Not applied: {'; '.join(batch)}." for batch in batches[:_MOST_BATCHES]]
    if left_over := sum(map(len, batches[_MOST_BATCHES:])):
        warnings.append(f"The file has more remarks that are not applied, {left_over:,} in all. Read them there.")
    return warnings


def warn_of_unused(table: Table, layout: Layout, columns: Sequence[int], uses: Sequence[Use]) -> None:
    """`columns` are filled, and are not used."""
    schema, quiet = table.schema, []
    # Elsewhere a column with the same cells as a used one is a copy of it. But a limit or a second load may be equal.
    copied = [] if schema.limit or schema.telling else [layout.cells(use.column, SAMPLE) for use in uses]
    for index in columns:
        if layout.cells(index, SAMPLE) in copied:
            continue
        if why := _why_it_may_matter(layout, index, schema):
            title = layout.title(index)
            table.warn(f"“{title}” is not used. {why}, so check that it may be left out, or choose its meaning.")
        else:
            quiet.append(index)
    if schema.telling:
        # These go first, since a remark about a load is easily lost among warnings about headings.
        warnings = _text_warnings(table, layout, quiet)
        table.notes[:0] = warnings
        table.warnings[:0] = warnings
