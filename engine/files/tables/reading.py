"""How a table was read: which column gave each quantity, in which unit, and which went unused."""

from dataclasses import dataclass
from typing import Any

from .options import Remembered


@dataclass(frozen=True)
class Use:
    """`column` counts from 0. A `role` is "used", or "check" for a column that is only compared with the result."""

    key: str
    label: str
    column: int
    heading: str
    unit: str
    basis: str
    role: str = "used"
    beside: bool = False


@dataclass(frozen=True)
class Reading:
    """`mapping` is the same choice of columns for another file with these headers, if it was made by hand."""

    used: tuple[Use, ...] = ()
    unused: tuple[tuple[int, str], ...] = ()
    sheet: str = ""
    sideways: bool = False
    mapping: Remembered | None = None

    def source(self, use: Use) -> str:
        place = "beside the table" if use.beside else f"{'row' if self.sideways else 'column'} {use.column + 1}"
        return f"“{use.heading}”, {place}" if use.heading.lower() != place else use.heading

    def unused_in_words(self) -> str:
        return "Not used: " + ", ".join(f"“{heading}”" for _, heading in self.unused) + "." if self.unused else ""

    def as_json(self) -> dict[str, Any]:
        return {
            "sheet": self.sheet,
            "sideways": self.sideways,
            "used": [
                {
                    "quantity": use.key,
                    "column": use.column + 1,
                    "heading": use.heading,
                    "unit": use.unit,
                    "role": use.role,
                    "basis": use.basis,
                }
                for use in self.used
            ],
            "unused": [{"column": index + 1, "heading": heading} for index, heading in self.unused],
        }
