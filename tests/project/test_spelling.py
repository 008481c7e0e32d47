"""A misspelt field, path or choice fails here or in mypy, and not on a user's page."""

import ast
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import pytest

from engine.project import get_value
from engine.project.model.declarations import Choice, Text, specs
from tests.project.test_formats import models
from tests.projects import full_project

ROOT = Path(__file__).parents[2]
SOURCES = [
    path
    for folder in ("engine/project", "engine/sheets", "engine/report", "pages")
    for path in (ROOT / folder).rglob("*.py")
]
FULL = full_project()
FIELDS = {name for model in models() for name in model.model_fields} | {"value"}
CHOICES = defaultdict(set)
for model in models():
    for name, spec in specs(model).items():
        if isinstance(spec, Choice):
            CHOICES[name] |= set(spec.options)
# For each function, the arguments that are paths or names of fields.
PATHS = {
    "field": slice(1),
    "fields": slice(None),
    "paths": slice(None),
    "switch": slice(1),
    "value": slice(1),
    "put": slice(1),
    "complain": slice(1),
    "clear_doubts": slice(None),
    "once": slice(None),
    "fold": slice(2, None),
    "set_value": slice(1, 2),
    "get_value": slice(1, 2),
    "set_rows": slice(1, 2),
    "edit_table": slice(1, 4),
    "column_of": slice(1, 2),
}


def texts(node):
    """The strings that an expression may give, with * for each part that is filled in."""
    match node:
        case ast.Constant(str(text)):
            return [text]
        case ast.JoinedStr(parts):
            return ["".join(part.value if isinstance(part, ast.Constant) else "*" for part in parts)]
        case ast.Tuple(items) | ast.List(items) | ast.Set(items):
            return [text for item in items for text in texts(item)]
        case ast.Starred(inner) | ast.BinOp(inner, ast.Mult()):
            return texts(inner)
        case ast.IfExp(_, one, other):
            return texts(one) + texts(other)
    return []


def exists(path):
    if "*" in path or "." not in path:
        return all(part in FIELDS or "*" in part or part.isdigit() or not part for part in path.split("."))
    try:
        get_value(FULL, path)
    except AttributeError:
        return False
    return True


def slips(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Compare) and isinstance(node.left, ast.Attribute) and node.left.attr in CHOICES:
            of_project = node.left.attr != "kind" or ".model." in ast.unparse(node.left)  # quantities have kinds too
            yield from (
                text for text in texts(node.comparators[0]) if of_project and text not in CHOICES[node.left.attr]
            )
        elif isinstance(node, ast.Call) and (name := ast.unparse(node.func).rpartition(".")[2]) in PATHS:
            given = [texts(argument) for argument in node.args[PATHS[name]]]
            if name == "fields" and len(given[0]) == 1:
                given = [[f"{given[0][0]}.{field}".strip(".") for field in names] for names in given[1:]]
            yield from (path for paths in given for path in paths if not exists(path))


def test_slips_are_found():
    source = 'form.fields("fleet", "payload", "swell"); state.put(f"{path}.widht", 1); row.model.basis == "gros"'
    assert set(slips(source)) == {"fleet.swell", "*.widht", "gros"}


def test_every_path_and_choice_in_the_source_exists():
    found = {str(path.relative_to(ROOT)): list(slips(path.read_text(encoding="utf-8"))) for path in SOURCES}
    assert len(found) > 50 and not {name: wrong for name, wrong in found.items() if wrong}


def test_every_reference_names_a_list():
    lists = {spec.refers for model in models() for spec in specs(model).values() if isinstance(spec, Text)} - {""}
    assert lists and all(isinstance(get_value(FULL, path), tuple) for path in lists)


def test_mypy_follows_the_names_of_fields(tmp_path):
    pytest.importorskip("mypy")
    program = """
from engine.project import Project, Results
root = Results(Project()).inputs
root.child("stress").rows("footprints")[0].number("widht")
root.chosen("sources", "").follow("material", root).model.peek
root.child("fleet").numbers("payload", "queueing")
root.child("quantities").child("pad").number("level")
"""
    (file := tmp_path / "slips.py").write_text(program)
    checked = subprocess.run([sys.executable, "-m", "mypy", file], cwd=ROOT, capture_output=True, text=True)
    errors = [
        line.partition("error: ")[2].partition("  [")[0] for line in checked.stdout.splitlines() if "error:" in line
    ]
    assert [error.partition(";")[0] for error in errors] == [
        '"Footprint" has no field "widht"',
        '"Material" has no attribute "peek"',
        '"Fleet.queueing" is not a number',
    ], checked.stderr
