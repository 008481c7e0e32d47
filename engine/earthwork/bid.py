"""A bill whose printed figures multiply and add up, from the work to the bid total."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal


def _rounded(value: float | Decimal, decimals: int = 0) -> Decimal:
    return Decimal(str(value)).quantize(Decimal(10) ** -decimals, ROUND_HALF_UP)


@dataclass(frozen=True)
class BillLine:
    """In the units in which it is printed. A subtotal has only its amount."""

    route: str
    item: str
    quantity: float | None
    unit: str
    rate: float | None
    amount: int


def priced(route: str, item: str, quantity: float, unit: str, cost: float) -> BillLine:
    """A line with its quantity and rate rounded, and their product as its amount.

    >>> line = priced("", "Hauling", 1234.56, "m³", 5000)
    >>> line.quantity, line.rate, line.amount
    (1235.0, 4.049, 5001)
    """
    shown = _rounded(quantity, max(0, 2 - math.floor(math.log10(quantity))))
    rate = cost / float(shown)
    price = _rounded(rate, max(2 * (rate < 1000), 3 - math.floor(math.log10(rate))))
    return BillLine(route, item, float(shown), unit, float(price), int(_rounded(shown * price)))


def bid_lines(work: Iterable[BillLine], mobilisation: float, shares: dict[str, float]) -> list[BillLine]:
    """What follows the work: its total, the lump sum, each share of all that comes before it, and the bid total."""
    total = sum(line.amount for line in work)
    lines = [BillLine("", "Cost of the work", None, "", None, total)]
    if lump := int(_rounded(mobilisation)):
        lines.append(BillLine("", "Mobilisation", 1, "sum", lump, lump))
        total += lump
    for name, share in shares.items():
        if rate := _rounded(share, 5):
            lines.append(
                BillLine(
                    "",
                    f"{name}, {float(100 * rate):g} %",
                    total,
                    "of the above",
                    float(rate),
                    int(_rounded(total * rate)),
                )
            )
            total += lines[-1].amount
    return [*lines, BillLine("", "Bid total", None, "", None, total)]
