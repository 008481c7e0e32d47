"""The steps behind a result, recorded so that a checker can follow them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Step:
    """One line of working. `formula` is an arithmetic expression over `terms`; it is empty for a value that is given.

    Values are in SI. `kind` names the kind of quantity, which sets the display unit.
    """

    name: str
    symbol: str
    value: float
    kind: str
    formula: str = ""
    terms: tuple["Step", ...] = ()


class Working:
    """Collects steps. A formula may use the symbol of any earlier step."""

    def __init__(self) -> None:
        self._steps: list[Step] = []

    def given(self, name: str, symbol: str, value: float, kind: str = "number") -> float:
        """Record a value, unless an earlier step has already found it."""
        if not any(step.symbol == symbol and step.value == value for step in self._steps):
            self._steps.append(Step(name, symbol, float(value), kind))
        return float(value)

    def step(self, name: str, equation: str, value: float, kind: str = "number") -> float:
        """Record `symbol = formula` with the value that the calculation found, and return that value."""
        symbol, formula = equation.split(" = ")
        known = {step.symbol: step for step in self._steps}
        names = dict.fromkeys("".join(c if c.isalnum() or c == "_" else " " for c in formula).split())
        terms = tuple(known[word] for word in names if word in known)
        self._steps.append(Step(name, symbol, float(value), kind, formula, terms))
        return float(value)

    def extend(self, steps: tuple[Step, ...]) -> None:
        self._steps += steps

    @property
    def steps(self) -> tuple[Step, ...]:
        return tuple(self._steps)


class Unrecorded(Working):
    """Keeps no steps. For a calculation that is run many times, and whose working is wanted only now and then."""

    def given(self, name: str, symbol: str, value: float, kind: str = "number") -> float:
        return value

    def step(self, name: str, equation: str, value: float, kind: str = "number") -> float:
        return value

    def extend(self, steps: tuple[Step, ...]) -> None:
        pass
