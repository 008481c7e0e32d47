"""What one footing does in service."""

import math
from dataclasses import dataclass

from .checks import Check
from .movement import Movement


@dataclass(frozen=True, eq=False)
class Service:
    """One footing's movement, with its `creep` over the stated life, and the checks on it.

    `if_soft` is what the layers with no stiffness, and too little stress to need one, would add if they were soft.
    """

    checks: list[Check]
    movement: Movement | None = None
    creep: float = 0.0
    if_soft: float = 0.0
    tilt: float = 0.0  # the steepest, with its moment or without
    cut_off: float = 0.0  # what the soil that is entered below the rigid base would add
    rebound: float = 0.0  # what it would add if its hole heaved before it was cast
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
        return self.if_soft + self.cut_off + self.rebound

    @property
    def left_out(self) -> float:
        """All that is not counted in its settlement, and that it must have to spare."""
        return self.left_out_of_distortion + self.pumping
