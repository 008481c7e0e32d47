"""The user's answers about a file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

Choice = int | tuple[int, ...] | None


@dataclass(frozen=True)
class Remembered:
    """A mapping made by hand, for any file whose headers have this `fingerprint`. Columns go by their headings."""

    fingerprint: str
    columns: Mapping[str, Sequence[str]]
    units: Mapping[str, str]


@dataclass(frozen=True)
class ReadOptions:
    """The user's answers where a file leaves a question open.

    `columns` maps keys to column numbers (None: not used; several: each fills the blanks of those before), and `units`
    maps keys to units. `length_unit` stands in for any length or area that has none. `header_row` is the line on which
    the header ends, or 0 for none. In a `sideways` table, rows and columns change places.
    """

    sheet: str = ""
    encoding: str = ""
    decimal: str = ""
    day_first: bool | None = None
    length_unit: str = ""
    columns: Mapping[str, Choice] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    sideways: bool | None = None
    header_row: int | None = None
    remembered: Sequence[Remembered] = ()

    def chosen(self, key: str) -> tuple[int, ...]:
        choice = self.columns.get(key)
        return () if choice is None else (choice,) if isinstance(choice, int) else tuple(choice)

    def recalling(self, fingerprint: str, names: Sequence[str]) -> "ReadOptions":
        """These options with the mapping that was made for such headers, unless they have one of their own."""
        known = next((one for one in self.remembered if fingerprint and one.fingerprint == fingerprint), None)
        if known is None or self.columns:
            return self
        columns = {key: tuple(names.index(name) for name in own if name in names) for key, own in known.columns.items()}
        return replace(self, columns=columns, units={**known.units, **self.units})
