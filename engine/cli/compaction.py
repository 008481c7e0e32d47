"""`earthwork proctor`."""

from argparse import Namespace

from .. import files
from ..compaction import FITS
from ..errors import InputError
from ..files.efforts import effort_named
from ..files.schemas import PROCTOR
from ..project.edits import changed
from ..project.evaluate.compaction import curve_of
from ..project.evaluate.inputs import Inputs
from ..project.imports import material_from
from ..sheets.base import Listing
from .output import Output, scaled
from .values import flag_value, read_file, read_options


def proctor(arguments: Namespace) -> Output:
    if arguments.fit not in FITS:
        raise InputError(f"--fit takes one of {', '.join(FITS)}.")
    tests, notes = files.read_lab_tests(read_file(arguments.file), read_options(arguments, PROCTOR))
    gravity, found, rows = flag_value(arguments, "specific_gravity", "number"), [], []
    for test in tests:
        maximum = optimum = None
        try:
            material = changed(
                material_from(test), fit=arguments.fit, specific_gravity=test.specific_gravity or gravity
            )
            curve = curve_of(Inputs(material))
            maximum, optimum, warnings = (
                curve.max_dry_density,
                curve.optimum_water_content,
                [*test.warnings, *curve.warnings],
            )
        except InputError as error:
            warnings = [*test.warnings, error.message]
        rows.append((test.name, maximum, optimum, test.max_dry_density, test.optimum, " ".join(warnings)))
        found.append(
            {
                "id": test.name,
                "max_dry_density_kg_m3": scaled(maximum, 1),
                "optimum_water_content_percent": scaled(optimum),
                "reported_max_dry_density_kg_m3": test.max_dry_density,
                "reported_optimum_percent": scaled(test.optimum),
                "points": len(test.points),
                "effort": effort_named(test.effort),
                "oversize_percent": {sieve: scaled(share) for sieve, share in test.retained.items()},
                "warnings": warnings,
                "reading": test.reading.as_json(),
            }
        )
    columns = (
        ("Test", "text"),
        ("Maximum", "density"),
        ("Optimum", "ratio"),
        ("Reported", "density"),
        ("at", "ratio"),
        ("Warnings", "text"),
    )
    return Output(found, [Listing("", columns, lambda: rows)], notes, [test.reading for test in tests[:1]])
