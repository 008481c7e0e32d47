"""Lets mypy follow the field names that `Inputs` takes as strings.

`root.child("stress")` is then an `Inputs[Stress]`, and `footprint.number("widht")` is an error.
"""

from collections.abc import Callable, Iterator
from functools import partial

from mypy.nodes import ARG_NAMED, ARG_POS, StrExpr
from mypy.plugin import MethodContext, Plugin
from mypy.types import Instance, Type, UnionType, get_proper_type

_INPUTS = "engine.project.evaluate.inputs.Inputs."
_NUMBERS = {"number", "optional", "numbers"}
_ROWS = {"row", "rows", "named", "chosen"}
_NAMING = {*_NUMBERS, *_ROWS, "child", "follow", "error", "at", "touch", "blame"}
_NOT_FIELDS = {"", "value"}  # the part as a whole, and the measure that a row has chosen


def _members(kind: Type | None) -> list[Instance]:
    proper = get_proper_type(kind)
    if isinstance(proper, UnionType):
        return [member for item in proper.items for member in _members(item)]
    return [proper] if isinstance(proper, Instance) else []


def _models(inputs: Type) -> list[Instance]:
    return [model for member in _members(inputs) for model in _members(member.args[0])]


def _names(method: str, context: MethodContext) -> Iterator[str]:
    """The literal strings that a call gives as names of fields."""
    for argument, kind in zip(context.args[0], context.arg_kinds[0], strict=True):
        if isinstance(argument, StrExpr) and kind == (ARG_NAMED if method == "blame" else ARG_POS):
            yield argument.value


def _field(model: Instance, name: str, context: MethodContext) -> list[Instance]:
    if (found := model.type.get(name)) is None:
        context.api.fail(f'"{model.type.name}" has no field "{name}"', context.context)
    return _members(found.type if found else None)


def _holding(result: Type, model: Type) -> Type:
    """A result such as `list[Inputs[Any]]`, with the model in place of Any."""
    proper = get_proper_type(result)
    if isinstance(proper, UnionType):
        return UnionType([_holding(item, model) for item in proper.items])
    if not isinstance(proper, Instance):
        return result
    inner = model if f"{proper.type.fullname}." == _INPUTS else _holding(proper.args[0], model)
    return proper.copy_modified(args=[inner])


def _check(method: str, context: MethodContext) -> Type:
    reached: list[Type] = []
    for name in set(_names(method, context)) - _NOT_FIELDS:
        for model in _models(context.type):
            kinds = _field(model, name, context)
            if method in _NUMBERS and kinds and all(kind.type.fullname != "builtins.float" for kind in kinds):
                context.api.fail(f'"{model.type.name}.{name}" is not a number', context.context)
            elif method == "follow":  # a field such as "material" names a row of the project's "materials"
                lists = [root.type.get(f"{name}s") for root in _models(context.arg_types[1][0])]
                reached += [rows.args[0] for found in lists if found for rows in _members(found.type)]
            elif method in _ROWS or method == "child":
                reached += [kind.args[0] if method in _ROWS and kind.args else kind for kind in kinds]
    result = context.default_return_type
    return _holding(result, UnionType.make_union(reached)) if reached else result


class InputsPlugin(Plugin):
    def get_method_hook(self, fullname: str) -> Callable[[MethodContext], Type] | None:
        method = fullname.removeprefix(_INPUTS)
        return partial(_check, method) if method in _NAMING else None


def plugin(version: str) -> type[Plugin]:
    return InputsPlugin
