"""What one footing does in service."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from .checks import Check, Gap
from .movement import Movement


@dataclass(frozen=True)
class LeftOut:
    """Something that a footing's settlement leaves out, and the most that it `adds`.

    It has a check of this `name`, which stands unmade for the `gap` if it could decide the verdict.
    """

    name: str
    adds: float
    gap: Gap
    note: str


@dataclass(frozen=True, eq=False)
class Service:
    """One footing's movement, with its `creep` over the stated life, and the checks on it."""

    checks: list[Check]
    movement: Movement | None = None
    creep: float = 0.0
    tilt: float = 0.0  # the steepest, with its moment or without
    parts_left_out: Sequence[LeftOut] = ()
    pumping: float = 0.0  # what pumping from digs would add, where none is enough to count alone

    @property
    def settlement(self) -> float:
        """What the limit applies to. A footing that rises does not count on creep to bring it back."""
        if self.movement is None:
            return math.nan
        return max(self.movement.worst, self.movement.worst + self.creep, key=abs)

    @property
    def left_out_of_distortion(self) -> float:
        """Pumping settles neighbours alike, and the rest need not."""
        return sum(part.adds for part in self.parts_left_out)

    @property
    def left_out(self) -> float:
        """All that is not counted in its settlement, and that it must have to spare."""
        return self.left_out_of_distortion + self.pumping
