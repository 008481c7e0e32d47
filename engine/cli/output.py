"""A command's result, printed as JSON or as a readable table."""

import json
import math
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..files import Reading
from ..sheets.base import Listing
from ..sheets.reading import reading_table
from ..units import Units


@dataclass(frozen=True)
class Output:
    """`notes` go to standard error, so that they are seen and the JSON stays clean. `readings` come before `tables`."""

    data: Any
    tables: Sequence[Listing] = ()
    notes: Sequence[str] = ()
    readings: Sequence[Reading | None] = ()

    def show(self, as_json: bool) -> None:
        for note in self.notes:
            print(f"Note: {note}", file=sys.stderr)
        if as_json:
            print(json.dumps(self.data, allow_nan=False))
        else:
            tables = [*(reading_table(reading) for reading in self.readings if reading), *self.tables]
            print("\n\n".join(map(_text, tables)))


def _text(table: Listing) -> str:
    rows = [table.headings(Units()), *table.texts(Units())]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    pads = [str.ljust if kind == "text" else str.rjust for _, kind in table.columns]
    lines = (
        "  ".join(pad(cell, width) for pad, cell, width in zip(pads, row, widths, strict=True)).rstrip() for row in rows
    )
    return "\n".join("".join(c if c.isprintable() else " " for c in line) for line in lines)


def scaled(value: float | None, scale: float = 100) -> float | None:
    return None if value is None or math.isnan(value) else round(value * scale, 9)
