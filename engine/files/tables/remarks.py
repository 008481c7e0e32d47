"""What a reader has to say about a file."""

from collections.abc import Iterable
from dataclasses import dataclass, field


@dataclass
class Remarks:
    """`notes` holds everything. `warnings` are those that could change a result, and must stay with it."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def note(self, text: str) -> None:
        self.notes.append(text)

    def warn(self, text: str) -> None:
        self.notes.append(text)
        self.warnings.append(text)

    def copy(self) -> "Remarks":
        return Remarks(list(self.notes), list(self.warnings))


def some(items: Iterable[object], most: int = 6) -> str:
    """A list in words, cut short.

    >>> some(range(9), 3)
    '0, 1, 2 and 6 more'
    """
    texts = [str(item) for item in items]
    return ", ".join(texts[:most]) + (f" and {len(texts) - most:,} more" if len(texts) > most else "")
