"""The parts of a sheet. Values are in SI; pictures and tables are built only when they are shown."""

import csv
import io
import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..figures.base import Figure
from ..foundation.checks import FULL_USE
from ..units import KINDS, Units, significant
from ..working import Step

# A title and a kind of quantity. The kind may also be "text", or for numbers that are already in display units,
# "given" (an input, shown in full) or "figure" (a result, rounded).
Heading = tuple[str, str]


@dataclass(frozen=True)
class Headline:
    """A value of None is one that cannot be given; the note says why."""

    label: str
    value: float | str | None
    kind: str = "text"
    note: str = ""

    def text(self, units: Units) -> str:
        if self.value is None:
            return "–"
        return units.text(self.value) if isinstance(self.value, str) else units.format(self.value, self.kind)


@dataclass(frozen=True)
class Listing:
    """An `appendix` is raw data, which downloads but is not printed.

    In a table of `utilisations`, a percentage over 100 is a failure, and is marked as one.
    """

    title: str
    columns: Sequence[Heading]
    rows: Callable[[], Iterable[Sequence[Any]]]
    appendix: bool = False
    utilisations: bool = False

    def failures(self) -> set[tuple[int, int]]:
        """The row and column of each utilisation that is over its limit."""
        return {
            (row, column)
            for row, values in enumerate(self.rows() if self.utilisations else ())
            for column, value in enumerate(values)
            if self.columns[column][1] == "ratio" and isinstance(value, float) and value > FULL_USE
        }

    def headings(self, units: Units) -> list[str]:
        return [units.heading(*column) for column in self.columns]

    def cells(self, units: Units) -> list[list[Any]]:
        """The rows in display units, unrounded. A number that is missing is None."""
        scales = [
            units.shown(1.0, kind) if kind in KINDS else None if kind == "text" else 1.0 for _, kind in self.columns
        ]

        def shown(value: Any, scale: float | None) -> Any:
            if scale is None or isinstance(value, str):
                return "" if value is None else units.text(value)
            return float(value * scale) if value is not None and math.isfinite(value) else None

        return [list(map(shown, row, scales)) for row in self.rows()]

    def texts(self, units: Units) -> list[list[str]]:
        """The rows as they are read: rounded, with thousands marked."""

        def text(value: Any, kind: str) -> str:
            if value is None or isinstance(value, str) or kind == "text":
                return "" if value is None else units.text(value)
            if kind == "given" or not math.isfinite(value):
                return significant(value, 6 if abs(value) < 1e4 else 10)
            return significant(value, 4) if kind == "figure" else units.number(value, kind)

        return [[text(value, kind) for value, (_, kind) in zip(row, self.columns, strict=True)] for row in self.rows()]

    def csv(self, units: Units) -> bytes:
        """UTF-8 with a byte-order mark, for Excel. Text that a spreadsheet would run gets a leading apostrophe."""

        def safe(cell: Any) -> Any:
            if isinstance(cell, str):
                return f"'{cell}" if cell.lstrip()[:1] in tuple("=+-@") else cell
            return "" if cell is None else f"{cell:.12g}"

        stream = io.StringIO()
        csv.writer(stream).writerows(map(safe, row) for row in (self.headings(units), *self.cells(units)))
        return stream.getvalue().encode("utf-8-sig")


@dataclass(frozen=True)
class Sheet:
    """`statements` are findings in words; `assumptions` are what the method takes for granted.

    `origins` and `from_sample` name the values behind it that the user did not type. `failures` sum up its
    failed checks, for the Overview. One that `leads` joins its topic's first sheet on a report's first page.
    """

    title: str
    headlines: Sequence[Headline] = ()
    statements: Sequence[str] = ()
    pictures: Mapping[str, Callable[[], Figure]] = field(default_factory=dict)
    tables: Sequence[Listing] = ()
    working: Sequence[Step] = ()
    warnings: Sequence[str] = ()
    assumptions: Sequence[str] = ()
    origins: Sequence[str] = ()
    from_sample: str = ""
    failures: Sequence[str] = ()
    leads: bool = False


def figures_table(title: str, figures: Sequence[Headline], units: Units) -> Listing:
    """Figures of different kinds, each on a row with its unit."""

    def rows() -> Iterable[Sequence[Any]]:
        for figure in figures:
            if isinstance(figure.value, int | float):
                shown = units.shown(figure.value, figure.kind)
                yield units.label_for(figure.label, figure.kind), shown, units.label(figure.kind)

    return Listing(title, (("Quantity", "text"), ("Value", "figure"), ("Unit", "text")), rows)


def file_name(name: str, extension: str) -> str:
    """A name as the user wrote it, less the characters that no file name may hold."""
    return (re.sub(r'[\\/:*?"<>|\x00-\x1f\x7f]', "_", name).strip(" .")[:120] or "project") + extension
