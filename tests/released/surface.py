"""What a program can rely on. `python -m tests.released.surface` prints it, for a release's frozen record."""

import argparse
import contextlib
import dataclasses
import importlib
import inspect
import io
import json
import pkgutil
import typing
from pathlib import Path

import engine
from engine.cli import main
from engine.cli.arguments import parser
from pages import PAGES

DATA = Path(__file__).parents[1] / "data"
COMMANDS = {
    "proctor": ["proctor_clean.csv"],
    "field": ["field_log.csv", "--min-compaction", "95"],
    "stress": ["footing.wkt", "--units", "m", "--pressure", "100 kPa", "--at", "1,1,2"],
    "volumes": ["ground.csv", "--level", "51 m"],
    "masshaul": ["end_areas.csv"],
}


def parameters(function):
    """Each as text: its name, how it may be passed, and its default if that is a plain value."""

    def default(value):
        plain = value is None or isinstance(value, int | float | str | tuple)
        return "required" if value is inspect.Parameter.empty else repr(value) if plain else "optional"

    found = inspect.signature(function).parameters.values()
    return [
        f"{p.name} {p.kind.name.lower()} {'optional' if 'VAR' in p.kind.name else default(p.default)}" for p in found
    ]


def classes_in(hint):
    if inspect.isclass(hint) and hint.__module__.startswith("engine"):
        yield hint
    for inner in typing.get_args(hint):
        yield from classes_in(inner)


def describe(name, value, found):
    """A name, its members, and the classes that its functions return."""
    if name in found:
        return
    model = hasattr(value, "model_fields")  # the frozen defaults hold these
    found[name] = parameters(value) if callable(value) and not model else []
    if inspect.isclass(value):
        fields = [field.name for field in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
        for member in sorted({*fields, *vars(value)}):
            if not member.startswith(("_", "model_")):
                own = vars(value).get(member)
                describe(f"{name}.{member}", own if inspect.isfunction(own) else None, found)
    elif inspect.isfunction(value):
        for result in classes_in(typing.get_type_hints(value).get("return")):
            describe(f"returned {result.__name__}", result, found)


def names():
    found = {}
    for package in ["engine", *(f"engine.{m.name}" for m in pkgutil.iter_modules(engine.__path__) if m.ispkg), "pages"]:
        module = importlib.import_module(package)
        for name in module.__all__:
            describe(f"{package}.{name}", getattr(module, name), found)
    return found


def flags(command, name="earthwork"):
    for action in command._actions:
        if isinstance(action, argparse._SubParsersAction):
            for word, inner in action.choices.items():
                yield from flags(inner, word)
        else:
            for flag in action.option_strings or [action.dest]:
                yield from (f"{name} {flag} {choice}".strip() for choice in action.choices or [""])


def keys(value, path):
    for item in value if isinstance(value, list) else [value]:
        for key, inner in item.items() if isinstance(item, dict) else ():
            yield f"{path}.{key}"
            yield from keys(inner, f"{path}.{key}")


def json_keys():
    for command, (file, *rest) in COMMANDS.items():
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            main([command, str(DATA / file), *rest, "--json"])
        yield from keys(json.loads(printed.getvalue()), command)


def surface():
    return {"names": names(), "flags": sorted(flags(parser())), "keys": sorted(set(json_keys())), "pages": list(PAGES)}


if __name__ == "__main__":
    print(json.dumps(surface(), indent=0, ensure_ascii=False))
