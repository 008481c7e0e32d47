"""Writes a step's formula as LaTeX, Typst or a spreadsheet formula, and works out its unit conversion."""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from .units import Units, factor, significant
from .working import Step

_GREEK = {"rho", "sigma", "gamma", "Delta", "nu", "eta", "pi", "Omega", "phi"}
_OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}  # fmt: skip
_FUNCTIONS: dict[str, Callable[..., float]] = {
    "ceil": lambda x: math.ceil(x * (1 - 1e-11)), "max": max, "min": min, "sqrt": math.sqrt,
}  # fmt: skip


@dataclass(frozen=True)
class Dialect:
    """Format strings for one notation."""

    times: str
    divide: str
    power: str
    brackets: str
    functions: Mapping[str, str]
    greek: str = "{}"
    subscript: str = "{}_{}"
    text: str = "{}"
    stacked: bool = True


LATEX = Dialect(
    times=r"{} \times {}", divide=r"\dfrac{{{}}}{{{}}}", power="{{{}}}^{{{}}}", brackets=r"\left({}\right)",
    functions={"ceil": r"\left\lceil {} \right\rceil", "sqrt": r"\sqrt{{{}}}", "max": r"\max({})", "min": r"\min({})"},
    greek="\\{} ", subscript=r"{}_{{\mathrm{{{}}}}}", text=r"\text{{{}}}",
)  # fmt: skip
TYPST = Dialect(
    times="{} times {}", divide="frac({}, {})", power="{}^({})", brackets="({})",
    functions={"ceil": "ceil({})", "sqrt": "sqrt({})", "max": "max({})", "min": "min({})"},
    greek="{}", subscript='{}_"{}"', text='"{}"',
)  # fmt: skip
SPREADSHEET = Dialect(
    "{}*{}", "{}/{}", "{}^{}", "({})",
    {"ceil": "ROUNDUP(ROUND({},7),0)", "sqrt": "SQRT({})", "max": "MAX({})", "min": "MIN({})"},
    stacked=False,
)  # fmt: skip


def _tree(formula: str) -> ast.expr:
    return ast.parse(formula, mode="eval").body


def evaluate(formula: str, values: Mapping[str, float]) -> float:
    """The value of a step's formula."""

    def walk(node: Any) -> float:
        if isinstance(node, ast.BinOp):
            return _OPERATORS[type(node.op)](walk(node.left), walk(node.right))
        if isinstance(node, ast.UnaryOp):
            return -walk(node.operand)
        if isinstance(node, ast.Call):
            return _FUNCTIONS[ast.unparse(node.func)](*map(walk, node.args))
        return values[node.id] if isinstance(node, ast.Name) else node.value

    return walk(_tree(formula))


def write(formula: str, names: Mapping[str, str], dialect: Dialect) -> str:
    """A formula in a dialect, with `names` put in place of its symbols."""

    def rank(node: ast.expr) -> int:
        if isinstance(node, ast.BinOp):
            return 1 if isinstance(node.op, ast.Add | ast.Sub) else 3 if isinstance(node.op, ast.Pow) else 2
        return 1 if isinstance(node, ast.UnaryOp) else 4

    def part(node: ast.expr, least: int) -> str:
        return dialect.brackets.format(walk(node)) if rank(node) < least else walk(node)

    def walk(node: Any) -> str:
        match node:
            case ast.BinOp(left, ast.Add(), right):
                return f"{walk(left)} + {walk(right)}"
            case ast.BinOp(left, ast.Sub(), right):
                return f"{walk(left)} - {part(right, 2)}"
            case ast.BinOp(left, ast.Mult(), right):
                return dialect.times.format(part(left, 2), part(right, 2))
            case ast.BinOp(left, ast.Div(), right):
                least = (0, 0) if dialect.stacked else (2, 3)
                return dialect.divide.format(part(left, least[0]), part(right, least[1]))
            case ast.BinOp(left, _, right):
                return dialect.power.format(part(left, 4), part(right, 0 if dialect.stacked else 4))
            case ast.UnaryOp(_, operand):
                return f"-{part(operand, 2)}"
            case ast.Call(function, arguments):
                return dialect.functions[ast.unparse(function)].format(", ".join(map(walk, arguments)))
            case ast.Name(name):
                return names[name]
        return str(node.value)

    return walk(_tree(formula))


def plain_value(step: Step, units: Units) -> float:
    """The number that a checker keys in: the display value, with percentages as fractions."""
    return step.value if step.kind == "ratio" else units.shown(step.value, step.kind)


def conversion(step: Step, units: Units) -> float:
    """What the formula, fed with display numbers, must be multiplied by to give the result in its display unit."""

    def size(term: Step) -> float:
        return 1.0 if term.kind == "ratio" else factor(units.unit(term.kind))

    # The real values may be zero or cancel, so the ratio is taken at stand-ins, tried in both orders.
    for direction in (1, -1):
        stand_ins = {term.symbol: 0.37 + 0.11 * i**1.5 for i, term in enumerate(step.terms[::direction])}
        shown = evaluate(step.formula, {term.symbol: stand_ins[term.symbol] / size(term) for term in step.terms})
        if shown:
            return float(f"{evaluate(step.formula, stand_ins) / size(step) / shown:.13g}")
    return 1.0


def _symbol(name: str, dialect: Dialect) -> str:
    letter, _, subscript = name.partition("_")
    letter = (
        dialect.greek.format(letter)
        if letter in _GREEK
        else letter
        if len(letter) == 1
        else dialect.text.format(letter)
    )
    return dialect.subscript.format(letter, subscript) if subscript else letter


def typeset(step: Step, units: Units, dialect: Dialect) -> list[str]:
    """The parts of a step that come before its result: symbol, formula, and formula with numbers."""
    parts = [_symbol(step.symbol, dialect)]
    if not step.formula:
        return parts

    def number(term: Step) -> str:
        text = dialect.text.format(significant(abs(plain_value(term, units))))
        return dialect.brackets.format(f"-{text}") if term.value < 0 else text

    parts.append(write(step.formula, {term.symbol: _symbol(term.symbol, dialect) for term in step.terms}, dialect))
    numbers, formula = {term.symbol: number(term) for term in step.terms}, step.formula
    scale = conversion(step, units)
    if not math.isclose(scale, 1):
        numbers["units"] = dialect.text.format(f"[{significant(max(scale, 1 / scale))}]")
        formula = f"({formula}) {'*' if scale > 1 else '/'} units"
    return [*parts, write(formula, numbers, dialect)]
