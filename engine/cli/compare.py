"""`earthwork compare`."""

from argparse import Namespace

from ..files.text import MAX_SURFACE_BYTES
from ..project import Results, load_project
from ..sheets.compare import comparison_sheet
from ..units import Units
from .output import Output
from .values import naming, read_file


def _results(path: str) -> Results:
    data = read_file(path, MAX_SURFACE_BYTES)
    with naming(path):
        return Results(load_project(data))


def compare(arguments: Namespace) -> Output:
    first, second = paths = arguments.file, arguments.other
    sheet = comparison_sheet(_results(first), _results(second), paths, Units())
    results, inputs, _ = sheet.tables
    data = {
        "results": [
            dict(zip(("topic", "result", "first", "second", "change"), r, strict=True)) for r in results.rows()
        ],
        "inputs": [dict(zip(("input", "first", "second"), row, strict=True)) for row in inputs.rows()],
        "warnings": list(sheet.warnings),
    }
    return Output(data, [results, inputs], list(sheet.warnings))
